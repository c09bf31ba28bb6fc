/** What a new source can change, each in a player's words. */
export const CORRECTION_WORDS = {
  added: "new",
  removed: "removed",
  replaced: "rewritten",
  renumbered: "the bar numbers change",
  shared: "tempo, metre, mark or bar line",
  notes: "notes",
  markings: "markings",
  lyrics: "words",
  chords: "chord symbols",
  numerals: "numerals",
  figures: "figured bass",
  cue: "cue",
  heading: "the heading changes",
  enters: "now plays",
  leaves: "no longer plays",
  renamed: "has a new file",
} as const;

export type CorrectionKind = keyof typeof CORRECTION_WORDS;
