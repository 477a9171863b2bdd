import assert from "node:assert/strict";
import { eventually, scenario } from "./harness.ts";

scenario("the first screen steps through the penguin's exception", async (open) => {
  const it = await open();
  const lit = () => it.page.locator("aside mark").allTextContents();
  await eventually(it.answers, ["cannot-fly", "has-feathers"]);
  assert.deepEqual(await it.drawn(".edge.inferred"), ["(prop penguin has-feathers)"]);

  await it.step("First step");
  assert.deepEqual(await it.drawn(".edge:is(.inferred, .blocked)"), []);
  await it.stepUntil(/^Crossing \(isa penguin bird\) reaches bird, 1 arc from penguin/);
  assert.deepEqual(await it.drawn(".edge.active"), ["(isa penguin bird)"]);
  assert.deepEqual(await lit(), ["isa"]);
  await it.stepUntil(/^To find any exception/);
  assert.deepEqual(await lit(), ["isa*/prop/negation"]);

  await it.stepUntil(/^can-fly is 2 arcs from penguin, but so is its exception, so penguin does not inherit it/);
  assert.deepEqual(await it.drawn(".edge.blocked"), ["(prop penguin can-fly), blocked"]);
  assert.match(await it.panels(), /penguin –isa→ bird –prop→ can-fly\s+path: 2 arcs/);
  await it.button("Draw side by side").click();
  await eventually(() => it.page.locator(".picture .frame").allTextContents(), ["path: 2 arcs", "exception: 2 arcs"]);
  await it.button("Back to the network").click();

  await it.step("Last step");
  await it.page.locator(".viewport .edge.inferred").getByText("prop", { exact: true }).click();
  await eventually(it.panels, /penguin –isa→ bird –prop→ has-feathers/);
});

scenario("paths are compared with node rules, and a rule is drawn as nodes", async (open) => {
  const it = await open("#v=1&example=supports");
  await it.page.getByText("Compare with node rules").click();
  await eventually(it.panels, /By paths: \d+ steps[\s\S]*By node rules: \d+ steps/);
  await it.field("Draw").selectOption({ index: 2 });
  await eventually(async () => (await it.drawn(".node.rule")).sort(), ["R1 implies", "R2 implies"]);
});
