import type { Score } from "../model/score.ts";
import { chosenCategories, type DiffOptions } from "./categories.ts";
import { type Diff, examine } from "./result.ts";

export type { Category, DiffOptions } from "./categories.ts";
export type { Diff, Finding } from "./result.ts";

/** What differs musically between two scores. */
export function diff(a: Score, b: Score, options: DiffOptions = {}): Diff {
  return examine([[a], [b]], chosenCategories(options)).diff;
}
