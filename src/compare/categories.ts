import { LyscoreError } from "../model/diagnostic.ts";

const MARKS = ["dynamics", "hairpins", "slurs", "articulations", "words", "lines"] as const;

export const CATEGORIES = [
  "notes",
  "rhythm",
  "hidden",
  "ties",
  "keys",
  "clefs",
  "metres",
  "transpositions",
  ...MARKS,
  "harmony",
  "lyrics",
  "tempos",
  "structure",
  "parts",
  "unsupported",
] as const;

export type Category = (typeof CATEGORIES)[number];

/** What a MIDI file can hold. */
export const HEARD: readonly Category[] = ["notes", "rhythm", "keys", "metres", "tempos", "structure", "parts"];

/** "marks" stands for dynamics, hairpins, slurs, articulations, words and lines. */
export interface DiffOptions {
  readonly only?: readonly (Category | "marks")[];
  readonly ignore?: readonly (Category | "marks")[];
}

export function chosenCategories({ only = CATEGORIES, ignore = [] }: DiffOptions): Category[] {
  const wanted = only.flatMap(expand);
  const unwanted = ignore.flatMap(expand);
  const chosen = CATEGORIES.filter((category) => wanted.includes(category) && !unwanted.includes(category));
  if (!chosen.length) throw new LyscoreError("no category is left to compare; ignore fewer", { code: "bad-option" });
  return chosen;
}

function expand(name: Category | "marks"): readonly Category[] {
  if (name === "marks") return MARKS;
  if (CATEGORIES.includes(name)) return [name];
  throw new LyscoreError(`there is no category "${name}"; choose from ${CATEGORIES.join(", ")} and marks`, {
    code: "bad-option",
  });
}
