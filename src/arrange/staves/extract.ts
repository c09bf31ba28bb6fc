import type { Score } from "../../model/score.ts";

/** One player's part as a score of its own, to be written at the player's pitch. */
export function extractPart({ header, bars, parts }: Score, index: number): Score {
  const { sharesStaff: _sharesStaff, sharedNames: _sharedNames, ...part } = parts[index]!;
  return { header, bars, parts: [part], groups: [], extracted: true };
}
