import { sum } from "../../model/collections.ts";
import { type Event, endOf, type Note } from "../../model/event.ts";
import { type Fraction, ZERO } from "../../model/fraction.ts";
import { heardNotes } from "../../model/harmonics.ts";
import { checkLimit } from "../../model/limits.ts";
import { midiKey, octaves, transpose } from "../../model/pitch.ts";
import type { Part, Score, Voice } from "../../model/score.ts";
import { endOfBars, eventsByBar, inForce } from "../../model/time.ts";
import { swingDelay, swingMap } from "./swing.ts";
import type { PlayedBar } from "./unfold.ts";

/** An event in one of its passes; `at` counts from the start of the performance. */
export interface PlayedEvent {
  readonly at: Fraction;
  readonly end: Fraction;
  readonly event: Event;
  readonly bar: PlayedBar;
  /** The notes that are struck here, and not held over. */
  readonly struck: readonly Struck[];
}

/** A note with all that is tied to it. */
export interface Struck {
  readonly note: Note;
  readonly length: Fraction;
  /** The event on which it ends, whose marks say how it is released. */
  readonly last: Event;
}

/** A note that is sounding, and may yet be tied on. */
interface Ringing {
  readonly struck: { -readonly [Field in keyof Struck]: Struck[Field] };
  readonly from: Fraction;
  /** As it is written on the last of its events. */
  readonly note: Note;
}

/** Refuses a score whose repeats multiply its notes beyond the limit, before any are played out. */
export function checkPlayable(score: Score, played: readonly PlayedBar[]): void {
  const counts = new Map<number, number>();
  for (const { events } of score.parts.flatMap((part) => part.voices)) {
    for (const [index, list] of eventsByBar(score.bars, events).entries()) {
      counts.set(index, (counts.get(index) ?? 0) + sum(list.map(({ notes }) => Math.max(1, notes.length))));
    }
  }
  checkLimit("playedNotes", sum(played.map(({ index }) => counts.get(index) ?? 0)));
  checkLimit("playedLength", endOfBars(played).toNumber());
}

/** Cue notes, and a staff that only shows music again or another way to play it, are not heard. */
export function heardVoices({ voices, staves }: Part): Voice[] {
  return voices.filter(({ cue, staff }) => !cue && (staves[staff]?.role ?? "hidden") === "hidden");
}

/** A voice as it is heard: repeats played out, ties joined, harmonics at their pitch, swing and doublings applied. */
export function playVoice(score: Score, played: readonly PlayedBar[], voice: Voice, part?: Part): PlayedEvent[] {
  const written = eventsByBar(score.bars, voice.events);
  const swings = swingMap(score.bars);
  const result: PlayedEvent[] = [];
  let ringing: Ringing[] = [];
  let reached = ZERO;
  for (const bar of played) {
    const shift = bar.at.sub(bar.written.at);
    const events = written[bar.index] ?? [];
    // A tuplet does not swing, nor do the grace notes inside it.
    const even = swings.length ? events.filter(({ tuplets }) => tuplets) : [];
    const heardAt = (time: Fraction): Fraction => {
      const swung = swings.length && !even.some((note) => note.at.le(time) && time.le(endOf(note)));
      return swung ? time.add(shift).add(swingDelay(swings, bar.written, time)) : time.add(shift);
    };
    for (const event of events) {
      const at = heardAt(event.at);
      const end = heardAt(endOf(event));
      const before = result.at(-1)?.event;
      // A tremolo is struck anew, tied or not.
      const joins = before && reached.eq(event.at.add(shift)) && !before.grace && !before.tremolo && !event.tremolo;
      const follows = before && endOf(before).eq(event.at);
      const isTied = (from: Note, to: Note): boolean =>
        midiKey(from.pitch) === midiKey(to.pitch) &&
        Boolean(
          from.tie === "later" ? to.tiedFromRepeat : joins && (follows ? from.tie === "next" : to.tiedFromRepeat),
        );
      const struck: Struck[] = [];
      const sounding = notesHeard(event, bar, part).map((note): Ringing => {
        const index = ringing.findIndex((from) => isTied(from.note, note));
        const [tied] = index < 0 ? [] : ringing.splice(index, 1);
        if (tied)
          return { ...tied, note, struck: Object.assign(tied.struck, { length: end.sub(tied.from), last: event }) };
        const fresh = { note, length: end.sub(at), last: event };
        struck.push(fresh);
        return { note, from: at, struck: fresh };
      });
      ringing = [...ringing.filter(({ note }) => note.tie === "later"), ...sounding];
      reached = endOf(event).add(shift);
      result.push({ at, end, event, bar, struck });
    }
  }
  return result;
}

function notesHeard({ notes, silent, at }: Event, { turn }: PlayedBar, part?: Part): readonly Note[] {
  if (silent) return [];
  const heard = heardNotes(notes).filter(({ passes }) => !passes || passes.includes(turn + 1));
  const doubled = part && inForce(part.instruments, at).doubled;
  if (!doubled) return heard;
  const octave = octaves(doubled === "above" ? 1 : -1);
  return heard.flatMap((note) => (note.drum ? [note] : [note, { ...note, pitch: transpose(note.pitch, octave) }]));
}
