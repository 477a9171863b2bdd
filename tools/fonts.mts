// Writes the site's fonts into a folder, with their style sheet: `tsx tools/fonts.mts FOLDER`. Each face has a small
// file for English and punctuation, and its whole Latin file, which a browser fetches only for other letters.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const require: NodeJS.Require = createRequire(new URL("../web/", import.meta.url));
const subset: (font: Buffer, text: string, options: object) => Promise<Buffer> = require("subset-font");

const PLAIN: string = `${String.fromCodePoint(...Array(0x7f).keys())}\u00a0£·½×–—‘’“”…′−`;
const REST: string = "U+A1-A2, U+A4-B6, U+B8-BC, U+BE-D6, U+D8-329, U+20AC";

const folder: string = process.argv[2] ?? ".";
const faces: string[] = [];
mkdirSync(join(folder, "fonts"), { recursive: true });

function add(family: string, weight: number, file: string, font: Buffer, range: string): void {
  writeFileSync(join(folder, file), font);
  const source: string = `font-display: swap; src: url("${file}"); unicode-range: ${range};`;
  faces.push(`@font-face { font-family: "${family}"; font-weight: ${weight}; ${source} }\n`);
}

for (const family of ["IBM Plex Sans", "IBM Plex Mono"]) {
  const name: string = family.toLowerCase().replaceAll(" ", "-");
  for (const weight of [400, 600]) {
    const whole: Buffer = readFileSync(
      require.resolve(`@fontsource/${name}/files/${name}-latin-${weight}-normal.woff2`),
    );
    const small: Buffer = await subset(whole, PLAIN, { targetFormat: "woff2", keepFeatures: ["kern"] });
    add(family, weight, `fonts/${name}-${weight}.woff2`, small, "U+0-22FF");
    add(family, weight, `fonts/${name}-${weight}-whole.woff2`, whole, REST);
  }
}
writeFileSync(join(folder, "fonts.css"), faces.join(""));
