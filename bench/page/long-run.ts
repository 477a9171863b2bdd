// A run of more than a million steps: how long a late step takes to reach, and whether memory grows with each visit.

import { execFileSync } from "node:child_process";
import type { CDPSession, Locator } from "playwright-core";
import { linkTo } from "../../tests/browser/site.ts";
import { type Figure, median, type Tab } from "./tab.ts";

const ARCS: number = 600;
const VISITS: number = 15;
const TEXT: string = `${Array.from({ length: ARCS }, (_, at: number) => `(parent n${at} n${at + 1})`).join("\n")}
(=> (parent ?x ?y) (ancestor ?x ?y))
(=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))
(ask (ancestor ?x ?y))`;

/** The resident memory of the largest renderer, which holds both the page and its worker. */
async function resident(session: CDPSession): Promise<number> {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const ids: string = processInfo.flatMap((it) => (it.type === "renderer" ? [it.id] : [])).join(",");
  const sizes: string = execFileSync("ps", ["-o", "rss=", "-p", ids], { encoding: "utf8" });
  return Math.max(...sizes.trim().split(/\s+/).map(Number)) / 1024;
}

export async function longRun(tab: Tab): Promise<Figure[]> {
  const session: CDPSession = await tab.browser.newBrowserCDPSession();
  const before: number = await resident(session);
  await tab.follow(linkTo(TEXT));
  const slider: Locator = tab.page.getByRole("slider");
  const steps: number = Number(await slider.getAttribute("max"));
  if (!(steps > 1_000_000)) throw new Error(`the run has only ${steps} steps`);

  const [times, sizes]: [number[], number[]] = [[], []];
  for (let visit: number = 0; visit < 2 * VISITS; visit++) {
    times.push((await tab.time(() => slider.fill(String(1_000_000 - visit * 997)))).painted);
    sizes.push((await resident(session)) - before);
  }
  const where: string = `of ${steps.toLocaleString("en")}`;
  return [
    { what: "a step near 1,000,000, to paint", value: median(times), unit: "ms", where },
    {
      what: `memory added by that run and ${VISITS} such steps`,
      value: Math.max(...sizes.slice(0, VISITS)),
      unit: "MiB",
    },
    { what: `memory added by that run and ${2 * VISITS} such steps`, value: Math.max(...sizes), unit: "MiB" },
  ];
}
