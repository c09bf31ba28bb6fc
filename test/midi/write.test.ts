import { Midi } from "@tonejs/midi";
import { writeMidi as midiFileBytes, parseMidi } from "midi-file";
import { encodeMidi } from "../../src/midi/write/encode.ts";
import { writeMidi } from "../../src/midi/write/index.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";
import { parsePitch, UNISON } from "../../src/model/pitch.ts";
import { fromStart } from "../../src/model/time.ts";
import { part, score } from "../support/score.ts";

const write = (piece, report = () => {}) => writeMidi(piece, report);
const player = (key, lines, more = {}) =>
  part(key, lines, { instruments: fromStart({ transposition: UNISON, key }), ...more });
const at = (quarters) => frac(quarters, 4);
const direction = (quarters, kind, fields) => ({ at: at(quarters), staff: 0, kind, ...fields });
const words = (quarters, text) => direction(quarters, "words", { text });
const dynamic = (quarters, text) => direction(quarters, "dynamic", { text });
const sign = (name) => ({ kind: "sign", name });

/** The notes of a track as @tonejs/midi, a reader of other people's, sees them. */
const heard = (piece, track = 0) => new Midi(write(piece)).tracks.filter(({ notes }) => notes.length)[track].notes;
const played = (piece) => heard(piece).map(({ name, ticks, durationTicks }) => `${name} ${ticks}+${durationTicks}`);
const velocities = (piece) => heard(piece).map(({ velocity }) => Math.round(127 * velocity));

function tracks(piece) {
  return parseMidi(write(piece)).tracks.map((track) => {
    let tick = 0;
    return track.map((event) => {
      tick += event.deltaTime;
      return { ...event, tick };
    });
  });
}
const of = (track, type) => track.filter((event) => event.type === type);
const text = (event) => Buffer.from(event.text, "latin1").toString();

test("format 1, with a named track and the registry's program for each player, at sounding pitch", () => {
  const clarinet = { transposition: { steps: -1, semitones: -2 }, key: "clarinet-in-b-flat" };
  const parts = [player("flute", "G5:1"), part("Clarinet in B♭", "Bb4:1", { instruments: fromStart(clarinet) })];
  const piece = score(parts, { header: { title: "Étude" } });
  expect(parseMidi(write(piece)).header).toMatchObject({ format: 1, numTracks: 3 });
  expect(tracks(piece).map((track) => text(of(track, "trackName")[0]))).toEqual(["Étude", "flute", "Clarinet in B♭"]);
  const seen = new Midi(write(piece)).tracks.map(({ instrument, notes }) => [instrument.name, notes[0].name]);
  expect(seen).toEqual([
    ["flute", "G5"],
    ["clarinet", "A#4"],
  ]);
});

test("the tempo, metre and key maps, with a pickup at its true length", () => {
  const piece = score([player("flute", "C5:4 | D5:2.")], { metre: simpleMetre(6, 8) });
  const metronome = { unit: { log: 2, dots: 1 }, equals: "c. 60" };
  piece.bars = [
    { ...piece.bars[0], length: at(1), marks: [{ kind: "tempo", offset: ZERO, metronome }] },
    { ...piece.bars[0], at: at(1), marks: [{ kind: "tempo", offset: at(1), quartersPerMinute: 50 }] },
  ];
  piece.parts[0].staves[0].keys.push({ at: at(1), value: { kind: "fifths", fifths: -3, mode: "minor" } });
  const [conductor] = tracks(piece);
  expect(of(conductor, "timeSignature")).toMatchObject([
    { tick: 0, numerator: 2, denominator: 8 },
    { tick: 480, numerator: 6, denominator: 8, metronome: 36 },
  ]);
  expect(of(conductor, "keySignature")).toMatchObject([{ key: 0 }, { tick: 480, key: -3, scale: 1 }]);
  expect(new Midi(write(piece)).header.tempos.map(({ ticks, bpm }) => [ticks, Math.round(bpm)])).toEqual([
    [0, 90],
    [960, 50],
  ]);
});

test("ties are joined, into whichever ending is played, and a repeat restores its tempo", () => {
  const piece = score([player("flute", "C5:1~ | C5:1 | C5:1")]);
  Object.assign(piece.bars[1], { ending: { passes: [1], bars: 1 }, repeatEnd: 2 });
  piece.bars[1].marks = [{ kind: "tempo", offset: ZERO, quartersPerMinute: 60 }];
  piece.bars[2].ending = { passes: [2], bars: 1 };
  expect(played(piece)).toEqual(["C5 0+3840", "C5 3840+1920", "C5 5760+1920"]);
  piece.parts[0].voices[0].events[2].notes[0].tiedFromRepeat = true;
  expect(played(piece)).toEqual(["C5 0+3840", "C5 3840+3840"]);
  expect(of(tracks(piece)[0], "setTempo")[2]).toMatchObject({ tick: 3840, microsecondsPerBeat: 500_000 });
});

test("graces come before the beat, unless they open the piece", () => {
  const piece = score([player("flute", "C5:2 E5")]);
  const [first, second] = piece.parts[0].voices[0].events;
  const grace = (main) => ({ ...main, length: ZERO, grace: "slashed", notes: [{ pitch: parsePitch("D5") }] });
  piece.parts[0].voices[0].events = [grace(first), first, grace(second), second];
  expect(played(piece)).toEqual(["D5 0+60", "C5 60+840", "D5 900+60", "E5 960+960"]);
});

test("tremolos are played out", () => {
  const piece = score([player("violin", "C5:4 D5:4 F5:4")]);
  const [single, first, second] = piece.parts[0].voices[0].events;
  single.tremolo = { strokes: 1 };
  Object.assign(first, { value: { log: 1, dots: 0 }, tremolo: { strokes: 1, pair: "first" } });
  Object.assign(second, { value: { log: 1, dots: 0 }, tremolo: { strokes: 1, pair: "second" } });
  expect(played(piece)).toEqual(["C5 0+240", "C5 240+240", "D5 480+240", "F5 720+240", "D5 960+240", "F5 1200+240"]);
});

test("dynamics hold, accents do not, and a hairpin leads to the next dynamic", () => {
  const directions = [
    dynamic(0, "p dolce"),
    dynamic(1, "sf"),
    direction(2, "hairpin", { end: at(5), grow: true }),
    dynamic(5, "ff"),
    dynamic(6, "fp"),
  ];
  expect(velocities(score([player("flute", "C5:4 C5 C5 C5 C5 C5 C5 C5", { directions })]))).toEqual([
    49, 73, 49, 70, 91, 112, 96, 49,
  ]);
});

test("a hairpin on one held note is heard through the expression controller", () => {
  const directions = [dynamic(0, "p"), direction(0, "hairpin", { end: at(4), grow: true }), dynamic(4, "f")];
  const values = (key) =>
    of(tracks(score([player(key, "C5:1 C5", { directions })]))[1], "controller").map(({ value }) => value);
  const swell = values("oboe");
  expect(swell).toEqual(swell.toSorted((a, b) => a - b));
  expect([swell[0] < 70, swell.at(-1)]).toEqual([true, 127]);
  expect(values("piano")).toEqual([]);
});

test("articulations shorten and stress", () => {
  const piece = score([player("flute", "C5:4 C5 C5")]);
  const { events } = piece.parts[0].voices[0];
  [events[0].marks, events[1].marks] = [[sign("staccato")], [sign("accent")]];
  expect(played(piece)).toEqual(["C5 0+240", "C5 480+480", "C5 960+480"]);
  expect(velocities(piece)).toEqual([80, 96, 80]);
});

test("a pedal is pressed, changed and released", () => {
  const pedal = (from, to) => direction(from, "pedal", { end: at(to), pedal: "sustain" });
  const [, piano] = tracks(score([player("piano", "C4:2 G4", { directions: [pedal(0, 2), pedal(2, 4)] })]));
  const presses = of(piano, "controller").map(({ controllerType, tick, value }) => [controllerType, tick, value]);
  expect(presses).toEqual([
    [64, 0, 127],
    [64, 960, 0],
    [64, 960, 127],
    [64, 1920, 0],
  ]);
});

test("pizzicato changes the program, and arco changes it back", () => {
  const [, viola] = tracks(
    score([player("viola", "C4:4 D4 E4", { directions: [words(1, "pizz."), words(2, "arco")] })]),
  );
  expect(of(viola, "programChange").map(({ tick, programNumber }) => [tick, programNumber])).toEqual([
    [0, 41],
    [480, 45],
    [960, 41],
  ]);
});

test("drums are on channel 10, by their own key or else by their line", () => {
  const piece = score([player("percussion", "C5:4 F4")]);
  const { events } = piece.parts[0].voices[0];
  [events[0].notes[0].drum, events[1].notes[0].drum] = [{ key: 54 }, {}];
  expect(of(tracks(piece)[1], "noteOn")).toMatchObject([
    { channel: 9, noteNumber: 54 },
    { channel: 9, noteNumber: 36 },
  ]);
});

test("each pass sings its verse", () => {
  const piece = score([player("soprano", "C5:2 D5")]);
  piece.bars[0].repeatEnd = 2;
  const { events } = piece.parts[0].voices[0];
  events[0].lyrics = [
    { verse: 0, text: "Grü", hyphen: true },
    { verse: 1, text: "so" },
  ];
  events[1].lyrics = [
    { verse: 0, text: "ße" },
    { verse: 1, text: "long" },
  ];
  expect(of(tracks(piece)[1], "lyrics").map(text).join("")).toBe("Grüße so long ");
});

test("voices on one key never leave it hanging, and cues are silent", () => {
  const piece = score([player("piano", ["C4:1", "C4:4 r C4 r", "G5:1"])]);
  piece.parts[0].voices[2].cue = true;
  expect(played(piece)).toEqual(["C4 0+960", "C4 960+960"]);
});

test("what MIDI has no key for is reported", () => {
  const piece = score([player("flute", "C5:1 B9")]);
  const warnings = [];
  piece.parts[0].voices[0].events[0].notes[0].pitch.alter = 0.5;
  write(piece, (warning) => warnings.push(warning));
  expect(warnings).toMatchObject([
    { code: "lost-notes", part: "flute", bar: "1", message: expect.stringContaining("microtone") },
    { code: "lost-notes", bar: "2" },
  ]);
});

describe("more than fifteen players", () => {
  const programmed = (program, line = "C4:1", directions = []) =>
    part(`${program}`, line, { evidence: { program }, directions });

  /** Plays the file as a program that ignores ports would: the programs that each track's notes are heard with. */
  function withoutPorts(piece) {
    const current = new Map();
    const sounds = piece.parts.map(() => new Set());
    const events = tracks(piece).flatMap((track, index) => track.map((event) => ({ ...event, index })));
    for (const { type, channel, programNumber, index } of events.sort((a, b) => a.tick - b.tick)) {
      if (type === "programChange") current.set(channel, programNumber);
      if (type === "noteOn") sounds[index - 1].add(`${current.get(channel)} on ${channel}`);
    }
    return sounds.map((sound) => [...sound]);
  }

  test("each has a port and channel of their own, and a channel has one program", () => {
    const piece = score(Array.from({ length: 40 }, (_, index) => programmed(56 + (index % 14))));
    const seats = tracks(piece)
      .slice(1)
      .map((track) => `${of(track, "portPrefix")[0].port} ${of(track, "noteOn")[0].channel}`);
    expect(new Set(seats).size).toBe(40);
    const sounds = withoutPorts(piece).flat();
    expect(sounds.map((sound) => Number.parseInt(sound, 10))).toEqual(
      piece.parts.map(({ evidence }) => evidence.program),
    );
    const channels = [...new Set(sounds)].map((sound) => sound.split(" on ")[1]);
    expect(new Set(channels).size).toBe(channels.length);
    expect(channels).not.toContain("9");
  });

  test("strings that pluck at different times get a channel for pizzicato", () => {
    const winds = Array.from({ length: 12 }, (_, index) => programmed(56 + index));
    const strings = [1, 2, 3, 1, 2].map((beat) => programmed(48, "C4:4 C4 C4 C4", [words(beat, "pizz.")]));
    const sounds = withoutPorts(score([...winds, ...strings])).flat();
    const channels = [...new Set(sounds)].map((sound) => sound.split(" on ")[1]);
    expect(new Set(channels).size).toBe(channels.length);
  });

  test("with more than fifteen sounds, those that never play together share", () => {
    const piece = score(
      Array.from({ length: 16 }, (_, index) =>
        programmed(56 + index, index === 7 ? "C4:1" : index === 15 ? "r:1 C4" : "C4:1 C4"),
      ),
    );
    const sounds = withoutPorts(piece);
    expect(sounds.map((sound) => sound.map((it) => Number.parseInt(it, 10)))).toEqual(
      piece.parts.map(({ evidence }) => [evidence.program]),
    );
    expect(sounds[7][0].split(" on ")[1]).toBe(sounds[15][0].split(" on ")[1]);
  });
});

test("a long track has the bytes that midi-file gives it", () => {
  const data = parseMidi(write(score([player("flute", "C5:4 D5 ".repeat(200))])));
  expect([...encodeMidi(data)]).toEqual(midiFileBytes(data));
});
