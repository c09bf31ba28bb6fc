// A model of LilyPond's automatic beams. The writer marks only what they would get wrong; the reader needs no engraver.
import { sum } from "../model/collections.ts";
import { type Fraction, frac } from "../model/fraction.ts";
import type { Metre } from "../model/metre.ts";

/** Where beams end: LilyPond's `beatBase`, `beatStructure` and `beamExceptions`. */
export interface BeamRules {
  readonly base: Fraction;
  readonly beats: readonly number[];
  /** Each holds for beams whose shortest note is no longer than its `unit`, unless a shorter unit's does. */
  readonly exceptions: readonly BeamException[];
}

export interface BeamException {
  readonly unit: Fraction;
  readonly groups: readonly number[];
}

/** A note that can be beamed, in ticks. */
export interface BeamStem {
  readonly position: number;
  readonly length: number;
  /** Its length without its dots. */
  readonly undotted: number;
}

/** Whether a beam ends at a position in the bar, given the length of its shortest note. In ticks. */
export type BeamEnds = (position: number, shortest: number) => boolean;

/** Every place where a beam can end is a whole number of these. */
export const TICKS_A_WHOLE = 1024 * 9 * 5 * 7;
const QUARTER_TICKS = TICKS_A_WHOLE / 4;

export function ticks({ n, d }: Fraction): number {
  return Math.round((n * TICKS_A_WHOLE) / d);
}

/** LilyPond's own exceptions: a note value, and how many of it make a group. */
const USUAL_GROUPS: Readonly<Record<string, readonly (readonly [value: number, size: number, count: number])[]>> = {
  "2/2": [[32, 8, 4]],
  "3/2": [[32, 8, 6]],
  "4/2": [[16, 4, 8]],
  "3/4": [
    [8, 6, 1],
    [12, 3, 3],
  ],
  "4/4": [
    [8, 4, 2],
    [12, 3, 4],
  ],
  "6/4": [[16, 4, 6]],
  "9/4": [[32, 8, 8]],
  "12/4": [[32, 8, 12]],
  // Only since 2.25.
  "2/8": [[8, 2, 1]],
  "3/8": [[8, 3, 1]],
};
const USUAL_BEATS: Readonly<Record<string, readonly number[]>> = { "4/8": [2, 2], "5/8": [3, 2], "8/8": [3, 3, 2] };

/** The rules that `\time` sets by itself. */
export function defaultRules({ terms }: Metre): BeamRules {
  const finest = Math.max(...terms.map(({ unit }) => unit));
  const counts = terms.flatMap(({ beats, unit }) => beats.map((count) => (count * finest) / unit));
  if (counts.length > 1) return { base: frac(1, finest), beats: counts, exceptions: [] };
  const count = sum(counts);
  const name = `${count}/${finest}`;
  const size = count > 3 && count % 3 === 0 ? 3 : 1;
  return {
    base: frac(1, finest),
    beats: USUAL_BEATS[name] ?? Array(Math.ceil(count / size)).fill(size),
    exceptions: (USUAL_GROUPS[name] ?? []).map(([value, notes, times]) => ({
      unit: frac(1, value),
      groups: Array(times).fill(notes),
    })),
  };
}

/** The positions at which groups end, in ticks. */
export function groupEnds({ unit, groups }: BeamException): number[] {
  let count = 0;
  return groups.map((size) => {
    count += size;
    return Math.round(count * ticks(unit));
  });
}

export function beamEnds({ base, beats, exceptions }: BeamRules): BeamEnds {
  const onBeats = new Set(groupEnds({ unit: base, groups: beats }));
  const period = Math.max(0, ...onBeats) || Infinity;
  const rules = exceptions
    .map((exception) => ({ unit: ticks(exception.unit), ends: new Set(groupEnds(exception)) }))
    .sort((a, b) => a.unit - b.unit);
  return (position, shortest) => {
    const place = position % period;
    return place === 0 || (rules.find(({ unit }) => shortest <= unit)?.ends ?? onBeats).has(place);
  };
}

/**
 * The sizes of the groups that LilyPond makes of neighbouring notes in a bar; 1 is a flag. When a shorter note comes,
 * it looks back for ends that it has passed. There 2.24 overlooks dots, and loses its place after each cut: `astray`.
 */
export function groupSizes(stems: readonly BeamStem[], ends: BeamEnds, astray = false): number[] {
  const sizes: number[] = [];
  /** Where LilyPond holds each note of the open beam to end. */
  let open: number[] = [];
  let shortest = QUARTER_TICKS;
  let began = 0;
  let drift = 0;
  const endIfDue = (position: number): void => {
    if (!open.length || !ends(position, shortest)) return;
    sizes.push(open.length);
    open = [];
    shortest = QUARTER_TICKS;
  };
  for (const { position, length, undotted } of stems) {
    endIfDue(position);
    const shorter = length < shortest;
    shortest = Math.min(shortest, length);
    if (shorter) endIfDue(position);
    if (!open.length) {
      began = position;
      drift = 0;
    }
    const end = astray ? position - drift + undotted : position + length;
    while (shorter) {
      const cut = open.findIndex((passed) => ends(passed, shortest)) + 1;
      if (!cut) break;
      sizes.push(cut);
      open = open.slice(cut);
      drift = position - began;
    }
    open.push(end);
  }
  return open.length ? [...sizes, open.length] : sizes;
}

/** `groupSizes`, for notes with no rest, skip, breath, manual beam or `\noBeam` among them. */
export function autoBeams(run: readonly { position: Fraction; length: Fraction }[], rules: BeamRules): number[] {
  const stems = run.map(({ position, length }) => ({
    position: ticks(position),
    length: ticks(length),
    undotted: ticks(length),
  }));
  return groupSizes(stems, beamEnds(rules));
}
