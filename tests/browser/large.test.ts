import assert from "node:assert/strict";
import { eventually, linkTo, scenario } from "./harness.ts";

const lines = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join("\n");

scenario("a large network is searched, focused and expanded, and says what it leaves out", async (open) => {
  const it = await open(linkTo(lines(3000, (at) => `(subtype t${at + 1} t${Math.floor(at / 3)})`)));
  assert.match(await it.page.locator(".caption").innerText(), /^Showing \d+ of 3,001 nodes/);
  await it.field("Find").fill("t2999");
  await it.node("t2999").waitFor();
  assert.equal(await it.node("t3").count(), 0);
  await it.node("t110").click();
  await it.button("Show its neighbours").click();
  await it.node("t3").waitFor();
});

scenario("the last keys typed in a large text are saved, even if the page is left at once", async (open) => {
  const it = await open(linkTo(`; Long\n${lines(3000, (at) => `; ${"padding ".repeat(8)}${at}`)}\n(ask (p ?x))`));
  await it.append("(p a)");
  await eventually(it.answers, ["a"]);
  await it.append("(p b)");
  await it.page.reload();
  await eventually(it.answers, ["a", "b"]);

  await it.append("(p c)");
  await it.page.evaluate("location.hash = '#v=1&example=penguins'");
  await eventually(it.text, /^; Penguins/);
  await it.page.locator(".menu.drafts > button").click();
  await it.button(/^Long/).click();
  await eventually(it.answers, ["a", "b", "c"]);
});

scenario("late in a million-step run, a step is shown, predicted, and left for the next answer", async (open) => {
  const text = `${lines(600, (at) => `(parent n${at} n${at + 1})`)}
(=> (parent ?x ?y) (above ?x ?y))
(=> (and (parent ?x ?y) (above ?y ?z)) (above ?x ?z))
(ask (above ?x ?y) :steps 1000100)`;
  const it = await open(linkTo(text, { step: 1_000_000, "o.predict": "on" }));
  await eventually(it.position, "step 1,000,000 of 1,000,101");
  assert.equal(await it.page.locator("aside li button").count(), 3);
  await it.page.getByRole("switch", { name: "Predict" }).click();
  await it.field("Step to").selectOption("the next answer");
  await it.page.locator('.stage[aria-busy="false"]').waitFor();
  await it.button("Step back").click();
  await eventually(it.position, /^step 9\d\d,\d+ of/);
  assert.match(await it.sentence(), /^An answer/);
});
