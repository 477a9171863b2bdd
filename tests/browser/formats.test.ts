import assert from "node:assert/strict";
import { readFile, rm, truncate, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { eventually, isRelease, linkTo, type Playground, scenario } from "./harness.ts";

const SAMPLES = join(import.meta.dirname, "../formats");
const MINE = "; Mine\n(likes ann bob)\n(ask (likes ann ?x))\n";

const file = (name: string, text: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const chooser = (it: Playground) => it.page.locator("input[type=file]");
const title = (it: Playground) => () => it.page.locator(".menu.drafts > button").innerText();

async function choose(it: Playground, name: string, text?: string) {
  await chooser(it)
    .first()
    .setInputFiles(text === undefined ? join(SAMPLES, name) : file(name, text));
}

async function exported(it: Playground, entry: string) {
  await it.button("Export").click();
  const [download] = await Promise.all([it.page.waitForEvent("download"), it.button(new RegExp(`^${entry}`)).click()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

scenario("the OWL reader is fetched only for a file that needs it", async (open) => {
  const it = await open();
  const fetched: string[] = [];
  it.page.context().on("request", (request) => fetched.push(request.url()));
  await choose(it, "family.pl");
  await eventually(it.answers, ["Cy Jr", "bob"]);
  for (const name of ["animals.csv", "anatomy.obo"]) {
    await choose(it, name);
    await eventually(title(it), name);
  }
  assert.ok(!fetched.some((url) => url.includes("import")));
  await choose(it, "people.nt");
  await eventually(it.text, /\(knows zoë _1\)/);
  assert.ok(fetched.some((url) => url.endsWith("import_bg.wasm")));
});

scenario("an ontology in any syntax opens classified, and says what was left out", async (open) => {
  const it = await open();
  for (const name of ["garden.rdf", "garden.ttl", "garden.owx", "garden.ofn", "garden.omn"]) {
    await choose(it, name);
    await eventually(title(it), name);
    await eventually(it.notices, /not fetched: the import <http:\/\/example.org\/soil>.*\n.*left out: 2 × annotations/);
    await eventually(it.answers, /Snail under Herbivore/);
  }
});

scenario("a missing import is named, and its file can be added", async (open) => {
  const it = await open();
  await choose(it, "garden.ttl");
  await it.button("Add imports").waitFor();
  const soil = "Ontology(<http://example.org/soil> SubClassOf(<http://example.org/garden#Stone> :Mineral))";
  await chooser(it).last().setInputFiles(file("earth.ofn", soil));
  await eventually(it.answers, /Stone under Mineral/);
  assert.doesNotMatch(await it.notices(), /not fetched/);
  await eventually(() => it.button("Add imports").count(), 0);
});

scenario("a file dropped on the editor opens as a new draft", async (open) => {
  const it = await open(linkTo(MINE));
  const dataTransfer = await it.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["Pets\n\ncat;isa;pet\n"], "pets.csv"));
    return transfer;
  });
  await it.page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
  await eventually(it.text, "; Imported from pets.csv (a table of triples).\n\n; Pets\n(isa cat pet)\n");
});

scenario("a refused file says why and where, and the text stays", async (open) => {
  const it = await open(linkTo(MINE));
  const entities = "<!DOCTYPE a [<!ENTITY e '&e;&e;'>]><rdf:RDF>&e;</rdf:RDF>";
  for (const [name, text, message] of [
    ["slip.owl", "@prefix : <http://x/> .\n:a :b .", /slip.owl, line 2, column 7: .*Turtle/],
    ["sheet.csv", "PK\x03\x04", /sheet.csv: .*save the sheet as CSV/],
    ["deep.ofn", `Ontology(${"(".repeat(100_000)}`, /limit of 256 deep/],
    ["laughs.rdf", entities, /XML entities .* limit/],
  ] as const) {
    await choose(it, name, text);
    await eventually(it.notices, message);
  }
  const huge = join(tmpdir(), `semnet-${process.pid}.kb`);
  await writeFile(huge, "");
  await truncate(huge, (64 << 20) + 1);
  await chooser(it).first().setInputFiles(huge);
  await eventually(it.notices, /limit of 64 MiB/).finally(() => rm(huge));
  assert.equal(await it.text(), MINE);
});

scenario("a reader that crashes says so, and the next file opens", async (open) => {
  const prepare = `window.Worker = class extends Worker {
    postMessage(message) { window.crash ? setTimeout(() => this.dispatchEvent(new Event("error"))) : super.postMessage(message); }
  };`;
  const it = await open(linkTo(MINE), { prepare });
  await eventually(it.answers, ["bob"]);
  await it.page.evaluate("crash = true");
  await choose(it, "family.pl");
  await eventually(it.notices, /could not be opened.*text is intact/);
  assert.equal(await it.text(), MINE);
  await it.page.evaluate("crash = false");
  await choose(it, "family.pl");
  await eventually(it.answers, ["Cy Jr", "bob"]);
});

scenario("expressions may nest deeply, and a hierarchy may be 100,000 deep", async (open) => {
  const it = await open();
  // In an unoptimised build, a worker's call stack does not hold 250 levels.
  const depth = isRelease ? 250 : 50;
  const nested = (start: string, core: string, end: string) => start.repeat(depth) + core + end.repeat(depth);
  const inXml = nested("<ObjectComplementOf>", "<Class IRI='B'/>", "</ObjectComplementOf>");
  for (const [name, text] of [
    ["deep.ofn", `Ontology(SubClassOf(:A ${nested("ObjectComplementOf(", ":B", ")")}))`],
    ["deep.ttl", `<A> rdfs:subClassOf ${nested("[ owl:complementOf ", "<B>", "]")} .`],
    ["deep.omn", `Class: A SubClassOf: ${nested("not (", "B", ")")}`],
    [
      "deep.owx",
      `<Ontology xmlns="http://www.w3.org/2002/07/owl#"><SubClassOf><Class IRI="A"/>${inXml}</SubClassOf></Ontology>`,
    ],
  ]) {
    await choose(it, name, text);
    await eventually(title(it), name);
    await eventually(it.answers, ["A under B stated"]);
  }
  await choose(it, "chain.csv", Array.from({ length: 100_000 }, (_, n) => `c${n},subtype,c${n + 1}\n`).join(""));
  await eventually(title(it), "chain.csv");
  await it.ask("(subtype c0 c100000)");
  await eventually(it.status, /yes/i);
});

scenario("the knowledge base exports as OWL, saying what is lost, and opens again", async (open) => {
  const it = await open(linkTo("; Pets\n(subtype Cat Pet)\n(between a b c)\n"));
  for (const [entry, name] of [
    ["Turtle", "Pets.ttl"],
    ["OWL functional", "Pets.ofn"],
  ]) {
    const saved = await exported(it, entry);
    assert.equal(saved.name, name);
    await eventually(it.notices, new RegExp(`${name}: left out: 1 × facts`));
    const other = await open();
    await choose(other, name, saved.bytes.toString());
    await eventually(other.answers, /Cat under Pet/);
  }
});

scenario("a view exports at the step shown", async (open) => {
  const it = await open(
    linkTo("; Birds\n(subtype Canary Bird)\n(type tweety Canary)\n(ask (Bird ?x))", { view: "hierarchy" }),
  );
  await eventually(it.answers, ["tweety"]);
  const last = await exported(it, "SVG");
  await it.step("First step");
  const [svg, png] = [await exported(it, "SVG"), await exported(it, "PNG")];
  assert.deepEqual([svg.name, png.name], ["Birds-hierarchy-step-1.svg", "Birds-hierarchy-step-1.png"]);
  assert.notEqual(String(svg.bytes), String(last.bytes));
  assert.doesNotMatch(String(svg.bytes), /href|@import|url\((?!#)/);
  assert.equal(png.bytes.toString("latin1", 1, 4), "PNG");
  assert.equal(png.bytes.readUInt32BE(16), 3 * Number(/ width="(\d+)"/.exec(String(svg.bytes))[1]));
  assert.match(String((await exported(it, "DOT")).bytes), /^digraph[\s\S]*Canary/);
});

scenario("markup in names and strings stays text in every view and export", async (open) => {
  const name = "<img src=x onerror=alert(1)>";
  const text = `(subtype |${name}| |</svg><script>|)\n(type |=1+1| |${name}|)\n(says |=1+1| "<b>&amp;]]>")
    (defconcept |<i>| (?x) :iff-def (|${name}| ?x))
    (ask (and (type ?x |</svg><script>|) (says ?x ?y)))\n(subsumes |</svg><script>| |<i>|)`;
  const seen = new Set<string>();
  for (const q of [0, 1]) {
    const it = await open(linkTo(text, { q }));
    await it.page.locator(".tabs button").first().waitFor();
    for (const view of await it.page.locator(".tabs button:enabled").allInnerTexts()) {
      await it.view(view);
      seen.add(view);
      assert.equal(await it.page.locator("main :is(img, script, b:text('&'), i:text('x'))").count(), 0, view);
      const parsed = await it.page.evaluate(
        (svg) => {
          const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
          return [drawing.querySelector("parsererror, script, img"), drawing.documentElement.textContent.includes("<")];
        },
        String((await exported(it, "SVG")).bytes),
      );
      assert.deepEqual(parsed, [null, true], view);
    }
  }
  assert.equal(seen.size, 5);

  const it = await open(linkTo(text));
  await eventually(it.answers, /=1\+1/);
  assert.equal(String((await exported(it, "CSV")).bytes), `\ufeff"?x","?y"\r\n"'=1+1","""<b>&amp;]]>"""\r\n`);
  assert.ok(String((await exported(it, "Proofs as text")).bytes).includes(name));
  assert.deepEqual(JSON.parse(String((await exported(it, "Proofs as JSON")).bytes)).answers, [
    ["=1+1", '"<b>&amp;]]>"'],
  ]);
  await choose(it, "<img src=x>.ttl", "<a> <b> <img src=x>");
  await eventually(it.notices, /<img src=x>.ttl, line 1/);
  assert.equal(await it.page.locator(".notices img").count(), 0);
});
