import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { lookForLilyPond } from "../../src/node/lilypond/find.ts";
import { findLilyPond } from "../../src/node/lilypond/run.ts";
import { workspace } from "../support/cli.ts";
import { PARTS, project } from "./project.ts";

/** A computer on which these paths hold programs that state these versions, and fail at all else. */
function computer(programs, { platform = "linux", env = () => ({}) } = {}) {
  const script = (version) => `#!/bin/sh\n[ "$1" = --version ] && echo "GNU LilyPond ${version}"\n`;
  const w = workspace(Object.fromEntries(Object.entries(programs).map(([path, version]) => [path, script(version)])));
  for (const path of Object.keys(programs)) chmodSync(w.path(path), 0o755);
  return { ...w, look: () => lookForLilyPond({ platform, env: env(w.path), home: w.path("me"), root: w.path() }) };
}

test.each([
  ["linux", "me/lilypond-2.26.0/bin/lilypond"],
  ["linux", "opt/lilypond/bin/lilypond"],
  ["linux", "me/.local/share/frescobaldi/frescobaldi/lilypond-binaries/lilypond-2.26.0/bin/lilypond"],
  ["darwin", "opt/homebrew/bin/lilypond"],
  ["darwin", "opt/local/bin/lilypond"],
  ["darwin", "Applications/lilypond-2.26.0/bin/lilypond"],
  ["darwin", "me/Library/Application Support/frescobaldi/lilypond-binaries/lilypond-2.26.0/bin/lilypond"],
  ["win32", "Program Files (x86)/lilypond-2.26.0/bin/lilypond.exe"],
  ["win32", "me/Downloads/lilypond-2.26.0-mingw-x86_64/lilypond-2.26.0/bin/lilypond.exe"],
  ["win32", "Local/frescobaldi/frescobaldi/lilypond-binaries/lilypond-2.26.0/bin/lilypond.exe"],
  ["win32", "Local/Microsoft/WinGet/Packages/LilyPond.LilyPond_x/lilypond-2.26.0/bin/lilypond.exe"],
])("on %s, LilyPond is found at %s", (platform, path) => {
  const env = (at) => ({ LOCALAPPDATA: at("Local"), "ProgramFiles(x86)": at("Program Files (x86)") });
  const host = computer({ [path]: "2.26.0" }, { platform, env });
  expect(host.look()).toEqual({ program: host.path(path), version: "2.26.0", foundBy: "search" });
});

test("LILYPOND comes first, then the PATH unless that is too old, then the newest stable version", () => {
  const programs = {
    "old/lilypond": "2.22.1",
    "path/lilypond": "2.24.4",
    "me/lilypond-2.24.1/bin/lilypond": "2.24.1",
    "me/lilypond-2.26.0/bin/lilypond": "2.26.0",
    "me/lilypond-2.27.3/bin/lilypond": "2.27.3",
  };
  const version = (env) => computer(programs, { env }).look().version;
  expect(version((at) => ({ LILYPOND: at("me/lilypond-2.27.3"), PATH: at("path") }))).toBe("2.27.3");
  expect(version((at) => ({ PATH: at("path") }))).toBe("2.24.4");
  expect(version((at) => ({ PATH: at("old") }))).toBe("2.26.0");
  expect(() => version((at) => ({ LILYPOND: at("old") }))).toThrow(
    /is LilyPond 2\.22\.1, and lyscore needs LilyPond 2\.24/,
  );
  expect(() => computer({}).look()).toThrow(/neither on the PATH nor in its usual places.*install/i);
});

test("a newer version that fails is named, and doctor says what to do", () => {
  const w = computer({ "new/lilypond": "2.28.1" });
  const { status, stdout, stderr } = w.runWith({ env: { LILYPOND: w.path("new/lilypond") } }, "doctor");
  expect([status, stdout]).toEqual([2, expect.stringMatching(/^LilyPond 2\.28\.1: .*named by[\s\S]*lilypond\.org/)]);
  expect(stderr).toMatch(/cannot engrave[\s\S]*this is LilyPond 2\.28\.1, and lyscore is tested with 2\.24 and 2\.26/);
});

describe("with lyscore, the project and the scratch folder under awkward paths", () => {
  const TOOL = 'my tools (x86)/lysc"ö"re';
  const FOLDER = `Anna's "best" (2) 50% \\ 楽譜`;
  const music = { flute: `{ c''1^"\u{10FFFD}" }`, oboe: `{ e''1^"\u{10FFFD}\u{10FFFC}" }` };
  const files = Object.entries(project("duo", "flute oboe", music, { options: PARTS }));
  const w = workspace(
    Object.fromEntries(files.map(([path, text]) => [path.replace("duo", FOLDER), text.replace('"duo"', '"Дуэт 1%d"')])),
  );
  for (const part of ["dist/cli", "ly", "package.json"]) cpSync(part, w.path(`${TOOL}/${part}`), { recursive: true });
  symlinkSync(resolve("node_modules"), w.path("node_modules"));
  mkdirSync(w.path("t (é)"));
  const run = (...args) =>
    spawnSync(process.execPath, [w.path(`${TOOL}/dist/cli/main.js`), ...args], {
      cwd: w.path(),
      encoding: "utf8",
      env: { ...process.env, TMPDIR: w.path("t (é)") },
    });

  test("doctor proves that LilyPond engraves and exports", () => {
    const { status, stdout, stderr } = run("doctor");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toContain(findLilyPond());
    expect(stdout).toMatch(/engraves a PDF[\s\S]*exports the same notes/);
  });

  test("a PDF that cannot be replaced is named, the others are written, and a missing font is one warning", () => {
    w.write(`${FOLDER}/out/Дуэт 1%d-flute.pdf/held`, "");
    const { status, stderr } = run("build", FOLDER, "--jobs", "1");
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining("Дуэт 1%d-flute.pdf cannot be replaced; if a viewer"),
    ]);
    expect(stderr.match(/^warning.*/gm)).toEqual([
      expect.stringMatching(/no installed font has \u{10FFFD} \u{10FFFC}/u),
    ]);
    const text = execFileSync("pdftotext", [w.path(`${FOLDER}/out/Дуэт 1%d-oboe.pdf`), "-"], { encoding: "utf8" });
    expect(text).toContain("Oboe");
  });

  test("the project is exported", () => {
    expect(run("export", FOLDER, "-o", "duo.musicxml").stderr).toBe("");
    expect(w.read("duo.musicxml").match(/<step>\w/g)).toEqual(["<step>C", "<step>E"]);
  });
});
