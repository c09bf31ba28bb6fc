import type { ChordKind, Degree, Harmony } from "./harmony.ts";

type Named = Pick<Harmony, "kind" | "degrees" | "text" | "numeral" | "inversion">;

export const KIND_SUFFIXES: Record<ChordKind, string> = {
  major: "",
  minor: "m",
  augmented: "+",
  diminished: "dim",
  dominant: "7",
  "major-seventh": "maj7",
  "minor-seventh": "m7",
  "diminished-seventh": "dim7",
  "augmented-seventh": "+7",
  "half-diminished": "m7♭5",
  "major-minor": "m(maj7)",
  "major-sixth": "6",
  "minor-sixth": "m6",
  "dominant-ninth": "9",
  "major-ninth": "maj9",
  "minor-ninth": "m9",
  "dominant-11th": "11",
  "major-11th": "maj11",
  "minor-11th": "m11",
  "dominant-13th": "13",
  "major-13th": "maj13",
  "minor-13th": "m13",
  "suspended-second": "sus2",
  "suspended-fourth": "sus4",
  power: "5",
  pedal: "ped",
  Neapolitan: "N6",
  Italian: "It+6",
  French: "Fr+6",
  German: "Ger+6",
  Tristan: "Tristan",
  other: "",
  none: "",
};

const TRIAD_FIGURES = ["", "6", "6/4"];
const SEVENTH_FIGURES = ["7", "6/5", "4/3", "4/2"];

/** What a numeral adds for each kind, before its figures. Its case tells major from minor. */
const NUMERAL_SIGNS: Partial<Record<ChordKind, readonly [sign: string, figures: readonly string[]]>> = {
  major: ["", TRIAD_FIGURES],
  minor: ["", TRIAD_FIGURES],
  augmented: ["+", TRIAD_FIGURES],
  diminished: ["°", TRIAD_FIGURES],
  dominant: ["", SEVENTH_FIGURES],
  "major-seventh": ["M", SEVENTH_FIGURES],
  "minor-seventh": ["", SEVENTH_FIGURES],
  "diminished-seventh": ["°", SEVENTH_FIGURES],
  "augmented-seventh": ["+", SEVENTH_FIGURES],
  "half-diminished": ["ø", SEVENTH_FIGURES],
};

/** What is printed after the root or the numeral. After a numeral, a slash between digits stacks them: "6/5". */
export function chordSuffix(harmony: Named): string {
  return harmony.text ?? usualSuffix(harmony);
}

/** The suffix of a chord whose source gives no spelling of its own. */
export function usualSuffix({ kind, degrees, numeral, inversion = 0 }: Named): string {
  const [sign, figures] = (numeral && NUMERAL_SIGNS[kind]) || [KIND_SUFFIXES[kind]];
  return withDegrees(
    sign + (figures?.[inversion] ?? ""),
    degrees.filter(isSpelt).map((degree) => degreeName(degree, kind)),
  );
}

/** A sign straight after the root would be read as the root's, and two numbers as one. */
export function withDegrees(suffix: string, names: readonly string[]): string {
  const plain = names.every((name) => /^(add|[♭♯])/.test(name)) && (suffix !== "" || !/^[♭♯]/.test(names[0] ?? ""));
  return plain ? suffix + names.join("") : `${suffix}(${names.join(",")})`;
}

/** That a chord has its root goes without saying. */
export function isSpelt({ action, number, alter }: Degree): boolean {
  return action !== "add" || number !== 1 || alter !== 0;
}

/** A chord of the kind "other" has nothing to add to, so it lists its degrees. */
export function degreeName({ action, number, alter }: Degree, kind: ChordKind): string {
  const sign = (alter < 0 ? "♭" : "♯").repeat(Math.min(2, Math.abs(Math.round(alter))));
  if (action === "subtract") return `no${number}`;
  if (action === "add" && number === 7 && alter === 1) return "maj7";
  return action === "add" && !sign && kind !== "other" ? `add${number}` : `${sign}${number}`;
}
