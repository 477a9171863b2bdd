// Prints the licences of the libraries inside a product: `tsx tools/licences.ts CRATE TARGET [NPM_FOLDER]`.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Library {
  name: string;
  version: string;
  license: string;
  folder: string;
  authors: string[];
}

interface Crate extends Omit<Library, "folder"> {
  /** Null for Semnet's own. */
  source: string | null;
  manifest_path: string;
}

const output = (command: string, options: string[], cwd?: string): string =>
  execFileSync(command, options, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });

/** Macros and build scripts run in the compiler, and are not in the product. */
function crates(root: string, target: string): Library[] {
  const tree: string = `tree -q --locked -p ${root} --target ${target} -e normal,no-proc-macro --prefix none`;
  const lines: string[] = output("cargo", tree.split(" ")).split("\n");
  const linked: Set<string> = new Set(lines.map((line: string): string => line.split(" ", 2).join(" ")));
  const all: Crate[] = JSON.parse(output("cargo", ["metadata", "-q", "--locked", "--format-version=1"])).packages;
  return all
    .filter((it: Crate): boolean => it.source !== null && linked.has(`${it.name} v${it.version}`))
    .map((it: Crate): Library => ({ ...it, folder: dirname(it.manifest_path) }));
}

function npmPackages(project: string): Library[] {
  const folders: string[] = output("npm", ["ls", "--omit=dev", "--all", "--parseable"], project).trim().split("\n");
  const read = (folder: string): Library => ({
    ...JSON.parse(readFileSync(join(folder, "package.json"), "utf8")),
    authors: [],
    folder,
  });
  return folders.slice(1).map(read);
}

const WITHOUT_TEXT: string = "These come with no licence file. The texts of their licences are among the others here.";

/** Where a library offers the MIT licence as one choice, that is the one taken. */
function texts({ folder, license }: Library): string[] {
  const files: string[] = readdirSync(folder, { withFileTypes: true })
    .filter((it) => it.isFile() && /^(licen[cs]e|copying|copyright|notice|unlicense)/i.test(it.name))
    .map((it) => it.name)
    .sort();
  const mit: string[] = files.filter((file: string): boolean => /mit/i.test(file) && !license.includes("AND"));
  const read = (file: string): string =>
    readFileSync(join(folder, file), "utf8")
      .replace(/[ \t\r]+$/gm, "")
      .trim();
  return files.length > 0 ? (mit.length > 0 ? mit : files).map(read) : [WITHOUT_TEXT];
}

const [crate = "", target = "", npmFolder]: string[] = process.argv.slice(2);
const libraries: Library[] = [...crates(crate, target), ...(npmFolder ? npmPackages(npmFolder) : [])];
const users: Map<string, string[]> = new Map();
for (const library of libraries) {
  for (const text of texts(library)) {
    const authors: string = text === WITHOUT_TEXT ? library.authors.join(", ").replace(/ ?<.*?>/g, "") : "";
    const title: string = `${library.name} ${library.version} (${library.license})${authors && `, by ${authors}`}`;
    users.set(text, [...(users.get(text) ?? []), title]);
  }
}

console.log(
  "Semnet is under the MIT licence or Apache-2.0, at your option, as is the Rust standard library inside it.",
);
console.log("It also holds the libraries below. The source of each is published under its name and version.");
for (const [text, titles] of users)
  console.log(`\n${"=".repeat(80)}\n${titles.join("\n")}\n${"-".repeat(80)}\n${text}`);
