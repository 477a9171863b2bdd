// Drives the built site in Chromium as a student would.
// Every test fails if the page logs an error, or asks any other host for anything.

import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { type BrowserContext, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { serve } from "./site.ts";

export { linkTo } from "./site.ts";

export const SITE = process.env.SEMNET_SITE ?? join(import.meta.dirname, "../../dist");
/** An unoptimised build has larger stack frames, so it cannot show how deep the site may go. */
export const isRelease = basename(SITE) === "dist";
export const site = await serve(SITE);
export const address = site.address;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  site.close();
});

/** Waits until `read` gives what is expected: an equal value, or a string that matches. */
export async function eventually(read: () => Promise<unknown>, expected: unknown) {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      const actual = await read();
      return expected instanceof RegExp ? assert.match(String(actual), expected) : assert.deepEqual(actual, expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 40));
    }
  }
}

export class Playground {
  constructor(readonly page: Page) {}

  button = (name: string | RegExp): Locator => this.page.getByRole("button", { name, exact: true }).first();
  /** A drop-down list or a text box, by its label. */
  field = (label: string): Locator =>
    this.page.locator(`label:has(> span:text-is("${label}")) :is(select, input)`).first();
  /** A node of the picture, by a line of its label. */
  node = (label: string): Locator =>
    this.page
      .locator(".viewport .node:not(.hidden) .body")
      .filter({ has: this.page.getByText(label, { exact: true }) })
      .first();

  status = () => this.page.locator(".verdict .status").innerText();
  sentence = () => this.page.locator(".sentence").innerText();
  position = () => this.page.locator(".position").innerText();
  notices = () => this.page.locator(".notices").innerText();
  panels = () => this.page.locator("aside").innerText();
  currentView = () => this.page.locator('.tabs [aria-pressed="true"]').innerText();
  text = async () => (await this.page.locator(".cm-line").allTextContents()).join("\n");
  /** The statements marked in the editor as in use. */
  inUse = () => this.page.locator(".cm-content .in-use").allTextContents();
  /** The titles of the nodes or arcs that match, such as `.node.active` or `.edge.inferred`. */
  drawn = (selector: string) =>
    this.page
      .locator(`.viewport ${selector}:not(.hidden) title`)
      .allTextContents()
      .then((titles) => [...new Set(titles)]);
  /** Each answer's cells, joined by spaces, in sorted order. */
  answers = async () => {
    const rows = await this.page
      .locator(".result tbody tr")
      .evaluateAll((all) =>
        all.map((row) => [...row.querySelectorAll("code")].map((cell) => cell.textContent).join(" ")),
      );
    return rows.sort();
  };

  async ask(query: string) {
    await this.field("Ask").fill(query);
  }

  async view(name: string) {
    await this.page.locator(".tabs").getByRole("button", { name }).click();
    await eventually(this.currentView, name);
  }

  /** Types at the end of the text. */
  async append(text: string) {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  /** Presses a stepper button, and waits for the step that it leads to. */
  async step(name: "First step" | "Step back" | "Step forward" | "Last step") {
    await this.button(name).click();
    await eventually(
      this.position,
      new RegExp(`^step ${Number(await this.page.getByRole("slider").inputValue()).toLocaleString("en")} of`),
    );
  }

  /** Steps forward until the sentence matches, and fails if the run ends first. */
  async stepUntil(sentence: RegExp) {
    while (!sentence.test(await this.sentence())) {
      assert.equal(
        await this.button("Step forward").getAttribute("aria-disabled"),
        "false",
        `no step says ${sentence}`,
      );
      // The slider may not have moved yet when `step` reads it, and a second press would then skip a sentence.
      const before = await this.position();
      await this.step("Step forward");
      await eventually(async () => (await this.position()) === before, false);
    }
  }

  async share() {
    await this.button("Share").click();
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
    return link;
  }
}

interface Opening extends BrowserContextOptions {
  /** Opens another tab of this playground's browser profile, and not a fresh profile. */
  beside?: Playground;
  /** Runs in the page before its own scripts. */
  prepare?: string;
}

/** Opens the site at a fragment or a whole link, and waits until it shows something. */
export type Open = (link?: string, options?: Opening) => Promise<Playground>;

export function scenario(name: string, body: (open: Open) => Promise<void>) {
  test(name, async () => {
    const contexts: BrowserContext[] = [];
    const faults: string[] = [];
    const open: Open = async (link = "", { beside, prepare, ...options } = {}) => {
      const context =
        beside?.page.context() ??
        (await browser.newContext({
          viewport: { width: 1440, height: 900 },
          reducedMotion: "reduce",
          serviceWorkers: "block",
          ...options,
        }));
      contexts.push(context);
      const page = await context.newPage();
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => faults.push(String(error)));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      // A page on disk may read only itself.
      const home = link.startsWith("file:") ? link.split("#")[0] : new URL(address).origin;
      page.on("request", (it) => /^(blob|data):/.test(it.url()) || it.url().startsWith(home) || faults.push(it.url()));
      if (prepare) await page.addInitScript(prepare);
      await page.goto(new URL(link, address).href);
      await page.locator(".tabs, .running").first().waitFor();
      return new Playground(page);
    };
    try {
      await body(open);
      assert.deepEqual(faults, []);
    } catch (error) {
      if (faults.length > 0) console.error("The page reported:", faults);
      throw error;
    } finally {
      for (const context of contexts) await context.close();
    }
  });
}
