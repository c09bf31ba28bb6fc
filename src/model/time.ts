import { countLeading, runs } from "./collections.ts";
import type { Event } from "./event.ts";
import { type Fraction, ZERO } from "./fraction.ts";
import { metreLength } from "./metre.ts";
import { type Interval, invert, type Pitch, transpose } from "./pitch.ts";
import type { Bar, Change, Part, Staff } from "./score.ts";

interface Timed {
  readonly at: Fraction;
}

export function byTime(a: Timed, b: Timed): number {
  return a.at.cmp(b.at);
}

/** The index of the last item that begins at or before the time; −1 if there is none. */
export function indexAt(items: readonly Timed[], time: Fraction): number {
  return countLeading(items, ({ at }) => at.le(time)) - 1;
}

/** For a list that begins at time zero, as the bars and every list of changes do. */
function itemAt<T extends Timed>(items: readonly T[], time: Fraction): T {
  return items[Math.max(0, indexAt(items, time))]!;
}

export function barAt(bars: readonly Bar[], time: Fraction): Bar {
  return itemAt(bars, time);
}

export function barEnd(bar: Bar): Fraction {
  return bar.at.add(bar.length);
}

/** How much of its metre a bar lacks, as a pickup lacks its first beats. */
export function shortfall(bar: Bar): Fraction {
  return metreLength(bar.metre).sub(bar.length).max(ZERO);
}

export function endOfBars(bars: readonly Bar[]): Fraction {
  const last = bars.at(-1);
  return last ? barEnd(last) : ZERO;
}

/** A voice's events, in one list for each bar. */
export function eventsByBar(bars: readonly Bar[], events: readonly Event[]): Event[][] {
  let end = 0;
  return bars.map((_, index) => {
    const first = end;
    const next = bars[index + 1]?.at;
    for (let event = events[end]; event && (event.grace === "after" || !next?.le(event.at)); ) event = events[++end];
    return events.slice(first, end);
  });
}

/** For a list of changes whose first is at time zero. */
export function inForce<T>(changes: readonly Change<T>[], time: Fraction): T {
  return (changes.length === 1 ? changes[0]! : itemAt(changes, time)).value;
}

export function fromStart<T>(value: T): Change<T>[] {
  return [{ at: ZERO, value }];
}

/** Sorts changes, keeps the last of each time, and drops those that change nothing. */
export function tidyChanges<T>(changes: readonly Change<T>[], same: (a: T, b: T) => boolean): Change<T>[] {
  const last = changes.toSorted(byTime).filter(({ at }, index, all) => !all[index + 1]?.at.eq(at));
  return runs(last, (a, b) => same(a.value, b.value)).map(([first]) => first);
}

/** The interval from sounding pitch to what the player reads at that time. */
export function toWritten(part: Part, time: Fraction): Interval {
  return invert(inForce(part.instruments, time).transposition);
}

export function writtenPitch(part: Part, time: Fraction, sounding: Pitch): Pitch {
  return transpose(sounding, toWritten(part, time));
}

export function linesAt({ lines = [] }: Staff, at: Fraction): number {
  return lines.findLast((change) => change.at.le(at))?.value ?? 5;
}
