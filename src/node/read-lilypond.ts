import { LyscoreError, type Report } from "../model/diagnostic.ts";
import type { Score } from "../model/score.ts";

export interface LilyPondReadOptions {
  /** Which of `\tag #'score` and `\tag #'part` is kept. The default is "score". */
  readonly tag?: "score" | "part";
}

/** The movements of each `.ly` file or project folder, from one run of LilyPond. */
export async function readLilyPond(
  _paths: readonly string[],
  _options: LilyPondReadOptions,
  _report: Report,
): Promise<Score[][]> {
  throw new LyscoreError("reading LilyPond files is not built yet");
}
