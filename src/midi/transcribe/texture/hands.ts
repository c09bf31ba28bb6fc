import { runs } from "../../../model/collections.ts";
import { type Played, TOGETHER } from "../notes.ts";
import { insertByCost } from "../path.ts";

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
  /** What the left hand takes of a chord. */
  readonly lower: readonly Played[];
  /** That of the chord before. */
  readonly before?: Split;
}

/** Some notes of a chord, for one hand, with what they cost wherever that hand has been. */
interface Grip {
  readonly notes: readonly Played[];
  readonly centre: number;
  readonly trespass: number;
  readonly uneven: number;
}

const MIDDLE_C = 60;
const OCTAVE = 12;
const FINGERS = 5;
const PATHS_KEPT = 6;
const AT_REST: Fingering = {
  right: { place: 69, held: [] },
  left: { place: 50, held: [] },
  total: 0,
  split: undefined,
};
/** Costs, in which a hand's move by a major third is 1. */
const COSTS = {
  /** For each semitone: that a hand moves, that it spans beyond an octave, and that a note lies in the other's half. */
  move: 0.25,
  stretch: 2,
  trespass: 0.3,
  /** For each key held beyond four; for striking while holding; and for a chord whose lengths differ. */
  crowding: 3,
  holding: 2,
  uneven: 3,
};
/** In semitones: how far past middle C a hand is still at home, and how near the hands come at no cost. */
const OVERLAP = 2;
const ELBOW_ROOM = 4;
/** Lengths that differ by more than this factor belong to two voices. */
const UNEVEN = 1.4;

/** The right hand's notes and the left's, by a beam search that follows where each hand is and what it holds. */
export function separateHands(notes: readonly Played[]): [Played[], Played[]] {
  let paths = [AT_REST];
  for (const chord of runs(notes, (a, b) => b.at - a.at <= TOGETHER * a.pace && b.at < (a.at + a.end) / 2 + 1)) {
    const grips = divisions(chord.sort((a, b) => a.key - b.key));
    const options: Fingering[] = [];
    for (const path of paths) {
      for (const { lower, upper } of grips) {
        const worst = options[PATHS_KEPT - 1]?.total ?? Infinity;
        if (path.total + reach(path.left, lower) + reach(path.right, upper) >= worst) continue;
        insertByCost(options, strike(path, lower, upper));
      }
    }
    paths = options.slice(0, PATHS_KEPT);
  }
  const left = new Set<Played>();
  for (let split = paths[0]?.split; split; split = split.before) for (const note of split.lower) left.add(note);
  return [notes.filter((note) => !left.has(note)), notes.filter((note) => left.has(note))];
}

/** The ways to share a chord. One beyond ten fingers is simply cut at middle C. */
function divisions(chord: readonly Played[]): { lower: Grip; upper: Grip }[] {
  const cut = (at: number) => ({ lower: gripOf(chord.slice(0, at), 1), upper: gripOf(chord.slice(at), -1) });
  if (chord.length > 2 * FINGERS) return [cut(chord.filter(({ key }) => key < MIDDLE_C).length)];
  return [cut(0), ...chord.map((_, index) => cut(index + 1))];
}

/** `inwards` is the direction from the hand to the middle of the keyboard. */
function gripOf(notes: readonly Played[], inwards: number): Grip {
  let keys = 0;
  let far = 0;
  let uneven = 0;
  let first: number | undefined;
  for (const { key, at, end } of notes) {
    const length = end - at + 1;
    first ??= length;
    keys += key;
    far += Math.max(0, inwards * (key - MIDDLE_C) - OVERLAP);
    if (length > UNEVEN * first || UNEVEN * length < first) uneven = COSTS.uneven;
  }
  return { notes, centre: keys / notes.length, trespass: COSTS.trespass * far, uneven };
}

/** The least that a grip costs a hand, whatever that holds. */
function reach({ place }: Hand, { notes, centre, trespass }: Grip): number {
  return notes.length > 0 ? COSTS.move * Math.abs(centre - place) + trespass : 0;
}

function strike(before: Fingering, lower: Grip, upper: Grip): Fingering {
  const left = moved(before.left, lower);
  const right = moved(before.right, upper);
  const crossed = Math.max(0, left.place + ELBOW_ROOM - right.place);
  const total = before.total + effort(before.left, left, lower) + effort(before.right, right, upper) + crossed;
  return { right, left, total, split: { lower: lower.notes, before: before.split } };
}

function moved(hand: Hand, { notes, centre }: Grip): Hand {
  const first = notes[0];
  if (!first) return hand;
  const still: Played[] = [];
  for (const note of hand.held) if (note.end - first.at > (note.end - note.at) / 4) still.push(note);
  const struck = notes.length > 2 * FINGERS ? notes.slice(-2 * FINGERS) : notes;
  return { place: (hand.place + centre) / 2, held: still.length ? still.slice(-FINGERS).concat(struck) : struck };
}

function effort(from: Hand, to: Hand, { notes, centre, trespass, uneven }: Grip): number {
  if (from === to) return 0;
  let low = Infinity;
  let high = -Infinity;
  for (const { key } of to.held) {
    low = Math.min(low, key);
    high = Math.max(high, key);
  }
  return (
    COSTS.move * Math.abs(centre - from.place) +
    COSTS.stretch * Math.max(0, high - low - OCTAVE) +
    COSTS.crowding * Math.max(0, to.held.length - (FINGERS - 1)) +
    trespass +
    (to.held.length > Math.min(notes.length, 2 * FINGERS) ? COSTS.holding : 0) +
    uneven
  );
}
