// Small pieces, one for each kind of notation.
import { KIND_SUFFIXES } from "../../src/model/chord-names.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";
import { parsePitch } from "../../src/model/pitch.ts";
import { fromStart } from "../../src/model/time.ts";
import { events, part, score } from "../support/score.ts";

const C = { step: 0, alter: 0 };
const pitches = (names: string) => names.split(" ").map(parsePitch);
const quarter = (count: number) => frac(count, 4);
const chord = (at, kind, more = {}) => ({ at, staff: 0, root: C, kind, degrees: [], ...more });
const add = (number: number, alter = 0) => ({ action: "add", number, alter });
const on = (at, direction) => ({ at, staff: 0, ...direction });
const sung = (text: string, more = {}) => ({ lyrics: [{ verse: 0, text, ...more }] });
const marked = (...marks) => ({ marks });
const picture = (family: string, name?: string, detail?: string) => ({ kind: "pictogram", family, name, detail });

/** A part whose first voice's events are changed, by index; `note` changes an event's notes. */
function player(name: string, lines, changes = {}, more = {}) {
  const plain = part(name, lines, more);
  const changed = plain.voices[0].events.map((event, index) => {
    const { note, ...own } = changes[index] ?? {};
    return { ...event, notes: event.notes.map((one) => ({ ...one, ...note })), ...own };
  });
  return { ...plain, voices: plain.voices.with(0, { staff: 0, events: changed }) };
}

const withStaff = (owner, staff) => ({ ...owner, staves: [{ ...owner.staves[0], ...staff }] });
const withBars = (music, changes) => ({ ...music, bars: music.bars.map((bar, at) => ({ ...bar, ...changes[at] })) });

export const KINDS = Object.keys(KIND_SUFFIXES).filter((kind) => kind !== "none" && kind !== "other");
const BASS_TUNING = pitches("E1 A1 D2 G2");
const fretted = (string: number, fret: number) =>
  marked({ kind: "string", number: string }, { kind: "fret", number: fret });
const slash = { silent: true, stem: "none", note: { head: "slash" } };
const grace = { grace: "plain", length: ZERO };

function bassWithTablature() {
  const bass = part("Electric Bass", "E1:2 C2", { clef: CLEFS.bass, transposition: { steps: -7, semitones: -12 } });
  const frets = [fretted(4, 0), fretted(4, 8)];
  const tab = { ...bass.staves[0], clefs: fromStart(CLEFS.tab), tuning: BASS_TUNING, role: "alternate" };
  const copy = events("E1:2 C2").map((event, index) => ({ ...event, ...frets[index] }));
  return { ...bass, staves: [bass.staves[0], tab], voices: [...bass.voices, { staff: 1, events: copy }] };
}

function pianoInTwoMetres() {
  const piano = part("Piano", "C5:4. D5 | E5:2.");
  const lower = { ...piano.staves[0], clefs: fromStart(CLEFS.bass) };
  const metres = [...fromStart(simpleMetre(6, 8)), { at: frac(3, 4), value: simpleMetre(12, 16) }];
  const voices = [...piano.voices, { staff: 1, events: events("C3:4 D3 E3 | C3:2.") }];
  return { ...piano, staves: [{ ...piano.staves[0], metres }, lower], voices };
}

export const PIECES = {
  kinds: score([
    part("Flute", "C5:1 ".repeat(KINDS.length / 2 + 0.5), {
      harmonies: KINDS.map((kind, index) => chord(frac(index, 2), kind)),
    }),
  ]),
  chords: score([
    part("Clarinet in Bb", "C5:1 C5 C5", {
      transposition: { steps: -1, semitones: -2 },
      harmonies: [
        chord(ZERO, "major", { degrees: [add(9)] }),
        chord(ZERO, "minor", { root: { step: 5, alter: 0 }, row: 1 }),
        chord(quarter(2), "dominant", { degrees: [add(9, -1), add(9, 1)], bass: { step: 4, alter: 0 } }),
        chord(quarter(4), "minor-seventh", { text: '-7 "#(x)' }),
        chord(quarter(6), "none"),
        chord(quarter(8), "major", { numeral: { text: "I", degree: 1 } }),
        chord(quarter(9), "dominant", { numeral: { text: "V", degree: 5 }, inversion: 1 }),
        chord(quarter(10), "dominant", { numeral: { text: "V", degree: 5, of: "ii" } }),
        chord(quarter(11), "major", { numeral: { text: "♭VII", degree: 7, alter: -1 } }),
      ],
    }),
  ]),
  repeats: score([
    player(
      "Oboe",
      `${"C5:8 C#5 G5:4 E5:2 | ".repeat(3)} ${"C5:2 D5 | E5:1 | ".repeat(2)} ${"C5:16 D5 E5 F5 ".repeat(4)}
       ${"C5:1 D5 E5 F5 ".repeat(2)}`,
      { 11: marked({ kind: "fermata", shape: "normal" }) },
      {
        directions: [
          on(frac(1), { kind: "simile", end: frac(3), period: frac(1), bars: 1 }),
          on(frac(2), { kind: "dynamic", text: "p" }),
          on(frac(5), { kind: "simile", end: frac(7), period: frac(2), bars: 2 }),
          on(quarter(29), { kind: "simile", end: frac(8), period: quarter(1) }),
          on(frac(12), { kind: "simile", end: frac(16), period: frac(4), bars: 4 }),
        ],
      },
    ),
  ]),
  metres: score([pianoInTwoMetres()], {
    metre: { ...simpleMetre(3, 4), alternative: simpleMetre(6, 8).terms },
  }),
  oddMetres: withBars(score([part("Flute", "C5:1 C5:1 C5:2")]), {
    0: { metre: { terms: [{ beats: [3, 3, 2], unit: 8 }] } },
    1: { metre: { ...simpleMetre(4, 4), symbol: "single-number" } },
    2: { metre: { ...simpleMetre(4, 4), symbol: "single-number" }, length: frac(1, 2) },
  }),
  tablature: score([bassWithTablature()]),
  capo: score([
    withStaff(
      player("Guitar", "B2:2 G#4", { 0: fretted(6, 3), 1: marked({ kind: "fret", number: 5 }) }, { clef: CLEFS.tab }),
      { tuning: pitches("E2 A2 D3 G3 B3 E4"), capo: 4 },
    ),
  ]),
  strings: score([
    player(
      "Guitar",
      "E2+G2:2 A2",
      [{ notes: pitches("E2 G2").map((pitch, index) => ({ pitch, ...fretted(6, 3 * index) })) }, fretted(5, 0)],
      { clef: CLEFS.tab },
    ),
    player("Guitar", "E3+G3:1", [{ note: { marks: [{ kind: "fret", number: 5 }] } }]),
  ]),
  stickings: score([
    player(
      "Snare Drum",
      "C5:2 C5",
      ["R", "L"].map((text) => ({ note: { drum: { key: 38 } }, ...marked({ kind: "fingering", text }) })),
      { clef: CLEFS.percussion },
    ),
  ]),
  signs: score([
    player(
      "Trumpet in C",
      "C5:4 ".repeat(20),
      [
        ...["brass-bend", "flip", "smear", "golpe"].map((name) => marked({ kind: "sign", name })),
        ...["open", "half", "closed"].flatMap((name) => ["harmon-mute", "hole"].map((of) => marked(picture(of, name)))),
        marked(picture("handbell", "gyro")),
        ...["northeast", "up down", "clockwise"].map((name) => marked(picture("arrow", name))),
        marked({ kind: "bend", semitones: 2, phase: "pre" }, { kind: "bend", semitones: -2, phase: "release" }),
        marked({ kind: "bend", semitones: -1, withBar: "w/ bar" }),
        { note: { headText: "Do" } },
        { note: { headText: "C♯", passes: [2] } },
        marked({ kind: "fingering", text: "thumb" }),
      ],
      {},
    ),
  ]),
  directions: score([
    part("Violoncello", "C3:2 ".repeat(12), {
      clef: CLEFS.bass,
      directions: [
        on(ZERO, { kind: "scordatura", strings: [{ string: 4, pitch: parsePitch("Bb1") }] }),
        on(quarter(2), picture("stick", "timpani", "hard")),
        on(quarter(4), picture("damp")),
        on(quarter(6), picture("damp-all")),
        on(quarter(8), picture("eyeglasses")),
        on(quarter(10), picture("staff-divide", "up-down")),
        on(quarter(12), picture("string-mute", "on")),
        on(quarter(14), { kind: "principal-voice", symbol: "main", end: quarter(18) }),
        on(quarter(16), { kind: "clef", clef: CLEFS.treble }),
        on(quarter(20), { kind: "footnote", text: 'B in the "first" edition' }),
        on(quarter(22), { kind: "principal-voice", symbol: "secondary", end: quarter(24) }),
      ],
    }),
  ]),
  hairpins: score([
    part("Flute", "C5:4 D5 E5 F5 G5:1", {
      directions: [
        on(ZERO, { kind: "hairpin", end: quarter(3), grow: true }),
        on(quarter(1), { kind: "hairpin", end: quarter(4), grow: false }),
      ],
    }),
  ]),
  accentInHairpin: score([
    part("Flute", "C5:4 D5 E5 F5 G5:1", {
      directions: [
        on(ZERO, { kind: "hairpin", end: quarter(3), grow: true }),
        on(quarter(1), { kind: "dynamic", text: "sf" }),
      ],
    }),
  ]),
  slashes: score([player("Trumpet in C", "B4:4 B4 B4 B4 C5:1", [slash, slash, slash, slash], { fifths: -1 })]),
  song: score([
    player("Soprano", "C5:8 s:8 D5:4 E5 F5 | G5 F5 E5 D5", [
      { ...grace, at: quarter(1), ...sung("one", { above: true }) },
      {},
      sung("1.\u00a0Ah", { above: true, extend: true }),
      { extenderEnds: [0] },
      {},
      {},
      sung("Mm", { wordless: "humming" }),
      sung("end", { above: true }),
    ]),
  ]),
  openingGrace: score([
    player("Soprano", "D5:8 C5:4 B4 A4 G4", [
      { ...grace, ...sung("one") },
      { at: ZERO },
      { at: quarter(1), ...sung("two") },
      { at: quarter(2), ...sung("three") },
      { at: quarter(3), ...sung("four") },
    ]),
  ]),
  hidden: score([
    withStaff(part("Flute", "F#5:1 F#5"), {
      keys: [
        ...fromStart({ kind: "fifths", fifths: 2, hidden: true }),
        { at: frac(1), value: { kind: "fifths", fifths: 1 } },
      ],
    }),
    withStaff(player("Alto", "E4:1 F4", [sung("unseen"), sung("too")]), { role: "hidden" }),
  ]),
  order: withBars(
    score([
      player("Flute", "C5:1 D5 | E5:4 G5 E5:2", {
        2: { note: { tie: "later" } },
        4: { note: { tiedFromRepeat: true } },
      }),
    ]),
    {
      0: { marks: [{ kind: "tempo", offset: ZERO, text: "Swing", swing: { first: 2, second: 1, unit: 8 } }] },
      1: {
        repeatStart: true,
        repeatStartHidden: true,
        repeatEnd: 2,
        repeatAfterJump: true,
        marks: [
          { kind: "segno", offset: ZERO, name: "A" },
          { kind: "tempo", offset: ZERO, quartersPerMinute: 120, passes: [2] },
        ],
      },
      2: { marks: [{ kind: "jump", offset: frac(1), jump: "dal-segno", text: "D.S.", target: "A", passes: [1] }] },
    },
  ),
};
