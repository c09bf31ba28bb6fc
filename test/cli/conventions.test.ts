import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { COMMANDS } from "../../src/cli/commands/index.ts";
import { importReportSchema, inspectReportSchema } from "../../src/cli/reports.ts";
import { warningLines } from "../../src/cli/warnings.ts";
import { BIN, workspace } from "../support/cli.ts";
import { contents, DUET, musicXml } from "./music.ts";

const ODD = musicXml({ Flute: "C5", Zzyzx: "C5" });

test("every command has help with an example, and the version", () => {
  const here = workspace();
  for (const command of COMMANDS) {
    expect(here.ok(command.name(), "--help").stdout).toMatch(
      new RegExp(`--quiet[^]*Examples:\n  lyscore ${command.name()}`),
    );
  }
  expect(here.ok("import", "--version").stdout).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
});

test.each([
  [[], /Usage/],
  [["improt"], /Did you mean import/],
  [["import", "a.xml"], /--output/],
  [["import", "a.xml", "-o", "p", "--cuse"], /Did you mean --cues/],
  [["import", "a.xml", "-o", "p", "--map", "Flute=fluute"], /nearest is "flute"/],
  [["import", "a.xml", "-o", "p", "--language", "klingon"], /choose one of nederlands/],
  [["import", "a.xml", "-o", "a.xml"], /a file stands where/],
  [["import", "a.xml", "-o", ""], /empty/],
  [["convert", "a.xml", "-o", "a.pdf"], /\.musicxml.*--to/],
  [["convert", ".", "-o", "out"], /needs --to/],
  [["new", "-o", "p"], /--ensemble/],
  [["new", "--ensemble", "string-quartett", "-o", "p"], /did you mean string-quartet/],
])("the mistake %j gets exit 2 and advice", (words, advice) => {
  const here = workspace({ "a.xml": DUET });
  expect(here.run(...words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(advice) });
  expect(here.list()).toEqual(["a.xml"]);
});

test("a stack trace comes only with --debug", () => {
  const here = workspace({ "a.xml": "" });
  expect(here.run("inspect", "a.xml").stderr).not.toMatch(/\n\s+at /);
  expect(here.run("inspect", "a.xml", "--debug").stderr).toMatch(/\n\s+at detectFormat/);
});

test("a warning goes to standard error; --quiet hides it, and --strict writes nothing", () => {
  const here = workspace({ "a.xml": ODD });
  expect(here.run("import", "a.xml", "-o", "p", "--strict")).toMatchObject({ status: 2, stdout: "" });
  expect(existsSync(here.path("p"))).toBe(false);
  expect(here.ok("-q", "import", "a.xml", "-o", "q")).toMatchObject({ stdout: "", stderr: "" });
  expect(here.ok("import", "a.xml", "-fqo", "q")).toMatchObject({ stdout: "", stderr: "" });
  const { stdout, stderr } = here.ok("import", "a.xml", "-o", "p", "--json");
  expect(stderr).toMatch(/^warning: a.xml: Zzyzx: /);
  expect(importReportSchema.parse(JSON.parse(stdout))).toMatchObject({
    parts: 2,
    warnings: [{ code: "unknown-instrument" }],
  });
  expect(contents(here, "p")).toEqual(contents(here, "q"));
});

test("repeats of a warning are counted", () => {
  const at = (part: string, bar: number) => ({
    code: "repaired",
    message: "a bar was filled",
    file: "a.xml",
    part,
    bar: `${bar}`,
  });
  const repeats = [at("Oboe", 3), at("Oboe", 3), at("Oboe", 7), ...[1, 2, 3, 4].map((bar) => at("Viola", bar))];
  expect(warningLines([...repeats, { code: "unsupported", message: "other" }])).toEqual([
    "a.xml: Oboe, bars 3, 7; Viola, bars 1, 2 and elsewhere: a bar was filled (7 times)",
    "other",
  ]);
});

test("a score's text and a file's name cannot drive the terminal", () => {
  const name = "\x1b[2Ja.xml";
  const here = workspace({ [name]: musicXml({ "Zz\u202eyzx": "C5" }, "A\u202eB") });
  const { stdout, stderr } = here.ok("inspect", name);
  expect(stderr).toContain("\\u001b[2Ja.xml");
  for (const control of ["\x1b", "\u202e"]) expect(stdout + stderr).not.toContain(control);
  expect(JSON.parse(here.ok("inspect", name, "--json").stdout).warnings[0].file).toBe(name);
});

test("colour and progress appear on a terminal alone, and NO_COLOR is respected", () => {
  const here = workspace({ "in/a.xml": ODD, "in/b.xml": DUET });
  const pty = "import pty, sys; pty.spawn(sys.argv[1:])";
  const words = ["convert", "in", "-o", "out", "--to", "mid", "-f", "-j", "1"];
  const onTerminal = (NO_COLOR: string) =>
    spawnSync("python3", ["-c", pty, process.execPath, BIN, ...words], {
      cwd: here.path(),
      env: { ...process.env, TERM: "xterm", NO_COLOR },
      encoding: "utf8",
    }).stdout;
  const coloured = onTerminal("");
  expect(coloured).toContain("\x1b[33mwarning");
  expect(coloured).toMatch(/█+░+ 1\/2/);
  expect(onTerminal("1")).not.toContain("\x1b[33m");
  expect(here.ok(...words).stderr).toMatch(/^warning: [^\r]*\n$/);
});

test("inspect accounts for each of the source's parts, and writes nothing", () => {
  const transpose = "</clef><transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></transpose>";
  const here = workspace({ "a.xml": musicXml({ "Bb Clarinet 2": "C5", Zzyzx: "C5" }).replace("</clef>", transpose) });
  const found = inspectReportSchema.parse(JSON.parse(here.ok("inspect", "a.xml", "--json").stdout));
  expect(found).toMatchObject({ format: "musicxml", title: "Étude", bars: 1 });
  expect(found.parts).toMatchObject([
    { name: "Bb Clarinet 2", instrument: "clarinet-in-b-flat", transposition: -2 },
    { name: "Zzyzx", known: false },
  ]);
  expect(here.ok("inspect", "a.xml", "--map", "Zzyzx=oboe").stdout).toMatch(/\nZzyzx +oboe +0 +oboe /);
  expect(here.list()).toEqual(["a.xml"]);

  here.ok("convert", "a.xml", "-o", "a.mid");
  expect(here.ok("inspect", "a.mid").stdout).toMatch(/MIDI: 2 parts.*Metre +2\/4/s);
});

test("several files are the movements of one work, which convert writes to a file each", () => {
  const here = workspace({ "a.xml": DUET, "b.xml": musicXml({ Oboe: "C5" }) });
  expect(here.ok("import", "a.xml", "b.xml", "-o", "p").stdout).toBe("Wrote 2 parts in 2 movements to p\n");
  here.ok("convert", "p", "-o", "out/work.mxl");
  expect(here.list("out")).toEqual(["work-1.mxl", "work-2.mxl"]);
});

test("new makes a project that builds, from a built-in ensemble or a description", () => {
  const players = ["flute", { group: "bracket", players: [{ instrument: "horn", count: 2 }] }];
  const here = workspace({ "trio.json": { title: "Trio", players, movements: [{ bars: 2 }] } });
  expect(here.ok("new", "--ensemble", "string-quartet", "-o", "q").stdout).toBe("Wrote 4 parts to q\n");
  here.ok("new", "trio.json", "-o", "p");
  expect(here.list("p/movement-1")).toEqual(
    ["flute.ly", "horn1.ly", "horn2.ly", "time_signature.ly"].map((name) =>
      expect.stringContaining(name.replace(/\d?\.ly/, "")),
    ),
  );
  expect(here.ok("build", "p", "--score").stderr).toBe("");
  expect(here.list("p/out")).toContain("trio.pdf");

  here.write("bad.json", { players: ["flute", { group: "bracket", players: [{ instrument: "hron" }] }] });
  expect(here.run("new", "bad.json", "-o", "x").stderr).toMatch(
    /at players\[1\].players\[0\].instrument: .*nearest is "horn"/,
  );
  here.write("bad.json", { players: [{ group: "braket", players: ["flute"] }] });
  expect(here.run("new", "bad.json", "-o", "x").stderr).toContain(
    'at players[0].group: "braket" is not allowed; the nearest is "bracket"',
  );
});
