import { LyscoreError, type Report } from "../model/diagnostic.ts";
import type { Score } from "../model/score.ts";

/** Plain data, so that it can go to a worker. */
export type ReadOptions = Readonly<Record<string, unknown>>;

/** The movements in a MusicXML, MIDI or LilyPond file, or in a project's folder, as the source has them. */
export async function readScores(path: string, _options: ReadOptions, _report: Report): Promise<Score[]> {
  throw new LyscoreError(`${path}: no reader`);
}

/** The same, with every part cast. */
export function loadScores(path: string, options: ReadOptions, report: Report): Promise<Score[]> {
  return readScores(path, options, report);
}
