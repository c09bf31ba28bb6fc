// The map from the clock to the score, which runs through every attack that has a place.
import { countLeading, lastOf, neighbours, runs } from "../../model/collections.ts";
import type { FoundBar } from "./bars.ts";
import type { Attack, PlayedKey } from "./playing.ts";

/** The keys that are written at one place. They were struck from `first` to `last`, and around `time`. */
export interface Moment {
  /** In quarters; the times are in seconds. */
  readonly at: number;
  readonly time: number;
  readonly first: number;
  readonly last: number;
  /** Quarters a second, from here to the next. */
  readonly rate: number;
  /** When each of its grace notes was struck, and when it gave way. */
  readonly graces: readonly Pick<PlayedKey, "time" | "release">[];
}

/** A chord's spread is shrunk, and not to nothing, so that its keys keep their order: to this share, and these seconds. */
const SHRUNK = 0.15;
const WIDEST_CHORD = 0.012;

/** An ornament of more attacks than this is written out. */
const MOST_GRACES = 4;
/** The most seconds from a grace note to the next attack. */
const GRACE_GAP = 0.2;

export function momentsOf(bars: readonly FoundBar[]): Moment[] {
  const all = bars.flatMap(({ footings, beat }) =>
    footings.map(({ loose, at, evidence: { attack, section } }) => ({
      loose,
      at,
      attack,
      rate: beat / section.period,
    })),
  );
  // Ornaments have the place of the chord before them.
  const chords = runs(all, (a, b) => a.at === b.at).map((run) => {
    const end = run.findLastIndex(({ loose }) => !loose);
    const { at, attack, rate } = run[end] ?? run[0];
    const attacks = run.map((one) => one.attack);
    return { at, time: attack.time, rate, own: attacks.slice(0, end + 1), after: attacks.slice(end + 1) };
  });
  return chords.map(({ at, time, rate, own }, index) => {
    const before = chords[index - 1];
    const other = chords[index + 1] ?? before;
    const attacks = [...(before ? gracesAmong(before.after, before.time, own[0]?.time ?? time) : []), ...own];
    const times = attacks.flatMap(({ strokes }) => strokes.map((stroke) => stroke.time)).sort((a, b) => a - b);
    const graces = neighbours(attacks).flatMap(([{ strokes }, next], place) =>
      strokes.flatMap((stroke) => {
        const leads = place < attacks.length - own.length || isNeighbourNote(stroke, next);
        return leads
          ? {
              time: stroke.time,
              release: next.strokes.reduce((end, other) => Math.min(end, other.time), stroke.release),
            }
          : [];
      }),
    );
    const [first = time] = times;
    return {
      at,
      time,
      first,
      last: times.at(-1) ?? time,
      rate: other ? (other.at - at) / (other.time - time) : rate,
      graces,
    };
  });
}

/** The ornament's last attacks, if they lead to the chord at `to` more than they follow that at `from`. */
function gracesAmong(ornament: readonly Attack[], from: number, to: number): readonly Attack[] {
  const group = runs(ornament, (a, b) => b.time - a.time < GRACE_GAP).at(-1);
  if (!group || group.length > MOST_GRACES) return [];
  const lead = to - lastOf(group).time;
  const wait = group[0].time - (ornament.at(-group.length - 1)?.time ?? from);
  return lead < GRACE_GAP && lead < wait ? group : [];
}

/** It is let go for a key a step away, and so is no part of the chord. */
function isNeighbourNote({ key, release }: PlayedKey, next: Attack): boolean {
  return next.strokes.some((other) => Math.abs(other.key - key) <= 2 && release < (other.time + other.release) / 2);
}

/** From seconds to quarters. */
export function warpOf(moments: readonly Moment[]): (time: number) => number {
  const knots = moments.flatMap(({ at, time, first, last, rate }, index) => {
    const slope = Math.min(rate, moments[index - 1]?.rate ?? rate) * Math.min(SHRUNK, WIDEST_CHORD / (last - first));
    return [first, last].map((edge) => ({ from: edge, to: at + (edge - time) * slope }));
  });
  return through(knots, moments.at(-1)?.rate ?? 1);
}

/** From quarters to seconds. */
export function clockOf(moments: readonly Moment[]): (at: number) => number {
  return through(
    moments.map(({ time, at }) => ({ from: at, to: time })),
    1 / (moments.at(-1)?.rate ?? 1),
  );
}

/** The line through the knots, which goes on at `rate` beyond them. */
export function through(knots: readonly { from: number; to: number }[], rate: number): (value: number) => number {
  return (value) => {
    const index = countLeading(knots, ({ from }) => from <= value);
    const before = knots[index - 1];
    const after = knots[index];
    const { from, to } = before ?? after ?? { from: 0, to: 0 };
    return to + (value - from) * (before && after ? (after.to - to) / (after.from - from) : rate);
  };
}
