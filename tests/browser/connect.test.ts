import assert from "node:assert/strict";
import { eventually, linkTo, scenario } from "./harness.ts";

const HOUSE = "#v=1&example=house";

scenario("a search is stepped through, and a pruned branch is struck with its reason", async (open) => {
  const it = await open(`${HOUSE}&q=1&step=1`);
  await eventually(it.sentence, "Search from Window for Colour.");
  assert.deepEqual(await it.drawn(".edge.blocked"), []);

  await it.stepUntil(/^Prune Opening has-subclass Door: Window and Door are disjoint/);
  await eventually(it.inUse, ["(subclass-of Door Opening)"]);
  assert.match((await it.drawn(".edge.blocked")).join(), /^Door subclass-of Opening, pruned: Window and Door/);
  assert.match(await it.panels(), /Frontier\s+Window subclass-of Opening.*Pruned\s+Opening has-subclass Door/is);

  await it.step("Last step");
  await eventually(it.sentence, /a Window is an Opening, which is an opening of a Wall, which has a wall colour/);
  await it.page.getByRole("switch", { name: "Check disjoint" }).click();
  await eventually(it.answers, ["Window subclass-of Opening has-subclass Door domain-of doorColour range Colour"]);
});

scenario("two nodes are picked and connected, and via and avoid are added by clicking", async (open) => {
  const it = await open(linkTo("(knows ann bob) (knows bob dee) (likes ann cid) (likes cid dee)", { view: "network" }));
  await it.node("ann").click();
  await eventually(it.panels, /\(likes ann cid\)/);
  await it.node("dee").click();
  await it.button("Connect ann and dee").click();
  await eventually(it.answers, ["ann knows bob knows dee", "ann likes cid likes dee"]);

  await it.node("cid").click();
  await it.button("Via cid").click();
  await eventually(it.answers, ["ann likes cid likes dee"]);
  await it.node("cid").click();
  await it.button("Not via cid").click();
  await eventually(async () => (await it.answers()).length, 2);
  await it.node("cid").click();
  await it.button("Avoid cid").click();
  await eventually(it.answers, ["ann knows bob knows dee"]);
  assert.equal(await it.field("Ask").inputValue(), "(connect ann dee :avoid cid)");
});

scenario("the shorter path chooses the sense of ball, and an edit changes the choice", async (open) => {
  const it = await open("#v=1&example=red-ball");
  await eventually(it.sentence, /a ToyBall is an Object, which has a colour, which may be red/);
  await it.append("\n(themed-in FormalBall red)");
  await eventually(it.answers, ["FormalBall themed-in red"]);
});
