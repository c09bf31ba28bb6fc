import { groupBy } from "../../model/collections.ts";
import type { Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Category } from "../categories.ts";
import { type Both, both, type Difference, pairUp, SIDES, type Spot } from "../difference.ts";
import type { Timeline } from "../timeline.ts";

/** One thing that a score says, such as a dynamic or a tie. Two are the same when their meanings and ends are. */
export interface Fact {
  readonly category: Category;
  /** A fact that is gone, and a new one of its kind at its place, are one change. */
  readonly kind: string;
  readonly text: string;
  /** What tells it from others, where two texts may mean the same. */
  readonly meaning?: string;
  /** Where a line ends, in shared time. */
  readonly end?: Fraction;
  /** The text, where the same may be divided among several facts: "p dolce" is "p" and "dolce". */
  readonly words?: string;
}

export interface PlacedFact extends Fact {
  readonly spot: Required<Spot>;
  /** It belongs to its bar, and to no beat. */
  readonly wholeBar?: boolean;
}

export function identity({ text, meaning = text, end }: Fact): string {
  return end ? `${meaning} ${end}` : meaning;
}

export function placedIdentity(fact: PlacedFact): string {
  return `${placeOf(fact)} ${identity(fact)}`;
}

/** The differences between facts that stand at one place, such as the marks on a note. */
export function factsAt(
  facts: Both<readonly Fact[]>,
  spot: Required<Spot>,
  timeline: Timeline,
  notes: Note[],
): Difference[] {
  const placed = both((side) => facts[side].map((fact) => ({ ...fact, spot })));
  return factDifferences(placed, timeline).map((difference) => ({ ...difference, notes }));
}

export function factDifferences(facts: Both<readonly PlacedFact[]>, timeline: Timeline): Difference[] {
  const { left } = pairUp(facts, [placedIdentity]);
  const { pairs, left: lone } = pairUp(withoutRegrouped(left), [
    (fact) => `${placeOf(fact)} ${fact.text}`,
    (fact) => `${placeOf(fact)} ${fact.kind}`,
    (fact) => `${fact.spot.row} ${fact.text}`,
    // Into the next bar, from an even one or an odd one.
    (fact) => `${fact.spot.row >> 1} ${fact.text}`,
    (fact) => `${(fact.spot.row + 1) >> 1} ${fact.text}`,
  ]);
  const changed = pairs.map(([a, b]): Difference => {
    return { category: a.category, change: "changed", message: changeWords(a, b, timeline), spot: shown(a) };
  });
  const others = SIDES.flatMap((side) =>
    lone[side].map((fact): Difference => {
      const change = side ? "added" : "removed";
      return { category: fact.category, change, message: `${fact.text} was ${change}`, spot: shown(fact) };
    }),
  );
  return [...changed, ...others];
}

function shown({ spot, wholeBar }: PlacedFact): Spot {
  return wholeBar ? { row: spot.row } : spot;
}

function placeOf({ spot }: PlacedFact): string {
  return `${spot.row} ${spot.offset}`;
}

/** Leaves out texts that are only divided or ordered otherwise. */
function withoutRegrouped(facts: Both<PlacedFact[]>): Both<PlacedFact[]> {
  const texts = both((side) =>
    groupBy(
      facts[side].filter((fact) => fact.words),
      placeOf,
    ),
  );
  const same = (fact: PlacedFact): boolean => {
    const [a, b] = both(
      (side) => texts[side].get(placeOf(fact))?.flatMap(({ words }) => words?.split(" ") ?? []) ?? [],
    );
    return a.join("") === b.join("") || a.sort().join(" ") === b.sort().join(" ");
  };
  return both((side) => facts[side].filter((fact) => !fact.words || !same(fact)));
}

function changeWords(a: PlacedFact, b: PlacedFact, timeline: Timeline): string {
  if (a.text !== b.text) return `${a.text} became ${b.text}`;
  if (a.spot.row !== b.spot.row) return `${a.text} moved to ${timeline.placeName(shown(b))}`;
  if (!a.spot.offset.eq(b.spot.offset)) return `${a.text} moved to ${timeline.beatName(b.spot)}`;
  const [was, is] = [a, b].map(({ end }) => (end ? timeline.placeName(timeline.spotAt(end)) : "its note"));
  return `${a.text} ended at ${was}, and now at ${is}`;
}
