import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { launchChromium } from "../support/chromium.ts";
import { workspace } from "../support/cli.ts";

test("the library bundles with no Node shim, and gives in Chromium the bytes that the command line gives", async () => {
  const here = workspace({ "page.html": '<!doctype html><meta charset="utf-8"><script src="lyscore.js"></script>' });
  buildSync({
    entryPoints: ["dist/index.js"],
    bundle: true,
    platform: "browser",
    globalName: "lyscore",
    outfile: here.path("lyscore.js"),
  });
  here.ok("convert", resolve("samples/overture.musicxml"), "-o", "a.mxl");
  here.ok("convert", "a.mxl", "-o", "a.mid");
  here.ok("convert", "a.mid", "-o", "heard.mxl");
  here.ok("import", "a.mxl", "-o", "p");

  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(here.path("page.html")).href);
    const made = await page.evaluate(
      async (numbers) => {
        const bytes = new Uint8Array(numbers);
        const midi = await lyscore.convert(bytes, "mid");
        const files = await lyscore.generateProject([await lyscore.read(bytes)]);
        return {
          node: typeof process !== "undefined" || typeof Buffer !== "undefined",
          midi: [...midi],
          heard: [...(await lyscore.convert(midi, "mxl"))],
          project: Object.fromEntries([...files].map(([path, text]) => [path, new TextDecoder().decode(text)])),
        };
      },
      [...here.bytes("a.mxl")],
    );
    const names = here.list("p");
    expect(made).toEqual({
      node: false,
      midi: [...here.bytes("a.mid")],
      heard: [...here.bytes("heard.mxl")],
      project: Object.fromEntries(names.map((name) => [name, here.read(`p/${name}`)])),
    });
  } finally {
    await browser.close();
  }
});
