import { readFileSync } from "node:fs";
import { workspace } from "../support/cli.ts";

test("names, languages and choices are taken as people type them", () => {
  const here = workspace({ "in.musicxml": readFileSync("samples/overture.musicxml") });
  here.ok("import", "in.musicxml", "-o", "p", "--map", "Flute=Alto Flute", "--language", "English", "--beams", "Auto");
  expect(here.list("p/movement-1")).toEqual(expect.arrayContaining([expect.stringMatching(/^alto-flute/)]));
  expect(here.read("p/score.ly")).toContain('\\language "english"');
  here.ok("convert", "in.musicxml", "-o", "one", "--to", "LY", "--language", "German");
  expect(here.read("one")).toContain('\\language "deutsch"');
});
