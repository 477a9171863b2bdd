// How time and memory grow with the derivations, and how little a query with a bound argument does.

import assert from "node:assert/strict";
import { freshSemnet, type Semnet, semnet } from "./engines.ts";
import { type Measure, measures } from "./measure.ts";
import { grouped, megabytes, milliseconds, table, times } from "./table.ts";
import {
  type Arc,
  copies,
  hypernyms,
  LINEAR_RULES,
  type Program,
  SAME_GENERATION,
  TWICE,
  WORKLOADS,
} from "./workloads.ts";

/** How many nodes each node reaches, by a plain search. */
function reach(arcs: Arc[]): Map<number, number> {
  const next: Map<number, number[]> = new Map();
  for (const [from, to] of arcs) next.set(from, [...(next.get(from) ?? []), to]);
  const count = ([start, first]: [number, number[]]): [number, number] => {
    const seen: Set<number> = new Set(first);
    for (const node of seen) for (const to of next.get(node) ?? []) seen.add(to);
    return [start, seen.size];
  };
  return new Map([...next].map(count));
}

const sum = (all: number[]): number => all.reduce((a: number, b: number): number => a + b, 0);

/** The ways to satisfy a rule's antecedents, counted apart from the engine, whose count of answers is checked too. */
function derivations(arcs: Arc[], program: Program, answers: number): number {
  // In a tree, each pair of cousins has one derivation.
  if (program === SAME_GENERATION) return answers;
  const above: Map<number, number> = reach(arcs);
  assert.equal(answers, sum([...above.values()]));
  if (program !== TWICE) return sum(arcs.map(([, to]: Arc): number => 1 + (above.get(to) ?? 0)));
  const below: Map<number, number> = reach(arcs.map(([from, to]: Arc): Arc => [to, from]));
  return arcs.length + sum([...below].map(([node, count]: [number, number]): number => count * (above.get(node) ?? 0)));
}

interface Round {
  small: Measure;
  large: Measure;
  growth: number;
}

/** A short run can fall between a shared machine's busy spells and a long one cannot, so ten are held against one. */
async function round(graph: Arc[], grown: Arc[], program: Program): Promise<Round> {
  const ten: Measure[] = await measures(semnet, graph, program, 10);
  const small: Measure = { ...(ten[0] as Measure), time: sum(ten.map((it: Measure): number => it.time)) / 10 };
  const large: Measure = (await measures(semnet, grown, program, 1))[0] as Measure;
  return { small, large, growth: large.time / small.time };
}

const ROUNDS: number = 5;
const row = table(`The middle of ${ROUNDS} rounds`, "Work", "Graph", "Derivations", "Time", "All rounds", "Memory");
for (const { name, arcs, larger, program } of WORKLOADS.filter(({ goal }) => goal !== undefined)) {
  const graph: Arc[] = arcs();
  for (const [kind, grown] of Object.entries({ "ten copies": copies(graph, 10), ...larger?.() })) {
    const rounds: Round[] = [];
    while (rounds.length < ROUNDS) rounds.push(await round(graph, grown, program));
    rounds.sort((a: Round, b: Round): number => a.growth - b.growth);
    const [least, { small, large, growth }, most] = [0, ROUNDS >> 1, ROUNDS - 1].map((at: number) => rounds[at]) as [
      Round,
      Round,
      Round,
    ];
    const more: number = derivations(grown, program, large.count);
    const cells: string[] = [
      `${times(more / derivations(graph, program, small.count))} (${grouped(more)})`,
      `${times(growth)} (${milliseconds(large.time)})`,
      `${times(least.growth)} to ${times(most.growth)}`,
      `${times(large.memory / small.memory)} (${megabytes(large.memory)})`,
    ];
    row(name, kind, ...cells);
  }
}

const [DOG, CANINE]: string[] = ["n2086723", "n2085998"];
const { Stepper }: Semnet = freshSemnet();
const facts: string = semnet.spell(hypernyms(), { semnet: LINEAR_RULES });
const bound = table("WordNet, with an argument bound to dog or canine", "Query", "Answers", "Steps");
for (const ends of ["?x ?y", `${DOG} ?y`, `?x ${CANINE}`, `${DOG} ${CANINE}`]) {
  for (const query of [`(ancestor ${ends})`, `(path (kplus parent) ${ends})`]) {
    const stepper: InstanceType<typeof Stepper> = new Stepper(facts, query);
    bound(`\`${query}\``, grouped(stepper.step(stepper.steps).found), grouped(stepper.steps));
    stepper.free();
  }
}
