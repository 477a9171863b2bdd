import assert from "node:assert/strict";
import { eventually, isRelease, linkTo, scenario } from "./harness.ts";

const FAMILY = `(parent ann bob)
(parent bob cid)
(=> (parent ?x ?y) (ancestor ?x ?y))
(=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))
(ask (ancestor ann ?who))
(ask (parent ?p cid))
`;

// Each number is paired with every other, so the run takes billions of steps before it fills its memory.
const ENDLESS = `(nat zero) (=> (nat ?n) (nat (s ?n)))
(ask (exists (?m) (and (nat ?n) (nat ?m))))`;

scenario("the first screen is an example, answered and drawn, with Play in sight", async (open) => {
  const it = await open();
  assert.equal(await it.status(), "yes");
  assert.ok((await it.drawn(".node")).length > 2);
  await it.button("Play").click();
  await eventually(it.position, /^step 2 of/);
  await it.button("Pause").click();
});

scenario("edit a fact, step both ways, share, and find the same step in a fresh browser", async (open) => {
  const it = await open(linkTo(FAMILY));
  assert.deepEqual(await it.answers(), ["bob", "cid"]);
  await it.page.locator(".cm-line", { hasText: "(parent bob cid)" }).click();
  await it.page.keyboard.press("End");
  await it.page.keyboard.press("ArrowLeft");
  await it.page.keyboard.type("er");
  await eventually(it.answers, ["bob", "cider"]);

  await it.step("First step");
  await it.stepUntil(/^\(parent ann bob\) is stated on line 1/);
  await eventually(it.inUse, ["(parent ann bob)"]);
  assert.match((await it.drawn(".node.active")).join(), /^INFER · 1 answer \(parent ann \?y\)$/);
  const stated = await it.position();
  await it.page.keyboard.press("ArrowRight");
  await eventually(it.sentence, "The rule on line 3 is sent (parent ann bob).");
  await it.page.keyboard.press("ArrowLeft");
  await eventually(it.position, stated);

  await it.view("Network");
  const other = await open(await it.share());
  for (const part of ["text", "position", "sentence", "currentView", "answers"]) {
    await eventually(other[part], await it[part]());
  }
  assert.deepEqual(await other.drawn(".edge.active"), ["(parent ann bob)"]);
});

scenario("an endless query can be stopped, and the page goes on working", async (open) => {
  const it = await open(linkTo(ENDLESS));
  await it.page.getByText(/Running\. [\d,]+ steps so far/).waitFor();
  await it.button("Stop").click();
  await eventually(it.sentence, /^Stopped by you/);
  await it.step("Step back");
  await it.ask("(nat (s (s zero)))");
  await eventually(it.status, "yes");
  await eventually(it.sentence, /the answer that was wanted/);
});

scenario("typing is not held up by an endless query", async (open) => {
  const it = await open(linkTo(ENDLESS));
  await it.button("Stop").waitFor();
  await it.ask("(nat ?n) :limit 2");
  await eventually(it.answers, ["(s zero)", "zero"]);
});

scenario("a step changes what is lit, and moves nothing", async (open) => {
  const it = await open(linkTo(FAMILY));
  const places = () =>
    it.page.locator(".viewport .node").evaluateAll((all) => all.map((node) => node.getAttribute("transform")));
  const atEnd = await places();
  await it.step("First step");
  assert.equal((await it.drawn(".node")).length, 1);
  assert.deepEqual(await places(), atEnd);
});

scenario("the coarse setting goes from answer to answer, and the slider anywhere", async (open) => {
  const it = await open(linkTo(FAMILY, { step: 1 }));
  await it.field("Step to").selectOption("the next answer");
  await it.step("Step forward");
  assert.equal(await it.sentence(), "An answer: ?who = bob.");
  await it.step("Step forward");
  assert.equal(await it.sentence(), "An answer: ?who = cid.");
  await it.page.getByRole("slider").fill("2");
  await eventually(it.position, /^step 2 of/);
});

scenario("a run mark and the Ask box each choose the query", async (open) => {
  const it = await open(linkTo(FAMILY));
  await it.page.locator(".run-mark").nth(1).click();
  await eventually(it.answers, ["bob"]);
  await it.ask("ancestor ?a cid");
  await eventually(it.answers, ["ann", "bob"]);
  await it.ask("(ancester ?a cid)");
  await it.page.getByText("the nearest spelling is `ancestor`").waitFor();
  await it.page.locator(".run-mark").first().click();
  await eventually(it.answers, ["bob", "cid"]);
});

scenario("an error is shown in place, and the last good picture stays", async (open) => {
  const it = await open(linkTo(FAMILY));
  const before = await it.drawn(".node");
  await it.append("(parent cid");
  await it.page.locator(".cm-lintRange-error").waitFor();
  await it.page.getByText("last good picture").waitFor();
  assert.match(await it.page.locator(".messages").innerText(), /Line 7, error: this `\(` is never closed/);
  assert.deepEqual(await it.drawn(".node"), before);
  await it.append(" dee)");
  await eventually(it.answers, ["bob", "cid", "dee"]);
});

scenario("the editor completes the text's names and matches brackets", async (open) => {
  const it = await open(linkTo(FAMILY));
  await it.append("; :)\n");
  await it.page.keyboard.type("(ances");
  await it.page.getByRole("option", { name: "ancestor" }).click();
  await it.page.keyboard.press("End");
  assert.match(await it.text(), /\(ancestor\)$/);
  assert.deepEqual(await it.page.locator(".matched").allTextContents(), ["(", ")"]);
});

scenario("an answer, its proof, a node and the statements lead to each other", async (open) => {
  const it = await open(linkTo(FAMILY));
  await it.page.locator("tbody tr", { hasText: "cid" }).getByRole("button", { name: "Why?" }).click();
  await eventually(async () => (await it.drawn(".node")).length, 4);
  await it.node("(parent bob cid)").click();
  await eventually(() => it.page.locator(".revealed").allTextContents(), ["(parent bob cid)"]);
  await it.page.locator(".badge").first().click();
  await eventually(() => it.drawn(".node"), ["(ancestor ann cid), by the rule on line 4"]);

  await it.view("Network");
  assert.ok((await it.drawn(".edge.marked")).includes("(ancestor bob cid)"));
  await it.node("bob").click();
  await eventually(it.panels, /\(parent bob cid\)\s+line 2/);
});

scenario("a picture pans, zooms and fits", async (open) => {
  const it = await open(linkTo(FAMILY));
  const box = () => it.node("(ancestor ann ?who)").boundingBox();
  const fitted = await box();
  await it.page.mouse.move(620, 140);
  await it.page.mouse.down();
  await it.page.mouse.move(660, 170, { steps: 3 });
  await it.page.mouse.up();
  await eventually(async () => Math.round((await box()).x - fitted.x), 40);
  await it.page.mouse.wheel(0, -120);
  await eventually(async () => (await box()).width > fitted.width * 1.2, true);
  await it.button("Fit").click();
  await eventually(box, fitted);
});

if (isRelease) {
  scenario("the deepest statement that may be written runs and is drawn", async (open) => {
    const nested = (start: string, core: string) => start.repeat(250) + core + ")".repeat(250);
    const text = `(p ${nested("(f ", "a")}) (r b) (=> ${nested("(or (r ?x) ", "(p ?x)")} (q ?x)) (ask (q ?x))`;
    const it = await open(linkTo(text, { view: "processes" }));
    assert.equal((await it.answers()).length, 2);
    await it.view("Proof");
    assert.ok((await it.drawn(".node")).length > 1);
  });
}
