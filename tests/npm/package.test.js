// Runs in a new project that has installed the package. CHECKOUT is the source, and SEMNET the command.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import init, { run, Stepper } from "semnet";

const { CHECKOUT, SEMNET, CHROMIUM } = process.env;
const installed = (file) => readFileSync(join("node_modules/semnet", file));
const BIRDS = "(subtype Canary Bird)\n(type tweety Canary)\n(ask (Bird tweety))\n(ask (Canary ?x))";
const ENDLESS = "(nat zero) (=> (nat ?n) (nat (s ?n))) (ask (nat ?n) :show 0)";
await init();

function command(text, ...flags) {
  writeFileSync("input.kb", text);
  return JSON.parse(spawnSync(SEMNET, ["run", "input.kb", "--json", ...flags], { maxBuffer: 1 << 28 }).stdout);
}

test("run gives the command's report, for every example and for a faulty text", () => {
  const folder = join(CHECKOUT, "static/examples");
  const texts = readdirSync(folder).map((file) => readFileSync(join(folder, file), "utf8"));
  assert.ok(texts.length > 20);
  for (const text of [...texts, "", '(p "é 😀")\r\n(q\n(ask (p ?x))']) assert.deepEqual(run(text), command(text));
});

test("a stepper tells the command's steps, in any order", () => {
  const { sentences } = command(BIRDS, "--trace").results[0].trace;
  const stepper = new Stepper(BIRDS);
  assert.equal(stepper.steps, sentences.length + 1);
  for (const at of [...sentences.keys()].reverse()) assert.equal(stepper.step(at + 1).sentence, sentences[at]);
  assert.deepEqual([stepper.step(1).found, stepper.step(stepper.steps).found], [0, 1]);
  const { lines, view, svg } = stepper.step(3, "network");
  assert.deepEqual([lines.toSorted(), view], [[1, 2], "network"]);
  assert.match(svg, /^<svg.*tweety/s);
  assert.match(new Stepper(BIRDS, 1).step(1).sentence, /Canary/);
  assert.match(new Stepper(BIRDS, "(subtype ?below Bird)").step(1).sentence, /below/);
});

test("each limit stops an endless run, and says so", () => {
  const stop = (limits) => run(ENDLESS, limits).results[0].stop;
  assert.deepEqual([{ steps: 50 }, { seconds: 0 }, { memory: 1 }].map(stop), [
    "step-limit",
    "time-limit",
    "memory-limit",
  ]);
});

test("a wrong call throws a clear error, and the next call works", () => {
  assert.throws(() => run(7), /must be a string/);
  assert.throws(() => run(" ".repeat(65 << 20)), /limit of 64 MiB/);
  assert.throws(() => run("", { step: 1 }), /`step` is wrong/);
  assert.throws(() => run("", { memory: -1 }), /`memory` is wrong/);
  assert.throws(() => new Stepper(BIRDS, 2), /no such query: 2 could be read/);
  assert.throws(() => new Stepper("(p a)\n(ask (p"), /input.kb:2:1: this `\(` is never closed/);
  assert.throws(() => new Stepper(BIRDS).step(0), /from 1 to/);
  assert.throws(() => new Stepper(BIRDS).step(1, "side"), /a view is one of/);
  assert.deepEqual(run(BIRDS).results[1].answers, [["tweety"]]);
});

test("the README's example runs", () => {
  writeFileSync("example.js", String(installed("README.md")).match(/```js\n(.*?)```/s)[1]);
  assert.match(String(execFileSync(process.execPath, ["example.js"])), /'tweety'.*so tweety is a Bird/s);
});

test("it carries the licences, and has the command's version", () => {
  assert.match(String(installed("THIRD-PARTY.txt")), /^serde \d.*Permission is hereby granted/ms);
  assert.match(String(installed("LICENSE-APACHE")), /Apache License/);
  assert.equal(
    `semnet ${JSON.parse(installed("package.json")).version}\n`,
    String(execFileSync(SEMNET, ["--version"])),
  );
});

test("it runs in a browser without a bundler", async (t) => {
  const types = { "/semnet.js": "text/javascript", "/semnet_bg.wasm": "application/wasm" };
  const server = createServer(({ url }, response) =>
    response.writeHead(200, { "content-type": types[url] ?? "text/html" }).end(types[url] ? installed(url) : ""),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close());
  const { chromium } = createRequire(join(CHECKOUT, "tests/browser/"))("playwright-core");
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const inPage = async (text) => {
      const semnet = await import("/semnet.js");
      await semnet.default();
      return semnet.run(text);
    };
    assert.deepEqual(await page.evaluate(inPage, BIRDS), run(BIRDS));
  } finally {
    await browser.close();
  }
});
