import { writeMidi } from "midi-file";
import { CATEGORIES } from "../../src/compare/categories.ts";
import { examine } from "../../src/compare/result.ts";
import { readSequence } from "../../src/midi/read/sequence.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { midiKey, parsePitch } from "../../src/model/pitch.ts";
import { part, score } from "../support/score.ts";

/** A file such as another program might write, from tracks like "C5@0+1": a key at a time for a length, in quarters. */
function midi(lines, maps = []) {
  const track = (line, channel) => {
    const events = line.split(" ").flatMap((word) => {
      const [name, at, length] = word.split(/[@+]/);
      const note = { channel, noteNumber: midiKey(parsePitch(name)), velocity: 64 };
      return [
        { ...note, type: "noteOn", tick: Math.round(960 * at) },
        { ...note, type: "noteOff", tick: Math.round(960 * at + 960 * length) },
      ];
    });
    events.sort((a, b) => a.tick - b.tick);
    return events.map((event, index) => ({ ...event, deltaTime: event.tick - (events[index - 1]?.tick ?? 0) }));
  };
  const tracks = [maps.map((event) => ({ deltaTime: 0, ...event })), ...[lines].flat().map(track)];
  const ended = tracks.map((events) => [...events, { type: "endOfTrack", deltaTime: 0 }]);
  return readSequence(
    Uint8Array.from(writeMidi({ header: { format: 1, ticksPerBeat: 960 }, tracks: ended })),
    () => {},
  );
}

const compared = (a, b) => examine([[a], [b]], CATEGORIES).diff;
const texts = (a, b) => compared(a, b).findings.map(({ category, text }) => `[${category}] ${text}`);
const oboe = (line) => score([part("Oboe", line)]);
const marked = (line, fields) => {
  const piece = oboe(line);
  Object.assign(piece.parts[0].voices[0].events[0], fields);
  return piece;
};

test("only what MIDI can hold is compared, and a little play in time is none", () => {
  const piece = oboe("Db5:4 E5~ E5 F5");
  piece.parts[0].directions.push({ kind: "dynamic", text: "p", at: ZERO, staff: 0 });
  const result = compared(piece, midi("C#5@0.03+0.9 E5@0.95+1.9 F5@3+0.85"));
  expect(result).toMatchObject({ identical: true, compared: "sound" });
  expect(result.categories).not.toContain("dynamics");
});

test.each([
  ["C5@0+1 Eb5@1+1 G5@4+4", "[notes] Oboe, bar 1, beat 2: E5 became E♭5"],
  ["C5@0+1 G5@4+4", "[notes] Oboe, bar 1, beat 2: E5 was removed"],
  ["C5@0+1 E5@1+0.5 G5@4+4", "[rhythm] Oboe, bar 1, beat 2: E5 changed from quarter to eighth"],
  ["C5@0+1 E5@1.5+1 G5@4+4", "[rhythm] Oboe, bar 1, beat 2: E5 moved to beat 2½"],
  ["C5@0+1 E5@1+1 G5@3.75+4", "[rhythm] Oboe, bar 2, beat 1: G5 moved to bar 1, beat 4¾"],
  ["C5@0+1 E5@1+1 A4@5+1 G5@8+4", "[structure] bar 2: 1 bar with 1 note inserted after bar 1"],
])("%s", (line, finding) => expect(texts(oboe("C5:4 E5 r:2 | G5:1"), midi(line))).toEqual([finding]));

test("repeats are played out, on either side", () => {
  const piece = oboe("C5:1 D5");
  piece.bars[0].repeatEnd = 2;
  expect(texts(midi("C5@0+4 C5@4+4 D5@8+4"), piece)).toEqual([]);
  expect(texts(piece, midi("C5@0+4 B4@4+4 D5@8+4"))).toEqual(["[notes] Oboe, bar 1 (time 2), beat 1: C5 became B4"]);
});

test("staccatos, trills and tremolos may be played out or not, but on their own notes", () => {
  const sign = (name) => marked("C5:4", { marks: [{ kind: "sign", name }] });
  expect(texts(sign("staccato"), midi("C5@0+0.3"))).toEqual([]);
  expect(texts(sign("trill"), midi("D5@0+0.25 C5@0.25+0.25 D5@0.5+0.25 C5@0.75+0.25"))).toEqual([]);
  const tremolo = marked("C5:4", { tremolo: { strokes: 1 } });
  expect([...texts(tremolo, midi("C5@0+1")), ...texts(tremolo, midi("C5@0+0.5 C5@0.5+0.5"))]).toEqual([]);
  expect(texts(tremolo, midi("C5@0+0.5 D5@0.5+0.5"))).toEqual(["[notes] Oboe, bar 1, beat 1½: D5 was added"]);
});

test("a pickup's bar may be filled up with silence", () => {
  const piece = oboe("G4:4 C5:1");
  piece.bars = [
    { ...piece.bars[0], length: frac(1, 4) },
    { ...piece.bars[1], at: frac(1, 4) },
  ];
  expect([...texts(piece, midi("G4@0+1 C5@1+4")), ...texts(piece, midi("G4@3+1 C5@4+4"))]).toEqual([]);
});

test("a keyboard may have a track for each hand, and a silent part none", () => {
  const piece = score([part("Flute", "R R"), part("Piano", ["E5:1 F5", "C3:1 D3"])]);
  expect(texts(piece, midi(["E5@0+4 F5@4+4", "C3@0+4 D3@4+4"]))).toEqual([]);
});

test("the maps are compared where both sides state them", () => {
  const piece = oboe("C5:1");
  piece.bars[0].marks.push({ kind: "tempo", offset: ZERO, quartersPerMinute: 60 });
  const maps = [
    { type: "setTempo", microsecondsPerBeat: 500_000 },
    { type: "keySignature", key: 2, scale: 0 },
    { type: "timeSignature", numerator: 2, denominator: 2 },
  ];
  expect(texts(piece, midi("C5@0+4"))).toEqual([]);
  expect(compared(piece, midi("C5@0+4", maps)).findings.map(({ message }) => message)).toEqual([
    "key signature changed from no sharps or flats to 2 sharps",
    "metre changed from 4/4 to 2/2",
    "quarters a minute changed from 60 to 120",
  ]);
});

test("two MIDI files", () => {
  expect(texts(midi("C5@0+1 D5@1+1"), midi("C5@0+1 E5@1+1"))).toEqual(["[notes] Part 1, bar 1, beat 2: D5 became E5"]);
});
