// The web page in Chromium beside `lyscore import`: the time to a score's first page, and the page's longest stall.
import { basename, join } from "node:path";
import { chromium } from "playwright-core";
import { filesIn, heading, installed, LYSCORE, measure, options, row } from "./common.mjs";

const PAGE = new URL("../dist/web/index.html", import.meta.url).href;
const PAGES_TURNED = 5;

const args = options("$0 FILE|DIR...", {
  needs: 1,
  runs: 5,
  flags: { pause: { type: "number", default: 2, describe: "seconds between loading the page and choosing the file" } },
});
const browser = await chromium.launch({
  executablePath: installed("chromium", "chromium-browser", "google-chrome"),
  args: ["--disable-gpu", "--disable-quic"],
});

/** In the page: notes when the file is chosen, when its first page has been painted, and each long task. */
function watch() {
  const times = { stall: 0 };
  window.times = times;
  addEventListener("change", () => Object.assign(times, { chosen: performance.now() }), true);
  const painted = () => setTimeout(() => Object.assign(times, { shown: times.shown ?? performance.now() }));
  const watcher = new MutationObserver(() => document.querySelector(".sheet svg") && requestAnimationFrame(painted));
  watcher.observe(document.body, { subtree: true, childList: true });
  new PerformanceObserver((tasks) => {
    for (const { duration } of tasks.getEntries()) times.stall = Math.max(times.stall, duration);
  }).observe({ type: "longtask" });
}

/** Each run has a context of its own, and so a new worker with no compiled code. */
async function visit(file) {
  const context = await browser.newContext({ offline: true, viewport: { width: 1400, height: 900 } });
  const page = await context.newPage();
  page.setDefaultTimeout(300_000);
  await page.goto(PAGE);
  await page.evaluate(watch);
  await page.waitForTimeout(1000 * args.pause);
  await page.setInputFiles("input[type=file]", file);
  await page.waitForFunction(() => window.times.shown);
  const sheets = await page.locator(".sheet").all();
  for (const sheet of sheets.filter((_, index) => index % Math.ceil(sheets.length / PAGES_TURNED) === 0)) {
    await sheet.scrollIntoViewIfNeeded();
    await sheet.locator("svg").first().waitFor();
  }
  const { chosen, shown, stall } = await page.evaluate(() => window.times);
  await context.close();
  return { seconds: (shown - chosen) / 1000, stall, pages: sheets.length };
}

heading("Score", "import", "First page", "Times import", "Pages", "Longest stall");
for (const file of filesIn(args._, /\.(musicxml|xml|mxl|midi?)$/i)) {
  const imported = measure((folder) => [...LYSCORE, "import", file, "-o", join(folder, "project")], args);
  const visits = [];
  for (let run = 0; run < args.runs; run++) visits.push(await visit(file));
  const { seconds, stall, pages } = visits.sort((a, b) => a.seconds - b.seconds)[Math.floor((args.runs - 1) / 2)];
  const times = [imported.seconds, seconds].map((time) => `${time.toPrecision(3)} s`);
  row(
    basename(file),
    ...times,
    (seconds / imported.seconds).toFixed(1),
    pages,
    stall ? `${Math.round(stall)} ms` : "under 50 ms",
  );
}
await browser.close();
