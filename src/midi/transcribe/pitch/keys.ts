import { best, sum } from "../../../model/collections.ts";
import { MODES } from "../../../model/key.ts";
import { fifthsOf, mod, parsePitch } from "../../../model/pitch.ts";
import type { KeySignature } from "../../read/sequence.ts";
import type { Frame } from "../conductor/bars.ts";
import { lastBy, type PlacedNote, QUARTER } from "../notes.ts";
import { bestPath } from "../path.ts";

export interface KeyChange extends KeySignature {
  readonly at: number;
}

/** How much of a piece each semitone above the tonic makes up, roughly. */
const PROFILES = {
  major: [0.21, 0.008, 0.125, 0.008, 0.145, 0.1, 0.018, 0.2, 0.01, 0.088, 0.012, 0.076],
  minor: [0.2, 0.012, 0.105, 0.135, 0.014, 0.105, 0.016, 0.2, 0.085, 0.02, 0.054, 0.054],
};
/** From five flats to six sharps. The sixth flat is taken where the key before has flats. */
const KEYS: readonly KeySignature[] = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].flatMap((fifths) => [
  { fifths, minor: false },
  { fifths, minor: true },
]);
/** The cost of a new signature, which some six bars in a distant key repay. */
const CHANGE = 8;
/** Music goes to the dominant or subdominant for pages on end without a new signature. */
const NEAR_CHANGE = 24;

/** Reads "Eb", "F#m" or "C minor". */
export function parseKey(name: string): KeySignature {
  const minor = /m(inor)?$/.test(name);
  const tonic = parsePitch(`${/^[A-G][#b]?/.exec(name)}4`)!;
  const fifths = fifthsOf(tonic) - (minor ? MODES.minor : 0);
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
  return -Math.log(PROFILES[minor ? "minor" : "major"][mod(pitchClass - 7 * fifths - (minor ? 9 : 0), 12)]!);
}

function misfit(classes: readonly number[], key: KeySignature): number {
  return sum(classes.map((weight, pitchClass) => weight * surprise(pitchClass, key)));
}

/** The share of the notes that would need an accidental under a signature. */
export function foreignShare(notes: readonly PlacedNote[], fifths: number): number {
  return sum(weights(notes).filter((_, pitch) => mod(7 * pitch - fifths + 1, 12) > 6));
}

/** Sequencers write C major when nobody has told them the key. */
export function isFalseC(stated: readonly KeyChange[], notes: readonly PlacedNote[]): boolean {
  if (stated.some(({ fifths, minor }) => fifths !== 0 || minor)) return false;
  const classes = weights(notes);
  const { fifths } = best(KEYS, (key) => -misfit(classes, key))!;
  return foreignShare(notes, 0) > foreignShare(notes, fifths) + 0.03;
}

/** The signatures that fit the notes best, with few changes. */
export function estimateKeys(notes: readonly PlacedNote[], frames: readonly Frame[]): KeyChange[] {
  const bars = frames.map((): PlacedNote[] => []);
  for (const note of notes) bars[Math.max(0, lastBy(frames, note.at))]!.push(note);
  const keys = bestPath(
    bars,
    (bar, index) => {
      const classes = weights(bar);
      // A short bar, or one with few pitches, says little; a piece begins and ends at home.
      const { at, end } = frames[index]!;
      const framing = index < 8 || index >= bars.length - 4 ? 2 : 1;
      const say = framing * Math.min(1, (end - at) / (3 * QUARTER)) * Math.min(1, classes.filter(Boolean).length / 4);
      return KEYS.map((state) => ({ state, cost: say * misfit(classes, state) + 0.002 * Math.abs(state.fifths) }));
    },
    (from, to) => (!from || from === to ? 0 : Math.abs(from.fifths - to.fifths) < 2 ? NEAR_CHANGE : CHANGE),
  );
  const changes: KeyChange[] = [];
  keys.forEach(({ fifths: usual, minor }, index) => {
    const last = changes.at(-1);
    const fifths = usual === 6 && (last ? last.fifths < 0 : minor) ? -6 : usual;
    if (last?.fifths !== fifths) changes.push({ at: frames[index]!.at, fifths, minor });
  });
  return changes;
}
