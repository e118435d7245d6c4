// The worker, and the API that scripts use.

import { readFileSync } from "node:fs";

import { command, expect, test } from "./fixtures.js";
import { fragmentOf } from "./support/links.js";

/** No grid is fine enough to prove this promise, so the run goes on until it is stopped. */
const ENDLESS = fragmentOf(
  { machines: 7, jobs: Array.from({ length: 40 }, (_, job) => 1e9 + ((job * job * 7919e4 + job) % 9e8)) },
  { algorithm: "bag-eptas", epsilon: 1e-12, time_limit: 3600 },
);

const solve = (page, instance, options) =>
  page.evaluate((request) => window.makespan.solve(...request).catch((error) => error.message), [instance, options]);

test("a long run shows its bounds, Stop keeps the best so far, and the page solves on", async ({ lab, page }) => {
  await lab.open(ENDLESS);
  await expect(lab.pieces).toHaveCount(40);
  await expect(page.getByText("best so far")).toBeVisible();
  await expect(lab.result).toHaveCount(0);

  const closed = page.workers()[0].waitForEvent("close");
  await lab.button("Stop").click();
  await closed;
  await expect(lab.button("Solve again")).toBeVisible();
  await expect(lab.pieces).toHaveCount(40);
  await lab.field("Algorithm").selectOption("lpt");
  await expect(lab.button("Play")).toBeEnabled();
});

test("an edit ends a long run and starts the next", async ({ lab }) => {
  await lab.open(ENDLESS);
  await expect(lab.button("Stop")).toBeVisible();
  await lab.pickExample("LPT's worst case");
  await lab.expectMakespan(11);
});

test("a worker that dies gives a message and a fresh worker", async ({ lab, page }) => {
  await page.addInitScript(() => {
    const doomed = 'onmessage = () => { postMessage(JSON.stringify("Ready")); onmessage = () => { throw new Error("out of luck"); }; };';
    const scripts = [URL.createObjectURL(new Blob([doomed]))];
    window.Worker = class extends Worker {
      constructor(script) {
        super(scripts.pop() ?? script);
      }
    };
  });
  await lab.open("#machines=2&jobs=3,2,1");
  await expect(lab.alert).toContainText("out of luck");
  await lab.button("Try again").click();
  await lab.expectMakespan(3);
});

test("the page API resolves to a result and rejects with the command's message", async ({ lab, page }) => {
  await lab.open();
  expect(await solve(page, { machines: 1, jobs: [0.1, 0.2] })).toMatchObject({ status: "optimal", makespan: "0.3" });
  expect(await solve(page, { machines: 1, jobs: [NaN] })).toContain("jobs[0]");
  expect(await solve(page, { machines: 1, job: [1] })).toContain('did you mean "jobs"');
});

test("the chart's data attributes agree with the result", async ({ lab, page }) => {
  const instance = { machines: 3, jobs: [5, 5, 4, 4, 3, 3, 3] };
  await lab.open(fragmentOf(instance));
  const result = await solve(page, instance);
  await lab.expectMakespan(result.makespan);
  for (const { job, machine } of result.pieces) {
    await expect(page.locator(`[data-job="${job}"]`)).toHaveAttribute("data-machine", String(machine));
  }
});

test("a search that ends by itself is the same in the page as on the command line", async ({ lab, page }) => {
  test.slow();
  await lab.open();
  const suite = readFileSync(new URL("../bench/suites/medium.jsonl", import.meta.url), "utf8").split("\n");
  for (const id of ["identical-9", "unrelated-0", "classes-7", "preemptive-3", "window-0", "mixed-6"]) {
    const input = JSON.stringify(JSON.parse(suite.find((line) => line.includes(`"${id.replace("-", "-medium-")}"`))).instance);
    const native = JSON.parse(command(input, "solve", "-", "--json", "--steps", "--seed", "5", "--time-limit", "600"));
    expect(native.status).toBe("optimal");
    expect(await solve(page, input, { seed: 5, time_limit: 600, steps: true })).toEqual(native);
  }
});

test("every algorithm gives the same run in the page as on the command line", async ({ lab, page }) => {
  test.slow();
  const jobs = Array.from({ length: 18 }, (_, job) => ({ size: 1 + ((job * job * 37) % 61), bag: `b${job % 7}` }));
  const sizesOf = ({ size }, job) => [0, 1, 2, 3, 4].map((machine) => size + ((job * 7 + machine * machine * 5) % 23));
  const unrelated = jobs.map((job, number) => ({ sizes: sizesOf(job, number), bag: job.bag }));
  await lab.open();
  const plain = jobs.map(({ size }) => size);
  const withSpeeds = (...speeds) => ({ machines: speeds.map((speed) => ({ speed })), jobs: plain });
  const instances = [jobs, unrelated, plain].map((jobs) => ({ machines: 5, jobs }));
  for (const instance of [...instances, withSpeeds(9, 1.5, 1, 1), withSpeeds(8, 7, 6, 5, 2, 1)]) {
    const input = JSON.stringify(instance);
    const algorithms = command(input, "algorithms", "-").match(/^[a-z-]+(?= {2,})/gm);
    expect(algorithms).toContain(instance.jobs === plain ? "uniform-eptas" : "bag-randomized");
    for (const algorithm of algorithms) {
      const flags = ["--algorithm", algorithm, "--epsilon", "0.05", "--seed", "5", "--time-limit", "600"];
      const native = JSON.parse(command(input, "solve", "-", "--json", "--steps", ...flags));
      expect(await solve(page, input, { algorithm, epsilon: 0.05, seed: 5, time_limit: 600, steps: true })).toEqual(native);
    }
  }
});
