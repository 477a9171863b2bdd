import assert from "node:assert/strict";
import { eventually, scenario } from "./harness.ts";

scenario("a test asks itself about a missing set, and fails when that rule is switched off", async (open) => {
  const it = await open("#v=1&example=auto-socratic");
  assert.equal(await it.status(), "yes");
  assert.equal(await it.currentView(), "Definition");

  await it.step("First step");
  await it.stepUntil(/has no set like/);
  assert.doesNotMatch((await it.drawn(".node")).join(), /\?s2/);
  await it.step("Step forward");
  assert.match(await it.sentence(), /asks itself about the missing set/);
  assert.match((await it.drawn(".node.active")).join(), /\?s2/);
  await it.stepUntil(/^\(<= \?N1 2\) maps to/);
  assert.match(await it.panels(), /\?S1 ↦ \?s2, \?N1 ↦ \?card2/);

  await it.page.getByText("Beyond the paper", { exact: true }).first().click();
  await eventually(() => it.field("Ask").inputValue(), /:without \(beyond-the-paper\)/);
  await it.page.getByText("Rules", { exact: true }).click();
  await it.page.locator("aside").getByText("greater-cardinality-superset", { exact: true }).last().click();
  await eventually(it.status, "unknown");
  await eventually(it.sentence, /The edge \(<= \?N1 2\) found no partner\. That does not make it false/);
});

scenario("an inferred link explains itself, and leads to its test", async (open) => {
  const it = await open("#v=1&example=pizza-menu");
  await eventually(
    async () => (await it.drawn(".edge.inferred")).sort(),
    ["Farmhouse is under Cheesy", "Farmhouse is under Loaded", "Garden is under Cheesy", "Garden is under Meatless"],
  );
  await it.node("unsatisfiable").click();
  await eventually(it.panels, /Why nothing can be Bacon-Garden[\s\S]*nothing is both .* \(disjointness, line 5\)/);

  await it.page.locator(".viewport .edge", { hasText: "Farmhouse is under Loaded" }).getByText("why?").click();
  await eventually(it.panels, /Why Farmhouse is under Loaded/);
  await it.button("Step through it").click();
  await eventually(it.currentView, "Definition");
  await eventually(it.sentence, /^Loaded subsumes Farmhouse/);
});
