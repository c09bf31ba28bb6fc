import type { Registry } from "../../instruments/registry.ts";
import { type Clef, sameClef } from "../../model/clef.ts";
import type { Fraction } from "../../model/fraction.ts";
import { lcm } from "../../model/fraction.ts";
import { type Key, respelling, transposeKey } from "../../model/key.ts";
import type { Direction } from "../../model/marks.ts";
import { addIntervals, type Interval, invert, isWholeOctaves, UNISON } from "../../model/pitch.ts";
import type { Bar, Change, Part, Staff } from "../../model/score.ts";
import { inForce, tidyChanges } from "../../model/time.ts";

export interface StaffView {
  readonly staff: Staff;
  readonly clefs: readonly Change<Clef>[];
  readonly keys: readonly Change<Key>[];
  /** From sounding pitch to the file's. */
  readonly shifts: readonly Change<Interval>[];
}

/** The directions that MusicXML counts among a staff's attributes. */
export type AttributeDirection = Extract<Direction, { kind: "clef" | "simile" }>;

export function isAttribute(direction: Direction): direction is AttributeDirection {
  return direction.kind === "clef" || direction.kind === "simile";
}

/** A part as the file shows it: transposed, or in C. */
export interface View {
  readonly part: Part;
  readonly bars: readonly Bar[];
  /** It is shown at another pitch than its player reads. */
  readonly concert: boolean;
  readonly staves: readonly StaffView[];
  readonly attributes: readonly AttributeDirection[];
  /** Of a quarter note; enough to give every time in the part exactly. */
  readonly divisions: number;
}

export function viewOf(part: Part, bars: readonly Bar[], inC: boolean, registry: Registry): View {
  const concert = inC && part.instruments.some(({ value }) => !isWholeOctaves(value.transposition));
  const staves = part.staves.map((staff): StaffView => {
    const { clefs, keys } = staff;
    const shifts = follow([keys, part.instruments], (at) => {
      const { transposition } = inForce(part.instruments, at);
      const shift = invert(fileTransposition(transposition, concert));
      // A signature beyond seven that no transposition has caused is the composer's, and stays.
      return isWholeOctaves(transposition)
        ? shift
        : addIntervals(shift, respelling(transposeKey(inForce(keys, at), shift)));
    });
    return {
      staff,
      shifts,
      keys: follow([keys, shifts], (at) => transposeKey(inForce(keys, at), inForce(shifts, at))),
      clefs: concert
        ? follow([clefs, part.instruments], (at) => concertClef(inForce(clefs, at), part, at, registry))
        : clefs,
    };
  });
  return {
    part,
    bars,
    concert,
    staves,
    attributes: part.directions.filter(isAttribute),
    divisions: divisionsFor(part, bars),
  };
}

/** What `<transpose>` says. A score in C keeps the transpositions by whole octaves. */
export function fileTransposition(transposition: Interval, concert: boolean): Interval {
  return concert && !isWholeOctaves(transposition) ? UNISON : transposition;
}

/** A history of something that depends on others. */
function follow<T>(causes: readonly (readonly Change<unknown>[])[], valueAt: (at: Fraction) => T): Change<T>[] {
  const changes = causes.flat().map(({ at }) => ({ at, value: valueAt(at) }));
  return tidyChanges(changes, (a, b) => JSON.stringify(a) === JSON.stringify(b));
}

function concertClef(clef: Clef, part: Part, at: Fraction, registry: Registry): Clef {
  const { key } = inForce(part.instruments, at);
  const instrument = key === undefined ? undefined : registry.find(key);
  return instrument && sameClef(clef, instrument.transposedClef) ? instrument.clef : clef;
}

function divisionsFor(part: Part, bars: readonly Bar[]): number {
  const denominators = new Set([4]);
  const count = (...times: Fraction[]): void => {
    for (const { d } of times) denominators.add(d);
  };
  for (const bar of bars) count(bar.at, bar.length, ...bar.marks.map(({ offset }) => offset));
  for (const { events } of part.voices) for (const { at, length } of events) denominators.add(at.d).add(length.d);
  for (const direction of part.directions) count(direction.at, "end" in direction ? direction.end : direction.at);
  for (const { at, length } of part.figures) count(at, length);
  const changes = part.staves.flatMap(({ clefs, keys, lines = [] }) => [...clefs, ...keys, ...lines]);
  for (const { at } of [...part.harmonies, ...part.instruments, ...changes]) count(at);
  return [...denominators].reduce(lcm) / 4;
}

export function ticks({ divisions }: View, length: Fraction): number {
  return length.n * ((4 * divisions) / length.d);
}

/** A well-formed part has every staff that its contents name. */
export function staffAt({ staves }: View, staff: number): StaffView {
  return staves[staff]!;
}

/** Counted from 1; left unsaid in a part of one staff. */
export function staffNumber({ staves }: View, staff: number): number | undefined {
  return staves.length > 1 ? staff + 1 : undefined;
}
