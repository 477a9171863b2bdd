// Every shipped example: from a keystroke to the new answer and picture, and from a key to the next step.

import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import { type Figure, median, type Tab } from "./tab.ts";

const FOLDER: string = join(import.meta.dirname, "../../static/examples");
const ROUNDS: number = 3;
/** A query starts a line, and its other lines are indented. */
const QUERY: RegExp = /^\((?:ask|connect|find-shortest-path|subsumes|classify)\b.*(?:\n +\S.*)*/gm;

/** The times of one kind of action, by where it was taken. */
class Times {
  private readonly times: Map<string, number[]> = new Map();

  add(where: string, time: number): void {
    this.times.set(where, [...(this.times.get(where) ?? []), time]);
  }

  /** Each place counts with its median, so that one stray pause does not decide. */
  figures(what: string, most?: number): Figure[] {
    const medians: [string, number][] = [...this.times].map(([where, times]) => [where, median(times)]);
    const [where, value]: [string, number] = medians.reduce((worst, it) => (it[1] > worst[1] ? it : worst));
    return [
      { what: `${what}, median of ${medians.length}`, value: median(medians.map((it) => it[1])), unit: "ms", most },
      { what: `${what}, slowest`, value, unit: "ms", most, where },
    ];
  }
}

export async function examples(tab: Tab): Promise<Figure[]> {
  const [edits, asks]: [Times, Times] = [new Times(), new Times()];
  const [steps, jumps]: [Times, Times] = [new Times(), new Times()];
  const box: Locator = tab.page.locator(".ask input").first();
  // Rounds are outermost, so that no layout is still remembered when its turn comes again.
  for (let round: number = 0; round < ROUNDS; round++) {
    for (const file of (await readdir(FOLDER)).sort()) {
      const name: string = file.slice(3, -3);
      const text: string = (await readFile(join(FOLDER, file), "utf8")).replace(/;.*/g, "");

      // The key lengthens a name in a link, so the text is loaded, run and laid out afresh.
      await tab.follow(`#v=1&example=${name}&view=hierarchy`);
      await tab.append("\n(subtype Newcomer Stranger)");
      await tab.page.keyboard.press("ArrowLeft");
      edits.add(name, (await tab.timeKey("s")).painted);

      // Each query is new to the page, and is drawn in the view that suits it.
      await tab.follow(`#v=1&example=${name}&q=0&o.round=${round}&ask=(ask (nothing yet))`);
      for (const [at, query] of (text.match(QUERY) ?? []).entries()) {
        const where: string = `${name}, query ${at + 1}`;
        asks.add(where, (await tab.time(() => box.fill(query.replace(/\s+/g, " ")))).painted);
        await box.blur();
        if (await tab.page.getByRole("slider").isDisabled()) continue;
        steps.add(where, (await tab.timeKey("ArrowLeft")).laidOut);
        jumps.add(where, (await tab.timeKey("Home")).laidOut);
        steps.add(where, (await tab.timeKey("ArrowRight")).laidOut);
      }
    }
  }
  return [
    ...edits.figures("key in an example's text, to paint", 100),
    ...asks.figures("query in the Ask box, to paint", 100),
    ...steps.figures("one step, to layout", 16.7),
    ...jumps.figures("a jump to the first step, to layout"),
  ];
}
