// Starts the page: offers the editor and the workers to the Rust app, then starts the app.

import { SemnetEditor } from "../editor/editor.ts";
import { compile, startWorker } from "./modules.ts";
import { keepOffline } from "./release.ts";

/** From app.js. */
declare function wasm_bindgen(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;

/** Storing the site can wait until the first answer has had the connection to itself. */
const KEEP_AFTER_MS: number = 2000;

Object.assign(globalThis, { SemnetEditor, startSemnetWorker: startWorker });

try {
  await wasm_bindgen({ module_or_path: await compile("app") });
} catch (error: unknown) {
  const notice: Element | null = document.querySelector(".loading");
  notice?.replaceChildren(`Semnet could not start. Reload the page, or try a newer browser. (${String(error)})`);
}

// Where service workers are refused, as in some private windows and on disk, the site simply needs its files.
setTimeout((): Promise<void> => keepOffline().catch((): void => {}), KEEP_AFTER_MS);
