// Semnet's wasm build beside swipl-wasm and oxigraph, in this one process.

import assert from "node:assert/strict";
import { type Engine, oxigraph, semnet, swipl } from "./engines.ts";
import { best, type Measure, measures } from "./measure.ts";
import { grouped, megabytes, milliseconds, table, times } from "./table.ts";
import { WORKLOADS, type Workload } from "./workloads.ts";

const RUNS: number = 5;
const peerOf = ({ program }: Workload): Engine => (program.prolog ? swipl : oxigraph);

async function measureAll(engine: Engine): Promise<[Workload, Measure][]> {
  const all: [Workload, Measure][] = [];
  for (const work of WORKLOADS.filter((it: Workload): boolean => engine === semnet || engine === peerOf(it))) {
    all.push([work, best(await measures(engine, work.arcs(), work.program, RUNS))]);
  }
  return all;
}

// Each growth of a wasm memory can set off a collection of the whole JavaScript heap. So the engine with the most
// JavaScript goes last, and none pays for another's.
const ours: Map<Workload, Measure> = new Map(await measureAll(semnet));
const theirs: Map<Workload, Measure> = new Map([...(await measureAll(oxigraph)), ...(await measureAll(swipl))]);

const row = table(`Best of ${RUNS} runs`, "Work", "Answers", "Semnet", "Peer", "Faster by", "Goal");
const cost = ({ time, memory }: Measure): string => `${milliseconds(time)}, ${megabytes(memory)}`;
for (const [work, own] of ours) {
  const peer: Measure = theirs.get(work) as Measure;
  assert.equal(own.count, peer.count, `${work.name}: the counts differ`);
  const ratio: number = peer.time / own.time;
  const verdict: string = work.goal === undefined ? "" : `${work.goal}×${ratio < work.goal ? ", missed" : ""}`;
  row(work.name, grouped(own.count), cost(own), `${peerOf(work).name} ${cost(peer)}`, times(ratio), verdict);
}
