// The site as it is shipped: its weight, its licences, and the same page as one file.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { address, eventually, isRelease, linkTo, SITE, scenario, site } from "./harness.ts";

const CHECKOUT = join(import.meta.dirname, "../..");
const MINE = "(likes ann bob)\n(ask (likes ann ?x))\n";

if (isRelease) {
  scenario("at most 1.75 MiB is fetched, gzipped, before the first answer", async (open) => {
    site.served.clear();
    const it = await open();
    await eventually(it.status, /yes|no|unknown/);
    assert.ok(site.served.has("app_bg.wasm.xz"));
    let total = 0;
    for (const file of site.served) total += gzipSync(await readFile(join(SITE, file))).length;
    assert.ok(total <= 1.75 * 2 ** 20, `${total} bytes in ${[...site.served]}`);
  });
}

scenario("the site carries the licences of its crates, scripts and fonts", async () => {
  const text = await (await fetch(`${address}THIRD-PARTY.txt`)).text();
  for (const line of [/^yew /m, /^@codemirror\/view /m, /SIL OPEN FONT/, /GNU LESSER/]) assert.match(text, line);
});

async function singleFile() {
  const folder = await mkdtemp(join(tmpdir(), "semnet é "));
  after(() => rm(folder, { recursive: true }));
  const call = [join(CHECKOUT, "tools/single-file.ts"), SITE];
  const page = execFileSync(join(CHECKOUT, "web/node_modules/.bin/tsx"), call, { maxBuffer: 1 << 30 });
  await writeFile(join(folder, "semnet.html"), page);
  return join(folder, "semnet.html");
}

const file = process.env.SEMNET_HTML ?? (await singleFile());

scenario("semnet.html works from disk: links, steps, edits, drafts, OWL in and answers out", async (open) => {
  const it = await open(pathToFileURL(file).href + linkTo(MINE), { offline: true });
  await eventually(it.answers, ["bob"]);
  await it.step("First step");
  await it.append("(likes ann cid)");
  await eventually(it.answers, ["bob", "cid"]);
  assert.ok(await it.page.evaluate("[...document.fonts].some((font) => font.status === 'loaded')"));

  await it.button("Export").click();
  const [download] = await Promise.all([it.page.waitForEvent("download"), it.button(/^CSV/).click()]);
  assert.match(await readFile(await download.path(), "utf8"), /"bob"\r\n"cid"/);
  await it.page.reload();
  await eventually(it.text, /likes ann cid/);

  await it.page.locator("input[type=file]").first().setInputFiles(join(CHECKOUT, "tests/formats/people.nt"));
  await eventually(it.text, /\(knows zoë _1\)/);
  assert.match(await readFile(file, "utf8"), /GNU LESSER/);
});
