import { groupBy, lastOf, runs, sum } from "../model/collections.ts";
import { counted } from "../model/text.ts";
import { alignBars } from "./align.ts";
import { type Both, both, type Difference, type Side } from "./difference.ts";
import { PartMatcher, type PartPair } from "./match-parts.ts";
import { nameOf, type Outline, type PartOutline } from "./outline.ts";
import { Timeline } from "./timeline.ts";

/** Which bars and parts of two scores belong together. */
export interface SharedFrame {
  readonly outlines: Both<Outline>;
  readonly timeline: Timeline;
  readonly pairs: readonly PartPair[];
  readonly instrument: (side: Side, part: number) => string | undefined;
}

export function frameOf(outlines: Both<Outline>): SharedFrame {
  const timeline = new Timeline(
    both((side) => outlines[side].bars),
    alignBars(outlines),
  );
  const matcher = new PartMatcher(outlines, timeline);
  return { outlines, timeline, pairs: matcher.match(), instrument: (side, part) => matcher.instrument(side, part) };
}

/** The first score's parts in a pair, if it has any there, or else the second's. */
function membersOf({ outlines, pairs }: SharedFrame, pair: number): { side: Side; parts: [number, PartOutline][] } {
  const [olds = [], news = []] = pairs[pair] ?? [];
  const side = olds.length ? 0 : 1;
  return { side, parts: [...outlines[side].parts.entries()].filter(([index]) => (side ? news : olds).includes(index)) };
}

/** What findings call a pair. */
export function pairName(frame: SharedFrame, pair: number): string {
  return [...new Set(membersOf(frame, pair).parts.map(([index, { clues }]) => nameOf(clues, index)))].join(" + ");
}

/** One difference for each run of bars that only one score has. */
export function barDifferences({ outlines, timeline }: SharedFrame): Difference[] {
  const onsets = both((side) =>
    groupBy(
      outlines[side].parts.flatMap(({ notes }) => notes),
      ({ bar }) => bar,
    ),
  );
  const rows = timeline.rows.map(([a, b], row) => {
    const side = a === undefined ? 1 : b === undefined ? 0 : undefined;
    return { row, side, notes: side === undefined ? 0 : (onsets[side].get(a ?? b ?? -1)?.length ?? 0) };
  });
  return runs(rows, (a, b) => a.side === b.side).flatMap((run): Difference[] => {
    const [{ row, side }] = run;
    if (side === undefined) return [];
    const count = sum(run.map(({ notes }) => notes));
    const what = count
      ? `${counted(run.length, "bar")} with ${counted(count, "note")}`
      : counted(run.length, "empty bar");
    const last = run.length > 1 ? `, up to bar ${timeline.bar(lastOf(run).row).number}` : "";
    const where = row ? `after bar ${timeline.bar(row - 1).number}` : "at the start";
    const message = side ? `${what} inserted ${where}` : `${what} removed${last}`;
    const change = side ? "added" : "removed";
    return [{ category: "structure", also: count ? "notes" : undefined, change, message, spot: { row } }];
  });
}

/** For a part that only one score has. */
export function lonePart(frame: SharedFrame, pair: number): Difference {
  const { side, parts } = membersOf(frame, pair);
  const count = sum(parts.map(([, { notes }]) => notes.length));
  const change = side ? "added" : "removed";
  const message = `the part was ${change}, with ${counted(count, "note")}`;
  return { category: "parts", also: count ? "notes" : undefined, change, message, pair };
}
