// A pianist lets keys go early under the pedal, and late in legato. What is written is how long the note is meant.
import { runs } from "../../model/collections.ts";
import { beatAt, type Frames, frameAt } from "../transcribe/conductor/bars.ts";
import type { Pressing } from "../transcribe/expression/pedal.ts";
import { lastBy, type Played, quantile } from "../transcribe/notes.ts";

/** Within so many milliseconds, re-timed notes are one chord. */
const CHORD = 14;
/** A note is held under later ones only if it outlasts the next by this share of the stride after that, and these milliseconds. */
const HELD_ON = 0.75;
const CLEARLY_HELD = 180;
/** A note that sounds for this share of the time to the next is written up to it. */
const FULL = 0.55;
/** The share of its written length for which a note is taken to sound at most, so that rounding never overshoots. */
const GATE = 0.98;

/** One hand's notes, with ends that fall on its later notes, or on beats. */
export function asWritten(notes: readonly Played[], pedals: readonly Pressing[], frames: Frames): Played[] {
  const chords = runs(notes, (a, b) => b.at - a.at < CHORD * a.pace).map((own) => ({ at: own[0].at, notes: own }));
  return chords.flatMap(({ at, notes: own }, index) => {
    const next = chords[index + 1]?.at ?? Infinity;
    const last = own.at(-1)?.at ?? at;
    const isGrace = (note: Played): boolean => note.end <= last;
    const endOf = (note: Played): number => {
      const held = heldUnder(note, chords, index);
      if (held) return held;
      const pedal = pedals[lastBy(pedals, note.end)];
      const sounds = pedal && pedal.end > note.end ? pedal.end : note.end;
      return untilRest(at, note.end, sounds, next, frames);
    };
    const ends = own.map((note) => (isGrace(note) ? note.end : endOf(note)));
    // Notes that are struck together and reach no later note have one length.
    const shared = quantile(
      ends.filter((end) => end > last && end <= next),
      0.7,
    );
    return own.map((note, place) => {
      const end = ends[place] ?? note.end;
      if (isGrace(note)) return note;
      return { ...note, end: note.at + GATE * ((end <= next ? (shared ?? end) : end) - note.at) };
    });
  });
}

/** Where a note ends that is clearly held while its hand plays on. */
function heldUnder(note: Played, chords: readonly { readonly at: number }[], index: number): number | undefined {
  const [next, after] = chords.slice(index + 1, index + 3);
  if (!next || !after) return undefined;
  if (note.end - next.at < Math.max(HELD_ON * (after.at - next.at), CLEARLY_HELD * note.pace)) return undefined;
  const before = lastBy(chords, note.end);
  const from = chords[before]?.at ?? note.end;
  const to = chords[before + 1]?.at ?? note.end;
  return before > index + 1 && note.end - from < (to - from) / 3 ? from : to;
}

/** The end of a note that is let go before the next: that note's start, or a beat if a real rest follows. */
function untilRest(at: number, released: number, sounds: number, next: number, frames: Frames): number {
  const beatEnd = (time: number): number => {
    const beat = beatAt(frames, time);
    return beat.at + beat.length;
  };
  const margin = beatAt(frames, at).length / 16;
  const barEnd = frameAt(frames, at + margin).end;
  // The pedal lengthens a note to the end of its bar at most.
  const heard = Math.max(released, Math.min(sounds, barEnd));
  if (
    next <= beatEnd(at + margin) + margin ||
    (heard - at >= FULL * (next - at) && next <= Math.max(barEnd, beatEnd(heard)) + margin)
  )
    return next;
  return Math.min(next, beatEnd(Math.max(at + margin, heard - 4 * margin)));
}
