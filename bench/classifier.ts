// The command beside Konclude, whole process: `tsx bench/classifier.ts COMMAND [ONTOLOGY...]`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Report } from "../crates/wasm/src/types.d.ts";
import { grouped, megabytes, milliseconds, table, times } from "./table.ts";

const RUNS: number = 7;
const [command = "semnet", ...files]: string[] = process.argv.slice(2);
const folder: string = mkdtempSync(join(tmpdir(), "semnet-"));
process.on("exit", (): void => rmSync(folder, { recursive: true }));

function saved(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

interface Process {
  output: string;
  time: number;
  memory: number;
}

function once(...call: string[]): Process {
  const start: number = performance.now();
  const done = spawnSync("/usr/bin/time", ["-f", "%M", ...call], { encoding: "utf8", maxBuffer: 1 << 30 });
  assert.equal(done.status, 0, `${call.join(" ")}: ${done.stderr}`);
  const kibibytes: number = Number(done.stderr.trim().split("\n").at(-1));
  return { output: done.stdout, time: performance.now() - start, memory: 1024 * kibibytes };
}

function timed(...call: string[]): Process {
  const all: Process[] = Array.from({ length: RUNS }, (): Process => once(...call));
  return { ...(all[0] as Process), time: Math.min(...all.map((it: Process): number => it.time)) };
}

type Link = [string, string];

/** How many pairs of two classes there are, of which the links put the first under the second. */
function subsumptions(links: Link[]): number {
  const above: Map<string, string[]> = new Map();
  for (const [name, parent] of links) above.set(name, [...(above.get(name) ?? []), parent]);
  let count: number = 0;
  for (const name of above.keys()) {
    const seen: Set<string> = new Set([name]);
    for (const it of seen) for (const parent of above.get(it) ?? []) seen.add(parent);
    count += seen.size - 1;
  }
  return count;
}

function ourLinks(json: string): Link[] {
  const { taxonomy = {} } = (JSON.parse(json) as Report).results[0] ?? {};
  const classes = Object.entries(taxonomy).filter(([name]): boolean => !/\/\d+$/.test(name));
  return classes.flatMap(([name, it]): Link[] =>
    [...it.parents, ...it.equivalent].map((to: string): Link => [name, to]),
  );
}

function theirLinks(xml: string): Link[] {
  return [...xml.matchAll(/<(SubClassOf|EquivalentClasses)>(.*?)<\/\1>/gs)].flatMap(([, kind, inside = ""]): Link[] => {
    const names: string[] = inside.match(/IRI="[^"]*"/g) ?? [];
    if (/owl[#:]Nothing"/.test(inside)) return [];
    const ring: Link[] = names.map((name: string, at: number): Link => [name, names[(at + 1) % names.length] ?? name]);
    return (kind === "SubClassOf" ? ring.slice(0, 1) : ring).filter((link: Link) => !/owl[#:]Thing"/.test(link.join()));
  });
}

/** A tree of classes, and for each a defined class of the things that have such a part. */
function generated(): string {
  const axioms = (_: unknown, at: number): string =>
    `SubClassOf(:C${at + 1} :C${at >> 2})\nEquivalentClasses(:D${at} ObjectSomeValuesFrom(:part :C${at}))\n`;
  return saved("generated.ofn", `Prefix(:=<urn:x#>)\nOntology(\n${Array.from({ length: 2000 }, axioms).join("")})`);
}

/** Ten copies of an exported ontology's axioms, with no name in common. */
function tenfold(ofn: string): string {
  const [, head, axioms = ""]: string[] = ofn.match(/^(.*?Ontology\(.*?\n)(.*)\)\s*$/s) ?? [];
  const copy = (_: unknown, at: number): string => axioms.replace(/(?<=[( ]):(?=\w)|(?<=<[^>#]*#)/g, `$&k${at}`);
  return `${head}${Array.from({ length: 10 }, copy).join("")})\n`;
}

const row = table(`Best of ${RUNS} runs`, "Ontology", "Subsumptions", "Semnet", "Konclude", "Our time over theirs");

function compare(name: string, ourFile: string, theirFile: string): void {
  const ours: Process = timed(command, "run", ourFile, "-q", "(classify)", "--json");
  const result: string = join(folder, "taxonomy.owx");
  // With one thread, Debian's Konclude waits for ever.
  const theirs: Process = timed("Konclude", "classification", "-w", "2", "-i", theirFile, "-o", result);
  const count: number = subsumptions(ourLinks(ours.output));
  assert.equal(count, subsumptions(theirLinks(readFileSync(result, "utf8"))), `${name}: the counts differ`);
  const cost = ({ time, memory }: Process): string => `${milliseconds(time)}, ${megabytes(memory)}`;
  row(name, grouped(count), cost(ours), cost(theirs), times(ours.time / theirs.time));
}

for (const file of files.length > 0 ? files : [generated()]) {
  const exported: string = once(command, "convert", file, "--to", "ofn").output;
  const plain: string = saved("exported.ofn", exported);
  compare(basename(file), file, /\.(owx|ofn)$/.test(file) ? file : plain);
  if (!file.endsWith(".ofn")) compare("the same, exported for both", plain, plain);
  const larger: string = saved("tenfold.ofn", tenfold(exported));
  compare("ten copies of that", larger, larger);
}
