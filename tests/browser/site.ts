// Serves a built site under a sub-path on loopback, for the tests and the benchmark.

import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";
import { deflateRawSync } from "node:zlib";

const PATH: string = "/some/course/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

export interface Site {
  address: string;
  /** For tests of the site's own coming and going: files to serve in place of the built ones, and an outage. */
  overrides: Map<string, string>;
  isDown: boolean;
  /** The files that have been asked for. */
  served: Set<string>;
  close(): void;
}

export async function serve(folder: string): Promise<Site> {
  const server: Server = createServer(async (request, response): Promise<void> => {
    if (site.isDown) return void response.destroy();
    const path: string = normalize(new URL(request.url ?? "", "http://127.0.0.1").pathname);
    const file: string = path.slice(PATH.length) || "index.html";
    const built: Buffer | null = path.startsWith(PATH) ? await readFile(join(folder, file)).catch(() => null) : null;
    site.served.add(file);
    const body: string | Buffer | null = site.overrides.get(file) ?? built;
    response
      .writeHead(body ? 200 : 404, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" })
      .end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const address: string = `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`;
  const site: Site = { address, overrides: new Map(), isDown: false, served: new Set(), close: () => server.close() };
  return site;
}

/** A link's fragment, made with Node's own deflate: `linkTo(text, { q: 1, step: 3, view: "proof" })`. */
export function linkTo(text: string, place: Record<string, string | number> = {}): string {
  const parameters: string[] = Object.entries(place).map(([name, value]) => `&${name}=${encodeURIComponent(value)}`);
  return `#v=1&kb=${deflateRawSync(text).toString("base64url")}${parameters.join("")}`;
}
