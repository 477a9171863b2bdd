import assert from "node:assert/strict";
import { eventually, scenario } from "./harness.ts";

const example = (name: string, place = "") => `#v=1&example=${name}${place}`;

scenario("an inheritance is stepped through, and a node shows where its properties come from", async (open) => {
  const it = await open(example("typed-variables", "&step=1"));
  await eventually(it.currentView, "Hierarchy");
  assert.deepEqual(await it.drawn(".edge.inferred"), []);

  await it.stepUntil(/^george is a Person and every Person is a Biped, so george is a Biped \(A\.2\)\.$/);
  await eventually(it.inUse, ["(subtype Person Biped)", "(type george Person)"]);
  assert.deepEqual(await it.drawn(".edge.inferred.active"), ["(type george Biped)"]);

  await it.node("george").click();
  await eventually(it.panels, /\(has-two-legs george\)\s+from Biped, line 13/);
});

scenario("an equality is stepped through, and its two names become one node", async (open) => {
  const it = await open(example("equality", "&step=1"));
  await it.stepUntil(/so the-thief is the-butler \(A\.3\)\.$/);
  await eventually(it.inUse, ["(role theft actor the-thief)", "(role theft actor the-butler)"]);
  assert.deepEqual(await it.drawn(".edge.inferred"), ["(= the-thief the-butler)"]);
  await it.stepUntil(/so \(tall the-butler\)/);

  await it.page.getByRole("switch", { name: "Equal names as one node" }).click();
  await it.node("the-thief = the-butler").waitFor();
});

scenario("a compatibility answer is stepped through, and the mode switch takes it away", async (open) => {
  const it = await open(example("hat"));
  await eventually(it.answers, ["e1 nothing", "e2 (= stranger john)"]);

  await it.step("First step");
  await it.stepUntil(/^Suppose that stranger is john\.$/);
  assert.deepEqual(await it.drawn(".edge.active"), ["(= stranger john)"]);
  await it.stepUntil(/\?e = e2 is an answer, assuming that stranger is john\.$/);

  await it.field("Mode").selectOption({ label: "provability" });
  await eventually(it.answers, ["e1"]);
});

scenario("a click on a context draws what holds there, and the switcher draws another", async (open) => {
  const it = await open(example("contexts"));
  await eventually(it.answers, ["dream", "story"]);
  await it.node("dream").click();
  await eventually(it.currentView, "Network");
  await eventually(async () => (await it.drawn(".edge")).join(), /\(follows alice rabbit\)/);

  await it.field("Draw context").selectOption({ label: "world" });
  await eventually(
    async () => (await it.drawn(".edge")).sort(),
    ["(fears alice governess)", "(lives-in alice oxford)"],
  );
});
