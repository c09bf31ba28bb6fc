import type { Score } from "../model/score.ts";

/** One player's part as a score of its own. */
export function extractPart(score: Score, index: number): Score {
  return {
    header: score.header,
    bars: score.bars,
    parts: [{ ...score.parts[index]!, sharesStaff: false }],
    groups: [],
  };
}
