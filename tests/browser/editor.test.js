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

test("a click on a job lets its size be typed, and a size too large stays at its field", async ({ lab, page }) => {
  await lab.open(START);
  await lab.block(2).click();
  await page.keyboard.type("12");
  await lab.expectJobs([a(6), a(4), 12]);
  await lab.field("Size of job 3").fill("1e30");
  await expect(lab.alert).toHaveText("a size must be below 1e18");
  await lab.expectMakespan(16);
});

test.describe("with a finger", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a swipe over a job changes nothing, and a short job is carried by its middle", async ({ lab, page }) => {
    const screen = await page.context().newCDPSession(page);
    const swipe = async (job, path) => {
      await lab.block(job).evaluate((block) => block.scrollIntoView({ block: "center" }));
      const box = await lab.block(job).boundingBox();
      const at = ([across, down]) => [{ x: box.x + box.width / 2 + across, y: box.y + box.height / 2 + down }];
      await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at([0, 0]) });
      for (const point of path) await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(point) });
      await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    await lab.open("#machines=3&jobs=20:a,4:a,1,2&algorithm=lpt");
    await lab.expectMakespan(20);
    await swipe(2, [[25, 0], [30, -30], [30, -75]]);
    await lab.expectJobs([a(20), a(4), a(1), 2]);
    await swipe(3, [[0, -25], [0, -50], [0, -75]]);
    await lab.button("Undo").dispatchEvent("click");
    await lab.expectJobs([a(20), a(4), 1, 2]);
  });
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

test("with many jobs, a dragged edge is solved once it rests and is one step to undo", async ({ lab, page }) => {
  await lab.open(`#machines=1&jobs=${Array(50).fill(5)}&algorithm=list`);
  await lab.drag(page.locator(".edge").first(), 48);
  await lab.expectMakespan(255);
  await lab.button("Undo").click();
  await lab.expectMakespan(250);
});
