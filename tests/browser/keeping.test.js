// The address and the browser's storage.

import { readFileSync } from "node:fs";

import { expect, test } from "./fixtures.js";
import { fragmentOf } from "./support/links.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/v1/${name}`, import.meta.url), "utf8").trim();

async function makeOwnWork(lab) {
  await lab.open();
  await lab.pickExample("LPT's worst case");
  await lab.button("Add a machine").click();
  await lab.expectMakespan(8);
}

test("the address follows edits without filling the history, and work survives a reload", async ({ lab, page }) => {
  await makeOwnWork(lab);
  const entries = await page.evaluate(() => history.length);
  await lab.button("Add a job without a bag").click();
  await lab.expectJobs([5, 5, 4, 4, 3, 3, 3, 5]);
  expect(await page.evaluate(() => history.length)).toBe(entries);
  await page.reload();
  await expect(lab.pieces).toHaveCount(8);
  await lab.open();
  await expect(lab.pieces).toHaveCount(8);
});

test("opening and editing a link never overwrites the visitor's own work", async ({ lab, page }) => {
  await makeOwnWork(lab);
  await lab.open("#machines=1&jobs=40,2");
  await lab.button("Add a machine").click();
  await lab.expectMakespan(40);
  await page.evaluate(() => (location.hash = "#machines=1&jobs=7"));
  await lab.expectMakespan(7);
  await lab.open();
  await lab.expectMakespan(8);
  await lab.pickExample("from a link");
  await lab.expectMakespan(40);
});

for (const [fragment, words] of [
  [fragmentOf({ machines: 2, jobs: [1, 2, 3] }).slice(0, -9), "cut off"],
  ["#v2=abc", "version 2"],
  ["#machines=2&jobs=1,x", "jobs[1]"],
]) {
  test(`a broken link says "${words}" and leaves a usable page`, async ({ lab }) => {
    await lab.open(fragment);
    await expect(lab.alert).toContainText(words);
    await lab.expectMakespan(26);
  });
}

test("damaged storage gives a message and is left as it is", async ({ lab, page }) => {
  await lab.open();
  await page.evaluate(() => localStorage.setItem("makespan-lab/work/x", '{"version": 1, "doc'));
  await lab.open();
  await expect(lab.alert).toContainText("cannot be read");
  await lab.button("Add a machine").click();
  await expect(lab.result).toBeVisible();
  expect(await page.evaluate(() => localStorage.getItem("makespan-lab/work/x"))).toBe('{"version": 1, "doc');
});

test("full storage gives a notice and a working page", async ({ lab, page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await makeOwnWork(lab);
  await expect(lab.alert).toContainText("not saved");
});

test("a link and saved work of version 1 open whole", async ({ lab, page }) => {
  await lab.open(fixture("link.txt"));
  await expect(lab.field("Instance name")).toHaveValue("All");
  await page.evaluate((saved) => localStorage.setItem("makespan-lab/work/x", saved), fixture("saved.json"));
  await lab.open();
  await expect(lab.field("Instance name")).toHaveValue("All");
  await lab.button("Window").click();
  await expect(lab.field("Window length")).toHaveValue("1.5");
});
