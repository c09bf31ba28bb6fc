import { LyscoreError } from "../model/diagnostic.ts";

const MARKS = ["dynamics", "hairpins", "slurs", "articulations", "words", "lines"] as const;

/** Those that are compared unless others are chosen. */
export const CATEGORIES = [
  "notes",
  "rhythm",
  "hidden",
  "ties",
  "beams",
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

/** Those that are compared only on request, since programs choose them anew and the music is the same. */
export const FURTHER_CATEGORIES = ["titles", "cues", "layout"] as const;

export const ALL_CATEGORIES = [...CATEGORIES, ...FURTHER_CATEGORIES] as const;

export type Category = (typeof ALL_CATEGORIES)[number];

/** What a MIDI file can hold. */
export const HEARD: readonly Category[] = ["notes", "rhythm", "keys", "metres", "tempos", "structure", "parts"];

/** "marks" stands for dynamics, hairpins, slurs, articulations, words and lines. */
export interface DiffOptions {
  readonly only?: readonly (Category | "marks")[];
  /** Further categories: "titles", "cues" or "layout". */
  readonly also?: readonly (Category | "marks")[];
  readonly ignore?: readonly (Category | "marks")[];
}

export function chosenCategories({ only = CATEGORIES, also = [], ignore = [] }: DiffOptions): Category[] {
  const wanted = [...only, ...also].flatMap(expand);
  const unwanted = ignore.flatMap(expand);
  const chosen = ALL_CATEGORIES.filter((category) => wanted.includes(category) && !unwanted.includes(category));
  if (!chosen.length) throw new LyscoreError("no category is left to compare; ignore fewer", { code: "bad-option" });
  return chosen;
}

function expand(name: Category | "marks"): readonly Category[] {
  if (name === "marks") return MARKS;
  if (ALL_CATEGORIES.includes(name)) return [name];
  throw new LyscoreError(`there is no category "${name}"; choose from ${ALL_CATEGORIES.join(", ")} and marks`, {
    code: "bad-option",
  });
}
