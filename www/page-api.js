// Defines window.makespan before the WebAssembly has loaded, so a script can call it at once.

/** @typedef {(instance: string, options: string) => Promise<string>} Solver */

(() => {
  /** @type {Promise<Solver>} */
  const solver = new Promise((resolve) => {
    addEventListener("makespan-ready", (event) => resolve(/** @type {CustomEvent<Solver>} */ (event).detail));
  });

  /**
   * JSON text passes through as it is, which keeps digits that a JavaScript number would lose.
   * @param {unknown} value
   * @returns {string}
   */
  function asJson(value) {
    if (typeof value === "string") return value;
    // JSON.stringify would turn NaN into null, which means that a field is absent.
    return JSON.stringify(value ?? null, (_, item) => (typeof item === "number" && !isFinite(item) ? String(item) : item));
  }

  /**
   * @param {unknown} instance
   * @param {unknown} [options]
   * @returns {Promise<unknown>}
   */
  async function solve(instance, options) {
    const texts = /** @type {const} */ ([asJson(instance), asJson(options ?? {})]);
    return JSON.parse(await (await solver)(...texts));
  }

  Object.assign(window, { makespan: { solve } });
})();
