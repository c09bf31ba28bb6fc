/** `line` counts from the bottom line, which is 1; `octave` is −1 for a small 8 below. */
export interface Clef {
  readonly sign: "G" | "F" | "C" | "percussion" | "tab" | "none";
  readonly line: number;
  readonly octave: number;
}

export const CLEFS = {
  treble: { sign: "G", line: 2, octave: 0 },
  french: { sign: "G", line: 1, octave: 0 },
  soprano: { sign: "C", line: 1, octave: 0 },
  mezzosoprano: { sign: "C", line: 2, octave: 0 },
  alto: { sign: "C", line: 3, octave: 0 },
  tenor: { sign: "C", line: 4, octave: 0 },
  baritone: { sign: "C", line: 5, octave: 0 },
  varbaritone: { sign: "F", line: 3, octave: 0 },
  bass: { sign: "F", line: 4, octave: 0 },
  subbass: { sign: "F", line: 5, octave: 0 },
  percussion: { sign: "percussion", line: 3, octave: 0 },
  tab: { sign: "tab", line: 3, octave: 0 },
} as const satisfies Record<string, Clef>;

const OCTAVE_SUFFIXES = ["_22", "_15", "_8", "", "^8", "^15", "^22"];

/** Reads the customary names: "bass", "treble_8". */
export function parseClef(name: string): Clef | undefined {
  const [, base = "", suffix = ""] = /^([a-z]+)(.*)$/.exec(name) ?? [];
  if (!Object.hasOwn(CLEFS, base) || !OCTAVE_SUFFIXES.includes(suffix)) return undefined;
  return { ...CLEFS[base as keyof typeof CLEFS], octave: OCTAVE_SUFFIXES.indexOf(suffix) - 3 };
}

/** The customary name, if the clef has one. */
export function clefName(clef: Clef): string | undefined {
  const pitched = clef.sign === "G" || clef.sign === "F" || clef.sign === "C";
  const named = Object.entries(CLEFS).find(
    ([, { sign, line }]) => sign === clef.sign && (!pitched || line === clef.line),
  );
  const suffix = OCTAVE_SUFFIXES[clef.octave + 3];
  return named && suffix !== undefined ? named[0] + suffix : undefined;
}

/** Where middle C stands, in steps above the middle line. A clef without pitch counts as a treble clef. */
export function middleC({ sign, line, octave }: Clef): number {
  if (sign !== "G" && sign !== "F" && sign !== "C") return -6;
  return 2 * (line - 3) + { G: -4, C: 0, F: 4 }[sign] - 7 * octave;
}

export function sameClef(a: Clef, b: Clef): boolean {
  return a.sign === b.sign && a.line === b.line && a.octave === b.octave;
}
