// Semnet's wasm build beside swipl-wasm and oxigraph, in this one process.

import assert from "node:assert/strict";
import { type Engine, oxigraph, semnet, swipl } from "./engines.ts";
import { best, type Measure, measures } from "./measure.ts";
import { grouped, megabytes, milliseconds, table, times } from "./table.ts";
import { GAME, WORKLOADS, type Workload } from "./workloads.ts";

const RUNS: number = 5;
const peerOf = ({ program }: Workload): Engine => (program.prolog ? swipl : oxigraph);

/** The works take turns, so that one busy spell of a shared machine does not cover all the runs of one. */
async function measureAll(engine: Engine): Promise<[Workload, Measure][]> {
  const works: Workload[] = [...WORKLOADS, GAME].filter(
    (it: Workload): boolean => engine === semnet || engine === peerOf(it),
  );
  const all: [Workload, Measure[]][] = works.map((work: Workload): [Workload, Measure[]] => [work, []]);
  for (let run: number = 0; run < RUNS; run++) {
    for (const [work, taken] of all) taken.push(...(await measures(engine, work.arcs(), work.program, 1)));
  }
  return all.map(([work, taken]: [Workload, Measure[]]): [Workload, Measure] => [work, best(taken)]);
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
