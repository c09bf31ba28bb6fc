import { runs } from "../../model/collections.ts";
import { classAtFifths, midiKey, mod, type Pitch } from "../../model/pitch.ts";
import type { KeyChange } from "./keys.ts";
import { byOnset, lastBy, type Placed } from "./notes.ts";

/** A pitch class that begins at a time, in however many parts and octaves. Its name is a place on the line of fifths. */
interface Tone {
  readonly at: number;
  readonly pitchClass: number;
  readonly notes: Placed[];
  /** The middle of its key signature's seven notes. */
  readonly home: number;
  name: number;
  /** Above zero where its notes mostly go on up by a semitone, below where they go down. */
  lean: number;
}

export const P = { BEFORE: 10, AFTER: 42, LEAN: 0.3, HOME: 0.1, CHORD: 0.1, ROUNDS: 2, OFF: 0 };

/**
 * Meredith's ps13: each note near a given one is taken for a possible tonic, and votes for the name that the note
 * has in that tonic's harmonic chromatic scale. Here the key signature names the tonics at first, and a note's
 * step to the next one in its staff has a vote too.
 */
export function spell(staves: readonly (readonly Placed[])[], keys: readonly KeyChange[]): Map<Placed, Pitch> {
  const tones = tonesOf(staves, keys);
  for (let round = 0; round < P.ROUNDS; round++) {
    const names = tones.map((_, index) => elect(tones, index));
    for (const [index, tone] of tones.entries()) tone.name = names[index]!;
  }
  const pitches = new Map<Placed, Pitch>();
  for (const { notes, name } of tones) for (const note of notes) pitches.set(note, pitchOf(note.key, name));
  return pitches;
}

/** The place on the line of fifths that a pitch class has within the twelve from `lowest` up. */
function nameFrom(pitchClass: number, lowest: number): number {
  return lowest + mod(7 * pitchClass - lowest, 12);
}

function pitchOf(key: number, name: number): Pitch {
  const { step, alter } = classAtFifths(name);
  return { step, alter, octave: 4 + (key - midiKey({ step, alter, octave: 4 })) / 12 };
}

function tonesOf(staves: readonly (readonly Placed[])[], keys: readonly KeyChange[]): Tone[] {
  const leans = new Map(staves.flatMap(leansOf));
  const sorted = staves.flat().sort((a, b) => a.at - b.at || (a.key % 12) - (b.key % 12));
  return runs(sorted, (a, b) => a.at === b.at && a.key % 12 === b.key % 12).map((notes) => {
    const { at, key } = notes[0]!;
    const { fifths } = keys[Math.max(0, lastBy(keys, at))]!;
    const lean = notes.reduce((total, note) => total + (leans.get(note) ?? 0), 0) / notes.length;
    return { at, pitchClass: key % 12, notes, home: fifths + 2, name: nameFrom(key % 12, fifths - 3), lean };
  });
}

/** 1 for a note whose line goes on a semitone up, −1 for one down, looking past repetitions. */
function leansOf(staff: readonly Placed[]): [Placed, number][] {
  const chords = runs(staff.toSorted(byOnset), (a, b) => a.at === b.at);
  let next = new Map<number, number>();
  return chords.toReversed().flatMap((chord) => {
    const leans = chord.map((note): [Placed, number] => {
      const step = Number(next.has(note.key + 1)) - Number(next.has(note.key - 1));
      return [note, next.get(note.key) ?? step];
    });
    next = new Map(leans.map(([note, lean]) => [note.key, lean]));
    return leans;
  });
}

function elect(tones: readonly Tone[], index: number): number {
  const { at, pitchClass, home, lean } = tones[index]!;
  const flat = nameFrom(pitchClass, home - 12);
  const sharp = flat + 12;
  let [lead, voters] = [0, 0];
  for (let other = Math.max(0, index - P.BEFORE); other < Math.min(tones.length, index + P.AFTER); other++) {
    const tone = tones[other]!;
    if (tone.pitchClass === pitchClass) continue;
    const weight = 1 + (tone.at === at ? P.CHORD * 50 : 0);
    lead += weight * (nameFrom(pitchClass, tone.name - 5) >= sharp ? 1 : -1);
    voters += weight;
  }
  const balance = lead / (voters || 1) + P.LEAN * lean + P.HOME * (home - flat - 6) + P.OFF;
  return balance > 0 ? sharp : flat;
}
