import { type Fraction, frac } from "./fraction.ts";

/** A note's shape. `log` is 0 for a whole note, 2 for a quarter, −1 for a breve; it runs from −3 to 10. */
export interface NoteValue {
  readonly log: number;
  readonly dots: number;
}

export const LONGEST_LOG = -3;
export const SHORTEST_LOG = 10;
export const WHOLE: NoteValue = { log: 0, dots: 0 };
export const QUARTER: NoteValue = { log: 2, dots: 0 };

const lengths = new Map<number, Fraction>();

export function valueLength({ log, dots }: NoteValue): Fraction {
  const id = 64 * log + dots;
  const known = lengths.get(id);
  if (known) return known;
  const length = frac((2 ** (dots + 1) - 1) * 2 ** Math.max(0, -log), 2 ** (dots + Math.max(0, log)));
  lengths.set(id, length);
  return length;
}

/** The single value that is exactly this long, if there is one. */
export function exactValue(length: Fraction, mostDots = 3): NoteValue | undefined {
  const { log } = longestValue(length);
  for (let dots = 0; dots <= mostDots; dots++) {
    if (valueLength({ log, dots }).eq(length)) return { log, dots };
  }
  return undefined;
}

/** The longest undotted value that fits into the length; the shortest there is if none does. */
export function longestValue(length: Fraction): NoteValue {
  const log = Math.ceil(-Math.log2(length.toNumber())) || 0;
  return { log: Math.min(SHORTEST_LOG, Math.max(LONGEST_LOG, log)), dots: 0 };
}
