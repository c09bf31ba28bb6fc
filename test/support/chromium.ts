import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const ON_PATH = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const ON_MACOS = ["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);

/** The Chromium that is installed, with none of its own traffic. */
export function launchChromium() {
  const executablePath = [...ON_PATH, ...ON_MACOS].find(existsSync);
  if (!executablePath) throw new Error("Chromium is not installed: run scripts/setup --tests");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
