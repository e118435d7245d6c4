import { defineConfig } from "@playwright/test";

import { launchOptions } from "./support/chromium.js";

export default defineConfig({
  testMatch: "*.test.js",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  reporter: "list",
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: {
    launchOptions: launchOptions(),
    viewport: { width: 1440, height: 900 },
    // Only the tests of offline use need one, and it would load the site a second time in all the others.
    serviceWorkers: "block",
    // Without a graphics card, gliding blocks would take most of the time.
    reducedMotion: "reduce",
    permissions: ["clipboard-read", "clipboard-write"],
  },
});
