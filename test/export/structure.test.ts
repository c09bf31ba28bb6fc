import { clefName } from "../../src/model/clef.ts";
import { metreName } from "../../src/model/metre.ts";
import { spelled } from "../support/score.ts";
import { lilypondCases } from "./cases.ts";

const reads = lilypondCases();
const ly = String.raw;
const outline = ({ bars }) => bars.map(({ number, length }) => `${number}:${length}`).join(" ");
const marks = ({ bars }) => bars.map((bar) => bar.marks.map((mark) => mark.text ?? mark.kind).join());

describe("bars", () => {
  reads(
    "a pickup, a cadenza and a short last bar",
    ly`{ \partial 4 c'4 1 \cadenzaOn 1 2 \cadenzaOff \bar "|" 1 2. }`,
    ({ score }) => expect(outline(score)).toBe("0:1/4 1:1 2:3/2 X1:1 3:3/4"),
  );

  reads(
    "metres keep their form",
    ly`{ c'1 \numericTimeSignature \time 2/2 1 \compoundMeter #'((3 8) (2 4)) 2.. 2.. \time 7/8 2.. }`,
    ({ score }) =>
      expect(score.bars.map(({ metre }) => metre.symbol ?? metreName(metre))).toEqual([
        "common",
        "2/2",
        "3/8 + 2/4",
        "3/8 + 2/4",
        "7/8",
      ]),
  );

  reads(
    "repeats with endings",
    ly`{ c'1 \repeat volta 3 { 1 } \alternative { { 1 1 } { 1 } } \bar "|." }`,
    ({ score }) =>
      expect(score.bars.map(({ at, length, metre, number, marks, ...signs }) => signs)).toEqual([
        {},
        { repeatStart: true },
        { ending: { passes: [1, 2], bars: 2 } },
        { repeatEnd: 3 },
        { ending: { passes: [3], bars: 1 }, barline: "final" },
      ]),
  );

  reads(
    "a repeat sign splits its bar",
    ly`{ c'2. \bar ":..:" 4 1 \set Score.repeatCommands = #'(end-repeat) }`,
    ({ score }) => {
      expect(outline(score)).toBe("1:3/4 X1:1/4 2:1");
      expect(score.bars).toMatchObject([{ repeatEnd: 2 }, { repeatStart: true }, { repeatEnd: 2 }]);
    },
  );

  reads(
    "\\repeat segno gives its jumps",
    ly`{ c'1 \repeat segno 2 { 1 \alternative { \volta 1 { 1 } \volta 2 \volta #'() { \section } } } 1 }`,
    ({ score }) => expect(marks(score)).toEqual(["", "segno,To Coda", "D.S. al Coda", "coda"]),
  );

  reads("a segno or coda on a note is a mark", ly`{ c'1\segno 1 R1\coda }`, ({ score }) =>
    expect(marks(score)).toEqual(["segno", "", "coda"]),
  );

  reads(
    "marks that every staff holds count once",
    ly`all = { \tempo "Adagio" 4. = 40 s1 \mark \default s1 \mark \default s1 \mark "D.C. al Fine" }
       << \new Staff << \all { c'1 1 1 } >> \new Staff << \all { e'1 1 1 } >> >>`,
    ({ score }) => {
      expect(marks(score)).toEqual(["Adagio", "A", "B,D.C. al Fine"]);
      expect(score.bars[0].marks[0]).toMatchObject({ quartersPerMinute: 60, metronome: { equals: "40" } });
      expect(score.bars[2].marks[1]).toMatchObject({ jump: "da-capo" });
    },
  );

  reads(
    "a metronome mark that is drawn",
    ly`{ \tempo \markup { Vivo ( \note {2} #UP = "c. 80" ) } c'1 }`,
    ({ score }) =>
      expect(score.bars[0].marks).toMatchObject([
        { text: "Vivo", metronome: { unit: { log: 1 }, equals: "c. 80", parentheses: true } },
      ]),
  );

  reads(
    "a staff with a metre of its own keeps its notes",
    ly`\layout { \enablePolymeter } << \new Staff { \time 3/4 c'2. 2. } \new Staff { \time 2/4 c'2 d' e' } >>`,
    ({ score }, warnings) => {
      expect(spelled(score.parts[1].voices[0])).toBe("C4:1/2 D4:1/4~ D4:1/4 E4:1/2");
      expect(warnings).toMatchObject([{ code: "unsupported", bar: "1" }]);
    },
  );

  reads("LilyPond's own warnings name the line", "{ c'1 |\n c'2 | }", (_, warnings) =>
    expect(warnings).toMatchObject([{ code: "lilypond", file: expect.stringMatching(/\.ly:2$/) }]),
  );
});

describe("staves", () => {
  reads(
    "\\transposition gives sounding notes and keys",
    ly`{ \transposition bes \key d \major d'1 \transposition a d'1 }`,
    ({ part, voice }) => {
      expect(spelled(voice)).toBe("C4:1 B3:1");
      expect(part.instruments.map(({ value }) => value.transposition.semitones)).toEqual([-2, -3]);
      expect(part.staves[0].keys.map(({ value }) => value.fifths)).toEqual([0, 5]);
    },
  );

  reads(
    "clefs and unusual keys",
    ly`{ \clef "treble_8" \key e \phrygian c1 \clef tenor \set Staff.keyAlterations = #'((6 . -1/2) (3 . 1/2)) 1 }`,
    ({ part }) => {
      expect(part.staves[0].clefs.map(({ value }) => clefName(value))).toEqual(["treble_8", "tenor"]);
      expect(part.staves[0].keys.map(({ value }) => value)).toMatchObject([
        { fifths: 0, mode: "phrygian" },
        {
          kind: "custom",
          alterations: [
            { step: 6, alter: -1 },
            { step: 3, alter: 1 },
          ],
        },
      ]);
    },
  );

  reads(
    "groups nest, and named staves under a brace are players",
    ly`<< \new ChoirStaff << \new Staff \with { midiInstrument = "oboe" } c'1 >>
          \new StaffGroup \with { instrumentName = "Archi" } << \new GrandStaff <<
            \new Staff \with { instrumentName = "I" } c'1 \new Staff { \set Staff.instrumentName = "II" c'1 } >> \new Staff c1 >> >>`,
    ({ score, part }) => {
      expect(score.parts.map(({ name }) => name)).toEqual(["", "I", "II", ""]);
      expect(part.evidence.program).toBe(68);
      expect(score.groups).toMatchObject([
        { first: 0, last: 0, symbol: "bracket", barlines: false },
        { first: 1, last: 3, symbol: "bracket", barlines: true, name: "Archi" },
        { first: 1, last: 2, symbol: "brace" },
      ]);
    },
  );

  reads(
    "a context that the file defines",
    ly`\layout { \context { \Staff \name Line \alias Staff \consists Ambitus_engraver } \context { \Score \accepts Line } } \new Line { c'1 }`,
    ({ voice }) => expect(spelled(voice)).toBe("C4:1"),
  );
});

describe("books", () => {
  reads(
    "each printed score is a movement, under its book's header",
    ly`\header { composer = \markup \column { "A \"B\"" C } }
       \book { \header { title = "Suite" } \bookpart { \score { c'1 \header { piece = "I" } } } \bookpart { \score { d'1 } \score { e'1 \midi { } } } }
       \book { \score { f'1 } }`,
    ({ movements, score }) => {
      expect(movements.map(({ parts }) => spelled(parts[0].voices[0]))).toEqual(["C4:1", "D4:1", "F4:1"]);
      expect(score.header).toEqual({ title: "Suite", movementTitle: "I", composer: 'A "B"\nC' });
    },
  );

  reads("a file that only makes MIDI", ly`\score { c'1 \midi { } }`, ({ voice }) =>
    expect(spelled(voice)).toBe("C4:1"),
  );

  reads(
    "the tempo of a \\midi block is heard",
    ly`\score { c'1 } \score { c'1 \midi { \tempo 4 = 90 } }`,
    ({ score }) => expect(score.bars[0].marks).toMatchObject([{ quartersPerMinute: 90 }]),
  );
});
