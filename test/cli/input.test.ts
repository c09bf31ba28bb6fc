import { existsSync, truncateSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { workspace } from "../support/cli.ts";
import { contents, DUET } from "./music.ts";

const zip = (files) => zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
const latin1 = (text: string) => Buffer.from(text, "latin1");
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

describe("a file is refused by name and cause, and nothing is written", () => {
  const entities = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join("");
  test.each([
    ["empty.xml", " \n", /empty/],
    ["short.xml", DUET.slice(0, DUET.indexOf('<measure number="2"')), /cut short.*line 1\d|line 1\d.*cut short/],
    ["short.mxl", zip({ "a.xml": DUET }).slice(0, 200), /cut short/],
    ["letter.xml", "Dear Clara,\nthe parts are in the post.\n", /not music/],
    ["noise.mid", Uint8Array.from({ length: 999 }, (_, n) => (n * n * 31) % 256), /not music/],
    ["page.musicxml", "<!DOCTYPE html><html><body>Sign in</body></html>", /web page/],
    ["scan.pdf", "%PDF-1.7\n", /PDF.*export MusicXML/],
    ["flipped.mxl", zip({ "a.xml": DUET }).map((byte, at) => (at === 150 ? byte ^ 1 : byte)), /damaged/],
    ["a.mscz", zip({ "a.mscx": "<museScore/>" }), /MuseScore.*Export/],
    ["a.sib", latin1("\x0fSIBELIUS\0\0\0"), /Sibelius.*Export > MusicXML/],
    ["a.musx", zip({ "score.dat": "x" }), /Finale.*Export/],
    ["tune.abc", "X: 1\nK: G\nGAB|", /ABC/],
    ["code.musicxml", '#(system "touch ran")\n\\relative { c }', /LilyPond code.*rename/],
    [
      "laughs.xml",
      DUET.replace("\n", `<!DOCTYPE a [<!ENTITY e0 "ha">${entities}]>`).replace("Flute", "&e12;"),
      /limit/,
    ],
  ])("%s", (name, content, cause) => {
    const here = workspace({ [name]: content });
    const { status, stdout, stderr } = here.run("convert", name, "-o", "out/a", "--to", "project");
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(new RegExp(`^error: ${name}: [^\n]*\n$`));
    expect(stderr.slice(name.length + 7)).toMatch(cause);
    expect(here.list()).toEqual([name]);
  });

  test("one that is missing, a folder, too large, or a later movement", () => {
    const here = workspace({ "a.xml": DUET, "huge.xml": DUET, "folder/x": "" });
    truncateSync(here.path("huge.xml"), 3e9);
    expect(here.run("import", "a.xml", "gone.xml", "-o", "p").stderr).toMatch(/^error: gone.xml: no such file/);
    expect(here.run("import", "folder", "-o", "p").stderr).toMatch(/^error: folder: this folder has no score.ly/);
    expect(here.run("import", "huge.xml", "-o", "p").stderr).toMatch(/^error: huge.xml: over the limit/);
    expect(existsSync(here.path("p"))).toBe(false);
  });
});

test("every saved form and name of a score gives the same project", () => {
  const forms = {
    "bom.xml": `\ufeff${DUET}`,
    "little.xml": utf16(DUET),
    "big.xml": utf16(DUET).swap16(),
    "latin.xml": latin1(DUET),
    "crlf.xml": `\r\n\r\n${DUET.replaceAll("\n", "\r\n")}`,
    "bare.xml": DUET.replace(/.*\n/, "").replace("É", "&#201;"),
    "plain.mxl": DUET,
    "zipped.MUSICXML": zip({ "__MACOSX/._a.xml": "x", "folder/a.xml": DUET }),
    "wrong.mid": DUET,
    "no extension": DUET,
    "-Für Elise $(x) 'ré'.XML": DUET,
  };
  const here = workspace({
    "clean.xml": DUET,
    ...Object.fromEntries(Object.entries(forms).map(([n, c]) => [`in/${n}`, c])),
  });
  here.ok("import", "clean.xml", "-o", "clean");
  const { files } = JSON.parse(here.ok("convert", "in", "-o", "out", "--to", "project", "--json", "-j", "1").stdout);
  expect(files).toHaveLength(Object.keys(forms).length);
  for (const { output } of files) expect(contents(here, output)).toEqual(contents(here, "clean"));
});

test("paths may begin with a dash", () => {
  const here = workspace({ "-draft.xml": DUET });
  here.ok("import", "-draft.xml", "-o", "-p é");
  expect(here.list("-p é")).toContain("score.ly");
});

test("a LilyPond file is read whatever its saved form or name", () => {
  const music = '\\header { title = "Étude" }\n\\relative { c\'4 d e f }\n';
  const here = workspace({
    "clean.ly": music,
    "-wide é.TXT": utf16(music.replaceAll("\n", "\r\n")),
    "old.LY": latin1(music),
  });
  const [clean, ...others] = here
    .list()
    .sort((a) => (a === "clean.ly" ? -1 : 1))
    .map((name, index) => {
      here.ok("convert", name, "-o", `${index}.musicxml`);
      return here.read(`${index}.musicxml`);
    });
  expect(clean).toContain("Étude");
  expect(others).toEqual([clean, clean]);
});

describe("a JSON file", () => {
  const inspect = (flag: string, json) =>
    workspace({ "a.xml": DUET, "f.json": json }).run("inspect", "a.xml", flag, "f.json", "--json");
  const row = { key: "shawm-alto-x", names: { en: "Shawm" } };

  test.each([
    ["--mapping", { prats: {} }, 'at prats: unknown field; the nearest is "parts"'],
    ["--mapping", { parts: { "Flute 1": "picolo" } }, /at parts\["Flute 1"\]: .*nearest is "piccolo"/],
    [
      "--mapping",
      { midi: { tracks: { Solo: { shortest: 15 } } } },
      "at midi.tracks.Solo.shortest: 15 is not allowed; the nearest is 16",
    ],
    [
      "--instruments",
      { instruments: [{ ...row, family: "wodwind" }] },
      'at instruments[0].family: "wodwind" is not allowed; the nearest is "woodwind"',
    ],
    [
      "--instruments",
      { instruments: [{ ...row, program: 200, clf: "alto" }] },
      /program: .*nearest is 127.*\n.*clf: .*"clef"/,
    ],
    ["--instruments", { instruments: [{ key: "shawm" }] }, "at instruments[0].names: this is missing"],
    ["--mapping", '{\n"parts": {\n"Flute": "oboe",\n}}', "not valid JSON at line 4"],
    ["--mapping", '{\n"parts": {', "cut short at line 2"],
    ["--mapping", '{\n"parts": {},\n"midi": NaN,\n"format": 1}', "not valid JSON at line 3: Unexpected token 'N'"],
    ["--mapping", Buffer.concat([Buffer.from('{"parts": {"Flûte à bec'), Buffer.of(0xe9, 0x22)]), "damaged character"],
    ["--mapping", "", "empty"],
  ])("given to %s as %j has its mistake named", (flag, json, message) => {
    const { status, stderr } = inspect(flag, json);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: f.json: /)]);
    expect(stderr).toMatch(message);
  });

  test("may be saved as UTF-16, with padded values and the name of its schema", () => {
    const { stdout } = inspect("--mapping", utf16('\r\n{"$schema": "x", "parts": {"Flute ": " piccolo "}}'));
    expect(JSON.parse(stdout).parts[0].instrument).toBe("piccolo");
  });
});
