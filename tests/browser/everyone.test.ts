import assert from "node:assert/strict";
import axe from "axe-core";
import { address, eventually, linkTo, type Playground, scenario } from "./harness.ts";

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
      await it.page.locator('.stage[aria-busy="false"]').waitFor();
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
    for (const button of ["Examples", "Lessons", "Share"]) {
      await it.button(button).click();
      await check(button);
      await it.page.keyboard.press("Escape");
    }
    for (const [place, sentence] of [
      ["sorted-by-meaning&q=1&step=9&view=definition", /finds no partner/],
      ["sorted-by-meaning&q=2", /taxonomy/],
      ["defaults&ask=flies+olive&view=proof&o.why-not=0", /Attempt 1 stops/],
      ["short-but-silly&q=1&o.layout=projector", /shortest path/],
      ["going-round&step=1&o.layout=embed", /The question is/],
    ] as const) {
      await it.page.goto(`${address}#v=1&example=${place}`);
      await eventually(it.sentence, sentence);
      await check(place);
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

scenario("nothing moves by itself where motion is to be reduced", async (open) => {
  for (const [reducedMotion, duration] of [
    ["reduce", "0s"],
    ["no-preference", "0.15s, 0.25s"],
  ] as const) {
    const it = await open(linkTo("(likes ann bob)"), { reducedMotion });
    const node = it.page.locator(".viewport .node").first();
    assert.equal(await node.evaluate((it) => getComputedStyle(it).transitionDuration), duration);
  }
});

scenario("on a phone a wide proof is indented, and its type stays readable", async (open) => {
  const it = await open("#v=1&example=true-in-a-story&view=proof", { viewport: { width: 390, height: 844 } });
  const scale = () => it.page.locator(".camera").evaluate((camera: SVGGElement) => camera.getCTM().a);
  await eventually(async () => (await scale()) > 0.85, true);
  assert.equal((await it.drawn(".node")).length, 6);
  assert.doesNotMatch(await it.share(), /narrow/);
});

scenario("a picture is zoomed and panned with the keyboard alone", async (open) => {
  const it = await open(linkTo("(likes ann bob)"));
  const box = () => it.node("bob").boundingBox();
  const before = await box();
  await it.button("Zoom in").press("Enter");
  await eventually(async () => (await box()).width > before.width, true);
  const zoomed = await box();
  await it.page.keyboard.press("Shift+ArrowRight");
  await eventually(async () => Math.round(zoomed.x - (await box()).x), 60);
});
