// How quick the page is in Chromium: `tsx bench/page.ts SITE_DIR [LARGE_FILE...]`. CHROMIUM names the browser.

import { type Browser, chromium } from "playwright-core";
import { type Site, serve } from "../tests/browser/site.ts";
import { examples } from "./page/examples.ts";
import { largeFile } from "./page/large.ts";
import { longRun } from "./page/long-run.ts";
import { type Figure, Tab } from "./page/tab.ts";

const [folder, ...files]: string[] = process.argv.slice(2);
if (folder === undefined) {
  console.error("Usage: tsx bench/page.ts SITE_DIR [LARGE_FILE...]");
  process.exit(2);
}

function print({ what, value, unit, most, where }: Figure): void {
  const verdict: string = most === undefined ? "" : `${value <= most ? "within" : "OVER"} ${most}`;
  const figure: string = `${value.toFixed(1).padStart(8)} ${unit.padEnd(3)}`;
  console.log(`${what.padEnd(58)}${figure}  ${verdict.padEnd(12)}${where ?? ""}`.trimEnd());
}

const site: Site = await serve(folder);
const parts: ((tab: Tab) => Promise<Figure[]>)[] = [
  ...files.map((file: string) => (tab: Tab) => largeFile(tab, file)),
  examples,
  longRun,
];
try {
  // A browser for each part, so that none inherits another's heap or drafts.
  for (const part of parts) {
    const browser: Browser = await chromium.launch({
      executablePath: process.env.CHROMIUM,
      args: ["--disable-gpu", "--disable-quic"],
    });
    try {
      (await part(await Tab.open(browser, site.address))).forEach(print);
    } finally {
      await browser.close();
    }
  }
} finally {
  site.close();
}
