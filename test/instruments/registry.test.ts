import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { ensembleSchema } from "../../src/arrange/ensemble/schema.ts";
import { DRUMS, drumOf } from "../../src/instruments/drums.ts";
import { mappingSchema } from "../../src/instruments/mapping.ts";
import { matchParts } from "../../src/instruments/match.ts";
import { defaultRegistry as registry } from "../../src/instruments/registry.ts";
import { instrumentsSchema } from "../../src/instruments/schema.ts";
import { clefName } from "../../src/model/clef.ts";
import { between, MIDDLE_C, pitchAt } from "../../src/model/pitch.ts";
import { workspace } from "../support/cli.ts";

test("the data files are valid, and give each of over 150 instruments one row in four languages", () => {
  const files = readdirSync("src/instruments/data").map((name) => readFileSync(`src/instruments/data/${name}`, "utf8"));
  const rows = files.flatMap((text) => instrumentsSchema.parse(JSON.parse(text)).instruments);
  expect(rows.length).toBeGreaterThan(150);
  expect(registry.instruments).toHaveLength(rows.length);
  const counts = rows.flatMap((row) => [row.names, row.abbreviations].map((names) => Object.keys(names).length));
  expect(new Set(counts)).toEqual(new Set([4]));
  expect(registry.instruments.filter(({ range }) => range[0] >= range[1])).toEqual([]);
});

test("the Scheme form of the registry is current", () => {
  const fresh = execFileSync(process.execPath, ["scripts/instrument-data.mjs", "--print"], { encoding: "utf8" });
  expect(readFileSync("ly/library/instrument-data.scm", "utf8")).toBe(fresh);
});

test.each([
  ["piccolo", 12, "treble"],
  ["trumpet-in-c", 0, "treble"],
  ["viola", 0, "alto"],
  ["contrabassoon", -12, "bass"],
  ["clarinet-in-b-flat", -2, "treble"],
  ["clarinet-in-e-flat", 3, "treble"],
  ["english-horn", -7, "treble"],
  ["horn", -7, "treble"],
  ["horn-in-c", -12, "treble"],
  ["horn-in-b-flat-basso", -14, "treble"],
  ["trumpet-in-f-sharp", 6, "treble"],
  ["tenor-saxophone", -14, "treble"],
  ["bass-clarinet", -14, "bass"],
  ["baritone-saxophone", -21, "bass"],
  ["contrabass-alto", 0, "bass"],
])("%s sounds %i semitones from its notes", (key, semitones, clef) => {
  const instrument = registry.find(key);
  expect([instrument.transposition.semitones, clefName(instrument.clef)]).toEqual([semitones, clef]);
});

test("every transposition has a key that gives it back, on known and unknown instruments", () => {
  for (const base of ["horn", "clarinet", "piccolo", "alto", "bass-clarinet", "zorgle"]) {
    for (let steps = -22; steps <= 22; steps++) {
      for (const alter of [-2, -1, 0, 1, 2]) {
        const interval = between(MIDDLE_C, pitchAt(steps, alter));
        expect(registry.get(registry.keyFor(base, interval))).toMatchObject({ base, transposition: interval });
      }
    }
  }
});

test("a user's rows are matched, ordered, and may replace ours", () => {
  const rows = [
    { key: "tarogato", names: { en: "Tárogató" }, sounds: "Bb3", family: "woodwind", after: "clarinet" },
    { key: "oboe", names: { en: "Baroque Oboe" } },
  ];
  const extended = registry.extend(rows);
  const keys = extended.instruments.map(({ key }) => key);
  expect(keys[keys.indexOf("clarinet") + 1]).toBe("tarogato");
  expect(keys[keys.indexOf("oboe") + 1]).toBe("oboe-d-amore");
  expect(extended.find("oboe").names.de).toBe("Baroque Oboe");
  expect(matchParts([{ name: "Tarogatos in A" }], { registry: extended })[0].instrument.key).toBe("tarogato-in-a");
});

test("a user's row may claim a program, and must follow a key that exists", () => {
  const row = { key: "hardanger", names: { en: "Hardanger" }, program: 40, generalMidi: true, family: "strings" };
  expect(matchParts([{ name: "", program: 40 }], { registry: registry.extend([row]) })[0].instrument.key).toBe(
    "hardanger",
  );
  expect(() => registry.extend([{ ...row, after: "violn" }])).toThrow("the nearest is");
});

test("the manual's examples are valid", () => {
  const examples = [...readFileSync("docs/instruments.md", "utf8").matchAll(/```json\n(.*?)```/gs)];
  const schemas = [mappingSchema, instrumentsSchema, ensembleSchema];
  expect(examples.map(([, text], index) => schemas[index].safeParse(JSON.parse(text)).success)).toEqual([
    true,
    true,
    true,
  ]);
});

test("no two drums look alike", () => {
  expect(new Set(DRUMS.map(({ position, head }) => `${position} ${head}`)).size).toBe(DRUMS.length);
  expect([35, 38, 42, 81].map((key) => drumOf(key).name)).toEqual([
    "Acoustic Bass Drum",
    "Acoustic Snare",
    "Closed Hi-Hat",
    "Open Triangle",
  ]);
});

test("the instruments command lists, searches, and reads a user's file", () => {
  const w = workspace({
    "more.json": JSON.stringify({ instruments: [{ key: "zink-horn", names: { en: "Zink Horn" } }] }),
  });
  const found = (...args) =>
    JSON.parse(w.run("instruments", "--json", ...args).stdout).instruments.map(({ key }) => key);
  expect(found()).toHaveLength(registry.instruments.length);
  expect(found("posaune")).toEqual(expect.arrayContaining(["trombone", "bass-trombone"]));
  expect(found("zink", "--instruments", "more.json")).toEqual(["cornett", "zink-horn"]);
  expect(w.run("instruments", "Corni", "in", "Es").stdout).toMatch(/horn-in-e-flat +Horn in E♭ +brass +-9/);
});
