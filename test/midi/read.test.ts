import { readFileSync } from "node:fs";
import { Midi } from "@tonejs/midi";
import { readSequence } from "../../src/midi/read/sequence.ts";
import {
  chunk,
  control,
  header,
  key,
  meta,
  metre,
  midi,
  name,
  note,
  play,
  port,
  program,
  read,
  tempo,
  track,
} from "./files.ts";

function sequence(bytes) {
  const warnings = [];
  return { ...readSequence(Uint8Array.from(bytes), (one) => warnings.push(one)), warnings };
}
const notes = (bytes) =>
  sequence(bytes).tracks.map((one) => one.notes.map(({ tick, end, key }) => `${key} ${tick}-${end}`));
const raw = (...body) => [...header(1), ...chunk("MTrk", body)];
const ONE_NOTE = [["60 0-480"]];

describe("the container", () => {
  const plain = [...midi([play("C4")])];

  test("a second reader finds the same notes in the sample", () => {
    const bytes = readFileSync("samples/sketch.mid");
    const theirs = new Midi(bytes).tracks.flatMap((one) =>
      one.notes.map((n) => `${n.ticks} ${n.midi} ${n.durationTicks}`),
    );
    const ours = sequence(bytes).tracks.flatMap((one) => one.notes.map((n) => `${n.tick} ${n.key} ${n.end - n.tick}`));
    expect(ours.length).toBeGreaterThan(200);
    expect(ours.sort()).toEqual(theirs.sort());
  });

  test("RIFF wrapping, unknown chunks and trailing bytes are passed over", () => {
    const ascii = (text) => [...new TextEncoder().encode(text)];
    const riff = [...ascii("RIFF....RMIDDISP"), 1, 0, 0, 0, 9, 0, ...ascii("data"), plain.length, 0, 0, 0, ...plain];
    expect(notes(riff)).toEqual(ONE_NOTE);
    expect(notes([...header(1), ...chunk("Junk", [1, 2, 3]), ...track(play("C4"))])).toEqual(ONE_NOTE);
    expect(notes([...plain, 0x1a, 0x1a, 0x1a, 0x1a, 0x1a, 0x1a, 0x1a, 0x1a, 0x1a])).toEqual(ONE_NOTE);
  });

  test("format 0 is divided by channel, and format 2 plays its tracks in turn", () => {
    expect(notes(midi([[...play("C4"), ...play("E4", { channel: 3 })]], { format: 0 }))).toEqual([
      ["60 0-480"],
      ["64 0-480"],
    ]);
    expect(notes(midi([play("C4"), play("E4")], { format: 2 }))).toEqual([["60 0-480"], ["64 480-960"]]);
  });

  test("SMPTE time is counted in the stated tempo's beats", () => {
    const milliseconds = { division: 0xe728 };
    expect(notes(midi([note(500, 500, 60)], milliseconds))).toEqual([["60 960-1920"]]);
    expect(notes(midi([[tempo(60), tempo(120, 1000), ...note(1000, 500, 60)]], milliseconds))).toEqual([
      ["60 960-1920"],
    ]);
  });

  test("running status survives meta and system events, and the end of a track may be missing", () => {
    const bytes = raw(0, 0x90, 60, 80, 0, 0xff, 1, 1, 65, 9, 60, 0, 0, 0xf0, 1, 0xf7, 0, 62, 80, 9, 62, 0);
    expect(notes(bytes)).toEqual([["60 0-9", "62 9-18"]]);
    expect(notes(plain.slice(0, -1))).toEqual(ONE_NOTE);
  });

  test("events that cannot be used are skipped with a warning, and keep their time", () => {
    const bytes = raw(0, 0x90, 60, 80, 4, 0xf2, 1, 2, 3, 0xff, 0x51, 1, 7, 2, 0xfe, 1, 0x80, 60, 0);
    expect(notes(bytes)).toEqual([["60 0-10"]]);
    expect(sequence(bytes).warnings).toMatchObject([{ code: "repaired", part: "Track 1" }]);
    const tail = raw(0, 0x90, 60, 80, 9, 60, 0, 0, 0xff, 0x2f, 0, 0, 0x90, 62, 80);
    expect(sequence(tail).warnings).toMatchObject([{ code: "lost-notes" }]);
  });

  test("a file cut short at any byte is refused", () => {
    const whole = [...midi([[name("Flute"), ...play("C4 D4")], play("E4")])];
    for (let length = 4; length < whole.length - 1; length++) {
      expect(() => sequence(whole.slice(0, length))).toThrow(/cut short/);
    }
    expect(() => sequence(raw(0, 0x90, 60))).toThrow(/track 1 is cut short/);
  });

  test.each([
    ["is no MIDI file", [...chunk("RIFF", [1, 2, 3, 4])], /not a Standard MIDI File/],
    ["has no ticks", [...midi([play("C4")], { division: 0 })], /header is damaged/],
    ["has an endless number", raw(0, 0xff, 1, 0xff, 0xff, 0xff, 0xff, 0x7f), /damaged/],
    ["has data before any event", raw(0, 60, 80), /damaged/],
    ["has no notes", [...midi([[name("Silence")]])], /holds no notes/],
    ["lasts for years", [...midi([note(0x0fffffff, 1, 60)], { division: 1 })], /over the limit of 100,000 bars/],
    ["has thousands of tracks", [...midi(Array(2001).fill([]))], /over the limit of 2,000 tracks/],
  ])("a file that %s is refused", (_, bytes, message) => {
    expect(() => read(Uint8Array.from(bytes))).toThrow(message);
  });

  test("a small file that would make millions of tied heads is refused", () => {
    const cluster = Array.from({ length: 100 }, (_, index) => note(0, 80_000, 21 + index)).flat();
    expect(() => read(midi([[name("Flute"), ...cluster]], { division: 1 }))).toThrow(/note heads/);
  });
});

describe("notes", () => {
  test("overlapping notes of one key end in the order in which they began", () => {
    expect(notes(midi([[...note(0, 600, 60), ...note(480, 480, 60)]]))).toEqual([["60 0-600", "60 480-960"]]);
  });

  test("a note that is never released lasts until its key is struck again, or a controller ends it", () => {
    const on = (tick, number) => [tick, 0x90, number, 80];
    const hanging = midi([[on(0, 60), on(480, 60), meta(960, 1, "end")]]);
    expect(notes(hanging)).toEqual([["60 0-480", "60 480-960"]]);
    expect(sequence(hanging).warnings[0].message).toMatch(/2 notes are never released/);
    expect(notes(midi([[on(0, 60), control(480, 123, 0), meta(960, 1, "end")]]))).toEqual(ONE_NOTE);
  });
});

describe("channels", () => {
  const drums = (...events) =>
    sequence(midi([[...events, ...play("C4"), ...play("C4", { channel: 9 })]])).tracks.map((one) => one.drums);
  const exclusive = (...data) => [0, 0xf0, data.length + 1, ...data, 0xf7];
  const gsPart = (part, mode) => exclusive(0x41, 0x10, 0x42, 0x12, 0x40, 0x10 + part, 0x15, mode, 0);

  test("drums are on channel 10, unless GS, XG or General MIDI 2 moves them", () => {
    expect(drums()).toEqual([false, true]);
    expect(drums(gsPart(1, 2), gsPart(0, 0))).toEqual([true, false]);
    expect(drums(exclusive(0x43, 0x10, 0x4c, 8, 0, 7, 1))).toEqual([true, true]);
    expect(drums(control(0, 0, 127))).toEqual([true, true]);
    expect(drums(control(0, 0, 120), control(0, 0, 121, 9))).toEqual([true, false]);
  });

  test("a track takes its program from another only on its own port", () => {
    const tracks = [
      [program(73), port(0), ...play("C5")],
      [port(1), ...play("C4")],
      [port(0), ...play("E5")],
    ];
    expect(sequence(midi(tracks)).tracks.map(({ programs }) => programs[0]?.value)).toEqual([73, undefined, 73]);
  });

  test("one track may switch ports", () => {
    const events = [port(0), ...play("C4"), meta(480, 0x21, [1]), ...note(481, 479, 64)];
    expect(sequence(midi([events])).tracks.map((one) => one.port)).toEqual([0, 1]);
  });
});

describe("text and maps", () => {
  const latin1 = (text) => [...text].map((letter) => letter.charCodeAt(0));

  test.each([
    ["B♭ Clarinet", "B♭ Clarinet"],
    [latin1("Hörner"), "Hörner"],
    [latin1("Flûte à bec"), "Flûte à bec"],
    [latin1("Oboe d\x92amore"), "Oboe d’amore"],
    [[0x83, 0x74, 0x83, 0x8b, 0x81, 0x5b, 0x83, 0x67], "フルート"],
    [[0x8e, 0xda, 0x94, 0xaa], "尺八"],
    [latin1(" Viola \0junk"), "Viola"],
  ])("a name is decoded: %#", (bytes, text) => {
    expect(sequence(midi([[], [name(bytes), ...play("C4")]])).tracks[0].name).toBe(text);
  });

  test("odd signatures do no harm", () => {
    const { keys, metres, warnings } = sequence(midi([[key(-3, 255), key(99, 0, 9), metre(0, 4)], play("C4")]));
    expect(keys).toEqual([{ tick: 0, value: { fifths: -3, minor: false } }]);
    expect([metres, warnings.length]).toEqual([[], 1]);
  });

  test.each([
    ["karaoke text", 1, ["@TSong", "\\Mor", "ning", " light", "/comes"]],
    ["trailing spaces", 5, ["Mor", "ning ", "light\r", "comes "]],
    ["hyphens", 5, ["Mor-", "ning", "light", "comes"]],
  ])("syllables are found in %s", (_, type, texts) => {
    const { lyrics } = sequence(midi([texts.map((text, index) => meta(index, type, text)), play("C4")]));
    expect(lyrics.map(({ text, hyphen }) => text + (hyphen ? "-" : "")).join(" ")).toBe("Mor- ning light comes");
  });
});
