// Prints a built site as one page that works from disk: `tsx tools/single-file.ts SITE`.
// web/start/modules.ts finds the scripts and modules by their ids.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const site: string = process.argv[2] ?? "dist";
const bytes = (file: string): Buffer => readFileSync(join(site, file));
const dataUrl = (type: string, file: string): string => `data:${type};base64,${bytes(file).toString("base64")}`;

/** A file's text as a browser would read it from an element, which it must not be able to end. */
function text(file: string): string {
  const content: string = bytes(file).toString().replace(/\r\n?/g, "\n");
  assert.doesNotMatch(content, /<\/script|<\/style|<!--/i, `${file} cannot stand inside a page`);
  return content;
}

const style = (file: string): string =>
  `<style>${text(file).replace(/fonts\/[\w-]+\.woff2/g, (font: string): string => dataUrl("font/woff2", font))}</style>`;

const packed = (file: string): Buffer =>
  file.endsWith(".xz")
    ? bytes(file)
    : execFileSync("xz", ["--check=crc32"], { input: bytes(file), maxBuffer: 1 << 30 });

function held(file: string): string {
  const content: string = file.includes(".wasm") ? packed(file).toString("base64") : text(file);
  return `<script type="text/plain" id="${file}">${content}</script>\n`;
}

const hash = (file: string): string => `'sha256-${createHash("sha256").update(text(file)).digest("base64")}'`;
const isHeld = (file: string): boolean => /^(LICENSE|THIRD-PARTY|(files|import|loader)\.js$)|\.wasm/.test(file);

const changes: [RegExp, (whole: string, file: string) => string][] = [
  [/script-src 'self'/, (): string => `script-src ${hash("app.js")} ${hash("main.js")}`],
  [/worker-src 'self'; connect-src 'self'/, (): string => "worker-src blob:"],
  [/font-src 'self'/, (): string => "font-src data:"],
  [/<link rel="(?:preload|license)"[^>]*>/g, (): string => ""],
  [/(?<=href=")\.\/(icon\.svg)/, (_: string, file: string): string => dataUrl("image/svg+xml", file)],
  [/<link rel="stylesheet" href="\.\/([^"]+)"[^>]*>/g, (_: string, file: string): string => style(file)],
  [/<\/body>/, (end: string): string => readdirSync(site).filter(isHeld).sort().map(held).join("") + end],
  [/<script defer[^>]* src="(app\.js)">/, (_: string, file: string): string => `<script id="${file}">${text(file)}`],
  [
    /<script type="module" src="(main\.js)">/,
    (_: string, file: string): string => `<script type="module">${text(file)}`,
  ],
];

let page: string = bytes("index.html").toString();
for (const [pattern, replacement] of changes) {
  assert(page.search(pattern) >= 0, `index.html has no ${pattern}`);
  page = page.replace(pattern, replacement);
}
process.stdout.write(page);
