// The notes of MusicXML and MIDI files, read with no code of lyscore's, and their differences.
import { readFileSync } from "node:fs";
import { parseMidi } from "midi-file";

const SEMITONES = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
/** In quarter notes. Programs round tuplets to their own ticks. */
const TOLERANCE = 0.03;
/** Parts of a quarter note. */
const BAR_GRID = 8;

const textIn = (xml, name) => new RegExp(`<${name}(?: [^>]*)?>([^<]*)<`).exec(xml)?.[1];
const numberIn = (xml, name) => Number(textIn(xml, name) ?? 0);
const elements = (xml, names) => [...xml.matchAll(new RegExp(`<(${names})(?: [^>]*)?(?<!/)>([\\s\\S]*?)</\\1>`, "g"))];

function measuresOf(part) {
  let divisions = 1;
  let shift = 0;
  return elements(part, "measure").map(([, , measure]) => {
    const notes = [];
    let now = 0;
    let onset = 0;
    let length = 0;
    for (const [, name, xml] of elements(measure, "attributes|note|backup|forward")) {
      divisions = numberIn(xml, "divisions") || divisions;
      if (xml.includes("<transpose")) shift = numberIn(xml, "chromatic") + 12 * numberIn(xml, "octave-change");
      if (!xml.includes("<chord")) {
        onset = now;
        now += (numberIn(xml, "duration") / divisions) * (name === "backup" ? -1 : 1);
        length = Math.max(length, now);
      }
      if (name !== "note" || xml.includes("<rest")) continue;
      const written = 12 * numberIn(xml, "octave") + 12 + SEMITONES[textIn(xml, "step")] + numberIn(xml, "alter");
      const key = xml.includes("<unpitched") ? "drum" : Math.trunc(written) + shift;
      notes.push({
        onset,
        key,
        grace: xml.includes("<grace"),
        tied: /<tie type="stop"/.test(xml),
        cue: xml.includes("<cue"),
      });
    }
    // Rounded tuplets must not add up from bar to bar.
    const even = Math.round(length * BAR_GRID) / BAR_GRID;
    return { notes, length: Math.abs(even - length) < TOLERANCE / 2 ? even : length };
  });
}

/** Each note head: its sounding `key`, its time `at` in quarter notes, and its `bar`, counted from 1. */
export function writtenNotes(file) {
  const parts = elements(readFileSync(file, "utf8"), "part").map(([, , part]) => measuresOf(part));
  let start = 0;
  return (parts[0] ?? []).flatMap((_, index) => {
    const measures = parts.flatMap((part) => part[index] ?? []);
    const notes = measures.flatMap(({ notes }) =>
      notes.map((note) => ({ ...note, at: start + note.onset, bar: index + 1 })),
    );
    start += Math.max(...measures.map(({ length }) => length));
    return notes;
  });
}

export function playedNotes(file) {
  const { header, tracks } = parseMidi(readFileSync(file));
  return tracks.flatMap((track) => {
    let ticks = 0;
    return track.flatMap(({ deltaTime, type, noteNumber, channel }) => {
      ticks += deltaTime;
      return type === "noteOn" ? [{ at: ticks / header.ticksPerBeat, key: channel === 9 ? "drum" : noteNumber }] : [];
    });
  });
}

/** The notes of `wanted` that `found` lacks. With `once`, a note of `found` answers for one note only. */
export function lacking(wanted, found, { once = false } = {}) {
  const times = new Map();
  for (const { key, at } of found) times.set(key, (times.get(key) ?? new Set()).add({ at }));
  return wanted.filter(({ key, at }) => {
    const match = [...(times.get(key) ?? [])].find((other) => Math.abs(other.at - at) < TOLERANCE);
    if (match && once) times.get(key).delete(match);
    return !match;
  });
}

function summary(what, notes) {
  const first = notes.reduce((earliest, note) => (note.at < earliest.at ? note : earliest), notes[0]);
  return first
    ? [
        `${notes.length} ${what}, from key ${first.key} at ${first.bar ? `bar ${first.bar}` : `quarter ${first.at.toFixed(2)}`}`,
      ]
    : [];
}

/** How another program's copy of a score differs from it, in words. Grace notes count by pitch alone. */
export function copyDifferences(ours, theirs) {
  const timed = (notes) => notes.map((note) => (note.grace ? { ...note, key: `${note.key} (grace)`, at: 0 } : note));
  return [
    ...summary("lost", lacking(timed(ours), timed(theirs), { once: true })),
    ...summary("added", lacking(timed(theirs), timed(ours), { once: true })),
  ];
}

/**
 * How a performance without its grace notes differs from a score. MIDI merges unisons, and LilyPond's joins fewer
 * ties than it prints, so each stroke must have a head, and each untied head a stroke or a tied head beside it.
 */
export function performanceDifferences(ours, played) {
  const heads = ours.filter(({ grace }) => !grace);
  const struck = heads.filter(({ tied, cue }) => !tied && !cue);
  const held = heads.filter(({ tied }) => tied);
  return [
    ...summary("not played", lacking(struck, [...played, ...held])),
    ...summary("not written", lacking(played, heads)),
  ];
}
