import { runs } from "../../../model/collections.ts";
import { mean, type Played, TOGETHER } from "../notes.ts";

interface Hand {
  /** The key around which it has lately played. */
  readonly place: number;
  /** What it struck last, and what it still held then. */
  readonly held: readonly Played[];
}

interface Fingering {
  readonly right: Hand;
  readonly left: Hand;
  readonly total: number;
  readonly split?: Split;
}

interface Split {
  /** How many of a chord's notes, from the bottom, the left hand takes. */
  readonly lower: number;
  /** That of the chord before. */
  readonly before?: Split;
}

const MIDDLE_C = 60;
const OCTAVE = 12;
const PATHS_KEPT = 6;

/** The right hand's notes and the left's, by a beam search that follows where each hand is and what it holds. */
export function separateHands(notes: readonly Played[]): [Played[], Played[]] {
  const chords = runs(notes, (a, b) => b.at - a.at <= TOGETHER * a.pace && b.at < (a.at + a.end) / 2 + 1).map((chord) =>
    chord.toSorted((a, b) => a.key - b.key),
  );
  let paths: Fingering[] = [{ right: { place: 69, held: [] }, left: { place: 50, held: [] }, total: 0 }];
  for (const chord of chords) {
    const options = paths.flatMap((path) => divisions(chord).map((lower) => strike(path, chord, lower)));
    paths = options.sort((a, b) => a.total - b.total).slice(0, PATHS_KEPT);
  }
  const left = new Set<Played>();
  for (let [split, index] = [paths[0]!.split, chords.length - 1]; split; split = split.before, index--) {
    for (const note of chords[index]!.slice(0, split.lower)) left.add(note);
  }
  return [notes.filter((note) => !left.has(note)), notes.filter((note) => left.has(note))];
}

/** A chord beyond ten fingers is simply cut at middle C. */
function divisions(chord: readonly Played[]): number[] {
  if (chord.length > 10) return [chord.filter(({ key }) => key < MIDDLE_C).length];
  return Array.from({ length: chord.length + 1 }, (_, lower) => lower);
}

function strike(before: Fingering, chord: readonly Played[], lower: number): Fingering {
  const [left, leftCost] = move(before.left, chord.slice(0, lower), 1);
  const [right, rightCost] = move(before.right, chord.slice(lower), -1);
  const crossed = Math.max(0, left.place + 4 - right.place);
  return { right, left, total: before.total + leftCost + rightCost + crossed, split: { lower, before: before.split } };
}

/** `inwards` is the direction from the hand to the middle of the keyboard. */
function move(hand: Hand, notes: readonly Played[], inwards: number): [Hand, number] {
  if (notes.length === 0) return [hand, 0];
  const { at } = notes[0]!;
  const still = hand.held.filter((note) => note.end - at > (note.end - note.at) / 4).slice(-5);
  const held = [...still, ...notes.slice(-10)];
  const keys = held.map(({ key }) => key);
  const centre = mean(notes.map(({ key }) => key));
  const lengths = notes.map((note) => note.end - note.at + 1);
  const costs = [
    0.25 * Math.abs(centre - hand.place),
    2 * Math.max(0, Math.max(...keys) - Math.min(...keys) - OCTAVE),
    3 * Math.max(0, held.length - 4),
    0.3 * notes.reduce((far, { key }) => far + Math.max(0, inwards * (key - MIDDLE_C) - 2), 0),
    still.length > 0 ? 2 : 0,
    lengths.some((length) => length > 1.4 * lengths[0]! || 1.4 * length < lengths[0]!) ? 3 : 0,
  ];
  return [{ place: (hand.place + centre) / 2, held }, costs.reduce((a, b) => a + b)];
}
