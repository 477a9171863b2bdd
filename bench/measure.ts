// Times an engine from text in to count out, and reads how far its WebAssembly memory grew.

import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import type { Engine } from "./engines.ts";
import type { Arc, Program } from "./workloads.ts";

export interface Measure {
  count: number;
  /** In milliseconds. */
  time: number;
  /** In bytes. WebAssembly's memory never shrinks, so its last size is its peak. */
  memory: number;
}

/** The peers do not show their memories, so the latest instance's is noted as it is made. */
let latest: WebAssembly.Memory | undefined;

function note(instance: WebAssembly.Instance): WebAssembly.Instance {
  latest = Object.values(instance.exports).find((it: unknown) => it instanceof WebAssembly.Memory) as typeof latest;
  return instance;
}

const { Instance, instantiate }: typeof WebAssembly = WebAssembly;
Object.assign(WebAssembly, {
  Instance: new Proxy(Instance, {
    construct: (_: unknown, given: ConstructorParameters<typeof Instance>): object => note(new Instance(...given)),
  }),
  async instantiate(bytes: BufferSource, imports: WebAssembly.Imports): Promise<unknown> {
    const made: WebAssembly.WebAssemblyInstantiatedSource = await instantiate(bytes, imports);
    note(made.instance ?? made);
    return made;
  },
});

/** A measure for each of so many runs. */
export async function measures(engine: Engine, arcs: Arc[], program: Program, runs: number): Promise<Measure[]> {
  const text: string = engine.spell(arcs, program);
  const all: Measure[] = [];
  while (all.length < runs) {
    latest = undefined as typeof latest;
    const count: (text: string) => number = await engine.start(program);
    // What is weakly held, such as the last instance, lives until the event loop turns.
    await setImmediate();
    globalThis.gc?.();
    const start: number = performance.now();
    const counted: number = count(text);
    const time: number = performance.now() - start;
    assert(latest, `${engine.name} has no memory to read`);
    all.push({ count: counted, time, memory: latest.buffer.byteLength });
  }
  return all;
}

/** The quickest: on a shared machine, noise only adds. */
export const best = (all: Measure[]): Measure =>
  all.reduce((least: Measure, it: Measure): Measure => (it.time < least.time ? it : least));
