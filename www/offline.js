// The service worker. It keeps one release whole, and serves it when the network does not answer.

/** `scripts/pack` fills this in. The page bears the same stamp. */
const RELEASE = { stamp: "", files: [""] };
/** A lecture hall's network often hangs instead of failing. */
const PATIENCE_MS = 2500;

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const HOME = worker.registration.scope;
// Several copies of the site may share an origin, and with it the caches.
const PREFIX = `makespan-lab ${HOME} `;
const CACHE = PREFIX + RELEASE.stamp;

/** Fails unless every file arrives, so half a release never replaces a whole one. */
async function install() {
  const page = await fetch(`${HOME}index.html`, { cache: "no-cache" });
  const text = await page.text();
  if (!text.includes(RELEASE.stamp)) throw new Error("the server has another release by now");
  const cache = await caches.open(CACHE);
  await cache.addAll(RELEASE.files);
  // A fresh response, because one that was redirected cannot answer a navigation.
  await cache.put(HOME, new Response(text, { headers: { "content-type": "text/html; charset=utf-8" } }));
  await worker.skipWaiting();
}

async function activate() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * The server's page comes first, so that a new release shows at once. It names its files by their hashes.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function page(request) {
  const kept = await caches.match(HOME, { cacheName: CACHE });
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  if (!kept) return fresh;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.then((response) => (response.status < 400 ? response : kept), () => kept), late]);
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function file(request) {
  return (await caches.match(request, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const address = event.request.url.split(/[?#]/)[0];
  if (address === HOME || address === `${HOME}index.html`) event.respondWith(page(event.request));
  else if (RELEASE.files.some((name) => HOME + name === address)) event.respondWith(file(event.request));
});
