// Each field of the model is changed by itself, and must be found in the category that src/compare/fields.ts gives it.
import { FURTHER_CATEGORIES } from "../../src/compare/categories.ts";
import { FIELDS } from "../../src/compare/fields.ts";
import { diff } from "../../src/compare/index.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";
import { parsePitch } from "../../src/model/pitch.ts";
import { fromStart } from "../../src/model/time.ts";
import { QUARTER } from "../../src/model/value.ts";
import { copy } from "../properties/changes.ts";
import { part, score } from "../support/score.ts";

const C = { step: 0, alter: 0 };
const D = { step: 1, alter: 0 };
const HALF = frac(1, 2);
const anchor = { at: ZERO, staff: 0 };
const jump = (kind, more = {}) => ({ kind: "jump", jump: kind, text: "go", offset: frac(1), ...more });
const segno = (name) => ({ kind: "segno", offset: ZERO, name });

const flute = (piece) => piece.parts[0];
const event = (piece, index = 0) => flute(piece).voices[0].events[index];
const pushed = (list, item) => list[list.push(item) - 1];

/** Where each type is found in a score, or put into it. */
const PLACES = {
  Score: (piece) => piece,
  Bar: (piece) => piece.bars[1],
  Metre: (piece) => piece.bars[0].metre,
  BarMark: (piece) => pushed(piece.bars[2].marks, { offset: ZERO }),
  Metronome: (piece) =>
    pushed(piece.bars[0].marks, { kind: "tempo", offset: ZERO, metronome: { unit: QUARTER, equals: "60" } }).metronome,
  Part: flute,
  Holding: (piece) => pushed(flute(piece).instruments, { ...copy(flute(piece).instruments[0]), at: frac(1) }).value,
  Staff: (piece) => flute(piece).staves[0],
  Key: (piece) => flute(piece).staves[0].keys[0].value,
  Voice: (piece) => flute(piece).voices[0],
  Event: event,
  Rest: (piece) => event(piece, 4),
  Tuplet: (piece) => Object.assign(event(piece), { tuplets: [{ id: 0, actual: 2, normal: 2 }] }).tuplets[0],
  Syllable: (piece) => Object.assign(event(piece), { lyrics: [{ verse: 0, text: "Mm" }] }).lyrics[0],
  Note: (piece) => event(piece).notes[0],
  Mark: (piece) => pushed(event(piece).marks, {}),
  Direction: (piece) => pushed(flute(piece).directions, { ...anchor }),
  Harmony: (piece) => pushed(flute(piece).harmonies, { ...anchor, root: C, kind: "major", degrees: [] }),
  FiguredBass: (piece) => pushed(flute(piece).figures, { ...anchor, length: HALF, figures: [{ number: 6 }] }),
  Figure: (piece) => PLACES.FiguredBass(piece).figures[0],
};

const tempo = { kind: "tempo", quartersPerMinute: 60 };
const sign = { kind: "sign", name: "accent" };
const bend = { kind: "bend", semitones: 1 };
const hole = { kind: "pictogram", family: "hole", name: "half" };
const words = { kind: "words", text: "dolce" };
const dynamic = { kind: "dynamic", text: "p" };
const hairpin = { kind: "hairpin", end: HALF, grow: true };
const dashes = { kind: "line", end: HALF, line: "dashed" };
const accordion = { kind: "accordion", high: 0, middle: 1, low: 0 };
const stick = { kind: "pictogram", family: "stick", name: "yarn" };
const simile = { kind: "simile", end: frac(2), period: frac(1), bars: 1 };
const tab = { clefs: fromStart({ sign: "tab", line: 5, octave: 0 }), tuning: [parsePitch("E2")] };
const twoSegnos = (piece) => [0, 1].map((index) => piece.bars[index].marks.push(segno(`${index}`)));
const beamed = (piece) => Object.assign(event(piece, 1), { beam: "end" });

/** For each field: its new value, what the thing holds besides, and what else the score needs. */
const CHANGES = {
  Score: {
    header: [{ title: "Air" }],
    groups: [[{ first: 0, last: 0, symbol: "bracket", barlines: true }]],
    concert: [true],
    bars: [(bars) => [...bars, { ...bars[0], at: frac(3) }]],
    parts: [(parts) => [...parts, part("Tuba", "C2:1")]],
  },
  Bar: {
    length: [frac(7, 8)],
    number: ["2a"],
    barline: ["double"],
    repeatStart: [true],
    repeatStartHidden: [true, { repeatStart: true }],
    repeatEnd: [3, { repeatEnd: 2 }],
    repeatAfterJump: [true, { repeatEnd: 2 }, (piece) => piece.bars[2].marks.push(jump("da-capo"))],
    ending: [{ passes: [1], bars: 1 }],
  },
  Metre: { terms: [[{ beats: [2], unit: 2 }]], symbol: ["common"], alternative: [[{ beats: [8], unit: 8 }]] },
  BarMark: {
    kind: ["coda", segno()],
    offset: [HALF, segno()],
    text: ["B", { kind: "rehearsal", text: "A" }],
    quartersPerMinute: [80, tempo],
    swing: [{ first: 2, second: 1, unit: 8 }, tempo],
    passes: [[2], jump("da-capo")],
    name: [
      "0",
      segno("2"),
      (piece) => {
        twoSegnos(piece);
        piece.bars[2].marks.push(jump("dal-segno", { target: "2" }));
        piece.bars[2].marks.push(piece.bars[1].marks.pop());
        piece.bars[0].marks[0].name = "2";
      },
    ],
    jump: ["fine", jump("da-capo")],
    target: ["1", jump("dal-segno", { target: "0" }), twoSegnos],
    shape: ["long", { kind: "fermata", shape: "normal" }],
    style: ["dashed", { kind: "barline", offset: HALF, style: "double" }],
  },
  Metronome: { unit: [{ log: 1, dots: 0 }], equals: ["61"], parentheses: [true] },
  Part: {
    name: ["Flauto"],
    abbreviation: ["Fl."],
    cues: [[{ at: frac(2), length: frac(1), source: { key: "oboe" } }]],
    sharesStaff: [true],
    sharedNames: [{ name: "Flutes" }, { sharesStaff: true }],
  },
  Holding: { transposition: [{ steps: 7, semitones: 12 }], name: ["Piccolo"], doubled: ["below"] },
  Staff: {
    clefs: [fromStart(CLEFS.alto)],
    lines: [fromStart(1)],
    tuning: [[parsePitch("D2")], tab],
    capo: [2],
    metres: [fromStart(simpleMetre(12, 8))],
    role: ["ossia"],
  },
  Key: {
    kind: ["open", { fifths: 2 }],
    fifths: [1],
    mode: ["dorian", { mode: "major" }],
    alterations: [[{ step: 1, alter: 1 }], { kind: "custom", alterations: [{ step: 0, alter: 1 }] }],
    hidden: [true, { fifths: 2 }],
  },
  Voice: { staff: [1, {}, (piece) => flute(piece).staves.push(flute(piece).staves[0])], cue: [true] },
  Event: {
    at: [frac(1, 64)],
    length: [frac(1, 32)],
    value: [QUARTER],
    notes: [[]],
    grace: ["slashed", { grace: "plain" }],
    tremolo: [{ strokes: 2 }],
    beam: ["flag", { beam: "begin" }, beamed],
    beamsAfter: [1, { beam: "begin" }, beamed],
    feather: ["accelerando", { beam: "begin" }, beamed],
    extenderEnds: [[0], { lyrics: [{ verse: 0, text: "ah", extend: true }] }],
    staff: [1],
    stem: ["down"],
    hidden: [true],
    silent: [true],
    small: [true],
    barRest: [true, {}, undefined, "Rest"],
    restPosition: [parsePitch("G4"), {}, undefined, "Rest"],
  },
  Tuplet: { actual: [3], normal: [3], bracket: [false], show: ["ratio"], placement: ["above"] },
  Syllable: { verse: [1], text: ["la"], hyphen: [true], extend: [true], above: [true], wordless: ["humming"] },
  Note: {
    pitch: [parsePitch("C6")],
    drum: [{ key: 38 }, { drum: { key: 36 } }],
    tie: ["later", { tie: "next" }],
    tiedFromRepeat: [true, {}, (piece) => piece.bars[0].marks.push(segno())],
    accidental: ["editorial"],
    head: ["cross"],
    headText: ["C"],
    passes: [[2]],
    parentheses: [true],
    tiePlacement: ["above"],
    colour: ["#ff0000"],
    marks: [[{ kind: "string", number: 1 }]],
  },
  Mark: {
    kind: ["fret", { kind: "string", number: 1 }],
    placement: ["below", sign],
    hidden: [true, sign],
    name: ["golpe", sign],
    alter: [1, { kind: "ornament-accidental", alter: 0 }],
    shape: ["long", { kind: "fermata", shape: "normal" }],
    text: ["2", { kind: "fingering", text: "1" }],
    number: [2, { kind: "string", number: 1 }],
    semitones: [2, bend],
    phase: ["pre", bend],
    withBar: ["w/ bar", bend],
    family: ["harmon-mute", hole],
    detail: ["left", hole],
    style: ["up", { kind: "arpeggio", style: "plain" }],
    across: [true, { kind: "arpeggio", style: "plain" }],
    line: ["wavy", { kind: "glissando", edge: "start", id: 0 }],
    edge: ["stop", { kind: "slur", edge: "start", id: 0 }],
  },
  Direction: {
    kind: ["footnote", words],
    at: [HALF, dynamic],
    staff: [1, dynamic],
    grace: [0, dynamic],
    placement: ["above", dynamic],
    text: ["f", dynamic],
    italic: [true, words],
    bold: [true, words],
    enclosure: ["box", words],
    end: [frac(1), hairpin],
    grow: [false, hairpin],
    niente: [true, hairpin],
    octaves: [2, { kind: "ottava", end: HALF, octaves: 1 }],
    pedal: ["sostenuto", { kind: "pedal", end: HALF, pedal: "sustain" }],
    line: ["solid", dashes],
    hook: [true, dashes],
    tuning: [[D], { kind: "harp-pedals", tuning: [C] }],
    high: [1, accordion],
    middle: [2, accordion],
    low: [1, accordion],
    family: ["beater", stick],
    name: ["timpani", stick],
    detail: ["soft", stick],
    symbol: ["main", { kind: "principal-voice", end: HALF, symbol: "plain" }],
    strings: [[{ string: 4, pitch: parsePitch("F3") }], { kind: "scordatura", strings: [] }],
    clef: [CLEFS.bass, { kind: "clef", clef: CLEFS.alto }],
    period: [HALF, { ...simile, bars: undefined }],
    bars: [2, simile],
  },
  Harmony: {
    at: [HALF],
    staff: [1],
    root: [D],
    kind: ["minor"],
    degrees: [[{ action: "add", number: 9, alter: 0 }]],
    bass: [D],
    diagram: [{ strings: 6, frets: 4, dots: [{ string: 1, fret: 1 }], barres: [] }],
    text: ["M"],
    row: [1],
    numeral: [{ text: "V", degree: 5 }, { numeral: { text: "I", degree: 1 } }],
    inversion: [1, { numeral: { text: "I", degree: 1 } }],
  },
  FiguredBass: { at: [HALF], length: [frac(1, 4)], staff: [1], parentheses: [true] },
  Figure: { number: [7], alter: [1], stroke: ["slash"], extend: [true, { number: undefined }] },
};

const compared = Object.entries(FIELDS).flatMap(([type, fields]) =>
  Object.entries(fields).flatMap(([field, category]) =>
    ["inside", "encoding"].includes(category) ? [] : [[type, field, category]],
  ),
);

test.each(compared)("a change to %s.%s is found under %s", (type, field, category) => {
  const [value, besides, prepare, place = type] = CHANGES[type][field];
  const [before, after] = [false, true].map((changed) => {
    const piece = copy(score([part("Flute", "C5:16 D5 E5:8 F5:4 r:2 | G5:1 | A5")]));
    const item = Object.assign(PLACES[place](piece), besides);
    prepare?.(piece);
    if (changed) item[field] = typeof value === "function" ? value(item[field]) : value;
    return piece;
  });
  const categories = (options) => diff(before, after, options).findings.map((finding) => finding.category);
  expect(categories({ also: FURTHER_CATEGORIES })).toContain(category);
  if (FURTHER_CATEGORIES.includes(category)) expect(categories({})).toEqual([]);
});

test("beams that one side leaves to the engraver agree with any", () => {
  const plain = score([part("Flute", "C5:8 D5 E5 F5 G5:2")]);
  const withBeams = (...beams) => {
    const piece = copy(plain);
    for (const [index, beam] of beams.entries()) event(piece, index).beam = beam;
    return piece;
  };
  const four = withBeams("begin", "continue", "continue", "end");
  expect(diff(plain, four).findings).toEqual([]);
  expect(diff(four, withBeams("begin", "end", "begin", "end")).findings.map(({ text }) => text)).toEqual([
    "Flute, bar 1, beat 1½: the beam to the next note was removed",
  ]);
  const unprinted = [four, withBeams("flag", "flag", "flag", "flag")];
  for (const piece of unprinted) for (const note of flute(piece).voices[0].events) note.hidden = true;
  expect(diff(...unprinted).findings).toEqual([]);
});

test("a line inside a bar is the same as two bars of one number", () => {
  const whole = score([part("Flute", "C5:2 D5")]);
  const [bar] = whole.bars;
  const halves = [
    { ...bar, length: HALF, barline: "double" },
    { ...bar, at: HALF, length: HALF },
  ];
  const marked = [{ ...bar, marks: [{ kind: "barline", offset: HALF, style: "double" }] }];
  expect(diff({ ...whole, bars: marked }, { ...whole, bars: halves }).findings).toEqual([]);
});
