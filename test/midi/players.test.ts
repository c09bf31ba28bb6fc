import { arrange } from "../../src/arrange/index.ts";
import { splitMidi } from "../../src/midi/split.ts";
import { stemOf } from "../../src/model/score.ts";
import { control, meta, midi, name, note, play, port, printed, program, read } from "./files.ts";

const named = (text, tune, channel = 0) => [name(text), ...play(tune, { channel })];
const sounding = (number, tune, channel = 0) => [program(number, channel), ...play(tune, { channel })];
const cast = (...args) => arrange([read(...args)], {}, () => {})[0];
const stems = (...args) =>
  cast(...args)
    .parts.map(({ player }) => stemOf(player))
    .join(" ");

test("tracks come out in score order, known by name, or by program and range", () => {
  expect(stems([named("Celli", "C3"), named("Hörner in Es", "G3", 1), named("Flauto", "C5", 2)])).toBe(
    "flute horn-in-e-flat cello",
  );
  expect(
    stems([sounding(48, "C2 G3"), sounding(48, "G3 E6", 1), sounding(68, "C5", 2), play("36 38", { channel: 9 })]),
  ).toMatch(/^oboe (drum-set|percussion) violin cello$/);
});

test("two clarinets on a track become two transposed parts", () => {
  const { parts } = cast([[], named("2 Clarinets in A", "A4+C#5:960 B4+D5")]);
  expect(parts.map(({ voices }) => printed(voices[0]))).toEqual(["C♯5:2 D5:2", "A4:2 B4:2"]);
  expect(parts.map(({ instruments }) => instruments[0].value.transposition.semitones)).toEqual([-3, -3]);
});

test.each([
  ["names", [named("Piano LH", "C3", 1), named("Piano RH", "C5", 2)], "piano"],
  ["bare names", [named("Right Hand", "C5", 1), named("Left Hand", "C3", 2)], "piano"],
  ["numbers", [named("Piano1", "C5+E5", 1), named("Piano2", "C2+C3", 2)], "piano"],
  ["one channel", [sounding(6, "C4"), play("C4")], "harpsichord"],
  ["two pairs", [0, 0, 1, 1].map((channel, index) => named("Harp", index % 2 ? "C3" : "C5", channel)), "harp1 harp2"],
  ["an organ's three", [named("Organ", "C5"), named("Organ", "C4", 1), named("Organ Pedal", "C2", 2)], "organ"],
])("a keyboard's tracks are one instrument: %s", (_, tracks, players) => {
  const { parts } = cast([[], ...tracks]);
  expect(stems([[], ...tracks])).toBe(players);
  expect(parts.flatMap(({ staves }) => staves).length).toBe(tracks.length);
});

test("two pianos, and two flutes on one channel, stay apart", () => {
  expect(stems([named("Piano 1", "C4+E6"), named("Piano 2", "C2+G4", 1)])).toBe("piano1 piano2");
  expect(stems([sounding(73, "C6"), play("C5")])).toBe("flute1 flute2");
});

test("more than sixteen players are told apart by their ports", () => {
  const tracks = Array.from({ length: 20 }, (_, index) => [
    port(index >> 3),
    ...sounding(index < 8 ? 73 : 68, "C5", index % 8),
  ]);
  expect(stems(tracks)).toMatch(/^flute1 .* flute8 oboe1 .* oboe12$/);
});

test("a track's pizzicato channel is the same player", () => {
  const { parts } = cast([[], [...sounding(42, "C3:1920"), ...sounding(45, "r:1920 C3", 1)]]);
  expect(parts).toMatchObject([{ player: { key: "cello" }, directions: [{ text: "pizz." }] }]);
});

test("key switches are left out, and notes just out of range are kept, each with a warning", () => {
  const { parts, warnings } = read([[], [...named("Violin", "F3:960 A4"), ...note(0, 20, 24), ...note(900, 20, 26)]]);
  expect(printed(parts[0].voices[0])).toBe("F3:2 A4:2");
  expect(warnings.map(({ code, part, bar }) => `${code} ${part} ${bar}`)).toEqual([
    "lost-notes Violin 1",
    "lost-notes Violin 1",
    "out-of-range Violin 1",
  ]);
  expect(read([play("A0 C6 D6")]).warnings).toEqual([]);
});

test("a name can outweigh the channel, but only where the notes agree", () => {
  const isDrum = (track) => read([[], track]).parts[0].voices[0].events.some(({ notes }) => notes[0]?.drum);
  expect(isDrum(named("Drums", "36 38 42 46 49"))).toBe(true);
  expect(isDrum(named("Viola", "C4 D4 E4 F4 G4", 9))).toBe(false);
  expect(isDrum(named("Tom's Tune", "C6 D6 E6 F6 G6"))).toBe(false);
  expect(printed(read([[], named("Snare Drum", "C4")]).parts[0].voices[0])).toMatch(/^38:4/);
});

test("the one name in a file is the title, unless it is an instrument's", () => {
  const single = (text) => read(midi([named(text, "C5")], { format: 0 }));
  expect(single("Evening Air")).toMatchObject({ header: { title: "Evening Air" }, parts: [{ name: "" }] });
  expect([single("Oboe").header, single("Oboe").parts[0].name]).toEqual([{}, "Oboe"]);
});

test.each([
  ["My song take 3", 0, "piano"],
  ["Lead", 29, "overdriven-guitar"],
  ["Great Balls", 26, "jazz-guitar"],
  ["Sequenced by Mel", 33, "bass-guitar"],
  ["Tenor", 66, "tenor-saxophone"],
  ["Oboe", 0, "oboe"],
])("the name %s with program %i is a %s", (text, number, stem) => {
  const tracks = [[], [name(text), ...sounding(number, "C4")]];
  expect([stems(tracks), read(tracks).warnings]).toEqual([stem, []]);
});

test("a section's sound that plays chords is the section", () => {
  expect(stems([sounding(48, "C4+E4+G4 D4+F4+A4")])).toBe("strings");
});

describe("one player on several channels or tracks", () => {
  const onChannels = (number, lines) => lines.flatMap((line, channel) => sounding(number, line, channel));
  const strings = onChannels(25, ["E4 E4", "B3 C4", "G3 G3", "E3 E3", "B2 C3"]);
  const inTurn = onChannels(80, ["C4 r r G4 r r", "r G4 r r D4 r", "r r E4 r r E4"]);
  const zone = [control(0, 101, 0), control(0, 100, 6), control(0, 6, 4), program(73)];
  const pieces = [named("Kick", "36 r", 9), named("Snare", "r 38", 9), named("Hats", "42:240 42 42 42", 9)];

  test.each([
    ["a guitar's strings", midi([[], strings]), "acoustic-guitar"],
    ["the same in format 0", midi([strings], { format: 0 }), "acoustic-guitar"],
    ["a channel for each note", midi([inTurn], { format: 0 }), "square-lead"],
    ["an MPE zone", midi([zone, play("C5 r", { channel: 1 }), play("r G5", { channel: 2 })]), "flute"],
    ["a drum set's pieces", midi([[], ...pieces, named("Congas", "63 64", 9)]), "drum-set congas"],
    ["samplers' drums", midi([[], named("Kick", "C4"), named("Snare", "C4", 1), named("Hi-Hat", "C4", 2)]), "drum-set"],
    ["a quartet", midi([onChannels(48, ["E5 F5", "G4 A4", "C4 C4", "C3 F2"])], { format: 0 }), /^(\S+ ){3}cello$/],
    [
      "an orchestra's drums",
      midi([[], named("Snare Drum", "38", 9), named("Bass Drum", "36", 9)]),
      "snare-drum bass-drum",
    ],
  ])("%s, in a score and in split", (_, bytes, players) => {
    const whole = typeof players === "string" ? new RegExp(`^${players}$`) : players;
    expect(stems(bytes)).toMatch(whole);
    expect([...splitMidi(bytes, {}, () => {}).keys()].join(" ")).toMatch(whole);
  });

  test("a sampler's drum stands on its own line of the set", () => {
    const { parts } = read([[], named("Kick", "C4:1920"), named("Snare", "C4:1920", 1)]);
    expect(parts[0].voices.map((voice) => printed(voice).slice(0, 2))).toEqual(["38", "36"]);
  });

  test("the user can keep a track apart", () => {
    expect(stems([[], ...pieces], { tracks: { Snare: { separate: true } } })).toBe("drum-set snare-drum");
  });
});

describe("songs", () => {
  const syllables = (type, ...texts) => texts.map((text, index) => meta(480 * index, type, text));
  const tune = [name("Melody"), ...sounding(73, "C5 D5 E5 F5")];
  const verses = ({ parts }) => {
    const all = parts[0].voices[0].events.flatMap(({ lyrics = [] }) => lyrics);
    const verse = (number) => all.filter((one) => one.verse === number);
    return [0, 1].map((number) =>
      verse(number)
        .map(({ text, hyphen }) => text + (hyphen ? "-" : " "))
        .join("")
        .trim(),
    );
  };

  test("karaoke words are found apart from their header, and make the tune's track a singer's", () => {
    const header = [meta(0, 1, "@KMIDI KARAOKE FILE"), meta(0, 1, "@TSong"), meta(0, 1, "typed in 1998")];
    const score = cast([header, syllables(1, "\\Mor", "ning", " has", " come"), tune]);
    expect([stemOf(score.parts[0].player), ...verses(score)]).toEqual(["voice", "Mor-ning has come", ""]);
  });

  test("two syllables at one tick, or in two tracks, are two verses, unless they are the same", () => {
    const first = syllables(5, "Mor", "ning ", "has ", "come ");
    const second = syllables(5, "Night ", "is ", "fal", "ling ");
    const both = ["Mor-ning has come", "Night is fal-ling"];
    expect(verses(read([[], [...tune, ...first, ...second]]))).toEqual(both);
    expect(verses(read([first, second, tune]))).toEqual(both);
    expect(verses(read([first, first, tune]))).toEqual([both[0], ""]);
  });

  test("the singer stands above the piano, and a band in its usual order", () => {
    expect(stems([[], named("Piano", "C4"), named("Voice", "C5", 1)])).toBe("voice piano");
    const band = ["Bass Guitar", "Piano", "Guitar", "Trumpet", "Vocals"].map((one, index) => named(one, "G3", index));
    expect(stems([[], named("Drums", "36 42", 9), ...band])).toMatch(
      /^voice trumpet\S* guitar piano bass-guitar drum-set$/,
    );
  });
});

describe("controls for single tracks", () => {
  const tracks = [[], named("Flute", "C5:960"), named("Solo", "r:960 E5:160 F5 G5", 1), play("C4", { channel: 2 })];

  test("tracks are mapped, dropped and merged by name or number", () => {
    expect(stems(tracks, { tracks: { solo: { drop: true } } }, { "Track 4": "horn-in-d" })).toBe("flute horn-in-d");
    const { parts } = read(tracks, { tracks: { 3: { merge: "Flute" }, 4: { drop: true } } });
    expect(parts.map(({ name, voices }) => `${name} ${printed(voices[0])}`)).toEqual([
      "Flute C5:2 E5:8/3 F5:8/3 G5:8/3 r:4",
    ]);
  });

  test("a track's controls overrule those for all", () => {
    const { parts } = read(tracks, { tuplets: [], key: "F", tracks: { Solo: { tuplets: [3], key: "G" } } });
    expect(printed(parts[1].voices[0])).toContain("/3");
    expect(parts.map(({ staves }) => staves[0].keys[0].value.fifths)).toEqual([-1, 1, -1]);
  });

  test.each([
    [
      { constructor: { drop: true } },
      /no track with notes has the name or number "constructor". There are: 2 Flute, 3 Solo, 4\./,
    ],
    [{ 2: { merge: "3" }, 3: { merge: "2" } }, /merged into it in turn/],
    [{ 2: { merge: "3" }, 3: { drop: true } }, /which is dropped/],
    [{ 2: { drop: true }, 3: { drop: true }, 4: { drop: true } }, /every track is dropped/],
  ])("a mistake is refused: %#", (controls, message) => {
    expect(() => read(tracks, { tracks: controls })).toThrow(message);
  });
});
