// The composer's notation, as it reaches the model.
import { mendBeams } from "../../src/model/beams.ts";
import { chordSuffix } from "../../src/model/chord-names.ts";
import { heardNotes } from "../../src/model/harmonics.ts";
import { midiKey, pitchName } from "../../src/model/pitch.ts";
import {
  attributes,
  backup,
  direction,
  document,
  forward,
  key,
  notations,
  note,
  notes,
  read,
  readBars,
  slur,
  tie,
  time,
  voice,
} from "./xml.ts";

const WHOLE = note("C4", 48);
const REST = note("r", 48);
const style = (content: string, more = "") => attributes(`<measure-style ${more}>${content}</measure-style>`);
const technical = (content: string) => notations(`<technical>${content}</technical>`);

describe("beams", () => {
  const PLACES = { b: "begin", c: "continue", e: "end" };
  const beams = (levels: string) =>
    [...levels]
      .map((place, index) => (PLACES[place] ? `<beam number="${index + 1}">${PLACES[place]}</beam>` : ""))
      .join("");
  const run = (pattern: string, duration = 6) =>
    pattern
      .split(" ")
      .map((levels) => note(levels === "r" ? "r" : "C5", duration, beams(levels)))
      .join("");
  const places = (events) => events.map(({ beam }) => beam?.[0] ?? "-").join("");

  test.each([
    ["follow the file, with flags between", "b c e - b e - r", "bcefbef-"],
    ["pass over a rest", "b r e r", "bce-"],
    ["end without an end", "b c b c", "bebe"],
    ["need no continue", "b - - e", "bcce"],
    ["of one note are flags", "e b b e", "ffbe"],
    ["are left open by a file that has none", "- - - -", "----"],
  ])("%s", (_, pattern, expected) => {
    expect(places(readBars(run(pattern)).events)).toBe(expected);
  });

  test("cross a bar line, and leave grace notes to themselves", () => {
    const grace = note("D5", 0, "<grace/><type>eighth</type>");
    expect(places(readBars(run("- - - - - - - b"), grace + run("e")).events)).toBe("fffffffbfe");
  });

  test("break below the first, only where the file gives the second", () => {
    const breaks = (pattern) => readBars(run(pattern, 3)).events.map(({ beamsAfter }) => beamsAfter ?? 0);
    expect(breaks("bb ce cb ee")).toEqual([0, 1, 0, 0]);
    expect(breaks("b c c e")).toEqual([0, 0, 0, 0]);
  });

  test("stay whole where a slur joins two voices", () => {
    const beamed = note("C5", 6, voice(2) + beams("b") + slur("start")) + note("D5", 6, voice(2) + beams("e"));
    const { part } = readBars(forward(12) + note("E5", 12, voice(1) + slur("stop")) + backup(24) + beamed);
    expect(part.voices.map(({ events }) => places(events))).toEqual(["be-"]);
  });

  test("are mended after a cut", () => {
    const { events } = readBars(run("b c e b e"));
    expect(places(mendBeams(events.slice(1, 4)))).toBe("bef");
  });
});

describe("chord symbols", () => {
  const ROOT = "<root><root-step>C</root-step></root>";
  const degree = (type, value, alter = 0, more = "") =>
    `<degree ${more}><degree-value>${value}</degree-value><degree-alter>${alter}</degree-alter><degree-type>${type}</degree-type></degree>`;
  const chords = (content: string) => readBars(content + WHOLE).part.harmonies;

  test.each([
    ["add9", "<kind>major</kind>", degree("add", 9)],
    ["add9", '<kind text="add9">major</kind>', degree("add", 9)],
    ["7♭9♯9", '<kind text="7">dominant</kind>', degree("add", 9, -1) + degree("add", 9, 1)],
    ["7(♭9)", '<kind parentheses-degrees="yes">dominant</kind>', degree("add", 9, -1)],
    ["7♭9♯9", '<kind text="7b9">dominant</kind>', degree("add", 9, -1) + degree("add", 9, 1)],
    ["9sus", '<kind text="9sus">suspended-fourth</kind>', degree("add", 7) + degree("add", 9)],
    ["2", '<kind text="2">major</kind>', degree("add", 9, 0, 'print-object="no"')],
    ["(♭5)", "<kind>major</kind>", degree("alter", 5, -1)],
    ["(4,9)", "<kind>other</kind>", degree("add", 1) + degree("add", 4) + degree("add", 9)],
    ["Δ7", '<kind use-symbols="yes">major-seventh</kind>', ""],
    ["m", '<kind text="">minor</kind>', ""],
  ])("print %s", (suffix, kind, degrees) => {
    const [chord] = chords(`<harmony>${ROOT}${kind}${degrees}</harmony>`);
    expect(chordSuffix(chord)).toBe(suffix);
    expect(chord.degrees).toHaveLength(degrees.split("</degree>").length - 1);
  });

  test("stand in rows, the alternative above", () => {
    const two = `<harmony type="alternate">${ROOT}<kind>minor</kind></harmony><harmony>${ROOT}<kind>other</kind></harmony>`;
    expect(chords(two).map(({ kind, row }) => [kind, row])).toEqual([
      ["other", undefined],
      ["minor", 1],
    ]);
  });

  test("may be numerals, whose root lies in the key signature", () => {
    const numeral = (root, kind) => `<numeral><numeral-root>${root}</numeral-root></numeral><kind>${kind}</kind>`;
    const [chord] = chords(
      `${attributes(key(-1, "<mode>minor</mode>"))}<harmony>${numeral(5, "dominant")}<inversion>1</inversion>${numeral(4, "minor")}</harmony>`,
    );
    expect([chord.numeral.text, chordSuffix(chord), chord.numeral.of, pitchName(chord.root)]).toEqual([
      "V",
      "6/5",
      "iv",
      "A",
    ]);
  });
});

describe("repeat signs and slashes", () => {
  const start = (bars: number) => style(`<measure-repeat type="start">${bars}</measure-repeat>`);
  const similes = ({ directions }) =>
    directions.map(({ at, end, period, bars }) => `${at}..${end} by ${period} ${bars}`);

  test("a sign over rests brings the notes of the bars before it", () => {
    const { part, lines, warnings } = readBars(
      WHOLE,
      note("D4", 48),
      start(2) + REST,
      "",
      style('<measure-repeat type="stop"/>') + REST,
    );
    expect(lines).toEqual(["C4:1 D4:1 C4:1 D4:1 r:1"]);
    expect(similes(part)).toEqual(["2..4 by 2 2"]);
    expect(warnings).toEqual([]);
  });

  test("a sign over other notes is written out", () => {
    const { part, warnings } = readBars(WHOLE, start(1) + WHOLE, note("D4", 48));
    expect(similes(part)).toEqual(["1..2 by 1 1"]);
    expect(warnings).toMatchObject([{ code: "ambiguous", bar: "3" }]);
  });

  test("a beat's sign repeats the beat", () => {
    const { part, lines } = readBars(notes("C4 D4", 6) + style('<beat-repeat type="start"/>') + note("r", 36));
    expect(lines).toEqual([Array(4).fill("C4:1/8 D4:1/8").join(" ")]);
    expect(similes(part)).toEqual(["1/4..1 by 1/4 undefined"]);
  });

  test.each([note("r", 36), note("r", 36, "", 'print-object="no"'), forward(36)])(
    "slashes stand for the beats of %s",
    (rest) => {
      const { events } = readBars(WHOLE, attributes(time(6, 8)) + style('<slash type="start"/>') + rest);
      const slash = { notes: [{ head: "slash" }], silent: true, stem: "none", value: { log: 2, dots: 1 } };
      expect(events.slice(1)).toMatchObject([slash, slash]);
    },
  );

  test("slashes keep to their staff", () => {
    const staves = note("B4", 48, voice(1, 1)) + backup(48) + note("C3", 48, voice(2, 2));
    const { part } = readBars(style('<slash type="start"/>', 'number="1"') + staves);
    expect(part.voices.map(({ events }) => events[0].notes[0].head)).toEqual(["slash", undefined]);
  });
});

describe("staves", () => {
  const HIDE = attributes('<staff-details print-object="no"/>');
  const roleOf = (...bars: string[]) => readBars(...bars).part.staves[0].role;

  test("one is hidden only if it is hidden while it plays", () => {
    expect(roleOf(HIDE + WHOLE)).toBe("hidden");
    expect(roleOf(HIDE + REST, attributes('<staff-details print-object="yes"/>') + WHOLE)).toBeUndefined();
    expect(roleOf(HIDE + REST, HIDE + REST, WHOLE)).toBeUndefined();
  });

  test("a piano's hands have metres of their own", () => {
    const metres = attributes(`<staves>2</staves>${time(3, 4)}${time(6, 8).replace("<time", '$& number="2"')}`);
    const { part } = read(document([[note("C4", 36)]], { start: attributes("<divisions>12</divisions>") + metres }));
    expect(part.staves.map((staff) => staff.metres?.[0].value.terms[0].unit)).toEqual([undefined, 8]);
  });

  test("an additional clef leaves the staff's own", () => {
    const { part } = readBars(WHOLE, attributes('<clef additional="yes"><sign>F</sign></clef>') + WHOLE);
    expect(part.staves[0].clefs).toHaveLength(1);
    expect(part.directions).toMatchObject([{ kind: "clef", clef: { sign: "F" } }]);
  });
});

describe("tablature", () => {
  const strings = (octave: number) =>
    ["E1", "A1", "D2", "G2"]
      .map(
        ([step, low], line) =>
          `<staff-tuning line="${line + 1}"><tuning-step>${step}</tuning-step><tuning-octave>${Number(low) + octave}</tuning-octave></staff-tuning>`,
      )
      .join("");
  const tab = (staff: number, details: string) =>
    attributes(
      `<clef number="${staff}"><sign>TAB</sign></clef><staff-details number="${staff}">${details}</staff-details><transpose><chromatic>0</chromatic><octave-change>-1</octave-change></transpose>`,
    );
  const third = technical("<string>4</string><fret>3</fret>");

  test.each([
    ["sounding pitches", 0, "G1"],
    ["written pitches", 0, "G2"],
    ["written pitches and a written tuning", 1, "G2"],
  ])("with %s has the file's frets", (_, octave, pitch) => {
    const { part, lines, warnings } = readBars(tab(1, strings(octave)) + note(pitch, 48, third));
    expect([pitchName(part.staves[0].tuning[0]), ...lines, ...warnings]).toEqual(["E1", "G1:1"]);
  });

  test("counts from the capo, and is an alternate of the staff above", () => {
    const { part, warnings } = readBars(
      tab(2, `${strings(0)}<capo>2</capo>`) +
        note("A2", 48, voice(1, 1)) +
        backup(48) +
        note("A2", 48, voice(2, 2) + third),
    );
    expect(part.staves[1]).toMatchObject({ capo: 2, role: "alternate" });
    expect(warnings).toEqual([]);
  });
});

describe("signs", () => {
  test("a touched note makes an artificial harmonic", () => {
    const { events } = readBars(
      note("A4", 48) + note("+D5", 48, technical("<harmonic><artificial/><touching-pitch/></harmonic>")),
    );
    expect(heardNotes(events[0].notes).map(({ pitch }) => midiKey(pitch))).toEqual([93]);
    expect(events[0].marks).toEqual([]);
  });

  test("pictograms and bends keep their details", () => {
    const mute = '<harmon-mute><harmon-closed location="left">half</harmon-closed></harmon-mute>';
    const bends = "<bend><bend-alter>2</bend-alter><pre-bend/></bend><bend><bend-alter>2</bend-alter><release/></bend>";
    const stick =
      "<percussion><stick><stick-type>yarn</stick-type><stick-material>soft</stick-material></stick></percussion>";
    const { part, events } = readBars(direction(stick) + note("C4", 48, technical(mute + bends)));
    expect(part.directions).toMatchObject([{ family: "stick", name: "yarn", detail: "soft" }]);
    expect(events[0].marks).toMatchObject([
      { family: "harmon-mute", name: "half", detail: "left" },
      { phase: "pre", semitones: 2 },
      { phase: "release", semitones: -2 },
    ]);
  });

  test("a tie waits for its note through an arpeggio", () => {
    const { events, warnings } = readBars(note("C4", 12, tie("start")) + note("E4") + note("C4", 24, tie("stop")));
    expect(events.map(({ notes: [{ tie: onward, tiedFromRepeat }] }) => onward ?? tiedFromRepeat)).toEqual([
      "later",
      undefined,
      true,
    ]);
    expect(warnings).toEqual([]);
  });

  test("lyrics keep their elision, their side and the end of their extender", () => {
    const sung = '<lyric placement="above"><text>1.</text><elision> </elision><text>Ah</text><extend/></lyric>';
    const { events } = readBars(
      note("C4", 12, sung) +
        note("D4", 12, '<lyric><extend type="stop"/></lyric>') +
        note("E4") +
        note("F4", 12, "<lyric><humming/></lyric>"),
    );
    expect(events).toMatchObject([
      { lyrics: [{ text: "1.\u00a0Ah", above: true }] },
      { extenderEnds: [0] },
      {},
      { lyrics: [{ text: "Mm", wordless: "humming" }] },
    ]);
  });
});
