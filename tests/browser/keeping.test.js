// The address and the browser's storage.

import { readFileSync } from "node:fs";

import { Lab, command, expect, test } from "./fixtures.js";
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
  await lab.openSaved("from a link");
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

test("full or blocked storage gives a notice and a working page", async ({ lab, page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await makeOwnWork(lab);
  await expect(lab.alert).toContainText("not saved");
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    Object.defineProperties(window, { localStorage: { get }, sessionStorage: { get } });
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

test("saved work is listed, renamed and deleted", async ({ lab, page }) => {
  await makeOwnWork(lab);
  await lab.pickExample("One bag at a time");
  await lab.button("Open").click();
  await lab.button("Rename LPT's worst case").click();
  await lab.field("New name").fill("Week 3");
  await lab.press("Enter");
  await page.locator(".saved .choice", { hasText: "Week 3" }).click();
  await expect(lab.field("Instance name")).toHaveValue("Week 3");
  await lab.expectMakespan(8);

  await lab.button("Open").click();
  await lab.button("Delete Week 3").click();
  await lab.button("Delete").click();
  await expect(page.getByText("Nothing yet")).toBeVisible();
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});

test("two tabs that edit the same work keep both versions", async ({ lab, context, site }) => {
  await makeOwnWork(lab);
  const other = new Lab(await context.newPage(), site);
  await other.open();
  await other.button("Add a machine").click();
  await other.expectMakespan(7);
  await expect(lab.alert).toContainText("Both versions are kept");
  expect(await lab.page.evaluate(() => localStorage.length)).toBe(2);
  await lab.button("Add a job without a bag").click();
  await other.button("Add a machine").click();
  await other.expectMakespan(6);

  await Promise.all([lab.page.reload(), other.page.reload()]);
  await expect(lab.pieces).toHaveCount(8);
  await expect(lab.field("Machines")).toHaveValue("4");
  await expect(other.field("Machines")).toHaveValue("6");
  await other.button("Open").click();
  await expect(other.page.locator(".saved")).toHaveCount(2);
  await expect(other.alert).toHaveCount(0);
});

test("a link too long to send says so, and its file opens", async ({ lab }) => {
  const jobs = Array.from({ length: 900 }, (_, job) => 1 + ((job * job * 7919) % 99991));
  await lab.open(fragmentOf({ name: "Many", machines: 9, jobs }, { algorithm: "lpt" }));
  await lab.button("Share link").click();
  await expect(lab.alert).toContainText("too long to send reliably");
  const { name, bytes } = await lab.download(lab.button("Download the file"));
  expect(JSON.parse(command(bytes, "solve", "-", "--json")).algorithm).toBe("lpt");

  await lab.open("#machines=1&jobs=1");
  await lab.openFile(name, bytes.subarray(0, 99));
  await expect(lab.alert).toContainText("many.json, line 1");
  await lab.openFile(name, bytes);
  await expect(lab.field("Instance name")).toHaveValue("Many");
  await expect(lab.field("Algorithm")).toHaveValue("lpt");
});
