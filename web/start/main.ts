// Starts the page: offers the editor to the Rust app, then loads the app.

import { SemnetEditor } from "../editor/editor.ts";
import { keepOffline } from "./release.ts";

interface AppModule {
  default(): Promise<unknown>;
}

Object.assign(globalThis, { SemnetEditor });

try {
  const app: AppModule = await import(new URL("./app.js", import.meta.url).href);
  await app.default();
} catch (error: unknown) {
  const notice: Element | null = document.querySelector(".loading");
  notice?.replaceChildren(`Semnet could not start. Reload the page, or try a newer browser. (${String(error)})`);
}

// Where service workers are refused, as in some private windows, the site simply needs a connection.
keepOffline().catch((): void => {});
