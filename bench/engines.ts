// Semnet and its peers behind one interface. Each run gets a fresh instance, whose start is not timed.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type SWIPL from "swipl-wasm";
import type { Report, Step } from "../crates/wasm/src/types.d.ts";
import type { Arc, Program } from "./workloads.ts";

export interface Engine {
  name: string;
  spell(arcs: Arc[], program: Program): string;
  /** Starts an instance, and gives the function that takes a text to its count of answers. */
  start(program: Program): Promise<(text: string) => number>;
}

export interface Semnet {
  initSync(options: { module: WebAssembly.Module }): unknown;
  run(text: string, limits: object): Report;
  Stepper: new (text: string, query: string) => { steps: number; step(number: number): Step; free(): void };
}

const require: NodeJS.Require = createRequire(import.meta.url);
const PACKAGE: URL = new URL("../target/npm/", import.meta.url);
const compiled: WebAssembly.Module = new WebAssembly.Module(readFileSync(new URL("semnet_bg.wasm", PACKAGE)));

/** A script keeps its one instance, so it is loaded anew. Node would never free an import, or a module with a parent. */
function afresh<Exports>(name: string): Exports {
  const load: NodeJS.Require = createRequire(import.meta.url);
  const loaded: Exports = load(name);
  delete load.cache[load.resolve(name)];
  return loaded;
}

export function freshSemnet(): Semnet {
  const script: Semnet = afresh(fileURLToPath(new URL("semnet.js", PACKAGE)));
  script.initSync({ module: compiled });
  return script;
}

const lines = (arcs: Arc[], spell: (from: string, to: string) => string): string =>
  arcs.map(([from, to]: Arc): string => `${spell(`n${from}`, `n${to}`)}\n`).join("");

export const semnet: Engine = {
  name: "Semnet",
  spell: (arcs: Arc[], program: Program): string =>
    lines(arcs, (from: string, to: string): string => `(parent ${from} ${to})`) + program.semnet,
  async start(): Promise<(text: string) => number> {
    const { run }: Semnet = freshSemnet();
    return (text: string): number => {
      const { diagnostics, results }: Report = run(text, { memory: 3072, seconds: 600, steps: Infinity });
      assert.deepEqual([diagnostics, results[0]?.stop], [[], "complete"]);
      return results[0]?.count ?? Number.NaN;
    };
  },
};

export const swipl: Engine = {
  name: "swipl-wasm",
  spell: (arcs: Arc[], program: Program): string =>
    `:- table answer/2.\n${program.prolog}\n${lines(arcs, (from: string, to: string): string => `parent(${from}, ${to}).`)}`,
  async start(): Promise<(text: string) => number> {
    const { FS, prolog }: SWIPL.SWIPLModule = await require("swipl-wasm")({ arguments: ["-q"] });
    prolog.query("aggregate_all(count, true, _)").once();
    return (text: string): number => {
      FS.writeFile("/kb.pl", text);
      return (prolog.query("consult('/kb.pl'), aggregate_all(count, answer(_, _), N)").once() as { N: number }).N;
    };
  },
};

const PREFIX: string = "PREFIX : <urn:x:>\n";

export const oxigraph: Engine = {
  name: "oxigraph",
  spell: (arcs: Arc[]): string =>
    PREFIX + lines(arcs, (from: string, to: string): string => `:${from} :parent :${to} .`),
  async start(program: Program): Promise<(text: string) => number> {
    const { Store }: typeof import("oxigraph") = afresh("oxigraph");
    return (text: string): number => {
      const store: InstanceType<typeof Store> = new Store();
      store.load(text, { format: "text/turtle", no_transaction: true });
      const rows: unknown = store.query(`${PREFIX}SELECT (COUNT(*) AS ?n) { ${program.sparql} }`);
      return Number((rows as Map<string, { value: string }>[])[0]?.get("n")?.value);
    };
  },
};
