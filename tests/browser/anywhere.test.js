// Offline, across releases, and from a file. Like all the tests, the served ones run under a sub-path.

import { copyFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { GRAHAM, Lab, expect, test } from "./fixtures.js";
import { DIST, SINGLE_FILE, serveSite } from "./support/site.js";

test.use({ serviceWorkers: "allow" });

/** Visits a server of its own, which the test may change or stop, until the site is kept. */
async function visit(page) {
  const site = await serveSite();
  const lab = new Lab(page, site.url);
  await lab.open();
  await page.evaluate(() => navigator.serviceWorker.ready);
  return { site, lab };
}

/** Gives every hashed file a new name, as a release does, and leaves its own name in the title and in the workers. */
function release(site, name) {
  const renamed = (text) => text.replace(/-[0-9a-f]{12,16}/g, (hash) => `${hash}${name}`);
  const files = [...site.files];
  site.files.clear();
  for (const [file, body] of files) {
    let text = /^(index\.html|offline\.js)$/.test(file) ? renamed(body.toString()).replace("<title>", `<title>${name} `) : body;
    if (/^app.*\.js$/.test(file)) text = `${body}\nself.release = "${name}";`;
    site.files.set(renamed(file), Buffer.from(text));
  }
}

const kept = (page) => page.evaluate(() => caches.keys());

test("after one visit the page solves with the server hanging, and with it gone", async ({ page }) => {
  const { site, lab } = await visit(page);
  site.hangs = true;
  await lab.open(GRAHAM);
  await lab.expectMakespan(11);
  site.close();
  await lab.open("index.html?from=notes#machines=1&jobs=2,5");
  await lab.expectMakespan(7);
  expect(await page.evaluate(() => window.makespan.solve({ machines: 2, jobs: [1, 2] }))).toMatchObject({ makespan: "2" });
});

test("a new release replaces the kept one whole, and an open page keeps its own workers", async ({ page, context }) => {
  const { site } = await visit(page);
  const [old] = await kept(page);
  release(site, "new");

  const fresh = new Lab(await context.newPage(), site.url);
  await fresh.open(GRAHAM);
  await fresh.expectMakespan(11);
  await expect.poll(() => kept(fresh.page)).toEqual([`${old}new`]);
  site.close();
  await fresh.open(GRAHAM);
  await fresh.expectMakespan(11);
  await expect(fresh.page).toHaveTitle("new Makespan Lab");
  expect(await fresh.page.workers()[0].evaluate(() => self.release)).toBe("new");

  const started = page.waitForEvent("worker");
  expect(await page.evaluate(() => window.makespan.solve({ machines: 1, jobs: [1] }))).toMatchObject({ makespan: "1" });
  expect(await (await started).evaluate(() => self.release)).toBeUndefined();
});

test("half a release does not replace a whole one", async ({ page }) => {
  const { site, lab } = await visit(page);
  release(site, "half");
  site.files.delete([...site.files.keys()].find((name) => name.endsWith(".lzma")));
  await page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    while (installing && installing.state !== "redundant") await new Promise((changed) => (installing.onstatechange = changed));
  });
  await lab.open();
  await expect(lab.alert).toContainText("could not load");
  site.close();
  await lab.open(GRAHAM);
  await lab.expectMakespan(11);
  await expect(page).toHaveTitle("Makespan Lab");
});

test("the single file works by itself from a disk, solver and saved work included", async ({ page, context }, info) => {
  copyFileSync(new URL(SINGLE_FILE, DIST), info.outputPath("lab.html"));
  const lab = new Lab(page, pathToFileURL(info.outputPath("lab.html")).href);
  const requests = [];
  context.on("request", (request) => requests.push(request.url()));
  await lab.open(GRAHAM);
  await lab.expectMakespan(11);
  await lab.button("Add a machine").click();
  await lab.expectMakespan(8);
  expect((await lab.export("PNG")).bytes.subarray(1, 4).toString()).toBe("PNG");
  await lab.open();
  await lab.expectMakespan(8);
  expect(requests.filter((url) => !/^(blob|data):/.test(url) && !url.startsWith(lab.site))).toEqual([]);
});
