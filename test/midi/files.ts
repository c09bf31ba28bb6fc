import { readMidi } from "../../src/midi/read/index.ts";
import { faults } from "../../src/model/faults.ts";
import { midiKey, parsePitch, pitchName } from "../../src/model/pitch.ts";

/** Small MIDI files, byte by byte, at 480 ticks a quarter. An event is its tick and its bytes. */
export const meta = (tick, type, data) => {
  const bytes = typeof data === "string" ? [...new TextEncoder().encode(data)] : data;
  return [tick, 0xff, type, ...quantity(bytes.length), ...bytes];
};
export const name = (text) => meta(0, 3, text);
export const port = (number) => meta(0, 0x21, [number]);
export const metre = (beats, unit, tick = 0) => meta(tick, 0x58, [beats, Math.log2(unit), 24, 8]);
export const key = (fifths, mode = 0, tick = 0) => meta(tick, 0x59, [fifths & 0xff, mode]);
export const tempo = (quarters, tick = 0) => meta(tick, 0x51, bigEndian(Math.round(6e7 / quarters), 3));
export const program = (number, channel = 0, tick = 0) => [tick, 0xc0 + channel, number];
export const control = (tick, number, value, channel = 0) => [tick, 0xb0 + channel, number, value];

export function note(tick, length, pitch, { channel = 0, velocity = 80 } = {}) {
  const number = Number(pitch) || midiKey(parsePitch(pitch));
  return [
    [tick, 0x90 + channel, number, velocity],
    [tick + length, 0x80 + channel, number, 0],
  ];
}

/**
 * Notes from a line such as "C4:480 E4+G4:240 r 38@100": lengths in ticks and velocities after "@", each holding
 * until the next. `gate` is the share of its length for which a note is held, and `jitter` moves each onset.
 */
export function play(line, { channel = 0, start = 0, gate = 1, jitter = () => 0 } = {}) {
  let at = start;
  let length = 480;
  let velocity = 80;
  return line
    .split(/[\s|]+/)
    .filter(Boolean)
    .flatMap((token) => {
      const [, head, stated, loud] = /^([^:@]+)(?::([\d.]+))?(?:@(\d+))?$/.exec(token);
      [length, velocity] = [Number(stated ?? length), Number(loud ?? velocity)];
      const tick = at;
      at += length;
      const held = Math.round(length * gate);
      const one = (pitch) => note(Math.max(0, Math.round(tick + jitter())), held, pitch, { channel, velocity });
      return head === "r" ? [] : head.split("+").flatMap(one);
    });
}

/** Seeded, and about normally distributed. */
export function noise(spread, seed = 1) {
  const uniform = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647 - 0.5;
  };
  return () => 2 * spread * (uniform() + uniform() + uniform());
}

export function chunk(tag, body) {
  return [...new TextEncoder().encode(tag), ...bigEndian(body.length, 4), ...body];
}

export function header(tracks, { format = 1, division = 480 } = {}) {
  return chunk(
    "MThd",
    [format, tracks, division].flatMap((number) => bigEndian(number, 2)),
  );
}

export function track(events) {
  const sorted = events.toSorted((a, b) => a[0] - b[0]);
  const body = sorted.flatMap(([tick, ...bytes], index) => [
    ...quantity(tick - (sorted[index - 1]?.[0] ?? 0)),
    ...bytes,
  ]);
  return chunk("MTrk", [...body, 0, 0xff, 0x2f, 0]);
}

export function midi(tracks, options = {}) {
  return Uint8Array.from([...header(tracks.length, options), ...tracks.flatMap(track)]);
}

function bigEndian(number, size) {
  return Array.from({ length: size }, (_, index) => (number >>> (8 * (size - 1 - index))) & 0xff);
}

function quantity(number, more = 0) {
  return [...(number > 127 ? quantity(number >> 7, 128) : []), (number & 127) + more];
}

/** The score of a file or of its tracks, which must be well formed, with its warnings. */
export function read(source, controls = {}, map = {}) {
  const warnings = [];
  const bytes = Array.isArray(source) ? midi(source) : source;
  const score = readMidi(bytes, { midi: controls, map: new Map(Object.entries(map)) }, (one) => warnings.push(one));
  expect(faults(score)).toEqual([]);
  return { ...score, warnings };
}

/** A voice as it is printed: "C4:4. D4:8~ r:16 E4:8/3 F4:4! R", with "/3" in a triplet and "!" for a staccato. */
export function printed({ events }) {
  const show = ({ notes, value, tuplets, marks, barRest, grace }) => {
    const heads = notes.map(({ pitch, drum }) => drum?.key ?? pitchName(pitch)).join("+") || "r";
    const tuplet = tuplets ? `/${tuplets[0].actual}` : "";
    const signs = `${notes.some(({ tie }) => tie) ? "~" : ""}${marks.length ? "!" : ""}`;
    return barRest
      ? "R"
      : grace
        ? `(${heads})`
        : `${heads}:${2 ** value.log}${".".repeat(value.dots)}${tuplet}${signs}`;
  };
  return events.map(show).join(" ");
}
