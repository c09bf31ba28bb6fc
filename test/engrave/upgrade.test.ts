import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { runLilyPond } from "../../src/node/lilypond/run.ts";
import { workspace } from "../support/cli.ts";
import { releaseOneProject } from "../support/release-1.ts";

const STYLE = "duo/ly-score/ly-score-style.ly";
const contents = (w) =>
  Object.fromEntries(
    w.list("duo").flatMap((path) => (/^out\/|backups/.test(path) ? [] : [[path, w.read(`duo/${path}`)]])),
  );
const pageText = (path) => execFileSync("pdftotext", [path, "-"], { encoding: "utf8" });
function edited(from, to) {
  const w = workspace(releaseOneProject("duo"));
  w.write(STYLE, w.read(STYLE).replace(from, to));
  return w;
}

describe("a project of release 1, with an edited house style", () => {
  const w = edited('"a 2"', '"zu zweit"');
  const before = contents(w);

  test("is engraved and exported as it is, and stays as it is", () => {
    w.ok("build", "duo", "--score", "--strict");
    expect(pageText(w.path("duo/out/duo.pdf"))).toContain("zu zweit");
    w.ok("export", "duo", "-o", "duo.musicxml", "--strict");
    expect(w.read("duo.musicxml")).toMatch(/<beats>3\+2<\/beats>[\s\S]*<time symbol="single-number">/);
    expect(contents(w)).toEqual(before);
  });

  test("upgrade renews the library alone, after which plain LilyPond engraves it", async () => {
    expect(w.ok("upgrade", "duo", "--dry-run").stdout).toContain("Would renew");
    expect(contents(w)).toEqual(before);
    expect(w.ok("upgrade", "duo").stdout).toMatch(/Renewed[\s\S]*house style are kept[\s\S]*backups/);
    const after = contents(w);
    const outside = (files) => Object.entries(files).filter(([path]) => !/^(ly-score|\.lyscore)\//.test(path));
    expect(outside(after)).toEqual(outside(before));
    expect(after["ly-score/process.scm"]).toBeUndefined();
    expect(w.read(STYLE)).toMatch(/zu zweit[\s\S]*collapse-height/);
    const { messages } = await runLilyPond(["-dno-print-pages", "-o", w.path(), w.path("duo/score.ly")], {
      cwd: w.path(),
    });
    expect(messages).toEqual([]);
    expect(w.ok("upgrade", "duo").stdout).toContain("up to date");
  });

  test("undo takes the upgrade back", () => {
    w.ok("undo", "duo");
    expect(contents(w)).toEqual(before);
  });
});

test.each([
  ["clashes with today's", (w) => w],
  ["has no record to be compared with", (w) => rmSync(w.path("duo/.lyscore"), { recursive: true })],
])("a house style that %s stays whole", (_, prepare) => {
  const w = edited("#'medium", "#'bold");
  const style = w.read(STYLE);
  prepare(w);
  expect(w.ok("upgrade", "duo").stdout).toContain("left as it was");
  expect(w.read(STYLE)).toBe(style);
  expect(w.list("duo/ly-score")).toContain("library/versions.scm");
});

test("an edit to the old Scheme, which is no longer run, is warned of, and upgrade takes it along", () => {
  const w = workspace(releaseOneProject("duo"));
  w.write("duo/ly-score/turns.scm", `${w.read("duo/ly-score/turns.scm")}(set! TIME-TO-TURN 3)\n`);
  expect(w.run("build", "duo", "--part", "nobody").stderr).toMatch(/warning: .*turns\.scm.*not in effect/);
  w.ok("upgrade", "duo");
  expect(w.read("duo/ly-score/library/turns.scm")).toContain("(set! TIME-TO-TURN 3)");
});

test("a folder that is no project is refused", () => {
  const { status, stderr } = workspace({ "notes/a.txt": "" }).run("upgrade", "notes");
  expect([status, stderr]).toEqual([2, expect.stringContaining("notes: this is no project")]);
});
