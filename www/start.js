// Loads the WebAssembly, from the site or from inside the single file, and keeps the site for offline use.

/* global LzmaReader, wasm_bindgen */

(() => {
  const bindings = /** @type {HTMLScriptElement} */ (document.getElementById("bindings"));
  const source = /** @type {HTMLElement} */ (document.getElementById("module"));
  const isSingleFile = !bindings.src;
  const WORKER_START = "onmessage = ({ data }) => { onmessage = null; wasm_bindgen.initSync({ module: data }); };";

  /** Bytes are unpacked so many at a time, and the page gets a turn after so long. */
  const [SLICE, TURN_MS] = [1 << 15, 40];

  /** @returns {AsyncGenerator<Uint8Array>} */
  async function* packed() {
    if (source instanceof HTMLLinkElement) {
      const body = /** @type {ReadableStream<Uint8Array>} */ ((await fetch(source.href)).body).getReader();
      for (let part; (part = (await body.read()).value); ) yield part;
      return;
    }
    const text = atob(source.textContent ?? "");
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    yield bytes;
  }

  /** @returns {Promise<Uint8Array | undefined>} */
  async function module() {
    const reader = new LzmaReader();
    for await (const part of packed()) {
      for (let at = 0, since = performance.now(); at < part.length; at += SLICE) {
        reader.take(part.subarray(at, at + SLICE));
        if (performance.now() - since < TURN_MS) continue;
        // Unlike a timer, a message is not slowed down in a tab that is out of sight.
        await new Promise((resolve) => {
          const channel = new MessageChannel();
          channel.port1.onmessage = resolve;
          channel.port2.postMessage(null);
        });
        since = performance.now();
      }
    }
    reader.take();
    return reader.output;
  }

  /** @returns {Promise<string>} */
  async function script() {
    return isSingleFile ? bindings.text : (await fetch(bindings.src, { cache: "force-cache" })).text();
  }

  // A worker starts from memory alone, so it matches this page whatever the server holds by then.
  async function start() {
    const [module_or_path, text] = await Promise.all([module(), script()]);
    const worker = new Blob([text, "\n", WORKER_START], { type: "text/javascript" });
    document.documentElement.dataset.worker = URL.createObjectURL(worker);
    await wasm_bindgen({ module_or_path });
  }

  function keepOffline() {
    if (isSingleFile || new URLSearchParams(location.search).has("embed")) return;
    document.head.append(Object.assign(document.createElement("link"), { rel: "manifest", href: "manifest.webmanifest" }));
    // Without HTTPS, or in a private window, the page works all the same while it is online.
    navigator.serviceWorker?.register("offline.js").catch(() => {});
  }

  start().then(keepOffline, () => {
    const splash = document.querySelector("#app > .splash:not([role])");
    splash?.setAttribute("role", "alert");
    splash?.replaceChildren("Makespan Lab could not load. Check the connection, then reload.");
  });
})();
