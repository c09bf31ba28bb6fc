import { existsSync, rmSync } from "node:fs";
import { workspace } from "../support/cli.ts";
import { CORRECTED_DUET, contents, DUET, musicXml } from "./music.ts";

const FLUTE = "p/movement-1/flute.ly";
const OBOE = "p/movement-1/oboe.ly";

function project(source: string, corrected: string, ...flags: string[]) {
  const here = workspace({ "a.xml": source, "b.xml": corrected });
  here.ok("import", "a.xml", "-o", "p", ...flags);
  return {
    ...here,
    edit(file: string, from: string, to: string) {
      expect(here.read(file)).toContain(from);
      here.write(file, here.read(file).replaceAll(from, to));
    },
    update: (...more: string[]) => here.run("import", "b.xml", "-o", "p", "--update", ...more),
  };
}

test("edits survive and corrections arrive, with the first import's options and the editor's line ends", () => {
  const here = project(DUET, CORRECTED_DUET, "--language", "english");
  here.edit(FLUTE, "c4 d |", "c4\\p( d) |");
  here.edit(FLUTE, "f4 g |", "f4\\< g\\! |");
  here.edit(FLUTE, "\n", "\r\n");
  here.edit("p/score.ly", "#:part-size 20", "#:part-size 22");
  const edited = here.read(FLUTE);
  expect(here.update()).toMatchObject({ status: 0, stdout: expect.stringContaining("Updated 2 files") });
  expect(here.read(FLUTE)).toBe(edited.replace("e2 |", "ef2 |"));
  expect(here.read(OBOE)).toContain("g2 |\n}");
  expect(here.read("p/score.ly")).toContain("#:part-size 22");
  expect(here.read("p/.lyscore/backups/1/movement-1/flute.ly")).toBe(edited);
  expect(here.update().stdout).toContain("up to date");
});

test("an untouched project becomes what a new import would be", () => {
  const here = project(DUET, musicXml({ Flute: "C5 | D5", Bassoon: "C4 | D4" }));
  expect(here.update().status).toBe(0);
  here.ok("import", "b.xml", "-o", "fresh");
  expect(contents(here, "p")).toEqual(contents(here, "fresh"));
});

test("a conflict is marked, listed by player and bar, and must be settled before the next correction", () => {
  const oboe = (last: string) => musicXml({ Oboe: `r | r | r | r | r | r | A4 B4 | ${last}` });
  const here = project(oboe("C5"), oboe("D5"));
  here.edit(OBOE, "c2 |", "c2\\fermata |");
  const { status, stdout } = here.update();
  expect([status, stdout]).toEqual([1, expect.stringMatching(/movement-1\/oboe.ly:\d+: oboe, bar 8: /)]);
  expect(here.read(OBOE)).toContain("<<<<<<< your edit\n  c2\\fermata |\n=======\n  d2 |\n>>>>>>> the new source\n");

  here.write("b.xml", oboe("E5"));
  expect(here.update()).toMatchObject({ status: 2, stderr: expect.stringContaining("still has a conflict") });
});

test("an edited file that the source drops is kept and listed", () => {
  const here = project(DUET, musicXml({ Flute: "C5 D5 | E5 | F5 G5 | C5" }));
  here.edit(OBOE, "g2 |", "g2\\p |");
  const { conflicts } = JSON.parse(here.update("--json").stdout);
  expect(conflicts).toMatchObject([{ file: "movement-1/oboe.ly", player: "oboe" }]);
  expect(existsSync(here.path(OBOE))).toBe(true);
});

test("with no base, or another language, nothing is merged", () => {
  const here = project(DUET, CORRECTED_DUET);
  expect(here.update("--language", "deutsch").stderr).toMatch(/cannot change in an update.*--language nederlands/);
  rmSync(here.path("p/.lyscore"), { recursive: true });
  const before = contents(here, "p");
  expect(here.update()).toMatchObject({ status: 2, stderr: expect.stringContaining("base.json is missing") });
  expect(contents(here, "p")).toEqual(before);
});

test("--verify reads the project back, and sees an edited note", () => {
  const here = workspace({ "a.xml": DUET });
  expect(here.ok("import", "a.xml", "-o", "p", "--verify").stdout).toContain("11 notes in 2 parts, all identical");
  here.write(OBOE, here.read(OBOE).replace("g2 |", "gis2 |"));
  const { status, stdout } = here.run("import", "a.xml", "-o", "p", "--update", "--verify");
  expect([status, stdout]).toEqual([1, expect.stringMatching(/Oboe, bar 2.*G♯4/)]);
});
