// The three WebAssembly modules. Each is compiled once, here, and handed to every worker that runs it.
// The site fetches their files. `semnet.html` holds them, packed by xz, in script elements whose ids are their names.

import { XzReadableStream } from "xz-decompress";

/** Every visit needs the first, so it is packed by xz, which takes a quarter off what a server's gzip would leave. */
const FILES = { app: "app_bg.wasm.xz", files: "files_bg.wasm", import: "import_bg.wasm" } as const;

export type ModuleName = keyof typeof FILES;

const held = (file: string): string | undefined => document.getElementById(file)?.textContent ?? undefined;

function decoded(base64: string): Response {
  const binary: string = atob(base64);
  const bytes: Uint8Array<ArrayBuffer> = new Uint8Array(binary.length);
  for (let at: number = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(bytes);
}

async function bytesOf(file: string): Promise<ArrayBuffer> {
  const text: string | undefined = held(file);
  const response: Response = text === undefined ? await fetch(file) : decoded(text);
  if (!response.ok || !response.body) throw new Error(`${file} could not be fetched`);
  const isPacked: boolean = text !== undefined || file.endsWith(".xz");
  return (isPacked ? new Response(new XzReadableStream(response.body)) : response).arrayBuffer();
}

const compiled: Map<ModuleName, Promise<WebAssembly.Module>> = new Map();

export function compile(name: ModuleName): Promise<WebAssembly.Module> {
  const module: Promise<WebAssembly.Module> =
    compiled.get(name) ?? bytesOf(FILES[name]).then((bytes: ArrayBuffer) => WebAssembly.compile(bytes));
  compiled.set(name, module);
  // A download that failed is tried again next time.
  module.catch((): boolean => compiled.delete(name));
  return module;
}

const addresses: Map<ModuleName, string> = new Map();

function scriptOf(name: ModuleName): string {
  const script: string | undefined = held(`${name}.js`);
  if (script === undefined) return `./loader.js?${name}`;
  const address: string =
    addresses.get(name) ??
    URL.createObjectURL(new Blob([`${script}\n${held("loader.js")}`], { type: "text/javascript" }));
  addresses.set(name, address);
  return address;
}

/** The worker's first message says that it listens. It gets an `error` event if its module cannot be had. */
export function startWorker(module: ModuleName, name: string): Worker {
  const worker: Worker = new Worker(scriptOf(module), { name });
  compile(module)
    .then((it: WebAssembly.Module): void => worker.postMessage(it))
    .catch((): boolean => worker.dispatchEvent(new Event("error")));
  return worker;
}
