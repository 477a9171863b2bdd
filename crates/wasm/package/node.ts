// Node's `fetch` reads no files, so under Node `init()` reads the module itself.

import { readFile } from "node:fs/promises";
import init from "./semnet.js";

export * from "./semnet.js";

export default async function initInNode(given?: Parameters<typeof init>[0]): ReturnType<typeof init> {
  return init(given ?? { module_or_path: await readFile(new URL("./semnet_bg.wasm", import.meta.url)) });
}
