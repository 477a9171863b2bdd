import assert from "node:assert/strict";
import { eventually, linkTo, scenario } from "./harness.ts";

scenario("an undecided answer is listed as one, and Why shows its loop, in a link too", async (open) => {
  const it = await open("#v=1&example=undecided");
  await eventually(it.answers, ["a", "b", "d"]);
  assert.deepEqual(await it.page.locator("tr.undecided code").allTextContents(), ["a", "b"]);
  await it.page.locator("tr.undecided", { hasText: /^b/ }).getByRole("button", { name: "Why?" }).click();
  await eventually(it.sentence, /^Undecided: \(wins b\) holds unless \(wins a\) does, and \(wins a\) holds unless/);
  assert.deepEqual(await it.drawn(".edge.blocked"), [
    "(wins a) would block (fail (wins a))",
    "(wins b) would block (fail (wins b))",
  ]);
  await eventually((await open(await it.share())).sentence, await it.sentence());

  await it.ask("(wins a)");
  await eventually(it.status, "undecided");
  await it.step("First step");
  await it.stepUntil(/can be neither proved nor ruled out/);
  await it.append("(move b e)");
  await eventually(it.status, "unknown");
});

scenario("a result that a bound may have cut says so, and names the bound", async (open) => {
  const it = await open(
    linkTo(`(forall ((?x Person)) (exists ((?y Person)) (role ?x mother ?y))) (Person ann) (ask (Person ?who))`),
  );
  assert.match(await it.page.locator(".cut-short").innerText(), /^There may be more\. An `exists` goes on without end/);
  assert.match(await it.sentence(), /not exhaustive/);
});

scenario("the classifier's answer is a step of the run", async (open) => {
  const it = await open(
    linkTo(`(partition Person Man Woman) (subtype Man Mortal) (subtype Woman Mortal) (Person pat) (ask (Mortal pat))`),
  );
  assert.equal(await it.status(), "yes");
  await it.step("First step");
  await it.stepUntil(/^The classifier is asked: .*pat is a Mortal/);
});
