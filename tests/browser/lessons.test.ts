import assert from "node:assert/strict";
import { eventually, linkTo, type Playground, scenario } from "./harness.ts";

const OWN = `; Mine: by a teacher
;; Some <img src=x> *words*.
;; -> See it follow (ask (older ann ?who)) :view network :step "follows (older ann bob)"
(parent ann bob)
(=> (parent ?x ?y) (older ?x ?y))
(ask (parent ann bob))
(ask (older ann ?who) :expect (bob cid))
(nat z) (=> (nat ?n) (nat (s ?n)))
(ask (nat ?n) :expect 1)`;

const MULL = '.jump:has-text("Mull goes round")';

const progress = (it: Playground) => () => it.page.locator(".lesson [role=status]").innerText();
const checks = (it: Playground) => () => it.page.locator(".lesson .checks").innerText();

scenario("open a lesson, follow a jump, do its task, and go on to the next", async (open) => {
  const it = await open();
  await it.button("Lessons").click();
  await it.button(/^The nearer fact wins/).click();
  await it.button("A tie goes to the exception").click();
  await eventually(it.sentence, /so whale does not inherit it/);
  assert.equal(await it.button("A tie goes to the exception").getAttribute("aria-current"), "step");

  await eventually(progress(it), "0 of 2 met");
  await it.append("(prop platypus lays-eggs)");
  await eventually(checks(it), /on land\.\s+Not expected: live-young/);
  await it.append("(negation lays-eggs live-young)");
  await eventually(progress(it), "2 of 2 met");
  await it.button("Next: Going round").click();
  await eventually(() => it.page.locator(".lesson h2").innerText(), /^Going round/);
});

scenario("any link is a lesson: its prose is text, and an endless check holds nothing up", async (open) => {
  const it = await open(linkTo(OWN));
  assert.equal(await it.page.locator(".lesson .reading > p").innerText(), "Some <img src=x> words.");
  await eventually(checks(it), /Missing: cid[\s\S]*Cut short at the step limit/);
  await it.button("See it follow").click();
  await eventually(it.sentence, /follows \(older ann bob\)/);
  assert.equal(await it.currentView(), "Network");

  assert.doesNotMatch(await it.text(), /Some </);
  await it.page.locator(".folded-prose").click();
  await eventually(it.text, OWN);
});

scenario("on a phone a jump brings the picture into sight, and there is a way back", async (open) => {
  const it = await open("#v=1&example=going-round", { viewport: { width: 390, height: 844 } });
  const isInSight = (selector: string) => async () => {
    const box = await it.page.locator(selector).boundingBox();
    return box !== null && box.y >= -1 && box.y + box.height <= 844;
  };
  await it.page.locator(MULL).click();
  await eventually(it.sentence, /follows \(reaches oban iona\)/);
  await eventually(isInSight(".viewport"), true);
  assert.equal(await isInSight(MULL)(), false);
  await it.step("Step forward");
  await it.button("The lesson").click();
  await eventually(isInSight(MULL), true);
  assert.equal(await it.page.evaluate(() => document.documentElement.scrollWidth), 390);
});
