// Presenting, embedding, exporting and printing.

import jsQR from "jsqr";

import { GRAHAM, command, expect, test } from "./fixtures.js";
import { contentOf, fragmentOf } from "./support/links.js";

/** The size and pixels of a picture, as the browser decodes it. */
const decode = (page, bytes, type) =>
  page.evaluate(
    async (source) => {
      const image = Object.assign(new Image(), { src: source });
      await image.decode();
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const { data, width, height } = context.getImageData(0, 0, image.width, image.height);
      return { width, height, base64: data.toBase64?.() ?? btoa(data.reduce((text, byte) => text + String.fromCharCode(byte), "")) };
    },
    `data:${type};base64,${bytes.toString("base64")}`,
  ).then(({ base64, ...size }) => ({ ...size, pixels: Buffer.from(base64, "base64") }));

/** The colour of a job without a bag. */
const JOB = Buffer.from("c8cef3ff", "hex");

test("a presentation fills the screen, follows a clicker and the keys, and shows its link", async ({ lab, page }) => {
  await lab.open(GRAHAM);
  await lab.expectMakespan(11);
  await lab.button("Present").click();
  await expect.poll(() => page.evaluate(() => document.fullscreenElement !== null)).toBe(true);
  await expect(page.locator("header, .editor, aside")).toHaveCount(0);
  expect((await page.locator(".machine").first().boundingBox()).height).toBeGreaterThan(24);
  await lab.press("PageDown", "PageDown", "ArrowRight", "PageUp");
  await expect(lab.position).toHaveText("2 of 9");
  await expect(lab.sentence).toContainText("job 1 (5) goes to M1");
  await lab.press("+", "+", "+", "+", "Space");
  await expect(lab.position).toHaveText("9 of 9");

  const { pixels, width, height } = await decode(page, await page.locator(".qr").screenshot(), "image/png");
  expect(contentOf(jsQR(new Uint8ClampedArray(pixels), width, height).data).instance.jobs).toEqual([5, 5, 4, 4, 3, 3, 3]);
  await lab.press("?");
  await expect(page.getByRole("dialog", { name: "Keys" })).toContainText("PageDown");
  await lab.button("Close").click();
  await lab.press("Escape");
  await expect(lab.button("Present")).toBeVisible();
  await expect.poll(() => page.evaluate(() => document.fullscreenElement)).toBe(null);
});

test("a link that no QR code holds is presented without one", async ({ lab, page }) => {
  const jobs = Array.from({ length: 400 }, (_, job) => 1e15 + Math.floor(Math.abs(Math.sin(job)) * 1e15));
  await lab.open(fragmentOf({ machines: 20, jobs }, { algorithm: "lpt" }, { mode: "present" }));
  await expect(lab.sentence).not.toBeEmpty();
  await expect(page.locator(".qr")).toHaveCount(0);
});

test("the embedded player plays, and leaves the host's focus and all saved work alone", async ({ lab, page, site }) => {
  const name = '"><script>alert(1)</script>';
  await lab.open(fragmentOf({ name, machines: 2, jobs: [3, 2, 1] }, { algorithm: "lpt" }));
  await lab.button("Share link").click();
  await lab.button("Copy snippet").click();
  await expect(lab.button("Copied")).toBeVisible();
  const snippet = await page.evaluate(() => navigator.clipboard.readText());

  await page.addInitScript(() => {
    for (const store of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, store, { get: () => (top.touched = store) });
    }
  });
  const body = `<input autofocus><div style="height: 20px"></div>${snippet}<div style="height: 3000px"></div>`;
  await page.route("**/host.html", (route) => route.fulfill({ body, contentType: "text/html" }));
  await page.goto(`${site}host.html`);
  const player = page.frameLocator("iframe");
  await expect(player.locator("[data-makespan]")).toHaveAttribute("data-makespan", "3");
  await expect(page.locator("iframe")).toHaveAttribute("title", `Makespan Lab: ${name}`);
  await expect(page.locator("input")).toBeFocused();
  await player.getByRole("button", { name: "Previous step" }).click();
  await expect(player.locator(".sentence")).toContainText("job 3 (1) goes to M2");
  await page.mouse.move(400, 250);
  await page.mouse.wheel(0, 100);
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
  expect(await page.evaluate(() => window.touched)).toBeUndefined();
});

test("the result and any step export as pictures, and the run as an animation", async ({ lab, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await lab.open(GRAHAM);
  await lab.expectMakespan(11);
  const svg = await lab.export("SVG");
  expect(svg.bytes.toString().match(/data-job/g)).toHaveLength(7);
  const drawn = await decode(page, svg.bytes, "image/svg+xml");
  expect([drawn.pixels.readUInt32BE(), drawn.pixels.includes(JOB)]).toEqual([0xffffffff, true]);
  const png = await decode(page, (await lab.export("PNG")).bytes, "image/png");
  expect([png.width, png.pixels.includes(JOB)]).toEqual([2 * drawn.width, true]);
  expect((await lab.export("TikZ")).bytes.toString().match(/rectangle/g)).toHaveLength(7);

  await lab.field("Step").fill("2");
  const step = await lab.export("SVG");
  expect([step.name, step.bytes.toString().match(/data-job/g).length]).toEqual(["makespan-step-3.svg", 2]);
  const gif = [...(await lab.export("Animated GIF")).bytes];
  const frames = await page.evaluate(async (bytes) => {
    const decoder = new ImageDecoder({ data: new Uint8Array(bytes), type: "image/gif" });
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    return decoder.tracks.selectedTrack.frameCount;
  }, gif);
  expect(frames).toBe(await lab.steps());
});

test("the schedule, instance and result export as the command writes and checks them", async ({ lab }) => {
  await lab.open(GRAHAM);
  await lab.expectMakespan(11);
  const [table, instance, result] = [await lab.export("CSV"), await lab.export("Instance as"), await lab.export("Result as")];
  expect(table.bytes.toString().split("\n").slice(0, 2)).toEqual(["machine,machine_name,job,job_name,bag,class,start,end,repeat", "0,M1,0,,,,0,5,1"]);
  expect(JSON.parse(result.bytes)).toEqual(JSON.parse(command("", "solve", instance.path, "--algorithm", "lpt", "--json")));
  expect(command("", "check", instance.path, result.path)).toBe("valid, makespan 11\n");
});

test("printing gives a handout with the result and every step", async ({ lab, page }) => {
  await lab.open();
  await lab.expectMakespan(26);
  const steps = await lab.steps();
  expect((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length).toBeGreaterThan(2);
  await expect(page.locator(".handout")).toHaveCount(0);
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("heading", { name: "Replicas on five nodes" })).toBeVisible();
  await expect(page.getByRole("listitem")).toHaveCount(steps);
  await expect(page.getByRole("button")).toHaveCount(0);
});

test("a comparison is presented as it is", async ({ lab, page }) => {
  await lab.open(`${GRAHAM}&mode=compare`);
  await lab.button("Present").click();
  await expect(page.locator(".editor")).toBeHidden();
  await expect(page.locator(".layer .gantt")).toHaveCount(3);
  await lab.button("Stop presenting").click();
  await expect(lab.button("Compare")).toHaveAttribute("aria-current", "page");
});
