import assert from "node:assert/strict";
import axe from "axe-core";
import { eventually, linkTo, type Playground, scenario } from "./harness.ts";

async function violations(it: Playground) {
  await it.page.evaluate(axe.source);
  const rules = { runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"] };
  const found: axe.AxeResults = await it.page.evaluate(`axe.run(${JSON.stringify(rules)})`);
  return found.violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`));
}

for (const [name, options] of [
  ["light", {}],
  ["dark, at 390 px", { colorScheme: "dark", viewport: { width: 390, height: 844 } }],
] as const) {
  scenario(`no view has an axe violation or runs off the page: ${name}`, async (open) => {
    const it = await open("#v=1&example=defaults&step=12&o.node=tweety", options);
    const check = async (where: string) => {
      assert.deepEqual(await violations(it), [], where);
      assert.equal(await it.page.evaluate("document.documentElement.scrollWidth - innerWidth"), 0, where);
    };
    for (const view of ["Processes", "Proof", "Hierarchy", "Network"]) {
      await it.view(view);
      await check(view);
    }
    for (const mode of ["Predict", "Edit", "As text"]) {
      await it.page.getByRole("switch", { name: mode }).click();
      await it.page.locator({ Predict: "aside", Edit: ".editing", "As text": "ul.outline" }[mode]).waitFor();
      await check(mode);
    }
    for (const button of ["Examples", "Share"]) {
      await it.button(button).click();
      await check(button);
      await it.page.keyboard.press("Escape");
    }
  });
}

scenario("a picture has a text outline, and each step is announced", async (open) => {
  const it = await open(
    linkTo("(subtype Cat Pet) (type tom Cat) (ask (Pet tom))", { view: "hierarchy", "o.outline": "on" }),
  );
  assert.match(
    await it.page.locator("ul.outline").innerText(),
    /tom \(individual\)\s+type Cat\s+type Pet \(inferred\)/,
  );
  await it.page.keyboard.press("Home");
  await eventually(
    () => it.page.locator('.stepper [aria-live="polite"]').innerText(),
    "The question is (type tom Pet).",
  );
});

scenario("a node is reached and selected with the keyboard alone", async (open) => {
  const it = await open(linkTo("(likes ann bob)"));
  for (
    let presses = 0;
    (await it.page.evaluate("document.activeElement.firstChild?.textContent")) !== "bob";
    presses++
  ) {
    assert.ok(presses < 40, "Tab never reaches the node");
    await it.page.keyboard.press("Tab");
  }
  await it.page.keyboard.press("Enter");
  await eventually(it.panels, /\(likes ann bob\)/);
});
