import { unfold } from "../../arrange/play/unfold.ts";
import { zip } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { both, type Difference, type Side } from "../difference.ts";
import type { Timeline } from "../timeline.ts";

/** Where the two scores first go different ways when they are played, in the bars that both have. */
export function orderDifference(timeline: Timeline): Difference[] {
  const [a, b] = both((side) => rowsPlayed(timeline, side));
  if (!a || !b) return [];
  const parting = zip([...a, undefined], [...b, undefined]).findIndex(([x, y]) => x !== y);
  if (parting < 0) return [];
  const row = a[parting - 1] ?? 0;
  const time = a.slice(0, parting).filter((played) => played === row).length;
  const goal = (next: number | undefined): string =>
    next === undefined ? "the end" : `bar ${timeline.bar(next).number}`;
  const when = time > 1 ? `on time ${time}, ` : "";
  const message = `the order of playing changed: ${when}this led to ${goal(a[parting])}, and now to ${goal(b[parting])}`;
  return [{ category: "structure", change: "changed", message, spot: { row } }];
}

/** Undefined for a score too long to play out; its signs are compared all the same. */
function rowsPlayed(timeline: Timeline, side: Side): number[] | undefined {
  try {
    return unfold(timeline.bars[side]).flatMap(({ index }) => timeline.rowOf(side, index) ?? []);
  } catch (error) {
    if (error instanceof LyscoreError && error.code === "too-large") return undefined;
    throw error;
  }
}
