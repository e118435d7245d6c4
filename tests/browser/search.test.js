// `auto` and `exact` in the page, and the comparison of other algorithms with them.

import { expect, test } from "./fixtures.js";
import { fragmentOf } from "./support/links.js";

const LPT_TRAP = { machines: 3, jobs: [5, 5, 4, 4, 3, 3, 3] };

test("exact grows its tree step by step and says why branches die", async ({ lab, page }) => {
  await lab.open();
  await lab.pickExample("A proof in eight branches");
  await lab.expectMakespan(28);
  await expect(page.getByText("LPT found the schedule. Exact search proved the bound.")).toBeVisible();
  await lab.button("Search").click();
  await expect(lab.sentence).toContainText("ends by 27");
  for (let step = 0; step < 7; step++) await lab.button("Next step").click();
  const tree = page.locator(".drawing.tree");
  await expect(tree.locator("circle")).toHaveCount(7);
  for (const words of ["wasteful", "failed before", "dominated"]) await expect(tree).toContainText(words);
});

test("auto streams its progress into a plot, and Stop keeps the best so far", async ({ lab, page }) => {
  await lab.open();
  await lab.pickExample("Too close to call");
  await expect(lab.sentence).toContainText("meets the goal");
  await lab.field("Goal").selectOption("optimum");
  await expect(page.getByText("best so far")).toBeVisible();
  const plot = page.locator("aside .drawing.closing");
  await expect(plot).toContainText("bound");
  await lab.button("Stop").click();
  await expect(lab.pieces).toHaveCount(50);
  await expect(plot).toContainText(`schedule ${await lab.result.getAttribute("data-makespan")}`);
});

test("another algorithm's result stands beside the best known, which one click shows", async ({ lab, page }) => {
  await lab.open(fragmentOf(LPT_TRAP, { algorithm: "lpt" }));
  await expect(page.locator(".distance")).toContainText("22.2% above the optimum, 9.");
  await lab.expectMakespan(11);
  await lab.button("Show it").click();
  await lab.expectMakespan(9);
  await expect(lab.field("Algorithm")).toHaveValue("auto");
  await expect(page.locator(".distance")).toHaveCount(0);
});

test("rules that only a search shows to clash are reported as infeasible", async ({ lab }) => {
  const jobs = [{ size: 1, bag: "x", class: "a" }, { size: 1, bag: "x", class: "a" }, { size: 1, class: "b" }];
  await lab.open(fragmentOf({ machines: 2, class_slots: 1, jobs }));
  await expect(lab.alert).toContainText("No schedule exists");
});
