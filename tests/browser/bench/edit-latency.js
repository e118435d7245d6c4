// The time from an edit to the frame that shows the new chart, on random instances of up to 30 jobs.

import { chromium } from "@playwright/test";

import { launchOptions } from "../support/chromium.js";
import { fragmentOf } from "../support/links.js";
import { serveSite } from "../support/site.js";

const INSTANCES = 20;
const EDITS = 20;
/** The browser is still optimising the wasm during these, so they are also reported apart. */
const FIRST_EDITS = 5;

let state = 1;

/**
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
function draw(least, most) {
  state = (state * 48271) % 2147483647;
  return least + (state % (most - least + 1));
}

/**
 * Runs in the page. Types a size and waits until the result is back and has been painted.
 * @param {[number, number]} edit
 * @returns {Promise<number>}
 */
async function timeEdit([job, size]) {
  const field = /** @type {HTMLInputElement} */ (document.querySelector(`[aria-label="Size of job ${job}"]`));
  const solved = new Promise((resolve) => {
    const observer = new MutationObserver(() => document.querySelector("[data-makespan]") && resolve(observer.disconnect()));
    observer.observe(document.body, { subtree: true, attributeFilter: ["data-makespan"] });
  });
  const started = performance.now();
  field.value = String(size === Number(field.value) ? size + 1 : size);
  field.dispatchEvent(new InputEvent("input", { bubbles: true }));
  await solved;
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return performance.now() - started;
}

/**
 * @param {number[]} times
 * @returns {string}
 */
function summary(times) {
  const sorted = [...times].sort((a, b) => a - b);
  const [median, high, worst] = [0.5, 0.9, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0));
  return `median ${median} ms, 90th percentile ${high} ms, worst ${worst} ms, over ${times.length} edits`;
}

const site = await serveSite();
const browser = await chromium.launch(launchOptions());
for (const algorithm of process.argv.length > 2 ? process.argv.slice(2) : ["bag-eptas", "auto"]) {
  state = 1;
  /** @type {number[]} */
  const times = [];
  for (let instance = 0; instance < INSTANCES; instance++) {
    const [count, machines] = [draw(10, 30), draw(2, 8)];
    const bags = Math.ceil(count / draw(2, machines));
    const jobs = Array.from({ length: count }, (_, job) => ({ size: draw(1, 100), bag: `b${job % bags}` }));
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(site.url + fragmentOf({ machines, jobs }, { algorithm }));
    await page.getByRole("button", { name: "Table", exact: true }).click();
    await page.waitForSelector("[data-makespan]");
    for (let edit = 0; edit < EDITS; edit++) {
      times.push(await page.evaluate(timeEdit, /** @type {[number, number]} */ ([draw(1, count), draw(1, 100)])));
    }
    await page.close();
  }
  console.log(`${algorithm}, all edits: ${summary(times)}`);
  console.log(`${algorithm}, the first after loading: ${summary(times.filter((_, edit) => edit % EDITS < FIRST_EDITS))}`);
}
await browser.close();
site.close();
