// Compare, the sweep over ε, and the hunt for bad cases.

import { GRAHAM, expect, test } from "./fixtures.js";
import { contentOf } from "./support/links.js";

const figures = (page, algorithm) => page.locator(`[data-layer="${algorithm}"] dd`);

test("algorithms stand on one time axis with their figures, and follow edits and links", async ({ lab, page }) => {
  await lab.open(GRAHAM);
  await lab.button("Compare").click();
  await lab.button("MULTIFIT").click();
  await expect(figures(page, "lpt")).toHaveText(["11", "≤ 22.3%", "× 11/9", /ms$/]);
  await expect(figures(page, "multifit")).toHaveText(["9", "optimal", "× 15/13", /ms$/]);
  const bound = async (algorithm) => (await page.locator(`[data-layer="${algorithm}"] line.bound`).boundingBox()).x;
  expect(await bound("multifit")).toBe(await bound("lpt"));

  await lab.button("Add a machine").click();
  await expect(figures(page, "lpt").first()).toHaveText("8");
  await expect.poll(() => contentOf(page.url())?.instance.machines).toBe(4);
  await lab.open(new URL(page.url()).hash);
  await expect(figures(page, "multifit").first()).toHaveText("8");
  expect((await lab.export("SVG")).bytes.toString()).toContain("MULTIFIT: makespan 8");
  await lab.button("Watch MULTIFIT").click();
  await expect(lab.field("Algorithm")).toHaveValue("multifit");
  await lab.expectMakespan(8);
});

test("a sweep over ε plots what is reached and proved, and the time", async ({ lab, page }) => {
  await lab.open("#machines=2&jobs=31,21,20,19&algorithm=bag-eptas&mode=compare");
  await expect(lab.field("Algorithm to sweep")).toHaveValue("bag-eptas");
  await expect(page.getByRole("img", { name: "Quality by ε" })).toHaveAccessibleName(/lower bound: 46 at 50%.*50 at 1%$/);
  await expect(page.getByRole("img", { name: "Cost by ε" }).locator(".dot")).toHaveCount(6);
  await expect(page.getByText("Each run proved")).toBeVisible();
});

test("the hunt rediscovers 7/6 for LPT on two machines, and its case can be watched", async ({ lab, page }) => {
  await lab.open(GRAHAM);
  await lab.button("Find a bad case").click();
  await expect(page.locator("[data-ratio]")).toHaveAttribute("data-ratio", "7/6");
  await expect(page.locator(".distance")).toContainText("meets the guarantee");
  await expect(page.locator(".graph")).toContainText("guarantee");
  await lab.button("Watch this case").click();
  await lab.expectMakespan(7);
  await expect(lab.pieces).toHaveCount(5);
});

test("a hunt reports as it goes and can be stopped", async ({ lab, page }) => {
  await lab.open("#machines=2&jobs=1&algorithm=bag-eptas&mode=bad-case");
  await expect(page.locator("[data-ratio]")).toBeVisible();
  await lab.button("Stop").click();
  await expect(lab.button("Search again")).toBeVisible();
  await expect(page.locator(".layer .gantt")).toHaveCount(2);
});
