import { keyAlter } from "../../../model/key.ts";
import { diatonic } from "../../../model/pitch.ts";
import type { Staff } from "../../../model/score.ts";
import { indexAt, inForce } from "../../../model/time.ts";
import type { PartReading } from "../reading.ts";
import type { NoteColumn } from "./onsets.ts";

/** Under `suggestAccidentals`, every accidental that LilyPond prints is an editor's, forced or not. */
export function markSuggestions({ bars }: PartReading, staves: readonly Staff[], onsets: readonly NoteColumn[]): void {
  const suggests = ({ context, step }: NoteColumn): boolean => context.get("suggestAccidentals", step) === true;
  if (!onsets.some(suggests)) return;
  const standing = new Map<string, number>();
  for (const onset of onsets.toSorted((a, b) => a.step.index - b.step.index)) {
    const { at, notes } = onset.event;
    const keys = staves[onset.staff]?.keys;
    if (!keys) continue;
    for (const note of notes) {
      const place = `${indexAt(bars, at)} ${onset.staff} ${diatonic(note.pitch)}`;
      const expected = standing.get(place) ?? keyAlter(inForce(keys, at), note.pitch.step);
      if (suggests(onset) && note.pitch.alter !== expected) note.accidental = "editorial";
      standing.set(place, note.pitch.alter);
    }
  }
}
