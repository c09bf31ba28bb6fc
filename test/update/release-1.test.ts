// release-1/base.json is the record that lyscore 1.0.0 wrote for the two files beside it, less its copy of the library.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { contents } from "../cli/music.ts";
import { workspace } from "../support/cli.ts";
import { releaseOneProject } from "../support/release-1.ts";

const FIXTURE = resolve("test/update/release-1");
const [FIRST, SECOND] = ["first", "second"].map((name) => `${FIXTURE}/${name}.musicxml`);
const VIOLIN = "p/movement-1/violin.ly";
const CHORDS = "p/movement-2/piano-chords.ly";

function project() {
  const record = JSON.parse(readFileSync(`${FIXTURE}/base.json`, "utf8"));
  const library = Object.entries(releaseOneProject("p")).filter(([path]) => path.startsWith("p/ly-score/"));
  for (const [path, text] of library) record.files[path.slice(2)] = text;
  const here = workspace({ "p/.lyscore/base.json": record });
  for (const [path, text] of Object.entries(record.files)) here.write(`p/${path}`, text);
  const edit = (file, from, to) => {
    expect(here.read(file)).toContain(from);
    here.write(file, here.read(file).replace(from, to));
  };
  edit(VIOLIN, "c8 d e", "c8\\p d es");
  edit(CHORDS, "c1:1.3.5.9", "c1:9");
  edit("p/score.ly", "#:part-size 20", "#:part-size 22");
  edit("p/ly-score/ly-score-style.ly", "\n", "\n% Our house style\n");
  return here;
}

test("from its unchanged source it has no conflict, loses nothing, keeps its beaming, and gets the new library", () => {
  const here = project();
  const before = contents(here, "p");
  here.ok("import", FIRST, SECOND, "-o", "p", "--update");
  expect(here.read(VIOLIN)).toBe(before["movement-1/violin.ly"]);
  expect(here.read("p/movement-1/time_signature.ly")).toBe(before["movement-1/time_signature.ly"]);
  expect(here.read(CHORDS)).toMatch(/\n {2}c1:9 \|\n {2}\\suffix "m\(add9\)"/);
  expect(here.read("p/score.ly")).toContain("#:part-size 22");
  expect(here.read("p/ly-score/ly-score-style.ly")).toContain("% Our house style");
  here.ok("import", FIRST, SECOND, "-o", "fresh");
  expect(here.list("p/ly-score")).toEqual(here.list("fresh/ly-score"));
  expect(here.ok("diff", FIRST, "p", "--movement", "1", "--only", "rhythm").stdout).toContain("all identical");

  here.ok("undo", "p");
  expect(contents(here, "p")).toEqual(before);
});

test("one movement takes a correction, and the source's beams when they are asked for", () => {
  const here = project();
  const before = contents(here, "p");
  here.write("new.xml", readFileSync(SECOND, "utf8").replace("<step>C</step>", "<step>D</step>"));
  here.ok("import", "new.xml", "-o", "p", "--update", "--movement", "2");
  expect(here.read("p/movement-2/piano.ly")).toMatch(/d1 \|\s+c1/);
  expect([here.read(VIOLIN), here.read("p/score.ly")]).toEqual([before["movement-1/violin.ly"], before["score.ly"]]);

  here.ok("import", FIRST, "-o", "p", "--update", "--beams", "source");
  const beaming = here.read(VIOLIN) + here.read("p/movement-1/time_signature.ly");
  expect(beaming).toMatch(/\[|overrideTimeSignatureSettings/);
  expect(beaming.replace(/[[\]]/g, "")).toContain("c8\\p d es f");
});
