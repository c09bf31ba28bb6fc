import { LyscoreError } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import { counted } from "../../model/text.ts";

/** One player's part as a score of its own, to be written at the player's pitch. */
export function extractPart({ header, bars, parts }: Score, index: number): Score {
  const chosen = parts[index];
  if (!chosen) {
    const message = `there is no part ${index}; the score has ${counted(parts.length, "part")}, counted from 0`;
    throw new LyscoreError(message, { code: "bad-option" });
  }
  const { sharesStaff: _sharesStaff, sharedNames: _sharedNames, ...part } = chosen;
  return { header, bars, parts: [part], groups: [], extracted: true };
}
