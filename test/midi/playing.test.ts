import { Midi } from "@tonejs/midi";
import { writeMidi } from "../../src/midi/write/index.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";
import { UNISON } from "../../src/model/pitch.ts";
import { fromStart } from "../../src/model/time.ts";
import { touched } from "../arrange/support.ts";
import { part, score } from "../support/score.ts";

const heard = (piece) => new Midi(writeMidi(piece, () => {})).tracks.flatMap(({ notes }) => notes);
const names = (piece) => heard(piece).map(({ name }) => name);
const seconds = (piece) => heard(piece).map(({ time }) => Number(time.toFixed(2)));
const withBars = (piece, changes) => ({ ...piece, bars: piece.bars.map((bar, i) => ({ ...bar, ...changes[i] })) });
const tempo = (fields) => ({ marks: [{ kind: "tempo", offset: ZERO, ...fields }] });
const withNotes = (player, index, changes) =>
  touched(player, {
    [index]: { notes: player.voices[0].events[index].notes.map((note, i) => ({ ...note, ...changes[i] })) },
  });

test("a note with passes sounds in those alone", () => {
  const piece = score([withNotes(part("", "C5:2 D5"), 1, [{ passes: [2] }])]);
  expect(names(withBars(piece, [{ repeatEnd: 2 }]))).toEqual(["C5", "C5", "D5"]);
});

test("a tempo with passes holds from that pass on", () => {
  const marks = [tempo({ quartersPerMinute: 60 }), { ...tempo({ quartersPerMinute: 120, passes: [2] }), repeatEnd: 2 }];
  expect(seconds(withBars(score([part("", "C5:1 D5 E5 F5")]), marks))).toEqual([0, 4, 8, 12, 14, 16]);
});

test.each([
  ["a tempo", 2],
  ["Tempo I", 4],
  ["tempo primo", 4],
  ["Tempo di minuetto", 3],
])("after a slow opening, a quick section and a ritardando, a bar of %s takes %d seconds", (text, length) => {
  const marks = [
    tempo({ text: "Adagio", quartersPerMinute: 60 }),
    tempo({ text: "Allegro", quartersPerMinute: 120 }),
    tempo({ text: "rit.", quartersPerMinute: 80 }),
    tempo({ text }),
  ];
  expect(seconds(withBars(score([part("", "C5:1 D5 E5 F5 G5")]), marks))).toEqual([0, 4, 6, 9, 9 + length]);
});

describe("swing", () => {
  const swung = tempo({ quartersPerMinute: 60, swing: { first: 2, second: 1, unit: 8 } });

  test("delays the off-beats until it is cancelled", () => {
    const straight = tempo({ swing: { first: 1, second: 1, unit: 8 } });
    const piece = withBars(score([part("", "C5:8 D5 E5:4. F5:8 r:4 | G5:8 A5 r:2.")]), [swung, straight]);
    expect(seconds(piece)).toEqual([0, 0.67, 1, 2.67, 4, 4.5]);
  });

  test("keeps a tremolo's strokes inside its shortened note", () => {
    const player = touched(part("", "C5:8 D5 E5:2."), { 1: { tremolo: { strokes: 2 } } });
    const times = heard(withBars(score([player]), [swung]))
      .filter(({ name }) => name === "D5")
      .map(({ time }) => time);
    expect(times[0]).toBeCloseTo(2 / 3);
    expect(Math.max(...times)).toBeLessThan(1);
  });

  test("leaves a compound metre alone", () => {
    const piece = score([part("", "C5:8 D5 E5 r:4.")], { metre: simpleMetre(6, 8) });
    expect(seconds(withBars(piece, [swung]))).toEqual([0, 0.5, 1]);
  });
});

test("an artificial harmonic sounds its partial alone", () => {
  expect(names(score([withNotes(part("", "A4+D5:1"), 0, [{}, { head: "diamond" }])]))).toEqual(["A6"]);
});

test("a doubled part sounds in both octaves, tied in both", () => {
  const instruments = fromStart({ transposition: UNISON, doubled: "below" });
  const notes = heard(score([part("", "C3:2~ C3", { instruments })]));
  expect(notes.map(({ name, duration }) => [name, duration])).toEqual([
    ["C2", 2],
    ["C3", 2],
  ]);
});

test("slashes, tablature beside its staff, and an ossia are silent; a hidden staff is heard", () => {
  const player = touched(part("", ["C5:2 D5", "E5:1", "F5:1", "G5:1"]), { 1: { silent: true } });
  const staves = [undefined, "alternate", "ossia", "hidden"].map((role) => ({ ...player.staves[0], role }));
  const voices = player.voices.map((voice, staff) => ({ ...voice, staff }));
  expect(names(score([{ ...player, staves, voices }]))).toEqual(["C5", "G5"]);
});

test("a tie that waits holds its note over those between", () => {
  const player = withNotes(withNotes(part("", "C4:4 E4 C4:2"), 0, [{ tie: "later" }]), 2, [{ tiedFromRepeat: true }]);
  expect(heard(score([player])).map(({ name, durationTicks }) => [name, frac(durationTicks, 1920).toString()])).toEqual(
    [
      ["C4", "1"],
      ["E4", "1/4"],
    ],
  );
});
