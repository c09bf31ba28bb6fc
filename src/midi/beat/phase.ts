// Where every bar is whole, one choice fixes all the bar lines. The search makes it within the first few bars, so it is
// made again here, from the whole take.
import { best, sum } from "../../model/collections.ts";
import { STEPS } from "./answers.ts";
import { Appraisal, type BeatEvidence, endingCost, openingCost } from "./costs.ts";
import { type Footing, follow, type Rules } from "./follow.ts";

/** The networks err alike all through a piece, so that however long it is, it counts for no more than so many beats. */
const WITNESSES = 6;

export function footingsOf(evidence: readonly BeatEvidence[], rules: Rules): Footing[] {
  const footings = follow(evidence, rules);
  const [first] = footings;
  if (!first || !rules.strict || first.evidence.barsTapped) return footings;
  const { beats } = first.count;
  const openings = Array.from({ length: beats }, (_, beat) => (first.place + beat * STEPS) % (beats * STEPS));
  const firm = footings.flatMap(({ place, loose, evidence }) =>
    loose ? [] : { since: place - first.place, appraisal: new Appraisal(evidence) },
  );
  const span = firm.at(-1)?.since ?? 0;
  const weight = WITNESSES / (WITNESSES + span / STEPS);
  const costOf = (opening: number): number => {
    const inBar = (since: number): number => (opening + since) % (beats * STEPS);
    const heard = sum(firm.map(({ since, appraisal }) => appraisal.inBar(inBar(since), first.count)));
    return weight * heard + openingCost(opening, first.count) + endingCost(inBar(span));
  };
  return shifted(footings, best(openings, (opening) => -costOf(opening)) ?? first.place);
}

/** The same rhythm, moved as a whole so that its first attack has this place. */
export function shifted(footings: readonly Footing[], opening: number): Footing[] {
  const shift = opening - (footings[0]?.place ?? 0);
  let bar = 0;
  let count = footings[0]?.count;
  return footings.map(({ evidence, place, loose }) => {
    count ??= evidence.section.count;
    for (; place + shift >= bar + count.beats * STEPS; count = evidence.section.count) bar += count.beats * STEPS;
    return { evidence, place: place + shift, bar, count, loose };
  });
}
