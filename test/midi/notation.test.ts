import { clefName } from "../../src/model/clef.ts";
import { pitchName } from "../../src/model/pitch.ts";
import { control, key, meta, metre, name, noise, play, program, read, tempo } from "./files.ts";

const solo = (instrument, events, conductor = [], controls = {}) =>
  read([conductor, [name(instrument), ...events]], controls);
const keys = ({ parts }, index = 0) =>
  parts[index].staves[0].keys.map(({ at, value }) => `${at}:${value.fifths ?? value.kind}`).join(" ");
const pitches = ({ parts }) =>
  parts[0].voices[0].events.flatMap(({ notes }) => notes.map(({ pitch }) => pitchName(pitch))).join(" ");
const directions = ({ parts }) =>
  parts[0].directions.map(({ at, end, text, kind }) => `${text ?? kind}@${at}${end ? `-${end}` : ""}`).join(" ");
const marks = ({ bars }) =>
  bars.flatMap(({ number, marks }) => marks.map((mark) => `${number}:${mark.text ?? mark.metronome.equals}`)).join(" ");

const E_FLAT = "Eb4 G4 Bb4 Ab4 | G4 F4 Eb4 D4 | C5 Bb4 Ab4 F4 | Eb4 G4 Bb4 Eb4 ";
const E_MAJOR = "E4 G#4 B4 A4 | G#4 F#4 E4 D#4 | C#5 B4 A4 F#4 | E4 G#4 B4 E4 ";

describe("keys", () => {
  test("a missing key, or a false C major, is estimated", () => {
    expect(keys(solo("Flute", play(E_FLAT)))).toBe("0:-3");
    expect(keys(solo("Flute", play(E_MAJOR), [key(0)]))).toBe("0:4");
    expect(solo("Flute", play("C4 Eb4 G4 Ab4 G4 F4 Eb4 D4 B3 C4 G4 C4")).parts[0].staves[0].keys[0].value.mode).toBe(
      "minor",
    );
  });

  test("a true C major, any other stated key, and the user's key stand", () => {
    expect(keys(solo("Flute", play("A4 C5 E5 G#4 A4 B4 F5 E5 D5 C5 B4 A4"), [key(0)]))).toBe("0:0");
    expect(keys(solo("Flute", play(E_FLAT), [key(-2), key(-4, 0, 3840)]))).toBe("0:-2 2:-4");
    expect(keys(solo("Flute", play(E_FLAT), [key(-2)], { key: "F#m" }))).toBe("0:3");
  });

  test("a long stay in a distant key changes the signature, and a short one does not", () => {
    expect(keys(solo("Flute", play(E_FLAT.repeat(3) + E_MAJOR.repeat(3))))).toBe("0:-3 12:4");
    expect(keys(solo("Flute", play(E_FLAT.repeat(3) + E_MAJOR + E_FLAT.repeat(3))))).toBe("0:-3");
  });

  test("a transposing track's signature is the one that its player reads", () => {
    const clarinet = [key(1), program(71, 1), ...play(E_MAJOR, { channel: 1 })];
    const pair = read([[key(4), program(73), ...play(E_MAJOR)], clarinet]);
    expect([pair.parts[1].instruments[0].value.key, keys(pair, 1)]).toEqual(["clarinet-in-a", "0:4"]);
    expect(keys(solo("Clarinet in Bb", [key(-1), ...play(E_FLAT)]))).toBe("0:-3");
  });

  test("timpani have no signature, and no player reads more than seven sharps", () => {
    expect(keys(solo("Timpani", play("E3 B2"), [key(4)]))).toBe("0:open");
    expect(keys(solo("Alto Saxophone", play("B4 F#4"), [key(5)]))).toBe("0:-7");
  });
});

describe("spelling", () => {
  test.each([
    [0, "C4 E4 G4 F4 F#4 G4 G#4 A4 G4 E4 C5 B4 Bb4 A4 Ab4 G4 C4"],
    [-1, "D4 F4 A4 Bb4 A4 C#5 D5 A4 G#4 A4 E4 F4 D4"],
    [4, "C#4 E4 G#4 B#3 C#4 D#4 E4 F##4 G#4 A4 G#4 C#4"],
    [-6, "Gb4 Bb4 Db5 Cb5 Bb4 Ab4 F4 Gb4"],
  ])("follows key and line under %i fifths", (fifths, tune) => {
    const signs = tune.replaceAll("##", "𝄪").replaceAll("#", "♯").replaceAll("b", "♭");
    expect(pitches(solo("Violin", play(tune), [key(fifths)]))).toBe(signs);
  });

  test("follows a passing key that the signature does not show", () => {
    const home = "C4 E4 G4 F4 E4 D4 B3 C4 ".repeat(2);
    expect(pitches(solo("Violin", play(home + E_MAJOR.repeat(2) + home + E_FLAT.repeat(2) + home), [key(0)]))).toMatch(
      /E4 G♯4 B4 A4 G♯4 F♯4 E4 D♯4 .* E♭4 G4 B♭4 A♭4/,
    );
  });
});

describe("clefs", () => {
  const clefs = (instrument, tune) =>
    solo(instrument, play(tune))
      .parts[0].staves[0].clefs.map(({ at, value }) => `${at}:${clefName(value)}`)
      .join(" ");

  test("a high passage changes the clef, and one high note does not", () => {
    expect(clefs("Cello", `C2 G2 C3 G2 ${"E4 G4 A4 B4 ".repeat(3)} C2 G2 C3 G2`)).toBe("0:bass 1:tenor 4:bass");
    expect(clefs("Cello", "C2 G2 C3 G2 | C3 A4 C3 G2 | C2 G2 C3 G2")).toBe("0:bass");
    expect(clefs("Viola", `C3 G3 C4 G3 ${"E5 G5 A5 B5 ".repeat(3)}`)).toBe("0:alto 1:treble");
  });

  test("the clef suits the written pitch, and only clefs that the player reads are used", () => {
    expect(clefs("Bass Clarinet", "D2 F2 A2 D3")).toBe("0:treble");
    expect(clefs("Double Bass", "E1 G1 A2 D3")).toBe("0:bass");
  });
});

describe("marks", () => {
  test("dynamics follow the velocities sparingly", () => {
    const wobble = noise(4);
    const phrase = (level) => Array.from({ length: 16 }, () => `C5@${Math.round(level + wobble())}`).join(" ");
    expect(directions(solo("Flute", play(`${phrase(49)} ${phrase(96)}`)))).toBe("p@0 f@4");
    expect(directions(solo("Flute", play("C5@49 C5 C5 C5@100 C5@49 C5 C5 C5")))).toBe("p@0");
    expect(directions(solo("Flute", play("C5@100 D5 E5 F5")))).toBe("");
  });

  test("a steady rise is a hairpin, and a dynamic is restated after a long rest", () => {
    const rise = [55, 61, 67, 73, 79, 85, 91].map((velocity) => `C5@${velocity}`).join(" ");
    const tune = `${"C5@49 ".repeat(9)} ${rise} ${"C5@96 ".repeat(8)} r:15360 C5:480`;
    expect(directions(solo("Flute", play(tune)))).toBe("p@0 hairpin@2-4 f@4 f@14");
  });

  test("a program change is a way of playing, or a new sound, of one player", () => {
    const changes = (...programs) => [
      ...programs.map((number, bar) => program(number, 0, 1920 * bar)),
      ...play("G4:1920 G4 G4"),
    ];
    expect(directions(solo("Violin", changes(40, 45, 40)))).toBe("pizz.@1 arco@2");
    expect(directions(solo("Viola", changes(45)))).toBe("pizz.@0");
    expect(directions(solo("Trumpet", changes(56, 59, 56)))).toBe("con sord.@1 senza sord.@2");
    expect(directions(solo("Keyboard", changes(4, 19)))).toBe("church organ@1");
  });

  test("the pedal is written at the notes that it catches", () => {
    const pedal = [
      [60, 127],
      [980, 0],
      [1060, 127],
      [1900, 0],
    ].map(([tick, value]) => control(tick, 64, value));
    expect(directions(solo("Piano", [...play("C3:960 G3 C3"), ...pedal]))).toBe("pedal@0-1/2 pedal@1/2-1");
  });

  test("lyrics in a track of their own go to the line that they fit", () => {
    const words = [meta(0, 5, "Mor"), meta(480, 5, "ning "), meta(965, 5, "light ")];
    const { parts } = read([words, [name("Oboe"), ...play("C5:1920")], [name("Alto"), ...play("C4:480 D4 E4:960")]]);
    const sung = parts.map(({ voices }) => voices[0].events.flatMap(({ lyrics = [] }) => lyrics));
    expect(sung).toMatchObject([[], [{ text: "Mor", hyphen: true }, { text: "ning" }, { text: "light" }]]);
  });

  test("markers, the title and the copyright are kept", () => {
    const score = solo("Flute", play("C5:3840"), [name("Air"), meta(0, 2, "Free"), meta(1915, 6, "Verse")]);
    expect([marks(score), score.header]).toEqual(["2:Verse", { title: "Air", rights: "Free" }]);
  });
});

describe("tempo", () => {
  const tempos = (conductor, count = 12) => marks(solo("Flute", play("C5:1920 ".repeat(count)), conductor));
  const ramp = (bar, from, step) =>
    Array.from({ length: 8 }, (_, beat) => tempo(from + step * beat, 1920 * bar + 480 * beat));

  test("a tempo that holds is marked in the metre's beats", () => {
    expect(tempos([tempo(100), tempo(101, 5760), tempo(132, 7680)])).toBe("1:100 5:132");
    expect(tempos([metre(6, 8), tempo(90)])).toBe("1:60");
    expect(tempos([metre(2, 2), tempo(160)])).toBe("1:80");
    expect(tempos([])).toBe("");
  });

  test("a ramp is a word", () => {
    expect(tempos([tempo(120), ...ramp(4, 114, -6), tempo(120, 1920 * 6)])).toBe("1:120 5:rit. 7:a tempo");
    expect(tempos([tempo(80), ...ramp(4, 85, 6), tempo(140, 1920 * 6)])).toBe("1:80 5:accel. 7:140");
  });

  test("the give and take of a performance is one mark", () => {
    const wobble = noise(5);
    const beats = Array.from({ length: 192 }, (_, beat) => tempo(100 + wobble(), 480 * beat));
    expect(tempos(beats, 48)).toMatch(/^1:(9\d|10\d)$/);
  });
});
