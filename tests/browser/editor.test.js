// Changing the instance.

import { expect, test } from "./fixtures.js";
import { contentOf } from "./support/links.js";

const START = "#machines=2&jobs=6:a,4:a,3&algorithm=lpt";
const a = (size) => ({ size, bag: "a" });

test("dragging resizes, moves and deletes a job, and each undoes in one step", async ({ lab, page }) => {
  await lab.open(START);
  await lab.drag(lab.block(2).locator(".edge"), 48);
  await lab.expectJobs([a(6), a(4), 8]);
  await lab.expectMakespan(12);
  await lab.drag(lab.block(1), lab.button("Add a job without a bag"));
  await lab.expectJobs([a(6), 4, 8]);
  await lab.drag(lab.block(0), page.locator(".bin"));
  await lab.expectJobs([4, 8]);

  await lab.button("Undo").click();
  await page.keyboard.press("Control+z");
  await lab.expectJobs([a(6), a(4), 8]);
  await lab.button("Undo").click();
  await lab.expectJobs([a(6), a(4), 3]);
  await expect(lab.button("Undo")).toBeDisabled();
  await lab.button("Redo").click();
  await lab.expectJobs([a(6), a(4), 8]);
});

test("the table edits the same instance and keeps a bad entry with its reason", async ({ lab }) => {
  await lab.open(START);
  await lab.button("Table").click();
  await lab.field("Size of job 3").fill("-2");
  await expect(lab.alert).toContainText("negative");
  await expect(lab.field("Size of job 3")).toHaveValue("-2");
  await lab.expectMakespan(7);

  await lab.field("Size of job 3").fill("2.5");
  await lab.expectMakespan("6.5");
  await lab.button("Delete job 1").click();
  await lab.button("Draw").click();
  await expect(lab.block(1)).toHaveText("2.5");
});

test("too few machines are explained, and one more cures it", async ({ lab }) => {
  await lab.open(START);
  await lab.button("Remove a machine").click();
  await expect(lab.alert).toContainText("bag a has 2 jobs but there is 1 machine");
  await lab.button("Add a machine").click();
  await lab.expectMakespan(7);
});

test("the generator gives the same instance for the same seed", async ({ lab, page }) => {
  await lab.open(START);
  await lab.button("Random").click();
  const generate = async (button, name) => {
    await lab.button(button).click();
    await expect.poll(() => contentOf(page.url())?.instance.name).toBe(name);
    return contentOf(page.url()).instance.jobs;
  };
  const first = await generate("Generate", "Random, seed 1");
  expect(await generate("Next seed", "Random, seed 2")).not.toEqual(first);
  await lab.field("Random seed").fill("1");
  expect(await generate("Generate", "Random, seed 1")).toEqual(first);
});
