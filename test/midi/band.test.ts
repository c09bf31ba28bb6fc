import { arrange } from "../../src/arrange/index.ts";
import { transcribeMidi } from "../../src/midi/read/index.ts";
import { splitMidi } from "../../src/midi/split.ts";
import { clefName } from "../../src/model/clef.ts";
import { meta, midi, name, note, play, printed, program, read, tempo } from "./files.ts";

const drums = (line) => play(line, { channel: 9 });
const beat = drums("36+42:480 38+42 ".repeat(2));
const withBeat = (instrument, events, controls) => read([[], [name(instrument), ...events], beat], controls);
const voices = ({ parts }) => parts[0].voices.map(printed);
const names = (tracks, controls) =>
  arrange([read([[], ...tracks], controls)], { keepOrder: true }, () => {})[0].parts.map((part) => part.name);
const words = ({ directions }) =>
  directions.filter(({ kind }) => kind === "words").map(({ at, text }) => `${at} ${text}`);
const sounds = ({ voices }) =>
  [...new Set(voices.flatMap(({ events }) => events.flatMap(({ notes }) => notes.map(({ drum }) => drum.key))))].sort();
const warnedWith = (score, control) => score.warnings.filter(({ remedy }) => remedy?.option === control);

const guesses = (tracks) =>
  transcribeMidi(midi(tracks), {}, () => {}).choices.parts.flatMap(({ guesses = [] }) =>
    guesses.map(({ what, control }) => `${what} ${control}`),
  );

describe("names and titles", () => {
  const sounding = (text, number, channel) => [name(text), program(number, channel), ...play("C5 D5", { channel })];

  test("a role stays on the page beside the instrument, and any other idle name goes", () => {
    expect(names([sounding("Melody", 73, 0), sounding("Take 3", 68, 1)])).toEqual(["Melody (Flute)", "Oboe"]);
  });

  test("a checksum is no name, whatever letters it has", () => {
    expect(names([sounding("8cb6e486a926210c3b7c", 48, 0)])).toEqual(["Violin"]);
  });

  test("only a name that several tracks have gets a number", () => {
    const tracks = ["Vocals", "Bg Vocals", "Guitar", "Guitar"].map((text, channel) => [
      name(text),
      ...play("C4", { channel }),
    ]);
    expect(names(tracks)).toEqual(["Vocals", "Bg Vocals", "Guitar 1", "Guitar 2"]);
  });

  test("a credit is neither a rehearsal mark nor a lyric", () => {
    const marks = [meta(0, 6, "Sequenced by A. N. Other"), meta(1920, 6, "Stand by me")];
    const { header, bars, parts } = read([marks, [meta(0, 5, "(c) Other"), ...play("C5:1920 D5")]]);
    expect(header.rights).toBe("Sequenced by A. N. Other");
    expect(bars.flatMap((bar) => bar.marks.map(({ text }) => text))).toEqual(["Stand by me"]);
    expect(parts[0].voices[0].events.filter(({ lyrics }) => lyrics)).toEqual([]);
  });

  test("the user's title stands in place of the file's", () => {
    expect(read([[name("Demo")], play("C5")], { title: "Night Bus" }).header.title).toBe("Night Bus");
  });
});

test("a tempo that is set just after the start is the song's", () => {
  const { bars } = read([[tempo(120), tempo(160, 80)], play("r:1920 C5 D5 E5")]);
  expect(bars.flatMap(({ marks }) => marks.map(({ metronome }) => metronome.equals))).toEqual(["160"]);
});

test("triplet eighths are not swung sixteenths", () => {
  const { bars } = read([play("C5:160 D5 E5 ".repeat(16))]);
  expect(bars.flatMap(({ marks }) => marks)).toEqual([]);
});

describe("hand percussion", () => {
  const groove = (extra) => drums(`36+42+${extra}:480 38+42+${extra} `.repeat(24));

  test("what the drummer has no hand for goes to further players", () => {
    const tracks = [[], [...groove("69"), ...drums("63:240 64 ".repeat(48))]];
    expect(read(tracks).parts.map(sounds)).toEqual([[36, 38, 42], [63, 64], [69]]);
    expect(names(tracks.slice(1))).toEqual(["Drum Set", "Congas", "Cabasa"]);
    expect(read(tracks, { percussionists: false }).parts.map(sounds)).toEqual([[36, 38, 42, 63, 64, 69]]);
    expect(guesses(tracks)).toEqual([
      "a further player: Congas percussionists",
      "a further player: Cabasa percussionists",
    ]);
    expect(splitMidi(midi(tracks), {}, () => {}).size).toBe(1);
  });

  test("instruments that take turns have one player, who is told which is which", () => {
    const { parts } = read([[], [...groove("54"), ...play("75:480 75", { channel: 9, start: 13 * 1920 })]]);
    expect(parts.map(sounds)).toEqual([
      [36, 38, 42],
      [54, 75],
    ]);
    expect(words(parts[1])).toEqual(["0 tambourine", "13 claves"]);
  });

  test("a cowbell in place of the hi-hat is the drummer's", () => {
    const { parts } = read([[], drums(`36+42:480 38+42 ${"36+56 38+56 ".repeat(24)}`)]);
    expect(parts.map(words)).toEqual([["1/2 cowbell"]]);
  });

  test("two keys of a sampled agogo are its two bells", () => {
    expect(printed(read([[], [program(113), ...play("C5:960 E5")]]).parts[0].voices[0])).toBe("68:4 r:4 67:4 r:4");
  });

  test("the only snare has a plain head", () => {
    const heads = (line) =>
      read([drums(line)]).parts[0].voices[0].events.flatMap(({ notes }) => notes.map(({ head }) => head));
    expect(heads("40 40")).toEqual([undefined, undefined]);
    expect(heads("38 40")).toEqual([undefined, "diamond"]);
  });

  test("a melodic tom is never tied", () => {
    expect(voices(read([[], [program(117), ...play("r:1680 C3:720")]]))[0]).not.toContain("~");
  });
});

describe("a band's keyboards", () => {
  const white = [84, 83, 81, 79, 77, 76, 74, 72, 71, 69, 67, 65, 64, 62, 60];
  const sweep = (step) => white.flatMap((key, index) => note(10 + step * index, 60, key));

  test("a sweep over the keys is a glissando, with a warning", () => {
    const score = withBeat("Piano", sweep(33));
    expect(voices(score)).toEqual(["C6:4! C4:8! r:8 r:2"]);
    expect(
      score.parts[0].voices[0].events.flatMap(({ marks }) => marks.map(({ kind, edge }) => `${kind} ${edge}`)),
    ).toEqual(["glissando start", "glissando stop"]);
    expect(words(score.parts[0])).toEqual(["0 gliss."]);
    expect(guesses([[], sweep(33), beat])).toEqual(["one staff splitPoint", "1 glissando asPlayed"]);
    expect(warnedWith(score, "asPlayed")).toMatchObject([{ bar: "1" }]);
  });

  test("a fingered scale, a soloist's sweep and one that is wanted as played keep every key", () => {
    const keys = (score) =>
      new Set(
        voices(score)
          .join(" ")
          .match(/[A-G]\d/g),
      ).size;
    const scores = [withBeat("Piano", sweep(60)), read([sweep(33)]), withBeat("Piano", sweep(33), { asPlayed: true })];
    expect(scores.map(keys)).toEqual([15, 15, 15]);
  });

  test("one hand has one staff, in its own clef, unless a split point is given", () => {
    const clefs = (...args) =>
      withBeat("Clavinet", ...args).parts[0].staves.map((staff) => clefName(staff.clefs[0].value));
    expect(clefs(play("C5 E5 G5"))).toEqual(["treble"]);
    expect(clefs(play("C3 E3 G3"))).toEqual(["bass"]);
    expect(clefs(play("C2+C5 C2+E5 C2+G5"))).toEqual(["treble", "bass"]);
    expect(clefs(play("C5 E5 G5"), { splitPoint: "C4" })).toEqual(["treble", "bass"]);
  });
});

describe("voices", () => {
  test("a pad's common tone is tied in one voice", () => {
    const pad = [...play("E4:1440 D4:480"), ...play("G4:1920")];
    expect(voices(withBeat("Warm Pad", pad))).toEqual(["E4+G4:2.~ D4+G4:4"]);
    expect(voices(withBeat("Warm Pad", pad, { asPlayed: true }))).toHaveLength(2);
  });

  test("a long note under a moving line keeps its voice", () => {
    const line = [...play("C4:1920"), ...play("E4:240 F4 G4 A4 G4 F4 E4 G4")];
    expect(voices(withBeat("Brass", line))).toEqual(["E4:8 F4:8 G4:8 A4:8 G4:8 F4:8 E4:8 G4:8", "C4:1"]);
  });

  test("a tune's stray overlap is a slip", () => {
    const tune = [...play("C5:240 D5 E5 D5 ".repeat(4)), ...note(3840, 720, "C5"), ...play("r:4080 E5:240 F5 G5")];
    expect(voices(withBeat("Trumpet", tune))).toEqual([expect.stringMatching(/ C5:8 E5:8 F5:8 G5:8 r:2$/)]);
  });

  test('all that stands under "let ring" is one voice', () => {
    const ringing = (start) =>
      [40, 47, 52, 55].flatMap((key, index) => note(start + 240 * index, Math.min(720, 960 - 240 * index), key));
    const score = read([
      [],
      [name("Guitar"), ...ringing(0), ...note(960, 720, 45), ...note(1200, 480, 52), ...ringing(1920)],
    ]);
    expect(voices(score)).toHaveLength(1);
  });
});

describe("ledger lines", () => {
  const high = play(`${"E6:480 G6 A6 G6 ".repeat(2)} E4 G4 A4 G4`);
  const lines = (instrument, events) =>
    read([[], [name(instrument), ...events]]).parts[0].directions.map(
      ({ at, end, octaves }) => `${at}-${end} ${octaves}`,
    );

  test("bars far above the staff get an octave line, but not where a flute reads them", () => {
    expect(lines("Guitar", play(`${"E5:480 G5 A5 G5 ".repeat(2)} E3 G3 A3 G3`))).toEqual(["0-2 1"]);
    expect(lines("Flute", high)).toEqual([]);
  });

  test.each([
    ["Choir", "bass"],
    ["Vocals", "treble_8"],
  ])("a low %s reads the clef %s", (instrument, clef) => {
    const [{ staves }] = read([[], [name(instrument), ...play("C3 D3 E3 B2 ".repeat(2))]]).parts;
    expect(staves[0].clefs.map(({ value }) => clefName(value))).toEqual([clef]);
  });
});
