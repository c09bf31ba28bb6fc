import { layBars } from "../../src/midi/transcribe/conductor/bars.ts";
import { WHOLE } from "../../src/midi/transcribe/notes.ts";
import { noteValues } from "../../src/midi/transcribe/rhythm/values.ts";
import { metreName } from "../../src/model/metre.ts";
import { control, metre, name, noise, note, play, printed, read, tempo } from "./files.ts";

const flute = (events, controls, ...conductor) => read([conductor, [name("Flute"), ...events]], controls);
const voices = (score) => score.parts[0].voices.map(printed);
const line = (text, ...conductor) => voices(flute(play(text), {}, ...conductor)).join(" | ");
const bars = ({ bars }) => bars.map(({ number, length, metre }) => `${number}:${length}:${metreName(metre)}`).join(" ");

describe("bars", () => {
  const quarters = (count, options) => play("C5 ".repeat(count), options);

  test("stated metres are obeyed, and a change inside a bar cuts it short", () => {
    expect(bars(flute(quarters(11), {}, metre(3, 4), metre(5, 8, 2880), metre(2, 4, 4560)))).toBe(
      "1:3/4:3/4 2:3/4:3/4 3:5/8:5/8 4:1/4:5/8 5:1/2:2/4",
    );
  });

  test("a short first bar is a pickup, and a last bar that makes up for it keeps the metre", () => {
    const score = flute(quarters(9), {}, metre(1, 4), metre(3, 4, 480), metre(2, 4, 3360));
    expect(bars(score)).toBe("0:1/4:3/4 1:3/4:3/4 2:3/4:3/4 3:1/2:3/4");
  });

  test("a first bar that is mostly silent is a pickup, unless the user says not", () => {
    expect(bars(flute(quarters(5, { start: 1440 })))).toBe("0:1/4:4/4 1:1:4/4");
    expect(bars(flute(quarters(5, { start: 1440 }), { pickup: "0" }))).toBe("1:1:4/4 2:1:4/4");
    expect(bars(flute(quarters(3, { start: 480 })))).toBe("1:1:4/4");
  });

  test("an upbeat at the very start is recognised by where the long notes fall", () => {
    expect(bars(flute(play(`${"G4:480 C5:960 ".repeat(4)}G4:480 C5:1440`), {}, metre(3, 4)))).toMatch(
      /^0:1\/4:3\/4 1:3\/4/,
    );
    expect(bars(flute(play("C5:960 G4:480 ".repeat(5)), {}, metre(3, 4)))).toMatch(/^1:3\/4/);
  });

  test("the user's metre and pickup overrule the file's", () => {
    expect(bars(flute(quarters(4), { metre: "6/8", pickup: "1/8" }, metre(4, 4)))).toBe(
      "0:1/8:6/8 1:3/4:6/8 2:3/4:6/8",
    );
  });
});

describe("note values", () => {
  test.each([
    ["C5:720 D5:240 E5:360 F5:120 G5:480", 4, 4, "C5:4. D5:8 E5:8. F5:16 G5:4"],
    ["C5:480 D5:960 E5:480", 4, 4, "C5:4 D5:2 E5:4"],
    ["C5:720 D5:480 E5:720", 4, 4, "C5:4. D5:8~ D5:8 E5:4."],
    ["C5:240 D5:480 E5:240 F5:1920 r:960", 4, 4, "C5:8 D5:4 E5:8 F5:2~ F5:2 r:2"],
    ["C5:1680 D5:240", 4, 4, "C5:2.. D5:8"],
    ["C5:120 D5:480 E5:360 r:960", 4, 4, "C5:16 D5:8.~ D5:16 E5:8. r:2"],
    ["C5:720 D5:720", 3, 4, "C5:4. D5:8~ D5:4"],
    ["C5:480 D5:480 E5:480", 6, 8, "C5:4 D5:8~ D5:8 E5:4"],
    ["C5:960 r:240 D5:240 r:480 E5:240", 6, 8, "C5:4.~ C5:8 r:8 D5:8 r:4 E5:8 r:4."],
    ["C5:480 r:960 | r:1440 | D5:1440", 3, 4, "C5:4 r:4 r:4 R D5:2."],
    ["C5:1200", 5, 8, "C5:4.~ C5:4"],
  ])("%s in %i/%i", (played, beats, unit, written) => {
    expect(line(played, metre(beats, unit))).toBe(written);
  });

  test.each([
    ["C5:160 D5 E5 F5:240 G5", "C5:8/3 D5:8/3 E5:8/3 F5:8 G5:8"],
    ["C5:320 D5 E5", "C5:4/3 D5:4/3 E5:4/3"],
    ["C5:320 D5:160 r E5 F5", "C5:4/3 D5:8/3 r:8/3 E5:8/3 F5:8/3"],
    ["C5:240 D5:80 E5 F5 G5:480", "C5:8 D5:16/3 E5:16/3 F5:16/3 G5:4"],
    ["C5:640 D5:160 E5", "C5:4~ C5:8/3 D5:8/3 E5:8/3"],
    ["C5:96 D5 E5 F5 G5 A5:480", "C5:16/5 D5:16/5 E5:16/5 F5:16/5 G5:16/5 A5:4"],
    ["C5:80 D5 E5 F5 G5 A5 B5:480", "C5:16/6 D5:16/6 E5:16/6 F5:16/6 G5:16/6 A5:16/6 B5:4"],
    [`${"C5:68.571 ".repeat(7)}D5:480`, `${"C5:16/7 ".repeat(7)}D5:4`],
  ])("tuplets: %s", (played, written) => {
    expect(line(played, metre(2, 4))).toBe(written);
  });

  test.each([
    [0.95, 480, "4"],
    [0.8, 480, "4"],
    [0.75, 480, "4"],
    [0.6, 480, "4!"],
    [0.3, 480, "4!"],
    [1.08, 480, "4"],
    [0.5, 240, "8!"],
    [0.25, 240, "8!"],
    [0.7, 240, "8"],
    [0.5, 120, "16!"],
  ])("notes held for %f of %i ticks leave no tiny rests", (gate, length, value) => {
    const keys = Array.from({ length: 3840 / length }, (_, index) => (index % 2 ? "D5" : "C5"));
    const written = voices(flute(play(`${keys.join(`:${length} `)} E5:1920`, { gate })));
    expect(written.length).toBe(1);
    expect(written[0].split(" ").slice(0, keys.length)).toEqual(keys.map((key) => `${key}:${value}`));
  });

  test("quintuplets and septuplets in one bar get a bracket each", () => {
    const beats = Array(12)
      .fill([5, 7])
      .flat()
      .flatMap((count) => Array(count).fill(WHOLE / 32 / count));
    let end = 0;
    const stretches = [...beats, WHOLE / 64, (15 * WHOLE) / 64].map((length) => {
      end += length;
      return { at: end - length, end, rest: false };
    });
    const [frame] = layBars([], [], {});
    expect(new Set(noteValues(frame, stretches).map(({ bracket }) => bracket?.actual))).toEqual(
      new Set([5, 7, undefined]),
    );
  });

  test("a rest that is part of the rhythm stays", () => {
    expect(line("C5:240 r D5 r E5:120 r F5 G5 A5:480")).toBe("C5:8 r:8 D5:8 r:8 E5:16 r:16 F5:16 G5:16 A5:4");
  });

  test("a note of no length is kept", () => {
    expect(voices(flute(play("C5:240 D5 E5:480", { gate: 0 }), {}, metre(2, 4)))).toEqual(["C5:8 D5:8 E5:4"]);
  });

  test("under the pedal, a key that is let go early is no staccato", () => {
    const pedal = [control(10, 64, 127), control(1910, 64, 0)];
    expect(voices(read([[...play("C5 E5 G5 C6", { gate: 0.35 }), ...pedal]]))[0]).toBe("C5:4 E5:4 G5:4 C6:4");
  });
});

describe("the grid", () => {
  const TUNE = "C5:480 D5:160 E5 F5 G5:360 A5:120 G5:240 F5 | E5:120 F5 G5 A5 G5:720 r:240 E5:160 D5 C5 ".repeat(6);

  test.each([1, 2, 3])("loose playing gives the notation of exact playing, seed %i", (seed) => {
    const loose = flute(play(TUNE, { jitter: noise(14, 1000 * seed), gate: 0.9 }));
    expect(voices(loose)).toEqual(voices(flute(play(TUNE))));
    expect(loose.warnings).toEqual([]);
  });

  test("a player who is always late is still on the beat", () => {
    expect(voices(flute(play(TUNE, { start: 30, jitter: noise(6), gate: 0.9 })))).toEqual(voices(flute(play(TUNE))));
  });

  test("the other tracks decide what one track leaves open", () => {
    const doubtful = [name("Flute"), ...play("C5:480 D5:340 E5:140 F5:960", { start: 3 })];
    const beside = (rhythm) => {
      const others = Array(4).fill([name("Oboe"), ...play(`C5:480 ${rhythm} F5:960`)]);
      return voices(read([[], doubtful, ...others]))[0];
    };
    expect(beside("D5:360 E5:120")).toBe("C5:4 D5:8. E5:16 F5:2");
    expect(beside("D5:160 D5 E5")).toBe("C5:4 D5:4/3 E5:8/3 F5:2");
  });

  test("a crushed note is a grace note", () => {
    const events = [...play("C5 r E5 F5", { jitter: noise(5) }), ...note(455, 22, "C#5"), ...note(483, 450, "D5")];
    expect(voices(flute(events))).toEqual(["C5:4 (C♯5) D5:4 E5:4 F5:4"]);
  });

  test("a burst of repetitions is a tremolo, unless so short a value is asked for", () => {
    const events = play(`${"C5:30 ".repeat(32)}D5:960`);
    const { parts, warnings } = flute(events);
    expect(parts[0].voices[0].events.map(({ tremolo }) => tremolo?.strokes)).toEqual([3, undefined]);
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/tremolo/), bar: "1" }]);
    expect(flute(events, { shortest: 64 }).parts[0].voices[0].events.length).toBe(33);
  });

  test("free playing beside a track on the grid is told of, and loses no note", () => {
    const wander = noise(90);
    const tune = Array.from({ length: 40 }, (_, index) => `${70 + (index % 5)}:${Math.round(410 + wander())}`);
    const { parts, warnings } = read([
      [tempo(120)],
      [name("Flute"), ...play(tune.join(" "))],
      [name("Oboe"), ...play("C5 ".repeat(32))],
    ]);
    expect(warnings).toMatchObject([{ code: "free-timing", part: "Flute" }]);
    expect(
      parts[0].voices.flatMap(({ events }) => events.filter(({ notes }) => notes[0] && !notes[0].tie)).length,
    ).toBe(40);
  });
});

describe("controls", () => {
  test("the shortest value holds, and what it crushes is told", () => {
    const score = flute(play("C5:120 D5 E5:240 F5:480"), { shortest: 8 }, metre(2, 4));
    expect(voices(score)[0]).toMatch(/^C5(\+D5:8!? |:8!? D5\+)E5:8!? F5:4$/);
    expect(score.warnings).toMatchObject([{ code: "ambiguous", bar: "1" }]);
  });

  test("tuplets can be forbidden", () => {
    const [written] = voices(flute(play("C5:160 D5 E5 F5:480"), { tuplets: [], shortest: 16 }, metre(2, 4)));
    expect(written).toMatch(/^C5:(16 D5:8|8 D5:16) E5:16 F5:4$/);
  });

  test.each([320, 290])("swung eighths of %i ticks are written straight, and true triplets stay", (long) => {
    const pair = `C5:${long} D5:${480 - long} `;
    const score = flute(play(`${pair}${pair}E5:160 F5 G5 ${pair}`), { swing: true });
    expect(voices(score)).toEqual(["C5:8 D5:8 C5:8 D5:8 E5:8/3 F5:8/3 G5:8/3 C5:8 D5:8"]);
    expect(score.bars[0].marks).toMatchObject([{ kind: "tempo", text: "Swing" }]);
  });
});

describe("voices and hands", () => {
  const counterpoint = [...play("C5:480 D5 E5 F5 | G5:1920"), ...play("E4:960 G4 | C4:1920")];

  test("notes of one rhythm are chords, and a second voice lasts only while it is needed", () => {
    expect(voices(flute(counterpoint))).toEqual(["C5:4 D5:4 E5:4 F5:4 C4+G5:1", "E4:2 G4:2"]);
  });

  test("of three voices, the outer ones show their rests", () => {
    const lines = [...play("G5:1440"), ...play("C5:960"), ...play("C4:480")];
    expect(voices(flute(lines))).toEqual(["G5:2. r:4", "C5:2", "C4:4 r:4 r:2"]);
  });

  test("with fewer voices, held notes are tied through the chords", () => {
    expect(voices(flute(counterpoint, { voices: 1 }))).toEqual(["E4+C5:4~ E4+D5:4 G4+E5:4~ G4+F5:4 C4+G5:1"]);
  });

  test("a doubled note is written once, with a warning", () => {
    const score = flute([...play("C5:1920"), ...play("C5:1920")]);
    expect([voices(score), score.warnings]).toMatchObject([["C5:1"], [{ code: "repaired", bar: "1" }]]);
  });

  const piano = [[...play("E5:960 G5"), ...play("G3:240 E4 C4 E4 G3 D4 B3 D4")]];

  test("a hand keeps its figure across middle C", () => {
    expect(voices(read(piano))).toEqual(["E5:2 G5:2", "G3:8 E4:8 C4:8 E4:8 G3:8 D4:8 B3:8 D4:8"]);
  });

  test("a split point overrules that", () => {
    expect(voices(read(piano, { splitPoint: "C4" })).at(-1)).toBe("G3:8 r:8 r:4 G3:8 r:8 B3:8 r:8");
  });

  test("each hand has its own grid", () => {
    const score = read([[metre(1, 4), ...play("C5:160 D5 E5"), ...play("C3:120 D3 E3 F3")]]);
    expect(voices(score)).toEqual(["C5:8/3 D5:8/3 E5:8/3", "C3:16 D3:16 E3:16 F3:16"]);
  });

  test("a kit's hands and feet are two voices, on the usual lines", () => {
    const score = read([play("36+42:240 42 38+42 42 36+42 36+42 38+46:480", { channel: 9, gate: 0.1 })]);
    expect(voices(score)).toEqual(["42:8 42:8 38+42:8 42:8 42:8 42:8 38+46:4", "36:4 r:4 36:8 36:8 r:4"]);
    expect(score.parts[0].voices[0].events[0].notes).toMatchObject([{ head: "cross", pitch: { step: 4, octave: 5 } }]);
  });
});
