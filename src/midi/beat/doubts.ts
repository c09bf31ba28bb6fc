import { lastOf, runs } from "../../model/collections.ts";
import { mean, QUARTER } from "../transcribe/notes.ts";
import { STEPS } from "./answers.ts";
import type { FoundBar } from "./bars.ts";

/** A bar is in doubt where the network gives its attacks, on average, less than this chance of the places they got. */
const SURE = 0.4;

/** The passages to proofread, in units. */
export function doubtsOf(bars: readonly FoundBar[]): { at: number; end: number }[] {
  const doubted = bars.filter((bar) => bar.odd || sureness(bar) < SURE);
  return runs(doubted, (a, b) => a.end === b.at).map((run) => ({
    at: run[0].at * QUARTER,
    end: lastOf(run).end * QUARTER,
  }));
}

function sureness({ footings }: FoundBar): number {
  const chances = footings.flatMap(({ evidence: { opinion }, place, bar, loose }) =>
    loose ? [] : opinion.chance("step", place % STEPS) * opinion.chance("downbeat", Number(place === bar)),
  );
  // One attack is too little to go by.
  return chances.length > 1 ? mean(chances) : 1;
}
