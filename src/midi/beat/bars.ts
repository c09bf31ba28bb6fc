// Turns the attacks' places into written bars.
import { lastOf, type NonEmpty, runs } from "../../model/collections.ts";
import { type Count, STEPS } from "./answers.ts";
import type { Footing } from "./follow.ts";

export interface TimeSignature {
  readonly beats: number;
  readonly unit: number;
}

/** A bar as it was found. Its times are in quarters, from the start of the first bar. */
export interface FoundBar {
  readonly at: number;
  readonly end: number;
  /** The length of its beat. */
  readonly beat: number;
  readonly signature: TimeSignature;
  /** It has more or fewer beats than its metre. */
  readonly odd: boolean;
  readonly footings: readonly (Footing & { readonly at: number })[];
}

export function countOf({ beats }: TimeSignature): Count {
  const compound = beats > 3 && beats % 3 === 0;
  return { beats: compound ? beats / 3 : beats, compound };
}

/** The metre that the user has named, or else the usual one for the count. */
export function signatureOf({ beats, compound, inHalves }: Count, asked?: TimeSignature): TimeSignature {
  return asked ?? (compound ? { beats: 3 * beats, unit: 8 } : { beats, unit: inHalves ? 2 : 4 });
}

/** In quarters. */
export function beatLength(count: Count, asked?: TimeSignature): number {
  return ((count.compound ? 3 : 1) * 4) / signatureOf(count, asked).unit;
}

interface CountedBar {
  readonly start: number;
  readonly beats: number;
  readonly count: Count;
  readonly footings: readonly Footing[];
}

export function barsFrom(footings: readonly Footing[], asked?: TimeSignature): FoundBar[] {
  let end = 0;
  const isSpare = (before: CountedBar, bar: CountedBar): boolean =>
    bar.beats === 1 && bar.count.beats > 1 && beatLength(bar.count, asked) === beatLength(before.count, asked);
  // A single beat too many lengthens the bar before it.
  return runs(countedBars(footings), isSpare).map((run) => {
    const [{ start, count }] = run;
    const beats = run.reduce((total, bar) => total + bar.beats, 0);
    const beat = beatLength(count, asked);
    const at = end;
    end += beats * beat;
    const timed = run
      .flatMap((bar) => bar.footings)
      .map((one) => ({ ...one, at: at + ((one.place - start) / STEPS) * beat }));
    return {
      at,
      end,
      beat,
      signature: signatureOf({ ...count, beats }, asked),
      odd: beats !== count.beats,
      footings: timed,
    };
  });
}

/** With the bars in which nothing is struck. */
function countedBars(footings: readonly Footing[]): CountedBar[] {
  const struck: NonEmpty<Footing>[] = runs(footings, (a, b) => a.bar === b.bar);
  return struck.flatMap((own, index) => {
    const next = struck[index + 1]?.[0];
    const bars: CountedBar[] = [];
    let { bar: start, count } = lastOf(own);
    do {
      const beats = Math.min(count.beats, ((next?.bar ?? Infinity) - start) / STEPS);
      bars.push({ start, beats, count, footings: bars.length ? [] : own });
      start += beats * STEPS;
      count = next?.count ?? count;
    } while (next && start < next.bar);
    return bars;
  });
}
