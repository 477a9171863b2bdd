// Starts the worker that its address names, as in `loader.js?worker`. Trunk's own loader would leave a failed
// download as an unhandled rejection, which the page never hears of.

declare function importScripts(url: string): void;
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;

const binary: string = location.search.replace(/[^a-z]/g, "");
importScripts(`./${binary}.js`);
wasm_bindgen({ module_or_path: `./${binary}_bg.wasm` }).catch((error: unknown): void => reportError(error));
