// Finds a Chromium to drive. Run by itself, it prints the path or fails.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
const APPLICATIONS = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

/** @returns {import("@playwright/test").LaunchOptions} */
export function launchOptions() {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? [...onPath, ...APPLICATIONS].find((path) => existsSync(path));
  if (!executablePath) throw new Error("No Chromium found. Install one, or set CHROMIUM to its path.");
  return { executablePath, args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"] };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(launchOptions().executablePath);
