// Reads a real performance from a match file (version 1.0), which pairs each played note with its note in the score.
import { countOf } from "./simulate.mjs";

const PLAYED = /-note\([^,]+,(\d+),(\d+),(\d+),(\d+)/;
const WRITTEN = /^snote\(.*,([-\d.]+),([-\d.]+),\[.*?staff(\d)/;
const HALF_PEDAL = 64;

/** The performance up to its first change of metre, in the form that `simulate` gives. */
export function matched(text) {
  const tick = Number(/midiClockRate,(\d+)/.exec(text)[1]) / 1e6 / Number(/midiClockUnits,(\d+)/.exec(text)[1]);
  const [[, metre], ...changes] = text.matchAll(/timeSignature,(\d+\/\d+),.*,([-\d.]+)\)/g);
  const [beats, unit] = metre.split("/").map(Number);
  const count = countOf({ count: beats, unit });
  const beatOf = (units) => (4 * units) / unit / count.quarters;
  const all = text.split("\n").flatMap((line) => strokeOf(line, tick, beatOf));
  all.sort((a, b) => a.time - b.time);
  const change = beatOf(changes.find((other) => other[1] !== metre)?.[2] ?? Infinity);
  const end = all.find(({ beat }) => beat >= change)?.time ?? Infinity;
  const strokes = all.filter(({ time }) => time < end);
  const times = new Map(strokes.flatMap(({ beat, time }) => (beat === undefined ? [] : [[beat, time]])));
  const chords = [...times].map(([beat, time]) => ({ beat, time })).sort((a, b) => a.beat - b.beat);
  const period = (chords.at(-1).time - chords[0].time) / (chords.at(-1).beat - chords[0].beat);
  return {
    strokes,
    pedal: pedalOf(text, tick),
    chords: chords.map((one) => ({ ...one, period })),
    count,
    metre,
    period,
  };
}

/** Grace notes, and notes that the score lacks, have no `beat`. */
function strokeOf(line, tick, beatOf) {
  const [, key, start, end, velocity] = PLAYED.exec(line)?.map(Number) ?? [];
  if (!key) return [];
  const [, from, to, staff] = WRITTEN.exec(line)?.map(Number) ?? [];
  const place = from < to && { beat: beatOf(from), hand: staff - 1 };
  return { time: start * tick, release: end * tick, key, velocity, ...place };
}

function pedalOf(text, tick) {
  const flips = [];
  for (const [, time, depth] of text.matchAll(/^sustain\((\d+),(\d+)/gm)) {
    if (depth >= HALF_PEDAL !== (flips.length % 2 === 1)) flips.push(time * tick);
  }
  return flips;
}
