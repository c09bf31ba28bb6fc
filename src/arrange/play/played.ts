import type { Event, Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import { midiKey } from "../../model/pitch.ts";
import type { Score, Voice } from "../../model/score.ts";
import { endOfBars, eventsByBar } from "../../model/time.ts";
import type { PlayedBar } from "./unfold.ts";

/** An event in one of its passes; `at` counts from the start of the performance. */
export interface PlayedEvent {
  readonly at: Fraction;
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

type Held = { -readonly [Field in keyof Struck]: Struck[Field] };

/** Refuses a score whose repeats multiply its notes beyond the limit, before any are played out. */
export function checkPlayable(score: Score, played: readonly PlayedBar[]): void {
  const counts = score.bars.map(() => 0);
  for (const { events } of score.parts.flatMap((part) => part.voices)) {
    for (const [index, list] of eventsByBar(score.bars, events).entries()) {
      for (const { notes } of list) counts[index]! += Math.max(1, notes.length);
    }
  }
  checkLimit(
    "playedNotes",
    played.reduce((total, bar) => total + counts[bar.index]!, 0),
  );
  checkLimit("playedLength", endOfBars(played).toNumber());
}

/** A voice with its repeats played out and its ties joined. A tremolo is struck anew, tied or not. */
export function playVoice(score: Score, played: readonly PlayedBar[], voice: Voice): PlayedEvent[] {
  const written = eventsByBar(score.bars, voice.events);
  const result: PlayedEvent[] = [];
  let held: Held[] = [];
  for (const bar of played) {
    const shift = bar.at.sub(score.bars[bar.index]!.at);
    for (const event of written[bar.index]!) {
      const at = event.at.add(shift);
      const before = result.at(-1);
      const joins = before?.at.add(before.event.length).eq(at) && !before.event.grace && !event.tremolo;
      const follows = before?.event.at.add(before.event.length).eq(event.at);
      const [struck, waiting]: [Held[], Held[]] = [[], joins && !before!.event.tremolo ? held : []];
      held = event.notes.map((note) => {
        const from = before?.event.notes.findIndex(
          (other, index) =>
            waiting[index]?.last === before.event &&
            midiKey(other.pitch) === midiKey(note.pitch) &&
            (follows ? other.tie === "next" : note.tiedFromRepeat),
        );
        const tied = waiting[from ?? -1];
        if (tied) return Object.assign(tied, { length: tied.length.add(event.length), last: event });
        struck.push({ note, length: event.length, last: event });
        return struck.at(-1)!;
      });
      result.push({ at, event, bar, struck });
    }
  }
  return result;
}
