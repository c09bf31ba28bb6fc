import { groupBy, runs } from "../../../model/collections.ts";
import { type Event, endOf, isRest } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Voice } from "../../../model/score.ts";
import { byTime } from "../../../model/time.ts";

/** One voice's events in a passage. */
export interface Line {
  readonly voice: number;
  readonly events: readonly Event[];
}

/** The shortest stretch of a staff that no note, rest or tuplet reaches out of. */
export interface Passage {
  readonly at: Fraction;
  readonly end: Fraction;
  /** From the upper player's down. */
  readonly lines: readonly Line[];
}

/** It is printed in the score and played. */
export function isPlayed({ cue, events }: Voice): boolean {
  return !cue && events.some((event) => !event.hidden);
}

export function sounds({ events }: Line): boolean {
  return !events.every(isRest);
}

export function passagesOf(voices: readonly Voice[]): Passage[] {
  const pieces = voices
    .flatMap((source, voice) => {
      const shown = isPlayed(source) ? runs(source.events, inseparable) : [];
      const visible = shown.filter((events) => !events.every((event) => event.hidden && isRest(event)));
      return visible.map((events) => ({ voice, events, at: events[0]!.at, end: endOf(events.at(-1)!) }));
    })
    .sort(byTime);
  let reach = pieces[0]?.at;
  const overlapping = runs(pieces, (before, piece) => {
    reach = reach!.max(before.end);
    return piece.at.lt(reach);
  });
  return overlapping.map((run) => {
    const lines = [...groupBy(run, (piece) => piece.voice)].map(([voice, own]) => ({
      voice,
      events: own.flatMap((piece) => piece.events),
    }));
    return {
      at: run[0]!.at,
      end: run.reduce((end, piece) => end.max(piece.end), run[0]!.end),
      lines: fromTheTop(lines),
    };
  });
}

function inseparable(a: Event, b: Event): boolean {
  const leadsOn = (a.grace && a.grace !== "after") || a.tremolo?.pair === "first" || b.grace === "after";
  return Boolean(leadsOn) || (a.tuplets?.[0] !== undefined && a.tuplets[0].id === b.tuplets?.[0]?.id);
}

/** In the order of the voices, unless the stems say that the first is the lower. */
function fromTheTop(lines: readonly Line[]): Line[] {
  const ordered = lines.toSorted((a, b) => a.voice - b.voice);
  const [first, second] = ordered;
  return first && second && stemsOf(first) === "down" && stemsOf(second) === "up"
    ? ordered.with(0, second).with(1, first)
    : ordered;
}

/** The direction that all its stems have. */
export function stemsOf({ events }: Pick<Line, "events">): Event["stem"] {
  const stems = new Set(events.flatMap((event) => (event.stem && !event.grace && !isRest(event) ? [event.stem] : [])));
  return stems.size === 1 ? [...stems][0] : undefined;
}
