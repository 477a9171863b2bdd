// With a large file open: the longest task of the main thread while the user types, and while they pan and zoom.

import { basename } from "node:path";
import type { Page } from "playwright-core";
import { type Figure, median, type Tab } from "./tab.ts";

const ROUNDS: number = 3;
/** Chromium reports only tasks that are longer than this. */
const REPORTED: number = 50;

const WATCH: string = `window.longest = 0;
new PerformanceObserver((tasks) => {
  for (const task of tasks.getEntries()) longest = Math.max(longest, task.duration);
}).observe({ type: "longtask" }); undefined`;

async function type(tab: Tab): Promise<void> {
  await tab.append("\n");
  await tab.page.keyboard.type("(subtype Newcomer Stranger)", { delay: 120 });
}

async function pan({ page }: Tab): Promise<void> {
  await page
    .locator(".viewport .frame")
    .first()
    .hover({ position: { x: 4, y: 4 } });
  await page.mouse.down();
  await page.mouse.move(1100, 500, { steps: 40 });
  await page.mouse.up();
  for (const turn of [-120, -120, -120, 120, 120, 120]) await page.mouse.wheel(0, turn);
}

export async function largeFile(tab: Tab, file: string): Promise<Figure[]> {
  const [page, name]: [Page, string] = [tab.page, basename(file)];
  await page.locator("input[type=file]").first().setInputFiles(file);
  await page.locator(".menu.drafts > button", { hasText: name }).waitFor();
  await tab.settled();
  await page.evaluate(WATCH);

  const figures: Figure[] = [];
  for (const [doing, act] of Object.entries({ typing: type, panning: pan })) {
    const longest: number[] = [];
    for (let round: number = 0; round < ROUNDS; round++) {
      await page.evaluate("longest = 0");
      await act(tab);
      await tab.settled();
      // Long enough for whatever the page has put off until the user pauses.
      await page.waitForTimeout(1500);
      longest.push(Math.max(REPORTED, await page.evaluate<number>("longest")));
    }
    const value: number = median(longest);
    const where: string = `${value === REPORTED ? "or less; " : ""}worst round ${Math.max(...longest).toFixed(0)}`;
    figures.push({ what: `longest task while ${doing}, ${name}`, value, unit: "ms", most: 100, where });
  }
  return figures;
}
