// The service worker. Each release is kept whole in a cache of its own, so a page never mixes two.

/** Filled in by web/start/build.sh. */
declare const RELEASE: string;
declare const FILES: string[];

interface LastingEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface RequestEvent extends LastingEvent {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

declare function skipWaiting(): Promise<void>;
declare const clients: { claim(): Promise<void> };

// One host may serve several copies of the site, each under its own path.
const SITE: string = new URL("./", location.href).href;
const CACHE: string = `semnet ${SITE} ${RELEASE}`;

async function install(): Promise<void> {
  const cache: Cache = await caches.open(CACHE);
  await cache.addAll(["./", ...FILES].map((file: string): Request => new Request(file, { cache: "no-cache" })));
}

async function activate(): Promise<void> {
  const old: string[] = (await caches.keys()).filter(
    (name: string) => name.startsWith(`semnet ${SITE} `) && name !== CACHE,
  );
  await Promise.all([...old.map((name: string) => caches.delete(name)), clients.claim()]);
}

/** What is loaded only on demand joins the cache when it first is. */
async function respond(request: Request): Promise<Response> {
  const cache: Cache = await caches.open(CACHE);
  const kept: Response | undefined = await cache.match(request, { ignoreSearch: true, ignoreVary: true });
  // A worker takes its address from the response, and the loader reads its query. A copy has the request's address.
  if (kept) return new Response(kept.body, kept);
  const response: Response = await fetch(request);
  if (response.ok && /\.(js|wasm)$/.test(request.url)) await cache.put(request, response.clone());
  return response;
}

addEventListener("install", (event: Event): void => (event as LastingEvent).waitUntil(install()));
addEventListener("activate", (event: Event): void => (event as LastingEvent).waitUntil(activate()));
addEventListener("message", (): Promise<void> => skipWaiting());
addEventListener("fetch", (event: Event): void => {
  const { request } = event as RequestEvent;
  if (request.method === "GET" && request.url.startsWith(SITE)) (event as RequestEvent).respondWith(respond(request));
});

export {};
