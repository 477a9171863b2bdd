import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { address, eventually, linkTo, type Playground, scenario } from "./harness.ts";

const MINE = "; Mine\n(likes ann bob)\n(ask (likes ann ?x))\n";
const THEIRS = "; Theirs\n(likes cid dee)\n(ask (likes cid ?x))\n";

async function drafts(it: Playground) {
  await it.page.locator(".menu.drafts > button").click();
  const titles = await it.page
    .locator(".draft > button:first-child")
    .evaluateAll((all) => all.map((one) => one.firstChild.textContent));
  await it.page.keyboard.press("Escape");
  return titles;
}

async function downloaded(it: Playground, button: string) {
  const [download] = await Promise.all([it.page.waitForEvent("download"), it.button(button).click()]);
  return [download.suggestedFilename(), await readFile(await download.path(), "utf8")];
}

scenario("a draft saves itself, and a link never overwrites it", async (open) => {
  const it = await open(linkTo(MINE));
  await it.append("(likes ann cid)");
  await eventually(it.answers, ["bob", "cid"]);
  await it.page.reload();
  await eventually(it.answers, ["bob", "cid"]);

  await it.page.goto(address + linkTo(THEIRS));
  await eventually(it.answers, ["dee"]);
  await it.append("(likes cid eve)");
  await eventually(() => drafts(it), ["Theirs", "Mine"]);
  await it.page.locator(".menu.drafts > button").click();
  await it.button(/^Mine/).click();
  await eventually(it.text, `${MINE}(likes ann cid)`);
});

scenario("two tabs on one draft keep both texts", async (open) => {
  const one = await open(linkTo(MINE));
  await one.append("(likes ann cid)");
  await eventually(one.answers, ["bob", "cid"]);
  const other = await open("", { beside: one });
  await other.append("(likes ann dee)");
  await eventually(other.answers, ["bob", "cid", "dee"]);
  await one.append("(likes ann eve)");
  await eventually(one.notices, /another tab/);
  await Promise.all([one.page.reload(), other.page.reload()]);
  await eventually(one.answers, ["bob", "cid", "eve"]);
  await eventually(other.answers, ["bob", "cid", "dee"]);
});

for (const [fault, prepare] of [
  ["full", "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); };"],
  [
    "blocked",
    "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('', 'SecurityError'); } });",
  ],
]) {
  scenario(`${fault} storage says so, and offers a download`, async (open) => {
    const it = await open(linkTo(MINE), { prepare });
    await it.append("(likes ann cid)");
    await eventually(it.notices, /not being saved/);
    assert.deepEqual(await downloaded(it, "Download the text"), ["Mine.kb", `${MINE}(likes ann cid)`]);
  });
}

scenario("a crashed worker says so, and runs again with the text intact", async (open) => {
  const prepare = "window.Worker = class extends Worker { constructor(url) { super(url); window.latest = this; } };";
  const it = await open(linkTo(MINE), { prepare });
  await it.page.evaluate("latest.terminate(); latest.dispatchEvent(new Event('error'))");
  await eventually(it.notices, /text is intact/);
  await it.append("(likes ann cid)");
  await eventually(it.answers, ["bob", "cid"]);
});

scenario("a cut-off, corrupt, future or oversized link says so", async (open) => {
  const it = await open(linkTo(MINE).slice(0, -8));
  assert.match(await it.notices(), /cut off or damaged/);
  for (const [link, message] of [
    ["#v=1&kb=%%%", /cut off or damaged/],
    ["#v=2&kb=AA", /format 2/],
    ["#v=1&example=no-such-thing", /does not have/],
    [linkTo(" ".repeat(9 << 20)), /8 MiB/],
  ] as const) {
    await it.button("Dismiss").click();
    await it.page.goto(address + link);
    await eventually(it.notices, message);
  }
});

scenario("a link may name an example, a query, a view and a step past the end", async (open) => {
  const it = await open("#v=1&example=ancestors&q=1&step=99999999999999999999999&view=proof");
  assert.deepEqual([(await it.answers()).length, await it.currentView()], [6, "Proof"]);
  assert.match(await it.position(), /^step (\d+) of \1$/);
});

scenario("a very long link warns, and offers the file", async (open) => {
  const text = `; Noise\n; ${randomBytes(9000).toString("hex")}\n`;
  const it = await open(linkTo(text));
  await it.button("Share").click();
  assert.match(await it.page.getByRole("dialog").innerText(), /mail or chat may cut it off/);
  assert.deepEqual(await downloaded(it, "Download the file"), ["Noise.kb", text]);
});

scenario("a file from Windows opens, and saves again", async (open) => {
  const it = await open();
  const buffer = Buffer.from(`\ufeff${MINE.replaceAll("\n", "\r\n")}`, "utf16le");
  await it.page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name: "friends.kb", mimeType: "text/plain", buffer });
  await eventually(it.answers, ["bob"]);
  assert.deepEqual(await drafts(it), ["friends.kb"]);
  assert.deepEqual(await downloaded(it, "Save"), ["friends.kb", MINE]);
});
