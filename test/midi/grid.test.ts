import { readFileSync } from "node:fs";
import { transcribeMidi } from "../../src/midi/read/index.ts";
import { key, metre, midi, name, noise, play, printed, read, tempo } from "./files.ts";

const TUNE = "C5:480 D5:240 E5 F5:720 G5:240 | F5:480 E5:120 F5 E5:240 D5:960 ".repeat(6);
const BASS = "C3:960 G2:480 G2 ".repeat(12);
const stretched = (line, factor) => line.replace(/:(\d+)/g, (_, ticks) => `:${ticks * factor}`);
const duet = (options = {}, factor = 1, bass = options) => [
  [name("Flute"), ...play(stretched(TUNE, factor), options)],
  [name("Cello"), ...play(stretched(BASS, factor), { ...bass, channel: 1 })],
];
const music = (...args) => read(...args).parts.map(({ voices }) => voices.map(printed).join(" | "));
const chosen = (tracks, controls = {}) => transcribeMidi(midi(tracks), { midi: controls }, () => {}).choices;
const PLAIN = () => music([[], ...duet()]);

describe("the grid's offset", () => {
  test.each([7, 30, 40, 100, 120, 170, 400])("music that stands %i ticks off is written as if it did not", (start) => {
    const tracks = [[], ...duet({ start })];
    expect(music(tracks)).toEqual(PLAIN());
    expect(chosen(tracks).offset).toEqual({ value: `${start}`, from: "music" });
  });

  test("it is found in loose playing too", () => {
    expect(music([[], ...duet({ start: 60, jitter: noise(10), gate: 0.9 })])).toEqual(PLAIN());
  });

  test("one track may be late alone", () => {
    const tracks = [[], ...duet({}, 1, { start: 30 })];
    expect(music(tracks)).toEqual(PLAIN());
    expect(chosen(tracks).parts[1].guesses).toMatchObject([{ what: "a delay of 30 ticks", control: "delay" }]);
    expect(music(tracks, { tracks: { Cello: { delay: 0 } } })[1]).toMatch(/^r:64/);
  });

  test("the user can keep the file's grid", () => {
    expect(music([[], ...duet({ start: 30 })], { offset: 0 })[0]).toMatch(/^r:64/);
  });

  test("changes of metre keep their bars", () => {
    const { bars } = read([[metre(4, 4), metre(2, 4, 3840)], ...duet({ start: 40 })]);
    expect(bars.slice(0, 4).map(({ length }) => `${length}`)).toEqual(["1", "1", "1/2", "1/2"]);
  });
});

describe("a steady tempo that is not the file's", () => {
  test.each([72, 80, 90, 97.3, 100, 132])("%f a minute, recorded against 120", (speed) => {
    const tracks = [[tempo(120)], ...duet({ start: 700, jitter: noise(8), gate: 0.9 }, 120 / speed)];
    expect(music(tracks)).toEqual(PLAIN());
    expect(chosen(tracks).tempo).toEqual({ value: `${speed}`, from: "music" });
    expect(read(tracks).bars[0].marks).toMatchObject([{ metronome: { equals: `${Math.round(speed)}` } }]);
  });

  test("triplets at 120 stay triplets", () => {
    const tracks = [[name("Flute"), ...play("C5:160 E5 G5 ".repeat(16))]];
    expect([chosen(tracks).tempo.value, music(tracks)[0].slice(0, 13)]).toEqual(["120", "C5:8/3 E5:8/3"]);
  });

  test("the user chooses between a tempo and its half, or keeps the file's", () => {
    const tracks = [[], ...duet({}, 120 / 90)];
    expect(chosen(tracks, { tempo: 48 }).tempo).toEqual({ value: "45", from: "option" });
    expect(music(tracks, { tempo: 48 })[1]).toMatch(/^C3:4 G2:8 G2:8/);
    expect(music(tracks, { tempo: 120 })[0]).toContain("/3");
  });
});

describe("a stated control that agrees with what was found changes nothing", () => {
  const swung = "C5:320 D5:160 E5:320 F5:160 G5:960 ".repeat(6);
  const files = {
    "the sample": readFileSync("samples/sketch.mid"),
    "a late, swung file": midi([[key(-1)], [name("Flute"), ...play(swung, { start: 40 })]]),
    "another tempo": midi([[], ...duet({ start: 700, jitter: noise(8) }, 120 / 100)]),
    "a stated pickup": midi([
      [metre(1, 4), metre(4, 4, 480)],
      [name("Flute"), ...play(`G4 ${TUNE}`)],
    ]),
  };
  const keyOf = (name) => name.replace("♭", "b").replace("♯", "#");
  const tupletsOf = (parts) => [
    ...new Set(parts.flatMap(({ tuplets }) => tuplets.map((one) => (one % 2 ? one : one / 2)))),
  ];
  const forEachPart = (parts, controlsOf) => ({
    tracks: Object.fromEntries(parts.flatMap((part) => part.tracks.map((id) => [id, controlsOf(part)]))),
  });
  const CONTROLS = {
    metre: ({ metre }) => ({ metre: metre.value }),
    pickup: ({ pickup }) => ({ pickup: pickup.value.replace("none", "0") }),
    key: ({ key }) => ({ key: keyOf(key.value) }),
    tempo: ({ tempo }) => ({ tempo: Number(tempo.value) }),
    offset: ({ offset }) => ({ offset: Number(offset.value) }),
    swing: ({ swing }) => ({ swing: swing.value !== "none" }),
    shortest: ({ parts }) => ({ shortest: Math.max(...parts.map(({ shortest }) => shortest)) }),
    tuplets: ({ parts }) => ({ tuplets: tupletsOf(parts) }),
    voices: ({ parts }) => ({ voices: Math.max(...parts.map(({ voices }) => voices)) }),
    "asPlayed and bends": () => ({ asPlayed: false, bends: true }),
    "each track's own": ({ parts, key }) =>
      forEachPart(parts, (part) => ({
        shortest: Math.max(4, part.shortest),
        tuplets: tupletsOf([part]),
        voices: part.voices,
        swing: part.swing,
        key: keyOf(key.value),
      })),
  };

  test.each(Object.entries(files))("%s", (_, bytes) => {
    const transcribed = (controls) => transcribeMidi(bytes, { midi: controls }, () => {});
    const { score, choices } = transcribed({});
    const stated = Object.entries(CONTROLS).map(([control, of]) => [control, of(choices)]);
    const all = Object.assign({}, ...stated.map(([, controls]) => controls));
    const changing = [...stated, ["all", all]].filter(
      ([, controls]) => JSON.stringify(transcribed(controls).score) !== JSON.stringify(score),
    );
    expect(changing).toEqual([]);
  });
});

describe("a pickup that was not found", () => {
  const lengths = (start, pickup) =>
    read([[name("Flute"), ...play("C5 ".repeat(6), { start })]], { pickup }).bars.map(({ length }) => `${length}`);

  test("begins with the first note, after any silence", () => {
    expect(lengths(0, "1/4")).toEqual(["1/4", "1", "1"]);
    expect(lengths(1920, "1/4")).toEqual(["1/4", "1", "1"]);
  });

  test("keeps the file's bar lines where the first notes fit before one", () => {
    expect(lengths(1440, "1/2")).toEqual(["1/2", "1", "1"]);
    expect(lengths(3360, "1/4")).toEqual(["1/4", "1", "1"]);
  });
});
