// The chart and the player.

import { expect, test } from "./fixtures.js";
import { fragmentOf } from "./support/links.js";

test("pointing at a job or focusing it names it and lights up its bag", async ({ lab, page }) => {
  await lab.open("#machines=2&jobs=6:db,4:db,3&algorithm=lpt");
  await page.locator('[data-job="1"]').hover();
  await expect(page.getByRole("tooltip")).toContainText("on M2 from 0 to 4");
  await expect(page.locator(".lit")).toHaveCount(2);
  await page.mouse.move(0, 0);
  await page.locator('[data-job="2"]').focus();
  await expect(page.getByRole("tooltip")).toContainText("job 3");
  await expect(page.locator(".lit")).toHaveCount(1);
});

test("the chart zooms, pans and comes back", async ({ lab, page }) => {
  await lab.open("#machines=1&jobs=1,1,1,1,1,1,1,1&algorithm=list");
  const first = page.locator('[data-job="0"]');
  await page.locator('[data-job="7"]').hover();
  await page.mouse.wheel(0, -100);
  await expect(first).toHaveCount(0);
  await lab.drag(page.locator(".chart"), 340);
  await expect(first).toHaveCount(1);
  await lab.button("Show all").click();
  await expect(lab.pieces).toHaveCount(8);
});

test("the player plays to the end, scrubs, and follows the keys", async ({ lab, page }) => {
  await lab.open("#machines=2&jobs=3,2,1&algorithm=lpt");
  await expect(lab.position).toHaveText("5 of 5");
  await page.keyboard.press("Space");
  await page.keyboard.press("Space");
  await expect(lab.position).toHaveText("1 of 5");
  await lab.field("Step").fill("2");
  await expect(lab.pieces).toHaveCount(2);
  await page.keyboard.press("ArrowLeft");
  await expect(lab.pieces).toHaveCount(1);
  await page.keyboard.press("+");
  await expect(lab.field("Speed").locator(":checked")).toHaveText("2×");
  await lab.button("Play").click();
  await expect(lab.position).toHaveText("5 of 5");
  await expect(lab.button("Play")).toBeVisible();
});

test("a rejected guess can be watched, and ends at the MILP", async ({ lab, page }) => {
  await lab.open();
  await lab.pickExample("Guesses close in");
  await page.getByRole("button", { name: "too small" }).first().click();
  await expect(page.locator("svg.number-line")).toBeVisible();
  await expect(lab.button("Large")).toBeDisabled();
  await lab.button("Last step").click();
  await expect(lab.sentence).toContainText("The MILP has no solution");
});

test("names stay text", async ({ lab, page }) => {
  const name = '<img src="x" onerror="alert(1)">';
  await lab.open(fragmentOf({ name, machines: [{ name }, {}], jobs: [{ name, size: 2, bag: name }, 1] }));
  await page.locator('[data-job="0"]').hover();
  await expect(page.getByRole("tooltip")).toContainText(name);
  await expect(page.locator("img")).toHaveCount(0);
});

test("the chart has a table, and of a large one only what is in view exists", async ({ lab, page }) => {
  const jobs = Array.from({ length: 6000 }, (_, job) => 1 + (job % 50));
  await lab.open(fragmentOf({ machines: 1500, jobs }, { algorithm: "list" }));
  await expect(page.locator('[data-machine="0"]').first()).toBeAttached();
  await expect(page.locator('[data-machine="1499"]')).toHaveCount(0);
  await lab.field("Machines in view").press("End");
  await expect(page.locator('[data-machine="1499"]').first()).toBeAttached();

  await lab.button("Show as a table").click();
  const table = page.getByRole("region", { name: "Schedule as a table" });
  await expect(table.getByRole("row").nth(1).locator("th, td")).toHaveText(["M1", "job 1", "", "1", "0", "1"]);
  await table.press("End");
  await expect(table.locator('[aria-rowindex="6001"]')).toBeInViewport();
  expect(await table.getByRole("row").count()).toBeLessThan(60);

  await lab.button("Table").click();
  await lab.button("Add job").click();
  await expect(lab.field("Size of job 6001")).toBeInViewport();
  await expect(lab.field("Size of job 1")).toHaveCount(0);
});

test("the gallery shows a thumbnail of each result and what it is there for", async ({ lab, page }) => {
  await lab.open();
  await lab.button("Examples").click();
  const card = page.getByRole("button", { name: "LPT's worst case" });
  await expect(card).toContainText("ends at 11 where 9 is possible");
  await expect(card.locator(".thumbnail rect")).toHaveCount(7);
  await lab.button("More classics and their worst cases").click();
  await expect(page.getByRole("button", { name: "MULTIFIT at 20/17" })).toBeInViewport();
  await expect(page.locator(".thumbnail")).toHaveCount(await page.locator(".example").count());
});
