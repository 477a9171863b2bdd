// Starts a worker: it loads the script that its address names, as in `loader.js?app`, and waits for the page to send
// that script's module. In `semnet.html` the script comes before this one, and the address names none.

declare function importScripts(url: string): void;
declare const wasm_bindgen: { initSync(options: { module: WebAssembly.Module }): unknown };

if (location.search) importScripts(`./${location.search.replace(/[^a-z]/g, "")}.js`);
addEventListener("message", (event: MessageEvent): unknown => wasm_bindgen.initSync({ module: event.data }), {
  once: true,
});

export {};
