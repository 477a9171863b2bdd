// One tab of the site, with a stopwatch inside it, so that no figure includes the driver's own delays.

import type { Browser, Page } from "playwright-core";

export interface Figure {
  what: string;
  value: number;
  unit: "ms" | "MiB";
  /** The target. */
  most?: number;
  where?: string;
}

/** Milliseconds from an input event until the page that answers it is laid out, and until it is painted. */
export interface Lap {
  laidOut: number;
  painted: number;
}

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** The picture is `aria-busy` from a change until the scene for that change is shown. */
const SETTLED: string = '.stage[aria-busy="false"] .tabs';

// Text and not a function, since tsx would add calls to helpers that the page does not have.
const STOPWATCH: string = `window.lap = new Promise((resolve) => {
  let start;
  const stage = document.querySelector(".stage");
  for (const type of ["keydown", "input"]) {
    addEventListener(type, (event) => { start ??= event.timeStamp; }, { capture: true, once: true });
  }
  new MutationObserver((_, observer) => {
    if (start === undefined || stage.ariaBusy !== "false") return;
    observer.disconnect();
    stage.getBoundingClientRect();
    const laidOut = performance.now() - start;
    requestAnimationFrame(() => setTimeout(() => resolve({ laidOut, painted: performance.now() - start })));
  }).observe(stage, { attributeFilter: ["aria-busy"] });
}); undefined`;

export class Tab {
  private constructor(
    readonly browser: Browser,
    readonly page: Page,
  ) {}

  static async open(browser: Browser, address: string): Promise<Tab> {
    const page: Page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
    page.setDefaultTimeout(120_000);
    await page.goto(address);
    const tab: Tab = new Tab(browser, page);
    await tab.settled();
    return tab;
  }

  async settled(): Promise<void> {
    await this.page.evaluate("new Promise(requestAnimationFrame)");
    await this.page.locator(SETTLED).waitFor({ state: "attached" });
  }

  /** Follows a link without loading the page again. */
  async follow(fragment: string): Promise<void> {
    await this.page.evaluate(`new Promise((resolve) => {
      addEventListener("hashchange", () => setTimeout(resolve), { once: true });
      location.hash = ${JSON.stringify(fragment)};
    })`);
    await this.settled();
  }

  /** Types at the end of the text, untimed. */
  async append(text: string): Promise<void> {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  /** Times one key or one input, which must change what is to be shown. */
  async time(input: () => Promise<void>): Promise<Lap> {
    await this.settled();
    await this.page.evaluate(STOPWATCH);
    await input();
    return await this.page.evaluate<Lap>("window.lap");
  }

  timeKey(key: string): Promise<Lap> {
    return this.time(() => this.page.keyboard.press(key));
  }
}
