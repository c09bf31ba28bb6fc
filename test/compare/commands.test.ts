import { execFileSync } from "node:child_process";
import { diffSchema, roundtripSchema } from "../../src/compare/schema.ts";
import { workspace } from "../support/cli.ts";
import { direction, musicXml } from "./files.ts";

const DUET = { Flute: "C5 D5 E5 F#5 | G5 r r r", Oboe: "E4 r G4 r | B4 r r r" };
const UNSUPPORTED = direction('<image source="seal.png" type="image/png"/>');

const here = workspace({
  "a.xml": musicXml(DUET),
  "same.xml": musicXml(DUET, { divisions: 24, voice: 3 }),
  "b.xml": musicXml({ ...DUET, Flute: "C5 D5 E5 F5 | G5 r r r" }),
  "library/good.xml": musicXml(DUET),
  "library/more/a <lossy> & odd.xml": musicXml({ Violin: "C5 r r r" }, { extra: UNSUPPORTED }),
  "library/torn.xml": musicXml(DUET).slice(0, 400),
});
const CHANGE = "Flute, bar 1, beat 4: F♯5 became F5";

describe("diff", () => {
  test("exits 0 for another encoding, 1 for other music and 2 for what it cannot read", () => {
    expect(here.run("diff", "a.xml", "same.xml")).toMatchObject({
      status: 0,
      stdout: "8 notes in 2 parts, all identical\n",
    });
    expect(here.run("diff", "a.xml", "b.xml")).toMatchObject({
      status: 1,
      stdout: `${CHANGE}\n8 notes in 2 parts, 1 difference (notes 1)\n`,
    });
    expect(here.run("diff", "a.xml", "library/torn.xml")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("torn.xml"),
    });
  });

  test("takes categories, and says that it did", () => {
    expect(here.run("diff", "a.xml", "b.xml", "--only", "rhythm,ties")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Compared only rhythm, ties."),
    });
    expect(here.run("diff", "a.xml", "b.xml", "--ignore", "colour")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("choose from notes"),
    });
  });

  test("prints JSON as its schema says", () => {
    const printed = JSON.parse(here.run("diff", "a.xml", "b.xml", "--json").stdout);
    expect(diffSchema.parse(printed)).toEqual(printed);
    expect(printed.findings).toMatchObject([{ category: "notes", part: "Flute", bar: "1", beat: 4, text: CHANGE }]);
  });

  test("says how little it compares against MIDI", () => {
    here.ok("convert", "b.xml", "-o", "b.mid");
    const { status, stdout } = here.run("diff", "a.xml", "b.mid");
    expect([status, ...stdout.split("\n", 2)]).toEqual([1, CHANGE, expect.stringContaining("only what MIDI can hold")]);
  });

  test("sees an edit to a project, and a movement that the other lacks", () => {
    const { stdout } = here.ok("import", "a.xml", "a.xml", "-o", "work", "--verify");
    expect(stdout).toContain("16 notes in 2 parts, all identical");
    here.write("work/movement-2/flute.ly", here.read("work/movement-2/flute.ly").replace("fis", "f"));
    expect(here.run("diff", "a.xml", "work", "--movement", "2", "-q")).toMatchObject({
      status: 1,
      stdout: `${CHANGE}\n`,
    });
    expect(here.run("diff", "a.xml", "work", "-q").stdout).toBe("movement 2: the movement was added\n");
  });
});

describe("roundtrip", () => {
  test.each(["project", "musicxml", "midi"])("via %s", (via) => {
    const { stdout } = here.ok("roundtrip", "a.xml", "--via", via);
    expect(stdout).toMatch(/^file +result +size +notes +rhythm\na\.xml +identical +8 notes +0 +0\n/m);
  });

  test("a folder: what the reader dropped is lost, and a bad file stops no other", () => {
    const { status, stdout, stderr } = here.run(
      "roundtrip",
      "library",
      "--via",
      "musicxml",
      "--json",
      "--junit",
      "junit.xml",
    );
    const report = roundtripSchema.parse(JSON.parse(stdout));
    expect({ status, stderr, ...report }).toMatchObject({
      status: 2,
      identical: 1,
      different: 1,
      failed: 1,
      stderr: expect.stringContaining("torn.xml"),
    });
    expect(report.files[2].diff.findings).toMatchObject([
      { category: "unsupported", change: "lost", part: "Violin", bar: "1" },
    ]);
    const query = (path) =>
      execFileSync("xmllint", ["--xpath", `string(${path})`, here.path("junit.xml")], { encoding: "utf8" }).trim();
    expect(["//testsuite/@tests", "//testcase[failure]/@name", "//testcase[error]/@name"].map(query)).toEqual([
      "3",
      report.files[2].file,
      report.files[1].file,
    ]);
  });

  test("a loss is exit 1, for --verify too", () => {
    const lossy = "library/more/a <lossy> & odd.xml";
    const found = { status: 1, stdout: expect.stringContaining("Violin, bar 1: lost: ") };
    expect(here.run("roundtrip", lossy, "--via", "musicxml")).toMatchObject(found);
    expect(here.run("import", lossy, "-o", "lossy", "--verify")).toMatchObject(found);
  });
});
