// Semnet's wasm build beside swipl-wasm and oxigraph, in this one process.

import assert from "node:assert/strict";
import { type Engine, oxigraph, semnet, swipl } from "./engines.ts";
import { type Measure, measure } from "./measure.ts";
import { grouped, megabytes, milliseconds, table, times } from "./table.ts";
import { type Arc, WORKLOADS } from "./workloads.ts";

const RUNS: number = 5;
const row = table(`Median of ${RUNS} runs`, "Work", "Answers", "Semnet", "Peer", "Faster by", "Goal");
const cost = ({ time, memory }: Measure): string => `${milliseconds(time)}, ${megabytes(memory)}`;

for (const { name, arcs, program, goal } of WORKLOADS) {
  const graph: Arc[] = arcs();
  const peer: Engine = program.prolog ? swipl : oxigraph;
  const ours: Measure = await measure(semnet, graph, program, RUNS);
  const theirs: Measure = await measure(peer, graph, program, RUNS);
  assert.equal(ours.count, theirs.count, `${name}: the counts differ`);
  const ratio: number = theirs.time / ours.time;
  const verdict: string = goal === undefined ? "" : `${goal}×${ratio < goal ? ", missed" : ""}`;
  row(name, grouped(ours.count), cost(ours), `${peer.name} ${cost(theirs)}`, times(ratio), verdict);
}
