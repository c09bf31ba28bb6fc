import type { Note } from "./event.ts";
import { type Interval, midiKey, transpose } from "./pitch.ts";

/** How far above the stopped note a string sounds, by the semitones from there to where it is touched. */
const PARTIALS = new Map<number, Interval>([
  [3, { steps: 18, semitones: 31 }],
  [4, { steps: 16, semitones: 28 }],
  [5, { steps: 14, semitones: 24 }],
  [7, { steps: 11, semitones: 19 }],
  [9, { steps: 16, semitones: 28 }],
  [12, { steps: 7, semitones: 12 }],
]);

/** The notes of a chord as they are heard: a stopped note and the diamond above it sound as one harmonic. */
export function heardNotes(notes: readonly Note[]): readonly Note[] {
  const [stopped, touched, ...others] = notes;
  if (!stopped || touched?.head !== "diamond" || stopped.head || touched.drum) return notes;
  const partial = PARTIALS.get(midiKey(touched.pitch) - midiKey(stopped.pitch));
  if (!partial) return notes;
  const pitch = transpose(stopped.pitch, partial);
  // A further note may only show the result, be it in another octave.
  const shown = others.every((note) => (midiKey(note.pitch) - midiKey(pitch)) % 12 === 0);
  return shown ? [{ ...stopped, pitch }] : notes;
}
