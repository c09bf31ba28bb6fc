import { drumOf } from "../../instruments/drums.ts";
import { best, countLeading, groupBy, runs } from "../../model/collections.ts";
import { classAtFifths, mod, pitchName } from "../../model/pitch.ts";
import { type Both, both, type Difference, otherSide, pairUp, SIDES, type Side, type Spot } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { lengthName } from "../words.ts";
import { type Freedom, GRACE_REACH, type Tone } from "./performance.ts";

/** A note that is nearer than a 32nd is on time. */
export const ON_TIME = 1 / 32 - 1e-6;
/** One length is another when it is less than this share of it; a staccato may go down to the second. */
const FULL = 0.72;
const DETACHED = 0.2;
/** How far from its main note a grace note is usually struck, in whole notes. */
const GRACE_SPAN = 1 / 8;
/** How far back, in whole notes, a note that is still held is looked for. */
const LONGEST_HELD = 8;

/** A tone in shared time, in whole notes. */
interface Sounded {
  readonly tone: Tone;
  readonly spot: Required<Spot>;
  readonly time: number;
  readonly length: number;
  /** The key, or for drums one key for all. */
  readonly lane: number;
  freedom: Freedom;
  /** Its key is down already, so it need not be struck. */
  optional?: boolean;
}

/** `lead` is the side that is written, whose notes say how freely they may be played. */
export function toneDifferences(tones: Both<readonly Tone[]>, lead: Side, timeline: Timeline): Difference[] {
  const all = both((side) => soundedOf(tones[side], side, timeline));
  const expected = all[lead];
  const heard = all[otherSide(lead)];
  const lanes = groupBy(heard, (it) => it.lane);
  const partners = new Map<Sounded, Sounded>();
  const excused = new Set(expected.flatMap((note) => ornamentsOf(note, heard)));
  // Notes with a firm place choose first, and a drum that is named before one that is not.
  const leeway = ({ freedom: { early = 0, late = 0 }, tone, optional }: Sounded): number =>
    early + late + Number(tone.key < 0) + (optional ? 2 : 0);
  for (const note of expected.toSorted((a, b) => leeway(a) - leeway(b))) {
    const { early = 0, late = 0 } = note.freedom;
    const near = between(lanes.get(note.lane) ?? [], note.time - early - ON_TIME, note.time + late + ON_TIME);
    const free = near.filter((other) => !partners.has(other) && sameKey(note, other));
    const spoken = (other: Sounded): number => Number(note.tone.freedom?.early === GRACE_REACH && excused.has(other));
    const partner = best(free, (other) => -Math.abs(other.time - note.time) - spoken(other));
    if (partner) partners.set(partner, note).set(note, partner);
    // A grace note may fall together with another voice's note on its key, and one stroke then serves both.
    else if (early === GRACE_REACH) {
      const shares = (other: Sounded): boolean =>
        Math.abs(other.time - note.time) <= GRACE_SPAN && partners.get(other)?.tone.voice !== note.tone.voice;
      note.optional ||= near.some((other) => sameKey(note, other) && shares(other));
    }
  }
  const lone = both((side) => all[side].filter((it) => !partners.has(it) && !excused.has(it) && !it.optional));
  const resized = expected.flatMap((note) => {
    const other = partners.get(note);
    return other && !sameLength(note, other) ? [lengthDifference(lead ? [other, note] : [note, other])] : [];
  });
  return [...resized, ...loneDifferences(lone, timeline)];
}

/** In time order. */
function soundedOf(tones: readonly Tone[], side: Side, timeline: Timeline): Sounded[] {
  const sounded = tones.flatMap((tone): Sounded[] => {
    const spot = timeline.spot(side, tone.at);
    if (!spot) return [];
    const time = timeline.timeOf(spot).toNumber();
    const length = tone.length.toNumber();
    return [{ tone, spot, time, length, lane: tone.drum ? -1 : tone.key, freedom: tone.freedom ?? {} }];
  });
  // Of a unison, the note that may come late is the one that need not be struck.
  const delay = ({ freedom }: Sounded): number => freedom.late ?? 0;
  sounded.sort((a, b) => a.time - b.time || a.tone.key - b.tone.key || b.length - a.length || delay(a) - delay(b));
  for (const strikes of groupBy(sounded, ({ lane, tone }) => `${lane} ${tone.key}`).values()) {
    allowForOverlaps(strikes);
    allowForTremolos(strikes);
  }
  return sounded;
}

/** A key can be down only once: a unison may be struck once, and notes that overlap may cut each other short. */
function allowForOverlaps(strikes: readonly Sounded[]): void {
  let held: Sounded | undefined;
  for (const [index, next] of strikes.entries()) {
    const unison = strikes[index - 1]?.time === next.time;
    if (held && (unison || held.time + held.length > next.time + ON_TIME)) {
      next.optional = unison || next.tone.note !== undefined;
      const together = unison && !next.freedom.late && !held.freedom.late;
      for (const it of together ? [next] : [held, next]) it.freedom = { ...it.freedom, length: "any" };
    }
    if (!held || next.time + next.length > held.time + held.length) held = next;
  }
}

/** Each note of a two-note tremolo is struck in the other's time too. */
function allowForTremolos(strikes: readonly Sounded[]): void {
  for (const tremolo of strikes.filter(({ freedom }) => freedom.extra === 0)) {
    const { early = 0, late = 0 } = tremolo.freedom;
    const from = tremolo.time - early;
    const to = tremolo.time + late;
    for (const other of between(strikes, from - LONGEST_HELD, to - ON_TIME)) {
      if (other.time + other.length > from) other.freedom = { ...other.freedom, length: "any" };
    }
  }
}

function between(list: readonly Sounded[], from: number, to: number): Sounded[] {
  return list.slice(
    countLeading(list, ({ time }) => time < from),
    countLeading(list, ({ time }) => time <= to),
  );
}

function sameKey(note: Sounded, other: Sounded): boolean {
  return note.lane === other.lane && (note.tone.key === other.tone.key || note.tone.key < 0);
}

/** What a tremolo, trill or glissando accounts for. */
function ornamentsOf(note: Sounded, heard: readonly Sounded[]): Sounded[] {
  const { extra, early = 0, late = 0 } = note.freedom;
  if (extra === undefined) return [];
  const during = between(heard, note.time - early - ON_TIME, note.time + Math.max(note.length, late) - 1e-3);
  return during.filter((other) => sameKey(note, other) || Math.abs(other.tone.key - note.tone.key) <= extra);
}

function sameLength(note: Sounded, other: Sounded): boolean {
  const anyLength = note.tone.drum || [note, other].some(({ freedom }) => freedom.length === "any");
  if (anyLength || Math.abs(note.length - other.length) < ON_TIME) return true;
  const least = note.freedom.length === "shorter" ? DETACHED : FULL;
  return other.length >= least * note.length && note.length >= FULL * other.length;
}

function lengthDifference([a, b]: Both<Sounded>): Difference {
  const message = `${nameOf(a)} changed from ${lengthName(a.tone.length)} to ${lengthName(b.tone.length)}`;
  return { category: "rhythm", change: "changed", message, spot: a.spot, notes: [shown(a), shown(b)] };
}

function loneDifferences(lone: Both<Sounded[]>, timeline: Timeline): Difference[] {
  const chords = runs(
    lone.flat().sort((a, b) => a.time - b.time),
    (a, b) => b.time - a.time < ON_TIME,
  );
  const chordOf = new Map(chords.flatMap((chord, index) => chord.map((it) => [it, index])));
  const { pairs, left } = pairUp(
    lone,
    [
      (it) => `${chordOf.get(it)}`,
      (it) => `${it.spot.row} ${it.lane} ${it.tone.key}`,
      (it) => `${Math.round(4 * it.time)} ${it.lane} ${it.tone.key}`,
    ],
    (a, b) => Math.abs(a.tone.key - b.tone.key) + Math.abs(a.time - b.time),
  );
  const changed = pairs.map(([a, b]): Difference => {
    const found = { change: "changed", spot: a.spot, notes: [shown(a), shown(b)] } as const;
    if (!sameKey(a, b)) return { ...found, category: "notes", message: `${nameOf(a)} became ${nameOf(b)}` };
    const place = a.spot.row === b.spot.row ? timeline.beatName(b.spot) : timeline.placeName(b.spot);
    return { ...found, category: "rhythm", message: `${nameOf(a)} moved to ${place}` };
  });
  const others = SIDES.flatMap((side) =>
    left[side].map((it): Difference => {
      const change = side ? "added" : "removed";
      return { category: "notes", change, message: `${nameOf(it)} was ${change}`, spot: it.spot, notes: [shown(it)] };
    }),
  );
  return [...changed, ...others];
}

function shown({ tone }: Sounded): Tone | NonNullable<Tone["note"]> {
  return tone.note ?? tone;
}

function nameOf({ tone }: Sounded): string {
  return tone.name ?? keyName(tone);
}

/** MIDI has no spelling, so a black key gets its commoner name. */
export function keyName({ key, drum }: Pick<Tone, "key" | "drum">): string {
  if (drum) return drumOf(key)?.name ?? (key < 0 ? "an unpitched note" : `drum ${key}`);
  return pitchName({ ...classAtFifths(mod(7 * key + 3, 12) - 3), octave: Math.floor(key / 12) - 1 });
}
