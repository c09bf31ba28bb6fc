import { runs, sum } from "../model/collections.ts";
import { counted } from "../model/text.ts";
import { alignBars } from "./align.ts";
import { type Both, both, type Difference, type Side } from "./difference.ts";
import { PartMatcher, type PartPair } from "./match-parts.ts";
import { nameOf, type Outline } from "./outline.ts";
import { Timeline } from "./timeline.ts";

/** Which bars and parts of two scores belong together. */
export interface Frame {
  readonly outlines: Both<Outline>;
  readonly timeline: Timeline;
  readonly pairs: readonly PartPair[];
  readonly instrument: (side: Side, part: number) => string | undefined;
}

export function frameOf(outlines: Both<Outline>): Frame {
  const timeline = new Timeline(
    both((side) => outlines[side].bars),
    alignBars(outlines),
  );
  const matcher = new PartMatcher(outlines, timeline);
  return { outlines, timeline, pairs: matcher.match(), instrument: (side, part) => matcher.instrument(side, part) };
}

/** What findings call a pair: the first score's name for it, if it has one there. */
export function pairName({ outlines, pairs }: Frame, pair: number): string {
  const side = pairs[pair]![0].length ? 0 : 1;
  return [...new Set(pairs[pair]![side].map((part) => nameOf(outlines[side].parts[part]!.clues, part)))].join(" + ");
}

/** One difference for each run of bars that only one score has. */
export function barDifferences({ outlines, timeline }: Frame): Difference[] {
  const notes = both((side) => {
    const counts = outlines[side].bars.map(() => 0);
    for (const part of outlines[side].parts) for (const { bar } of part.notes) counts[bar]!++;
    return counts;
  });
  const rows = timeline.rows.map(([a, b], row) => {
    const side = a === undefined ? 1 : b === undefined ? 0 : undefined;
    return { row, side, notes: side === undefined ? 0 : notes[side][(a ?? b)!]! };
  });
  return runs(rows, (a, b) => a.side === b.side).flatMap((run): Difference[] => {
    const { row, side } = run[0]!;
    if (side === undefined) return [];
    const count = sum(run.map(({ notes }) => notes));
    const what = count
      ? `${counted(run.length, "bar")} with ${counted(count, "note")}`
      : counted(run.length, "empty bar");
    const last = run.length > 1 ? `, up to bar ${timeline.bar(run.at(-1)!.row).number}` : "";
    const where = row ? `after bar ${timeline.bar(row - 1).number}` : "at the start";
    const message = side ? `${what} inserted ${where}` : `${what} removed${last}`;
    const change = side ? "added" : "removed";
    return [{ category: "structure", also: count ? "notes" : undefined, change, message, spot: { row } }];
  });
}

/** For a part that only one score has. */
export function lonePart({ outlines, pairs }: Frame, pair: number): Difference {
  const side = pairs[pair]![0].length ? 0 : 1;
  const count = outlines[side].parts[pairs[pair]![side][0]!]!.notes.length;
  const change = side ? "added" : "removed";
  const message = `the part was ${change}, with ${counted(count, "note")}`;
  return { category: "parts", also: count ? "notes" : undefined, change, message, pair };
}
