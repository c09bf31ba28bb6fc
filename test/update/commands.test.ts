import { existsSync } from "node:fs";
import { contents, musicXml } from "../cli/music.ts";
import { workspace } from "../support/cli.ts";

const FIRST = { Flute: "C5 D5 | E5 | F5 G5 | A5", "Horn in F": "C4 | D4 | E4 | F4" };
const SECOND = { Flute: "B5 | A5 G5 | D6 | B5 C6", Oboe: "r | r | r | G4", Viola: "C4 E4 | D4 F4 | E4 G4 | F4 A4" };
const CORRECTED = { ...SECOND, Flute: "B5 | A5 G5 | Eb6 | B5 C6" };

function symphony(corrected = CORRECTED) {
  const here = workspace({ "i.xml": musicXml(FIRST), "ii.xml": musicXml(SECOND), "new.xml": musicXml(corrected) });
  here.ok("import", "i.xml", "ii.xml", "-o", "p");
  return {
    ...here,
    edit(file: string, from: string, to: string) {
      expect(here.read(`p/${file}`)).toContain(from);
      here.write(`p/${file}`, here.read(`p/${file}`).replace(from, to));
    },
    update: (...flags: string[]) => here.run("import", "new.xml", "-o", "p", "--update", ...flags),
  };
}

test("one movement is known by its music, and comes out as if all had been given, a new player included", () => {
  const here = symphony({ ...CORRECTED, Tuba: "C3 | r | r | r" });
  expect(here.update()).toMatchObject({ status: 0, stdout: expect.stringContaining("for movement 2") });
  here.ok("import", "i.xml", "new.xml", "-o", "fresh");
  expect(contents(here, "p")).toEqual(contents(here, "fresh"));
});

test("a file never takes the place of another movement", () => {
  const here = symphony();
  const before = contents(here, "p");
  here.write("other.xml", musicXml({ Flute: "G6 G6 | G6 F6" }));
  const refusals = [
    [["other.xml"], /unclear which this is.*--movement N/],
    [["new.xml", "--movement", "1"], /music of movement 2/],
    [["new.xml", "i.xml"], /music of movement 2/],
  ];
  for (const [words, message] of refusals) {
    expect(here.run("import", ...words, "-o", "p", "--update")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
  expect(contents(here, "p")).toEqual(before);
  here.ok("import", "other.xml", "-o", "p", "--update", "--movement", "2");
  expect(here.read("p/movement-2/flute.ly")).toContain("g4 g |");
  expect(here.read("p/movement-1/flute.ly")).toBe(before["movement-1/flute.ly"]);
});

test("a dry run names players and bars, and writes nothing", () => {
  const here = symphony({
    Flute: "B5 | C5 | A5 G5 | Eb6 | B5 C6",
    Oboe: "r | r | r | r | G4",
    Viola: "C4 E4 | G3 | D4 F4 | E4 G4 | F4 A4",
  });
  const before = [here.list("p"), contents(here, "p")];
  const { status, stdout } = here.update("--dry-run");
  expect([status, stdout.slice(stdout.indexOf("Corrections"))]).toEqual([
    0,
    "Corrections in movement 2:\n  all players, bar 2: new\n  flute, bar 4 (was 3): notes\n",
  ]);
  expect([here.list("p"), contents(here, "p")]).toEqual(before);
});

test("errata show each player their bars, cues included, and name the parts that need no reprint", () => {
  const here = symphony();
  here.edit("movement-2/oboe.ly", "R2*3 |", "R2 | \\quickCue #'flute 2*2 |");
  const { status, stdout, stderr } = here.update("--errata", "errata.html");
  expect([status, stderr, stdout]).toEqual([0, "", expect.stringMatching(/No reprint is needed of horn\S*, viola/)]);
  const [summary, flute, oboe, ...others] = here.read("errata.html").split("<section").slice(1);
  expect(summary).toMatch(/need no reprint.*Horn in F, Viola/);
  expect([flute, oboe, others]).toEqual([
    expect.stringMatching(/Flute.*Bar 3: notes/s),
    expect.stringMatching(/Oboe.*Bar 3: cue/s),
    [],
  ]);
  const glyphs = [...flute.matchAll(/base64,(.*?)"/g)].map(
    ([, svg]) => Buffer.from(svg, "base64").toString().split("<path").length,
  );
  // The corrected note has a flat.
  expect(glyphs).toEqual([glyphs[0], glyphs[0] + 1]);
});

test("undo goes back a command at a time, and keeps edits that were made since", () => {
  const here = symphony({
    "Flute 1": CORRECTED.Flute,
    "Flute 2": "r | r | r | C5",
    Oboe: SECOND.Oboe,
    Viola: SECOND.Viola,
  });
  expect(here.run("undo", "p")).toMatchObject({ status: 2, stderr: expect.stringContaining("nothing to undo") });
  here.edit("movement-2/flute.ly", "b2 |", "b2\\p |");
  const first = contents(here, "p");
  here.ok("import", "i.xml", "new.xml", "-o", "p", "--update");
  here.edit("movement-1/flute1.ly", "e2 |", "e2\\f |");
  const second = contents(here, "p");
  here.ok("import", "i.xml", "-o", "p", "--force");
  expect(existsSync(here.path("p/movement-2"))).toBe(false);
  here.ok("undo", "p");
  expect(contents(here, "p")).toEqual(second);
  expect(here.ok("undo", "p").stdout).toContain("later edits are kept in movement-1/flute.ly");
  expect(contents(here, "p")).toEqual({
    ...first,
    "movement-1/flute.ly": first["movement-1/flute.ly"].replace("e2 |", "e2\\f |"),
  });
});

test("undo refuses to lose an edit of a corrected bar, and with --force keeps it in a backup", () => {
  const here = symphony();
  const before = contents(here, "p");
  here.update();
  here.edit("movement-2/flute.ly", "es'2 |", "es'2\\p |");
  const edited = contents(here, "p");
  expect(here.run("undo", "p")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/movement-2\/flute.ly.*--force/),
  });
  expect(contents(here, "p")).toEqual(edited);
  here.ok("undo", "p", "--force");
  expect(contents(here, "p")).toEqual(before);
  expect(here.read("p/.lyscore/backups/2/movement-2/flute.ly")).toBe(edited["movement-2/flute.ly"]);
});
