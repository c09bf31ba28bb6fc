import { runs, sum } from "../../../model/collections.ts";
import { classAtFifths, midiKey, mod, type Pitch } from "../../../model/pitch.ts";
import type { KeySignature } from "../../read/sequence.ts";
import { byOnset, lastBy, lastEnd, mean, type PlacedNote } from "../notes.ts";
import { bestPath } from "../path.ts";
import { type KeyChange, surprise } from "./keys.ts";

/** A pitch class that begins at a time, in however many parts and octaves. */
interface SoundedClass {
  readonly at: number;
  readonly end: number;
  readonly pitchClass: number;
  readonly notes: readonly PlacedNote[];
  readonly signature: number;
  /** Above zero where its notes mostly go on up by a semitone, below where they go down. */
  readonly lean: number;
}

/** Names are places on the line of fifths, where D is 2: the middle of the white keys. */
const D = 2;
const REGIONS = Array.from({ length: 34 }, (_, index) => ({ fifths: (index >> 1) - 8, minor: index % 2 === 1 }));
/** The local key is judged on so many tones at a time. */
const HANDFUL = 6;
/** How many tones before and after a tone vote on its name. */
const WINDOW = { before: 15, after: 42 };
const WEIGHTS = { votes: 1.5, lean: 0.9, chord: 0.1, region: 0.15, signature: 0.07, plainness: 0.05 };

/**
 * Meredith's ps13: each note near a given one is taken for a possible tonic, and votes for the name that the note
 * has in that tonic's harmonic chromatic scale. Here the local key first names those tonics, and the note's
 * chord and its step to the next note count beside the votes.
 */
export function spell(lines: readonly (readonly PlacedNote[])[], keys: readonly KeyChange[]): Map<PlacedNote, Pitch> {
  const tones = tonesOf(lines, keys);
  const centres = regionsOf(tones).map(({ fifths, minor }) => fifths + D + (minor ? 1.5 : 0));
  const centreOf = (index: number): number => centres[Math.floor(index / HANDFUL)]!;
  const ballot = (names: readonly number[]): number[] => names.map((_, at) => elect(tones, names, at, centreOf(at)));
  const names = ballot(ballot(tones.map(({ pitchClass }, at) => nameFrom(pitchClass, Math.round(centreOf(at) - 5.5)))));
  const pitches = new Map<PlacedNote, Pitch>();
  tones.forEach(({ notes }, index) => {
    for (const note of notes) pitches.set(note, pitchOf(note.key, names[index]!));
  });
  return pitches;
}

/** The name that a pitch class has among the twelve from `lowest` up. */
function nameFrom(pitchClass: number, lowest: number): number {
  return lowest + mod(7 * pitchClass - lowest, 12);
}

function pitchOf(key: number, name: number): Pitch {
  const { step, alter } = classAtFifths(name);
  return { step, alter, octave: 4 + (key - midiKey({ step, alter, octave: 4 })) / 12 };
}

function tonesOf(lines: readonly (readonly PlacedNote[])[], keys: readonly KeyChange[]): SoundedClass[] {
  const leans = new Map<PlacedNote, number>();
  for (const line of lines) addLeans(line, leans);
  const sorted = lines.flat().sort((a, b) => a.at - b.at || (a.key % 12) - (b.key % 12));
  return runs(sorted, (a, b) => a.at === b.at && a.key % 12 === b.key % 12).map((notes) => {
    const { at, key } = notes[0]!;
    const signature = keys[Math.max(0, lastBy(keys, at))]!.fifths;
    const lean = mean(notes.map((note) => leans.get(note) ?? 0));
    return { at, end: lastEnd(notes), pitchClass: key % 12, notes, signature, lean };
  });
}

/** 1 for a note whose line goes on a semitone up, −1 for one down, looking past repetitions. */
function addLeans(line: readonly PlacedNote[], leans: Map<PlacedNote, number>): void {
  let next: readonly PlacedNote[] = [];
  for (const chord of runs(line.toSorted(byOnset), (a, b) => a.at === b.at).reverse()) {
    for (const note of chord) {
      const [down, same, up] = [-1, 0, 1].map((step) => next.find(({ key }) => key === note.key + step));
      const lean = same ? leans.get(same) : Number(Boolean(up)) - Number(Boolean(down));
      if (lean) leans.set(note, lean);
    }
    next = chord;
  }
}

/** The keys through which the music passes. Of two that sound alike, the one nearer to its neighbours is taken. */
function regionsOf(tones: readonly SoundedClass[]): KeySignature[] {
  const count = Math.ceil(tones.length / HANDFUL);
  return bestPath(
    Array.from({ length: count }, (_, index) => tones.slice(HANDFUL * index, HANDFUL * (index + 1))),
    (handful) =>
      REGIONS.map((state) => {
        const { signature } = handful[0]!;
        const tooRemote = Math.abs(state.fifths + (state.minor ? 0.5 : 0)) - Math.max(5.5, Math.abs(signature) + 0.5);
        const strangeness = 0.02 * Math.abs(state.fifths - signature) + 0.3 * Math.max(0, tooRemote);
        return { state, cost: sum(handful.map(({ pitchClass }) => surprise(pitchClass, state) + strangeness)) };
      }),
    (from, to) => {
      const distance = Math.abs((from?.fifths ?? tones[0]!.signature) - to.fifths);
      // An enharmonic change is a leap of twelve fifths that nobody hears.
      return from === to ? 0 : 3 + 1.1 * Math.min(distance, 8 + Math.abs(distance - 12));
    },
  );
}

/** Chooses between a tone's flatter name and its sharper one. */
function elect(tones: readonly SoundedClass[], names: readonly number[], index: number, centre: number): number {
  const { at, pitchClass, signature, lean } = tones[index]!;
  const between = nameFrom(pitchClass, Math.ceil(centre) - 12) + 6;
  let lead = 0;
  let voters = 0;
  let chord = 0;
  let mates = 0;
  for (let other = Math.max(0, index - WINDOW.before); other < Math.min(tones.length, index + WINDOW.after); other++) {
    const tone = tones[other]!;
    if (tone.pitchClass === pitchClass) continue;
    // A harmonic chromatic scale runs from five fifths below its tonic to six above.
    lead += names[other]! >= between ? 1 : -1;
    voters++;
    if (tone.at > at || tone.end <= at) continue;
    chord += Math.max(-3, Math.min(3, names[other]! - between));
    mates++;
  }
  const sharpness =
    (WEIGHTS.votes * lead) / (voters || 1) +
    WEIGHTS.lean * lean +
    (WEIGHTS.chord * chord) / Math.sqrt(mates || 1) +
    WEIGHTS.region * (centre - between) +
    WEIGHTS.signature * (signature + D - between) +
    WEIGHTS.plainness * (D - between);
  const name = between + (sharpness > 0 ? 6 : -6);
  return Math.abs(classAtFifths(name).alter) > 2 ? 2 * between - name : name;
}
