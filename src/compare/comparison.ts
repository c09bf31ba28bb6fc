import { groupBy } from "../model/collections.ts";
import { ZERO } from "../model/fraction.ts";
import type { Score } from "../model/score.ts";
import { ALL_CATEGORIES, type Category, FURTHER_CATEGORIES } from "./categories.ts";
import type { Both, Difference } from "./difference.ts";
import type { SharedFrame } from "./frame.ts";
import { compareNotation } from "./notation/index.ts";
import { withWholeBars } from "./notation/whole-bars.ts";
import { compareSound } from "./sound/index.ts";
import type { Performance } from "./sound/performance.ts";
import type { Recording } from "./sound/recording.ts";

export type ComparedPiece = Score | Recording;

/** All that is known of how two movements differ, from which each report takes its share. */
export interface Comparison {
  readonly pieces: Both<ComparedPiece>;
  readonly frame: SharedFrame;
  /** In order of time, then of parts. */
  readonly differences: readonly Difference[];
  /** Where one side is MIDI. */
  readonly performances?: Both<Performance>;
}

export function isScore(piece: ComparedPiece): piece is Score {
  return "bars" in piece;
}

export function compare(a: ComparedPiece, b: ComparedPiece, categories: readonly Category[]): Comparison {
  const scores = isScore(a) && isScore(b) ? ([withWholeBars(a), withWholeBars(b)] as const) : undefined;
  const withLook = FURTHER_CATEGORIES.some((category) => categories.includes(category));
  const found = scores ? compareNotation(scores, withLook) : compareSound([a, b]);
  const chosen = found.differences.flatMap((difference) => {
    const category = [difference.category, difference.also].find((it) => it && categories.includes(it));
    return category ? [{ ...difference, category }] : [];
  });
  return { ...found, pieces: scores ?? [a, b], differences: merged(chosen).sort(inReadingOrder) };
}

/** The notes of a chord, or the staves of a keyboard, tell of the same change. */
function merged(differences: readonly Difference[]): Difference[] {
  const groups = groupBy(differences, ({ pair, spot, message }) => `${pair} ${spot?.row} ${spot?.offset} ${message}`);
  return [...groups.values()].map((group) => ({ ...group[0], notes: group.flatMap(({ notes = [] }) => notes) }));
}

function inReadingOrder(a: Difference, b: Difference): number {
  return (
    (a.spot?.row ?? -1) - (b.spot?.row ?? -1) ||
    (a.pair ?? -1) - (b.pair ?? -1) ||
    (a.spot?.offset ?? ZERO).cmp(b.spot?.offset ?? ZERO) ||
    ALL_CATEGORIES.indexOf(a.category) - ALL_CATEGORIES.indexOf(b.category)
  );
}
