import { parseMapFlags } from "../../src/cli/read-options.ts";
import { matchParts } from "../../src/instruments/match.ts";
import { defaultRegistry } from "../../src/instruments/registry.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { NAMES } from "./names.ts";

const match = (clues, options = {}) => matchParts([{ name: "", ...clues }], options)[0];
const keyOf = (clues) => match(clues).instrument.key;
const keysOf = (...names) =>
  matchParts(
    names.map((name) => ({ name })),
    {},
  ).map(({ instrument }) => instrument.key);
const down = (steps, semitones) => ({ steps: -steps, semitones: -semitones });

test("names find their instruments", () => {
  const wrong = Object.entries(NAMES).flatMap(([key, names]) =>
    names.split("|").flatMap((name) => (keyOf({ name }) === key ? [] : `${name}: ${keyOf({ name })}, not ${key}`)),
  );
  expect(wrong).toEqual([]);
});

test("each instrument is found by each of its names, when its sound is given", () => {
  const wrong = defaultRegistry.instruments.flatMap(({ key, names, sound, staff, clef, program }) => {
    const clues = { sound, clef, program, unpitched: staff === "drum" || staff === "one-line" };
    const telling = Object.values(names).filter((name) => !["Instrument", "Clavier"].includes(name));
    const missed = telling.filter((name) => match({ ...clues, name }).instrument.base !== key);
    return missed.map((name) => `${name}: ${keyOf({ ...clues, name })}, not ${key}`);
  });
  expect(wrong).toEqual([]);
});

test.each([
  ["voice by its lyrics", { name: "Bass", lyrics: true }, "bass"],
  ["double bass by its sound", { name: "Bass", sound: "strings.contrabass" }, "contrabass"],
  [
    "organ by its pedal staff",
    { name: "a 2 Clav. e Pedale", instrumentName: "Organ", program: 19, staves: 3 },
    "organ",
  ],
  ["the basses of an orchestra", { name: "Bassi", program: 6, lyrics: false }, "contrabass"],
  ["the basses of a choir", { name: "Bassi", lyrics: true }, "bass"],
  ["double bass by its octave", { name: "Basso", transposition: down(7, 12), lyrics: false }, "contrabass"],
  ["guitar by its program", { name: "Bass", program: 33, lyrics: false }, "bass-guitar"],
  ["double bass by its group", { name: "Bass", group: "Strings" }, "contrabass"],
  ["trombone by its group", { name: "Bass", group: "Trombones" }, "bass-trombone"],
  ["viola by its clef", { name: "Altos", clef: CLEFS.alto, lyrics: false }, "viola"],
  ["horn under its group's name", { name: "3\n4", group: "Corni in D" }, "horn-in-d"],
  ["saxophone by its transposition", { name: "Sax", transposition: down(8, 14) }, "tenor-saxophone"],
  ["Latin timbales by their notes", { name: "Timbales", unpitched: true }, "timbales"],
  ["piccolo in spite of a flute's sound", { name: "Piccolo", sound: "wind.flutes.flute", program: 73 }, "piccolo"],
  ["oboe in spite of a piano's", { name: "Ob.", instrumentName: "Piano", sound: "keyboard.piano", program: 0 }, "oboe"],
  ["sound alone", { name: "MusicXML Part", sound: "brass.natural-horn" }, "horn"],
  ["crook in the sound id", { sound: "brass.trumpet.d" }, "trumpet-in-d"],
  ["program alone", { name: "Track 3", program: 70 }, "bassoon"],
  ["program under a name that is no instrument's", { name: "Melody", program: 73 }, "flute"],
  ["program under a track's number in Swedish", { name: "Spår 1", program: 73 }, "flute"],
  ["program under a channel's number", { name: "MIDI Ch. 1", program: 73 }, "flute"],
  ["program under a task that looks like a choir", { name: "Chord", program: 24 }, "guitar"],
  ["program under a letter that is no crook", { name: "H", program: 60 }, "horn"],
  ["strings by their range", { program: 48, range: [36, 60] }, "cello"],
  ["high strings", { program: 48, range: [55, 88] }, "violin"],
  ["choir by its range", { program: 52, range: [55, 74] }, "alto"],
  ["two nameless staves", { staves: 2 }, "piano"],
  ["a role with lyrics", { name: "Der kleine Bär", lyrics: true, program: 0 }, "voice"],
  ["nameless drums", { unpitched: true, program: 0 }, "percussion"],
  ["nothing at all", { name: "Part 1" }, "instrument"],
])("evidence decides: %s", (_, clues, key) => expect(keyOf(clues)).toBe(key));

test("neighbours decide between a name's meanings", () => {
  expect(keysOf("Violons", "Altos", "Violoncelles", "Basses")).toEqual(["violin", "viola", "cello", "contrabass"]);
  expect(keysOf("S", "A", "T", "B")).toEqual(["soprano", "alto", "tenor", "bass"]);
  expect(keysOf("Guitar", "Piano", "Bass", "Drums")[2]).toBe("bass-guitar");
  expect(keysOf("Trombone", "Baritone", "Tuba")[1]).toMatch(/baritone-horn|euphonium/);
});

test("each General MIDI program gives an instrument with that program", () => {
  const programs = [...Array(128).keys()];
  expect(programs.map((program) => match({ program }).instrument.program)).toEqual(programs);
});

test.each([
  ["Flute 2", [2]],
  ["Corni III. IV.", [3, 4]],
  ["Trombones 1-3", [1, 2, 3]],
  ["Horn 1 & 3", [1, 3]],
  ["2nd Violins", [2]],
  ["2. Flöte", [2]],
  ["Violino secondo", [2]],
  ["Flute 1, Piccolo 2", [1]],
  ["Violin 1 div(2)", [1]],
  ["03 Oboe", []],
  ["2 Clarinets in A", [], 2],
  ["Zwei Oboen", [], 2],
  ["Fagotti a 2", [], 2],
  ["Track 3 - Flute 2", [2]],
  ["MIDI 10", []],
  ["4 Hörner in F", [], 4],
])("%s numbers its players", (name, numbers, ...[count]) => {
  const reading = match({ name }).name;
  expect([reading.numbers, reading.count]).toEqual([numbers, count]);
});

test("a match says why", () => {
  const { reasons } = match({ name: "Bass", sound: "voice.bass", lyrics: true });
  expect(reasons).toEqual(['the name "Bass"', "the sound id voice.bass", "its lyrics"]);
});

test.each([
  ["Nyckelharpa 2", "nyckelharpa"],
  ["../Zörgle #(x)", "zorgle-x"],
  ["constructor", "constructor"],
  ["NUL", "nul-part"],
  ["笙", "unknown"],
])("the unknown %s gets a safe key", (name, key) => {
  expect(match({ name, program: 0 })).toMatchObject({ known: false, instrument: { key } });
});

test("a map overrules all evidence, by name or by place, and leaves a bare base its named crook", () => {
  const map = parseMapFlags(["horn  IN d=trumpet", "#2=viola", "a=b=horn-in-g"], defaultRegistry);
  const parts = [{ name: "Horn in D" }, { name: "Violin", sound: "strings.violin" }, { name: "a=b" }];
  expect(matchParts(parts, { map }).map(({ instrument }) => instrument.key)).toEqual([
    "trumpet-in-d",
    "viola",
    "horn-in-g",
  ]);
});

test.each([
  ["X=clarnet-in-a", '"clarinet-in-a"'],
  ["X=Basso", "may mean"],
  ["X=Zzyzx", "no instrument's id or name"],
  ["X", 'has no "="'],
])("--map %s is refused with advice", (flag, advice) => {
  expect(() => parseMapFlags([flag], defaultRegistry)).toThrow(advice);
});

test.each([
  ["Alto Flute", "alto-flute"],
  ["violoncello", "cello"],
  ["French Horn", "horn"],
  ["Corno in Es", "horn-in-e-flat"],
  ["Clarinet in B♭", "clarinet-in-b-flat"],
  ["Klarinette in B", "clarinet-in-b-flat"],
  ["Euphonium", "euphonium"],
  ["euphonium in treble clef", "euphonium-treble"],
  ["HORN-IN-D", "horn-in-d"],
])("--map takes %s for %s", (text, key) => {
  expect(parseMapFlags([`X=${text}`], defaultRegistry).get("X")).toBe(key);
});

test("a letter with a number labels a player, and names no crook", () => {
  const [match] = matchParts([{ name: "Horn 1", abbreviation: "H1" }], {});
  expect(match.crookNamed).toBe(false);
});
