import { execFileSync, spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { workersFor } from "../../src/node/build/capacity.ts";
import { workspace } from "../support/cli.ts";
import { MIDI, PARTS, project, SCORE } from "./project.ts";

const MUSIC = {
  flute: "{ c''1 d''1 }",
  oboe: "{ \\quickCue #'flute 1 e''1 }",
  viola: '{ c\'1 \\include "tune.ly" }',
  tune: "d'1",
};
const trio = (options = `${SCORE} ${PARTS} ${MIDI}`) => project("trio", "flute oboe viola", MUSIC, { options });

const children = [];
afterAll(() => children.map((child) => child.kill()));

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 1200) throw new Error(`never true: ${condition}`);
    await sleep(50);
  }
}

describe("one project, edited step by step", () => {
  const w = workspace(trio());
  const engraved = (...flags) =>
    JSON.parse(w.ok("build", "trio", "--json", ...flags).stdout)
      .books.filter(({ status }) => status === "engraved")
      .flatMap(({ files }) => files);

  test("the first build makes every book", () => {
    const all = ["trio.pdf", "trio.midi", "trio-flute.pdf", "trio-oboe.pdf", "trio-viola.pdf"];
    expect(engraved("--jobs", "2")).toEqual(all);
    expect(w.list("trio/out")).toEqual([".lyscore/build.json", ...all].sort());
    expect(execFileSync("pdftotext", [w.path("trio/out/trio-oboe.pdf"), "-"], { encoding: "utf8" })).toContain("Oboe");
  });

  test("a file that is saved unchanged costs nothing, and a lost output is made again", () => {
    w.write("trio/m/flute.ly", MUSIC.flute);
    rmSync(w.path("trio/out/trio.midi"));
    expect(engraved()).toEqual(["trio.midi"]);
  });

  test("--force engraves a book again, to the same bytes", () => {
    const before = hash("sha1", w.bytes("trio/out/trio-flute.pdf"));
    expect(engraved("--force", "--part", "flute")).toEqual(["trio-flute.pdf"]);
    expect(hash("sha1", w.bytes("trio/out/trio-flute.pdf"))).toBe(before);
  });

  test("an edit engraves the books that show it, a cue's reader among them", () => {
    w.write("trio/m/flute.ly", "{ g''1 d''1 }");
    expect(engraved()).toEqual(["trio.pdf", "trio.midi", "trio-flute.pdf", "trio-oboe.pdf"]);
  });

  test("included files and new companions count too", () => {
    w.write("trio/m/tune.ly", "e'1");
    w.write("trio/m/flute-chords.ly", "\\chordmode { c1 }");
    expect(engraved("--part", "viola", "--part", "oboe", "--part", "flute")).toEqual([
      "trio-flute.pdf",
      "trio-viola.pdf",
    ]);
  });

  test("an error is shown once, by file and line, and the last good files stay", () => {
    const contents = () => w.list("trio/out").map((name) => hash("sha1", w.bytes(`trio/out/${name}`)));
    const before = contents();
    w.write("trio/m/viola.ly", "{ c'1\n  \\oops }");
    const { status, stderr } = w.run("build", "trio", "--jobs", "1");
    expect(status).toBe(2);
    expect(stderr.match(/trio\/m\/viola\.ly:2:3: unknown (escaped string|command)/g)).toHaveLength(1);
    expect(contents()).toEqual(before);
  });

  test("a warning stays until it is mended, and --strict minds it", () => {
    w.write("trio/m/viola.ly", "{ c'2 | c'2 }");
    expect(w.ok("build", "trio", "--part", "viola").stderr).toMatch(
      /warning: trio\/m\/viola\.ly:1:7: bar ?check failed/,
    );
    expect(w.run("build", "trio", "--part", "viola", "--strict").status).toBe(2);
  });
});

test("--score and --part reach books that the project does not ask for, in any format and folder", () => {
  const w = workspace(trio(""));
  w.ok("build", "trio", "--score", "--format", "svg", "-o", "pages é");
  const { status, stderr } = w.run(
    "build",
    "trio/score.ly",
    "--part",
    "oboe",
    "--part",
    "flut",
    "--format",
    "png",
    "-o",
    "pages é",
  );
  expect(w.list("pages é")).toEqual([".lyscore/build.json", "trio-oboe.png", "trio.svg"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('no player "flut"; did you mean flute?')]);
});

test("a plain file's books are built, wherever it lies", () => {
  const w = workspace({ "my é/-tune.ly": '\\version "2.24.0"\n\\book { \\bookOutputSuffix "a" { c\'1 } }\n{ d\'1 }' });
  w.ok("build", "my é/-tune.ly");
  expect(w.list("my é")).toEqual(["-tune.ly", "out/-tune-a.pdf", "out/-tune.pdf", "out/.lyscore/build.json"]);
});

test("an older file is converted on a copy, -I is searched, and a warning names the user's own line", () => {
  const w = workspace({
    "old.ly": '\\version "2.12.0"\n\\include "tune.ily"\n{ \\tune \\partcombine { e\'1 } { c\'1 } }',
    "shared/tune.ily": "\ntune = { c'2 | c'2 }",
  });
  expect(w.ok("build", "old.ly", "-I", "shared", "--format", "svg").stderr).toMatch(
    /shared\/tune\.ily:2:\d+: bar ?check/,
  );
  expect(w.list("out")).toContain("old.svg");
});

test("a file with the name of one of the library's is not mistaken for it", () => {
  const w = workspace({ "stdlib.ly": '\\version "2.24.0" { c1 }' });
  w.ok("build", "stdlib.ly", "--format", "svg");
  expect(w.list("out")).toContain("stdlib.svg");
});

test("a project saved as UTF-16 or Latin-1 is read as such", () => {
  const w = workspace(trio(PARTS));
  w.write("trio/score.ly", Buffer.from(`\ufeff${w.read("trio/score.ly")}`, "utf16le"));
  w.write("trio/m/flute.ly", Buffer.from(`{ c''1^"très doux" }`, "latin1"));
  w.ok("build", "trio", "--part", "flute");
  const text = execFileSync("pdftotext", [w.path("trio/out/trio-flute.pdf"), "-"], { encoding: "utf8" });
  expect(text).toContain("très doux");
});

test("a missing LilyPond is answered with the command that installs it", () => {
  const { status, stderr } = workspace(trio()).runWith({ env: { LILYPOND: "nowhere" } }, "build", "trio");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/install.* lilypond/i)]);
});

test("a book that brings LilyPond down does not take the others with it", () => {
  const w = workspace(trio(PARTS));
  w.write("trio/m/viola.ly", `{ c'1 } #(kill (getpid) SIGKILL) % ${"the heaviest ".repeat(9)}`);
  const { status, stderr } = w.run("build", "trio", "--jobs", "1");
  expect([status, stderr]).toEqual([2, expect.stringContaining("trio-viola: LilyPond was stopped by SIGKILL")]);
  expect(w.list("trio/out")).toEqual([".lyscore/build.json", "trio-flute.pdf", "trio-oboe.pdf"]);
});

test("--watch builds again after an edit, and Ctrl-C leaves the old files and no process", async () => {
  const w = workspace(trio());
  const child = w.start("build", "trio", "--part", "flute", "--watch");
  children.push(child);
  await until(() => readdirSync(w.path("trio")).includes("out") && w.list("trio/out").includes("trio-flute.pdf"));
  const before = w.bytes("trio/out/trio-flute.pdf");
  w.write("trio/m/flute.ly", '#(with-output-to-file "pid" (lambda () (display (getpid)))) #(sleep 100)');
  await until(() => w.list("trio").includes("pid") && w.read("trio/pid"));
  child.kill("SIGINT");
  await once(child, "exit");
  const state = () => spawnSync("ps", ["-o", "stat=", "-p", w.read("trio/pid")], { encoding: "utf8" }).stdout;
  await until(() => !/^[^Z]/.test(state()));
  expect(w.bytes("trio/out/trio-flute.pdf")).toEqual(before);
});

test("no more processes run than there are books, jobs and memory for", () => {
  const GB = 2 ** 30;
  expect(workersFor([9e5, 100, 100, 100], 64 * GB, 3)).toBe(3);
  expect(workersFor([100], 64 * GB, 8)).toBe(1);
  expect(workersFor([9e5, 9e5], 1 * GB, 8)).toBe(1);
  expect(workersFor([100, 100, 100, 100], 0.6 * GB, 8)).toBe(2);
});
