import assert from "node:assert/strict";
import { eventually, linkTo, scenario } from "./harness.ts";

const FAMILY = `(parent ann bob)
(parent cid dan)
(=> (parent ?x ?y) (ancestor ?x ?y))
(=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))
(ask (ancestor ann ?who))
`;

const BIRDS = `(isa penguin bird)
(prop bird can-fly)
(prop penguin cannot-fly)
(negation cannot-fly can-fly)
(define-path prop {(isa*/prop) \\ (isa*/prop/negation)})
(ask (prop penguin can-fly))
`;

scenario("type an expected answer, share why it is missing, and add the fact", async (open) => {
  const it = await open(linkTo(FAMILY));
  assert.deepEqual(await it.answers(), ["bob"]);
  await it.field("Expected another? Why not?").fill("dan");
  await eventually(it.sentence, /Attempt 1 stops at \(parent bob cid\)\.$/);

  const other = await open(await it.share());
  await eventually(other.sentence, await it.sentence());
  await other.button("Add").click();
  await eventually(other.answers, ["bob", "cid", "dan"]);
  assert.match(await other.text(), /\(parent bob cid\)/);
  await eventually(other.sentence, "(ask (ancestor ann dan)) is proved.");
});

scenario("Why not? shows the exception that keeps a penguin from flying", async (open) => {
  const it = await open(linkTo(BIRDS));
  assert.equal(await it.status(), "unknown");
  await it.button("Why not?").click();
  await eventually(it.currentView, "Proof");
  await eventually(async () => (await it.drawn(".node.active")).join(), /this exception is at least as short/);
  assert.match((await it.drawn(".node")).join(), /\(prop penguin cannot-fly\), stated on line 3/);
});

scenario("why not looks into a context, a forall, a connect and a subsumption", async (open) => {
  const it = await open(
    linkTo(`(in-context story (is-real rabbit)) (subcontext dream nap)
(subtype Viola Fiddle) (=> (and (type ?x Fiddle) (tuned ?x)) (sings ?x))
(relation wrote (domain Writer) (range Book)) (defconcept Novel)
(defconcept Owner (?p) :iff-def (and (Person ?p) (Rich ?p))) (defconcept Heir (?p) :def (Rich ?p))`),
  );
  for (const [query, added] of [
    ["(is-real rabbit dream)", "(subcontext nap story)"],
    ["(forall ((?v Viola)) (sings ?v))", "(=> (type ?v Viola) (tuned ?v))"],
    ["(connect Novel Writer)", "(subclass-of Novel Book)"],
    ["(subsumes Owner Heir)", "(subtype Heir Person)"],
  ]) {
    await it.ask(query);
    await eventually(it.status, "unknown");
    await it.button("Why not?").click();
    await it.page.locator(".panel", { hasText: added }).getByText("Add", { exact: true }).click();
    await eventually(it.status, "yes");
  }
});
