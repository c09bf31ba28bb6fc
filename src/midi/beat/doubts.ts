import { lastOf, runs } from "../../model/collections.ts";
import { mean, QUARTER } from "../transcribe/notes.ts";
import { STEPS } from "./answers.ts";
import type { FoundBar } from "./bars.ts";

/** A bar is in doubt where the network gives its attacks, on average, less than this chance of the places they got. */
const SURE = 0.5;
/** Doubts with no more than so many bars between them are one. */
const BARS_BETWEEN = 1;

/** The passages to proofread, in units. */
export function doubtsOf(bars: readonly FoundBar[]): { at: number; end: number }[] {
  const doubted = bars.map((bar, index) => ({ bar, index })).filter(({ bar }) => bar.odd || sureness(bar) < SURE);
  return runs(doubted, (a, b) => b.index - a.index <= BARS_BETWEEN + 1).map((run) => ({
    at: run[0].bar.at * QUARTER,
    end: lastOf(run).bar.end * QUARTER,
  }));
}

function sureness({ footings }: FoundBar): number {
  const chances = footings.flatMap(({ evidence: { opinion }, place, bar, loose }) =>
    loose ? [] : opinion.chance("step", place % STEPS) * opinion.chance("downbeat", Number(place === bar)),
  );
  // One attack is too little to go by.
  return chances.length > 1 ? mean(chances) : 1;
}
