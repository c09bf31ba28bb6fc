import { best, lastOf, type NonEmpty, sum, zip } from "../../../model/collections.ts";
import { MODES } from "../../../model/key.ts";
import { mod } from "../../../model/pitch.ts";
import type { KeySignature } from "../../read/sequence.ts";
import { byBar, type Frames } from "../conductor/bars.ts";
import { type PlacedNote, QUARTER } from "../notes.ts";
import { bestPath } from "../path.ts";

export interface KeyChange extends KeySignature {
  readonly at: number;
}

/** How much of a piece each semitone above the tonic makes up, roughly. */
const PROFILES = {
  major: [0.21, 0.008, 0.125, 0.008, 0.145, 0.1, 0.018, 0.2, 0.01, 0.088, 0.012, 0.076],
  minor: [0.2, 0.012, 0.105, 0.135, 0.014, 0.105, 0.016, 0.2, 0.085, 0.02, 0.054, 0.054],
};
const SURPRISES = { major: PROFILES.major.map(unlikelihood), minor: PROFILES.minor.map(unlikelihood) };
const C_MAJOR: KeySignature = { fifths: 0, minor: false };
/** From five flats to six sharps. The sixth flat is taken where the key before has flats. */
const KEYS: readonly KeySignature[] = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].flatMap((fifths) => [
  { fifths, minor: false },
  { fifths, minor: true },
]);
/** The cost of a new signature, which some six bars in a distant key repay. */
const CHANGE = 8;
/** Music goes to the dominant or subdominant for pages on end without a new signature. */
const NEAR_CHANGE = 24;
/** What each sharp or flat costs in a bar, so that a tie goes to the plainer signature. */
const EACH_SIGN = 0.002;
/** A piece begins and ends at home: so many bars at either end count double. */
const FRAMING_BARS = { first: 8, last: 4 };
/** A bar has its full say from this length on, and with so many pitch classes. */
const FULL_SAY = { length: 3 * QUARTER, classes: 4 };
/** A stated C major is false if it needs accidentals for this share of the notes more than the best signature does. */
const FALSE_C = 0.03;

function unlikelihood(share: number): number {
  return -Math.log(share);
}

/** Reads "Eb", "F#m" or "C minor". */
export function parseKey(name: string): KeySignature {
  const minor = /m(inor)?$/.test(name);
  const alter = name[1] === "#" ? 1 : name[1] === "b" ? -1 : 0;
  const fifths = "FCGDAEB".indexOf(name.charAt(0)) - 1 + 7 * alter - (minor ? MODES.minor : 0);
  return { fifths: Math.abs(fifths) > 7 ? fifths - 12 * Math.sign(fifths) : fifths, minor };
}

/** How much of each pitch class the notes hold. */
function weights(notes: readonly PlacedNote[]): number[] {
  const classes: number[] = Array(12).fill(0);
  for (const { key, at, end } of notes) classes[key % 12]! += Math.sqrt(Math.min(end - at, 4 * QUARTER) / QUARTER);
  const total = sum(classes) || 1;
  return classes.map((weight) => weight / total);
}

/** How unlikely a pitch class is in a key. */
export function surprise(pitchClass: number, { fifths, minor }: KeySignature): number {
  return (minor ? SURPRISES.minor : SURPRISES.major)[mod(pitchClass - 7 * fifths - (minor ? 9 : 0), 12)]!;
}

function misfit(classes: readonly number[], key: KeySignature): number {
  return classes.reduce(
    (total, weight, pitchClass) => (weight ? total + weight * surprise(pitchClass, key) : total),
    0,
  );
}

/** The share of the notes that would need an accidental under a signature. */
export function foreignShare(notes: readonly PlacedNote[], fifths: number): number {
  return sum(weights(notes).filter((_, pitch) => mod(7 * pitch - fifths + 1, 12) > 6));
}

/** Sequencers write C major when nobody has told them the key. */
export function isFalseC(stated: readonly KeyChange[], notes: readonly PlacedNote[]): boolean {
  if (stated.some(({ fifths, minor }) => fifths !== 0 || minor)) return false;
  const classes = weights(notes);
  const { fifths } = best(KEYS, (key) => -misfit(classes, key)) ?? C_MAJOR;
  return foreignShare(notes, 0) > foreignShare(notes, fifths) + FALSE_C;
}

/** The signatures that fit the notes best, with few changes. */
export function estimateKeys(notes: readonly PlacedNote[], frames: Frames): NonEmpty<KeyChange> {
  const keys = bestPath(
    zip(frames, byBar(notes, frames)),
    ([{ at, end }, bar], index) => {
      const classes = weights(bar);
      const framing = index < FRAMING_BARS.first || index >= frames.length - FRAMING_BARS.last ? 2 : 1;
      const fullness = Math.min(1, classes.filter(Boolean).length / FULL_SAY.classes);
      const say = framing * Math.min(1, (end - at) / FULL_SAY.length) * fullness;
      return KEYS.map((state) => ({ state, cost: say * misfit(classes, state) + EACH_SIGN * Math.abs(state.fifths) }));
    },
    (from, to) => (!from || from === to ? 0 : Math.abs(from.fifths - to.fifths) < 2 ? NEAR_CHANGE : CHANGE),
  );
  const [opening = C_MAJOR] = keys;
  const signature = ({ fifths, minor }: KeySignature, at: number, flatwards: boolean): KeyChange => {
    return { at, fifths: fifths === 6 && flatwards ? -6 : fifths, minor };
  };
  const changes: [KeyChange, ...KeyChange[]] = [signature(opening, frames[0].at, opening.minor)];
  for (const [{ at }, key] of zip(frames, keys)) {
    const change = signature(key, at, lastOf(changes).fifths < 0);
    if (change.fifths !== lastOf(changes).fifths) changes.push(change);
  }
  return changes;
}
