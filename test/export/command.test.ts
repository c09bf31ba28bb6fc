import { parseMidi } from "midi-file";
import { playerNamed } from "../../src/arrange/cast/player-named.ts";
import { pitchName } from "../../src/model/pitch.ts";
import { readMusicXml } from "../../src/musicxml/read/index.ts";
import { readLilyPond } from "../../src/node/lilypond/hear.ts";
import { workspace } from "../support/cli.ts";
import { PROJECT } from "./project.ts";

const ly = String.raw;
const DUO = ly`\version "2.24.0"
  << \new Staff \with { instrumentName = "Klarinette in B" } { \transposition bes d'1 }
     \new Staff \with { instrumentName = "Viola" } { \clef alto e'1 } >>`;

const here = workspace({ ...PROJECT, "-duo é.LY": DUO });
const read = (name: string) => readMusicXml(here.bytes(name), () => {});
const steps = (name: string) => [...here.read(name).matchAll(/<step>(.)/g)].map(([, step]) => step).join("");

test("a project gives a file for each movement, with a pair on one staff and no cues", () => {
  expect(here.ok("export", "old", "-o", "whole/sextet.musicxml").stderr).toBe("");
  expect(here.list("whole")).toEqual(["sextet-1.musicxml", "sextet-2.musicxml"]);
  expect(here.read("whole/sextet-1.musicxml").match(/<score-part /g)).toHaveLength(5);
  expect(here.read("whole/sextet-1.musicxml")).not.toContain("<cue");
});

test("--parts gives each player the movements in which they play, with cues", () => {
  here.ok("export", "old", "--parts", "-o", "parts");
  expect(here.list("parts").filter((name) => name.startsWith("oboe"))).toEqual([
    "oboe1-1.musicxml",
    "oboe1-2.musicxml",
    "oboe2-1.musicxml",
  ]);
  expect(here.read("parts/oboe2-1.musicxml")).toContain("<cue");
  expect(steps("parts/clarinet-1.musicxml")).toBe("ED");
});

test("--part, --movement and --tag choose one file's music", () => {
  here.ok("export", "old", "--part", "oboe2", "--movement", "1", "--tag", "score", "-o", "oboe.mxl");
  const notes = read("oboe.mxl").parts.flatMap(({ voices }) =>
    voices.flatMap(({ events }) => events.flatMap((event) => event.notes)),
  );
  expect(notes.map(({ pitch }) => pitchName(pitch))).toEqual(["E5"]);
});

test("a plain file's instruments are matched by name, and MIDI is at sounding pitch", () => {
  here.ok("export", "--parts", "--to", "mid", "-o", "duo", "--", "-duo é.LY");
  expect(here.list("duo")).toEqual(["clarinet-in-b-flat.mid", "viola.mid"]);
  const events = parseMidi(here.bytes("duo/clarinet-in-b-flat.mid")).tracks.flat();
  expect(events.find(({ type }) => type === "noteOn")).toMatchObject({ noteNumber: 60 });
});

test("staves with no names or brackets on the page get none", () => {
  here.write("bare.ly", ly`<< \new Staff { c''1 } \addlyrics { la } \new Staff { e'1 } \addlyrics { la } >>`);
  here.ok("export", "bare.ly", "-o", "bare.musicxml");
  expect(here.read("bare.musicxml")).not.toMatch(/<part-name>|<part-abbreviation|<part-group/);
});

test("a clarinet with no transposition keeps the notes of the page", () => {
  here.write("solo.ly", ly`\new Staff \with { instrumentName = "Clarinet in Bb" } { \key g \major g'2 a' }`);
  here.ok("export", "solo.ly", "-o", "solo.musicxml");
  expect(steps("solo.musicxml")).toBe("GA");
});

test("--concert writes sounding pitch", () => {
  here.ok("export", "./-duo é.LY", "--concert", "-o", "concert.musicxml");
  expect(steps("concert.musicxml")).toBe("CE");
});

test("--as writes a player, however named, for another instrument", () => {
  here.ok("export", "./-duo é.LY", "--part", "Clarinet", "--as", "Clarinet in A", "-o", "in-a.musicxml");
  expect(here.read("in-a.musicxml")).toMatch(/<chromatic>-3</);
  expect(read("in-a.musicxml").parts[0].voices[0].events[0].notes.map(({ pitch }) => pitchName(pitch))).toEqual(["C4"]);
});

describe("a player's name", () => {
  const players = [
    { id: "violinI" },
    { id: "violinII" },
    { id: "horn-in-f1", name: "Corno 1 in Fa" },
    { id: "horn-in-f2" },
  ];
  test.each([
    ["Violin I", "violinI"],
    ["violin2", "violinII"],
    ["movement-1/violinI.ly", "violinI"],
    ["Horn1", "horn-in-f1"],
    ["Horn II in F", "horn-in-f2"],
    ["corno 1", "horn-in-f1"],
  ])("%s is %s", (text, id) => expect(playerNamed(text, players)).toBe(id));

  test("that fits several lists them", () => {
    expect(() => playerNamed("violin", players)).toThrow(/violinI or violinII/);
  });
});

test.each([
  [["old", "-I", "nowhere"], /no folder nowhere/],
  [["old", "--as", "viola"], /--as needs --part/],
  [["old", "--part", "oboe3"], /no player "oboe3".*oboe1, oboe2, clarinet/],
  [["old", "--part", "oboe2", "--movement", "2"], /oboe2 does not play in movement 2/],
  [["old", "--movement", "3"], /no movement 3; the last is 2/],
  [["old/slow"], /no score\.ly/],
])("%j is refused", (args, cause) => {
  expect(here.run("export", ...args, "-o", "refused.mxl")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(cause),
  });
  expect(here.list()).not.toContain("refused.mxl");
});

test("an error in a player's file is named by file and line, though the file is in UTF-16", () => {
  const faulty = workspace({
    ...PROJECT,
    "old/slow/serpentone.ly": Buffer.from("\ufeff{ c2.\n c\\stacato }", "utf16le"),
  });
  const { status, stderr } = faulty.run("export", "old", "-o", "out.mxl");
  expect(status).toBe(2);
  expect(stderr).toMatch(/^old.slow.serpentone\.ly:2:\d+: .*stacato/m);
  expect(faulty.list().filter((name) => name.startsWith("out"))).toEqual([]);
});

test("every saved form of a file, and of what it includes, gives the same score", async () => {
  const main = ly`\include "sub/title.ily" { c'1^"très" }`;
  const title = ly`\header { title = "Étude" }`;
  const forms = {
    plain: (text) => Buffer.from(text),
    marked: (text) => Buffer.from(`\ufeff${text}\r\n`),
    latin: (text) => Buffer.from(text, "latin1"),
    little: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    big: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  };
  for (const [name, save] of Object.entries(forms)) {
    here.write(`${name}/a.ly`, save(main));
    here.write(`${name}/sub/title.ily`, save(title));
  }
  const paths = Object.keys(forms).map((name) => here.path(`${name}/a.ly`));
  const [plain, ...others] = await readLilyPond(paths, {}, ({ message }) => expect(message).toBeUndefined());
  expect(plain).toMatchObject([{ header: { title: "Étude" }, parts: [{ directions: [{ text: "très" }] }] }]);
  expect(others).toEqual(others.map(() => plain));
});

test.each([
  ["no music", ly`\markup "only words"`, /no music/],
  ["a mistake in Scheme", "{ c1 }\n#(car 1)", /bad\.ly:2:.*Scheme error/],
  ["a mistake in Scheme among its notes", "\\layout { } { c1 #(missing-notes) }", /missing-notes/],
  ["a fatal error", '#(ly:error "given up")', /given up/],
])("a file with %s is refused", async (_, text, cause) => {
  here.write("bad.ly", text);
  await expect(readLilyPond([here.path("bad.ly")], {}, () => {})).rejects.toThrow(cause);
});
