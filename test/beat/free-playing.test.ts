import fc from "fast-check";
import { followBeat } from "../../src/midi/beat/index.ts";
import { readSequence } from "../../src/midi/read/sequence.ts";
import { metreName } from "../../src/model/metre.ts";
import { midiKey } from "../../src/model/pitch.ts";
import { control, midi, name, noise, note, play, printed, program, read, tempo } from "../midi/files.ts";
import { BARCAROLLE, HYMN, played, rubato, tapsOf, WALTZ } from "./pieces.ts";

const follow = (tracks, controls = {}) =>
  followBeat(
    readSequence(midi(tracks), () => {}),
    controls,
  );
const metres = ({ bars }) => [...new Set(bars.map(({ metre }) => metreName(metre)))];
const marks = ({ bars }) => bars.flatMap((bar) => bar.marks.filter(({ kind }) => kind === "tempo"));

/** Each note that is struck, as its staff, time and key. */
const struck = ({ parts }) =>
  parts[0].voices
    .flatMap(({ events, staff }) =>
      events.flatMap(({ at, notes }, index) =>
        events[index - 1]?.notes.some(({ tie }) => tie)
          ? []
          : notes.map(({ pitch }) => `${staff} ${at} ${midiKey(pitch)}`),
      ),
    )
    .sort();
const written = ({ right, left }) =>
  [right, left]
    .flatMap((line, staff) =>
      read([[program(73), ...play(line)]], { pickup: "0", metre: "4/4" }).parts.flatMap((part) =>
        struck({ parts: [part] }).map((one) => one.replace(/^\d/, staff)),
      ),
    )
    .sort();

describe("playing without a click", () => {
  test.each([
    ["a waltz with a pickup", WALTZ, 150, "3/4", "1/4"],
    ["a hymn", HYMN, 96, "2/2", "1"],
    ["a barcarolle", BARCAROLLE, 88, "6/8", "3/4"],
  ])("%s gets its metre, and every note its place and hand", (_, piece, speed, metre, opening) => {
    const score = read([played(piece, rubato(speed))]);
    expect(metres(score)).toEqual([metre]);
    expect(`${score.bars[0].length}`).toBe(opening);
    expect(struck(score)).toEqual(written(piece));
    expect(score.warnings[0].code).toBe("free-timing");
  });

  test("rubato gets one tempo mark, in the beat of the metre", () => {
    expect(marks(read([played(BARCAROLLE, rubato(100))]))).toMatchObject([
      { text: "Andante", metronome: { unit: { log: 2, dots: 1 }, equals: expect.stringMatching(/^c\. (66|69|72)$/) } },
    ]);
  });

  test("a broad slowing is marked, and moves no note", () => {
    const slowing = (tick) => rubato(150)(tick + Math.max(0, tick - 13 * 1440) ** 2 / 11000);
    const score = read([played(WALTZ, slowing)]);
    expect(marks(score).map(({ text }) => text)).toEqual(["Allegro", "rit."]);
    expect(struck(score)).toEqual(written(WALTZ));
  });

  test("a fermata moves no bar line", () => {
    const held = (tick) => rubato(96)(tick) + 0.7 * Math.max(0, Math.min(1200, tick - 7 * 1920));
    expect(struck(read([played(HYMN, held)]))).toEqual(written(HYMN));
  });

  test("notes that are left to the pedal keep their lengths", () => {
    const pedal = Array.from({ length: 17 }, (_, bar) => [
      control(540 + 1440 * bar, 64, 127),
      control(1900 + 1440 * bar, 64, 0),
    ]);
    const [right] = read([played(WALTZ, rubato(150), pedal.flat(), 0.4)]).parts[0].voices;
    expect(printed(right)).toMatch(/^G4:4 E5:2 D5:8 C5:8 B4:4 C5:4 D5:4 F5:2 /);
  });

  test("keys that overlap in legato are one voice", () => {
    const right = "C5:480 D5:240 E5 F5:480 G5 | A5:720 G5:240 F5:480 E5 | D5:240 E5 F5 D5 B4:480 G4 | ".repeat(4);
    const { voices } = read([played({ right, left: "C3:1920 F3 G3 ".repeat(4) }, rubato(96), [], 1.2)]).parts[0];
    expect(voices.map(({ staff }) => staff)).toEqual([0, 1]);
  });

  test("two pieces in one take each get their own metre", () => {
    const later = (tick) => rubato(126)(tick) + 47_000;
    const score = read([[...played(HYMN, rubato(96)), ...played(WALTZ, later).slice(2)]]);
    expect(`${metres(score)[0]} ${metreName(score.bars.at(-1).metre)}`).toMatch(/^(2\/2|4\/4) 3\/4$/);
  });

  test("a pause of an hour is a few bars", () => {
    const later = (tick) => rubato(150)(tick) + 3_500_000;
    expect(read([[...played(WALTZ, rubato(150)), ...played(WALTZ, later).slice(2)]]).bars.length).toBeLessThan(44);
  });

  test("the runner-up is another way to count", () => {
    const { pulse } = follow([played(WALTZ, rubato(150))]);
    expect(pulse).toMatchObject({
      from: "music",
      metre: "3/4",
      tempo: expect.stringMatching(/^quarter = 1(44|52|60)$/),
    });
    expect(pulse.runnerUp.metre + pulse.runnerUp.tempo).not.toBe(pulse.metre + pulse.tempo);
  });

  test("a warning names the bars where the player lost the beat", () => {
    const error = noise(150, 5);
    const stumble = (tick) => rubato(150)(tick) + (tick > 9 * 1440 && tick < 12 * 1440 ? error() : 0);
    const { warnings } = read([played(WALTZ, stumble, [], 0.5)]);
    const bars = warnings.filter(({ message }) => /doubt/.test(message)).map(({ bar }) => Number.parseInt(bar, 10));
    expect(bars.length).toBeGreaterThan(0);
    expect(bars.filter((bar) => bar < 8 || bar > 13)).toEqual([]);
  });

  test("whatever is played, every key keeps its order and has a finite time", () => {
    const stroke = fc.tuple(
      fc.oneof(fc.nat(700), fc.nat(30), fc.nat(9000)),
      fc.nat(3000),
      fc.integer({ min: 1, max: 127 }),
    );
    const controls = fc.record(
      {
        metre: fc.constantFrom("1/4", "7/8", "12/16", "2/1"),
        pickup: fc.constantFrom("0", "1/8", "5/4"),
        tempo: fc.integer({ min: 10, max: 400 }),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(
        fc.array(stroke, { minLength: 1, maxLength: 24, size: "max" }),
        controls,
        fc.boolean(),
        (strokes, asked, tapped) => {
          let tick = 0;
          const events = strokes.flatMap(([wait, length, key]) => {
            tick += wait;
            return note(tick, length, key);
          });
          const all = { ...asked, ...(tapped && { beats: [0.3, 0.9, 1.4, 9] }) };
          const notes = follow([events], all)?.sequence.tracks[0].notes ?? [];
          expect(
            notes.filter((one, index) => !(one.end >= one.tick && one.tick >= (notes[index - 1]?.tick ?? 0))),
          ).toEqual([]);
          read([events], all);
        },
      ),
      { numRuns: 20 },
    );
  });
});

describe("music on a grid is left alone", () => {
  const hands = (options) => [...play(HYMN.right, options), ...play(HYMN.left, options)];

  test.each([
    ["exact", [hands()]],
    ["played to a click", [hands({ jitter: noise(25) })]],
    ["with a tempo map that follows the player", [[tempo(90), tempo(70, 4000), tempo(101, 9000), ...hands()]]],
    ["with one free track beside it", [hands(), played(WALTZ, rubato(133))]],
    ["too short to tell", [play("C4:333 D4:517 E4:401 F4")]],
  ])("%s", (_, tracks) => expect(follow(tracks)).toBeUndefined());
});

describe("the user's help", () => {
  const clock = rubato(150);
  const waltz = played(WALTZ, clock);

  test.each([{ metre: "3/4" }, { pickup: "1/4" }, { tempo: 140 }])("%j agrees, and changes nothing", (controls) => {
    expect(follow([waltz], controls).sequence).toEqual(follow([waltz]).sequence);
  });

  test.each(["3/8", "3/2", "4/4", "5/4", "6/8", "7/8"])("the metre %s is obeyed", (metre) => {
    expect(metres(read([waltz], { metre }))).toEqual([metre]);
  });

  test.each([
    ["0", "3/4"],
    ["2/4", "1/2"],
  ])("the pickup %s is obeyed", (pickup, length) => {
    const score = read([waltz], { pickup });
    expect(`${score.bars[0].length}`).toBe(length);
    expect(struck(score)).toEqual(written(WALTZ));
  });

  test("a tempo chooses the beat", () => {
    const score = read([played(HYMN, rubato(96))], { tempo: 100 });
    expect(metres(score)).toEqual(["4/4"]);
    expect(struck(score)).toEqual(written(HYMN));
  });

  test("taps that are a little off give the same notes", () => {
    const error = noise(0.03);
    const beats = tapsOf(clock, 52).map((time) => time + error());
    expect(struck(read([waltz], { beats, metre: "3/4" }))).toEqual(written(WALTZ));
  });

  test("taps overrule the music", () => {
    const { parts } = read([played(HYMN, clock)], { beats: tapsOf(clock, 126, 240), metre: "4/4" });
    expect(printed(parts[0].voices[0])).toMatch(/^B4\+G5:1 D5\+B5:2 B4\+G5:2 D5\+A5:2\. F♯5:4 /);
  });

  test("another key on a track of taps marks the downbeats", () => {
    const taps = tapsOf(clock, 52).flatMap((time, beat) =>
      note(Math.round(960 * time), 40, beat % 3 ? 37 : 56, { channel: 9 }),
    );
    const { parts, bars } = read([waltz, [name("Taps"), ...taps]], { beats: "Taps", metre: "3/4" });
    expect(printed(parts[0].voices[0])).toMatch(/^G4:4 E5:2 D5:8 C5:8 B4:4 C5:4 D5:4 F5:2 /);
    expect(`${bars[0].length}`).toBe("3/4");
  });

  test("taps may begin late and end early", () => {
    expect(struck(read([waltz], { beats: tapsOf(clock, 30).slice(10) }))).toEqual(written(WALTZ));
  });

  test("a track of taps gives the beat, and is not written", () => {
    const taps = tapsOf(clock, 52).flatMap((time) => note(Math.round(960 * time), 40, 37, { channel: 9 }));
    const score = read([waltz, [name("Taps"), ...taps]], { beats: "taps" });
    expect(score.parts).toHaveLength(1);
    expect(struck(score)).toEqual(written(WALTZ));
  });

  test.each([
    ["Click", /no track with notes has the name or number "Click"/],
    ["Piano", /no other track has notes/],
    [[1, 3, 2], /beat 3 does not come after/],
    [[1], /a tempo takes two/],
  ])("the beats %j are refused", (beats, message) => expect(() => follow([waltz], { beats })).toThrow(message));
});
