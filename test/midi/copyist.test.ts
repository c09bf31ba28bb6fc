import { control, metre, name, noise, note, play, printed, read } from "./files.ts";

const solo = (instrument, events, controls) => read([[], [name(instrument), ...events]], controls);
const voices = (score) => score.parts[0].voices.map(printed);
const words = ({ parts }) => parts[0].directions.map(({ text, kind }) => text ?? kind);
const feels = ({ bars }) =>
  bars.flatMap(({ number, marks }) =>
    marks.filter(({ swing }) => swing).map(({ text, swing }) => `${number} ${text} ${swing.first}:${swing.second}`),
  );

describe("legato", () => {
  const overlapping = (step, overlaps) =>
    overlaps.flatMap((overlap, index) => note(step * index, step + overlap, 72 + (index % 2) * 2));

  test("overlapping notes are one voice", () => {
    expect(voices(solo("Oboe", overlapping(240, [40, 110, 20, 70, 110, 110, 50, 0])))).toEqual([
      "C5:8 D5:8 ".repeat(4).trim(),
    ]);
    expect(voices(solo("Oboe", overlapping(480, [200, 150, 220, 0])))).toEqual(["C5:4 D5:4 C5:4 D5:4"]);
  });

  test("suspensions keep their two voices, and so does legato if the user wants it as played", () => {
    expect(voices(solo("Oboe", [...play("G5:960 F5"), ...play("r:480 C5:960 B4:480")])).length).toBe(2);
    expect(voices(solo("Oboe", overlapping(480, [120, 120, 120, 0]), { asPlayed: true })).length).toBe(2);
  });
});

describe("rolled chords", () => {
  const rolled = (start, step, keys) =>
    keys.flatMap((key, index) => note(start + step * index, 1900 - step * index, key));
  const arpeggios = ({ parts }) => parts[0].voices.flatMap(({ events }) => events.flatMap(({ marks }) => marks));

  test("a roll from the beat, or towards it, is a chord with its sign", () => {
    const score = solo("Guitar", [...rolled(0, 30, ["E3", "B3", "E4"]), ...rolled(1830, 30, ["G4", "E4", "C4", "G3"])]);
    expect(voices(score)[0].replaceAll("!", "")).toBe("E3+B3+E4:1 G3+C4+E4+G4:1");
    expect(arpeggios(score)).toEqual([
      { kind: "arpeggio", style: "plain" },
      { kind: "arpeggio", style: "down" },
    ]);
  });

  test("a roll through both hands is joined across the staves", () => {
    const marks = arpeggios(solo("Piano", rolled(0, 25, ["C2", "G2", "C3", "E4", "G4", "C5"])));
    expect(marks).toMatchObject([{ across: true }, { across: true }]);
  });

  test("a quick run is no roll", () => {
    expect(voices(solo("Flute", play("C5:60 D5 E5 F5 G5:1680")))[0]).toMatch(/^C5:32 D5:32 E5:32 F5:32 G5/);
  });
});

describe("ringing arpeggios", () => {
  const arpeggio = ["C3", "G3", "C4", "E4", "G4", "B3", "D4", "A3"].flatMap((key, index) =>
    note(240 * index, 1920 - 240 * index, key),
  );

  test("the notes follow each other under the words, and the bass keeps its length", () => {
    const score = solo("Guitar", arpeggio);
    expect(voices(score)).toEqual(["r:8 G3:8 C4:8 E4:8 G4:8 B3:8 D4:8 A3:8", "C3:1"]);
    expect(words(score)).toEqual(["let ring", "line"]);
  });

  test("under a pedal no words are needed", () => {
    const score = solo("Piano", [...arpeggio, control(0, 64, 127), control(1930, 64, 0)], { splitPoint: "C1" });
    expect([voices(score)[0], words(score)]).toEqual(["r:8 G3:8 C4:8 E4:8 G4:8 B3:8 D4:8 A3:8", ["pedal"]]);
  });

  test("strings cannot ring, and the user can have it as played", () => {
    expect(words(solo("Strings", arpeggio))).toEqual([]);
    expect(voices(solo("Guitar", arpeggio, { asPlayed: true })).length).toBe(4);
  });
});

test("in a band, a short note has a dot and no sixteenth rest", () => {
  const riff = play("E2:120 r G2 A2 B2:360 r:120 E2:960");
  expect(voices(solo("Bass Guitar", riff))).toEqual(["E2:8! G2:16 A2:16 B2:4 E2:2"]);
  expect(voices(solo("Bassoon", riff))).toEqual(["E2:16 r:16 G2:16 A2:16 B2:8. r:16 E2:2"]);
});

describe("swing", () => {
  const pairs = (long, count, pair = 480) => `C5:${long} D5:${pair - long} `.repeat(count);

  test.each([
    [320, "1 Swing 2:1"],
    [288, "1 Swing 3:2"],
  ])("pairs with a first note of %i ticks are found, and written straight", (long, mark) => {
    const score = solo("Flute", play(pairs(long, 16), { jitter: noise(5) }));
    expect([voices(score), feels(score)]).toEqual([["C5:8 D5:8 ".repeat(16).trim()], [mark]]);
  });

  test("so are swung sixteenths", () => {
    const score = solo("Flute", play(pairs(160, 32, 240)));
    expect([voices(score), feels(score)]).toEqual([["C5:16 D5:16 ".repeat(32).trim()], ["1 Swing 16ths 2:1"]]);
  });

  test("short off-beats need no rests, and triplets of eighths and of quarters stay", () => {
    const shuffle = "C5:320 D5:80 r ".repeat(12);
    const [written] = voices(solo("Flute", play(`${shuffle} C5:320 D5 E5 F5:160 G5 A5 B5:480`)));
    expect(written).toBe(`${"C5:8 D5:8! ".repeat(12)}C5:4/3 D5:4/3 E5:4/3 F5:8/3 G5:8/3 A5:8/3 B5:4`);
  });

  test("a straight passage says so, and a straight pair in a swung one is told of", () => {
    expect(feels(solo("Flute", play(pairs(320, 16) + pairs(240, 16) + pairs(320, 16))))).toEqual([
      "1 Swing 2:1",
      "5 Straight 1:1",
      "9 Swing 2:1",
    ]);
    const { warnings } = solo("Flute", play(pairs(320, 9) + pairs(240, 1) + pairs(320, 6)));
    expect(warnings).toMatchObject([{ bar: "3", message: expect.stringMatching(/played straight/) }]);
  });

  test("dotted rhythms and compound metres are no swing, and the user can refuse it", () => {
    expect(feels(solo("Flute", play(pairs(360, 16))))).toEqual([]);
    expect(feels(read([[metre(6, 8)], play(pairs(480, 16, 720))]))).toEqual([]);
    expect(voices(solo("Flute", play(pairs(320, 16)), { swing: false }))[0]).toMatch(/^C5:4\/3 D5:8\/3/);
  });
});
