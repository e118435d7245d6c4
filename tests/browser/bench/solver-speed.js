// The solver's time in Chromium over its native time, on the medium cases that `auto` proves by itself.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { chromium } from "@playwright/test";

import { launchOptions } from "../support/chromium.js";
import { serveSite } from "../support/site.js";

const ROOT = new URL("../../../", import.meta.url);
/** Quicker runs mostly measure the start of a process. */
const LEAST_MS = 20;
const ROUNDS = 3;

/**
 * @param {string} instance
 * @returns {{ result: string, ms: number }}
 */
function natively(instance) {
  const started = performance.now();
  const flags = ["solve", "-", "--json", "--time-limit", "1"];
  const { stdout } = spawnSync("target/release/makespan", flags, { cwd: ROOT, input: instance, encoding: "utf8" });
  return { result: JSON.stringify(JSON.parse(stdout)), ms: performance.now() - started };
}

/**
 * Runs in the page.
 * @param {string} instance
 * @returns {Promise<{ result: string, ms: number }>}
 */
async function inThePage(instance) {
  const started = performance.now();
  const result = await Reflect.get(window, "makespan").solve(instance, { time_limit: 60 });
  return { result: JSON.stringify(result), ms: performance.now() - started };
}

const site = await serveSite();
const browser = await chromium.launch(launchOptions());
const page = await browser.newPage();
await page.goto(site.url + "#machines=1&jobs=1");
const start = Math.min(...Array.from({ length: 10 }, () => natively('{"machines": 1, "jobs": [1]}').ms));
/** @type {number[]} */
const ratios = [];
for (const line of readFileSync(new URL("tests/bench/suites/medium.jsonl", ROOT), "utf8").trim().split("\n")) {
  const instance = JSON.stringify(JSON.parse(line).instance);
  const first = natively(instance);
  if (JSON.parse(first.result).status !== "optimal" || first.ms - start < LEAST_MS) continue;
  let [native, wasm] = [first.ms, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    const run = await page.evaluate(inThePage, instance);
    if (run.result !== first.result) throw new Error(`the page solves ${JSON.parse(line).id} differently`);
    [native, wasm] = [Math.min(native, natively(instance).ms), Math.min(wasm, run.ms)];
  }
  if (native - start < LEAST_MS) continue;
  ratios.push(wasm / (native - start));
  console.log(`${JSON.parse(line).id}: ${wasm.toFixed(0)} ms in Chromium, ${(native - start).toFixed(0)} ms natively`);
}
ratios.sort((a, b) => a - b);
const [median, worst] = [ratios[ratios.length >> 1], Math.max(...ratios)].map((ratio) => ratio.toFixed(2));
console.log(`\nChromium over native, on ${ratios.length} cases with equal results: median ${median}, worst ${worst}`);
await browser.close();
site.close();
