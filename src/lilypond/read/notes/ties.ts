import { type Event, endOf, type Note } from "../../../model/event.ts";
import { midiKey } from "../../../model/pitch.ts";
import type { PartReading } from "../reading.ts";
import type { NoteColumn } from "./onsets.ts";

/**
 * Leads each tie of a voice to its note. One on a chord holds only the notes that arrive. A tie passes grace notes,
 * and with `tieWaitForNote` anything.
 */
export function leadTies(reading: PartReading, onsets: readonly NoteColumn[]): void {
  for (const [index, { event, context, step }] of onsets.entries()) {
    const tied = event.notes.filter(({ tie }) => tie === "next");
    if (tied.length === 0) continue;
    const waits = context.get("tieWaitForNote", step) === true;
    const reach = waits ? onsets.slice(index + 1).map((onset) => onset.event) : adjoining(onsets, index);
    for (const note of tied) {
      const isSame = ({ pitch }: Note): boolean => midiKey(pitch) === midiKey(note.pitch);
      const holders = reach.filter(({ notes }) => notes.some(isSame));
      const target = holders.find(({ grace }) => waits || !grace) ?? holders[0];
      const arrival = target?.notes.find(isSame);
      if (!arrival) note.tie = undefined;
      else if (target !== reach[0] || !target?.at.eq(endOf(event))) {
        note.tie = "later";
        arrival.tiedFromRepeat = true;
      }
    }
    if (tied.every(({ tie }) => !tie)) {
      reading.warn("repaired", event.at, "a tie that reaches no note is left out, as LilyPond leaves it out");
    }
  }
}

/** What begins as this event ends: any grace notes, and the note after them. */
function adjoining(onsets: readonly NoteColumn[], index: number): NoteColumn["event"][] {
  const events: NoteColumn["event"][] = [];
  const from: Event | undefined = onsets[index]?.event;
  for (let next = onsets[++index]?.event; from && next?.at.eq(endOf(from)); next = onsets[++index]?.event) {
    events.push(next);
    if (!next.grace || from.grace) break;
  }
  return events;
}
