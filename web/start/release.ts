// Keeps the site for use offline, and offers a new release once one is stored. Drafts are not part of a release.

function offer(waiting: ServiceWorker): void {
  const notice: HTMLElement = Object.assign(document.createElement("div"), {
    className: "notice release",
    role: "status",
  });
  const button: HTMLButtonElement = Object.assign(document.createElement("button"), { textContent: "Reload" });
  button.addEventListener("click", (): void =>
    waiting.state === "installed" ? waiting.postMessage("take over") : location.reload(),
  );
  // Every open tab reloads, since the release that it was running is gone from the cache.
  navigator.serviceWorker.addEventListener("controllerchange", (): void => location.reload());
  notice.append("A new release of Semnet is ready. Your drafts stay.", button);
  document.querySelector(".release")?.remove();
  document.body.append(notice);
}

export async function keepOffline(): Promise<void> {
  const registration: ServiceWorkerRegistration | undefined = await navigator.serviceWorker?.register("./offline.js");
  if (!registration) return;
  const check = (): void => {
    if (registration.waiting && registration.active) offer(registration.waiting);
  };
  const follow = (): void => registration.installing?.addEventListener("statechange", check);
  registration.addEventListener("updatefound", follow);
  follow();
  check();
}
