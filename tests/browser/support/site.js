// Serves dist/ as a plain static host would, under a sub-path on a free local port.

import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";

export const DIST = new URL("../../../dist/", import.meta.url);
export const SINGLE_FILE = "makespan-lab.html";
const BASE = "/some/course/";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};

/** @returns {Map<string, Buffer>} */
export function builtFiles() {
  const names = readdirSync(DIST, { withFileTypes: true }).filter((entry) => entry.isFile());
  return new Map(names.map(({ name }) => [name, readFileSync(new URL(name, DIST))]));
}

/**
 * The files can be changed while it serves them. With `hangs` set, it takes requests and never answers.
 * @param {{ gzip?: boolean }} [options]
 * @returns {Promise<{ url: string, files: Map<string, Buffer>, hangs: boolean, close: () => void }>}
 */
export async function serveSite({ gzip = false } = {}) {
  const built = [...builtFiles()].map(([name, body]) => /** @type {const} */ ([name, gzip ? gzipSync(body) : body]));
  const site = { url: "", files: new Map(built), hangs: false, close: () => server.close().closeAllConnections() };
  const server = createServer((request, response) => {
    if (site.hangs) return;
    const path = new URL(request.url ?? "/", "http://localhost").pathname;
    const name = path.slice(BASE.length) || "index.html";
    const body = path.startsWith(BASE) ? site.files.get(name) : undefined;
    const encoding = body && gzip ? { "content-encoding": "gzip" } : {};
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream", ...encoding }).end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  site.url = `http://127.0.0.1:${port}${BASE}`;
  return site;
}
