import { groupBy, lastOf, type NonEmpty, runs } from "../../../model/collections.ts";
import { type Event, endOf, isRest } from "../../../model/event.ts";
import { type Fraction, ZERO } from "../../../model/fraction.ts";
import type { Voice } from "../../../model/score.ts";
import { byTime } from "../../../model/time.ts";

/** One voice's events in a passage. */
export interface PassageVoice {
  readonly voice: number;
  readonly events: NonEmpty<Event>;
}

/** The shortest stretch of a staff that no note, rest or tuplet reaches out of. */
export interface SharedPassage {
  readonly at: Fraction;
  readonly end: Fraction;
  /** From the upper player's down. */
  readonly lines: NonEmpty<PassageVoice>;
}

/** It is printed in the score and played. */
export function isPlayed({ cue, events }: Voice): boolean {
  return !cue && events.some((event) => !event.hidden);
}

export function sounds({ events }: PassageVoice): boolean {
  return !events.every(isRest);
}

export function passagesOf(voices: readonly Voice[]): SharedPassage[] {
  const pieces = voices
    .flatMap((source, voice) => {
      const shown = isPlayed(source) ? runs(source.events, inseparable) : [];
      const visible = shown.filter((events) => !events.every((event) => event.hidden && isRest(event)));
      return visible.map((events) => ({ voice, events, at: events[0].at, end: endOf(lastOf(events)) }));
    })
    .sort(byTime);
  let reach = ZERO;
  const overlapping = runs(pieces, (before, piece) => {
    reach = reach.max(before.end);
    return piece.at.lt(reach);
  });
  return overlapping.map((run) => ({
    at: run[0].at,
    end: run.reduce((end, piece) => end.max(piece.end), ZERO),
    lines: fromTheTop(byVoice(run)),
  }));
}

/** Joining and sorting leave nothing empty, which the compiler cannot see. */
function byVoice(pieces: NonEmpty<PassageVoice>): NonEmpty<PassageVoice> {
  const lines = [...groupBy(pieces, (piece) => piece.voice)].map(([voice, [first, ...rest]]): PassageVoice => {
    return { voice, events: [...first.events, ...rest.flatMap((piece) => piece.events)] };
  });
  return lines.sort((a, b) => a.voice - b.voice) as [PassageVoice];
}

function inseparable(a: Event, b: Event): boolean {
  const leadsOn = (a.grace && a.grace !== "after") || a.tremolo?.pair === "first" || b.grace === "after";
  return Boolean(leadsOn) || (a.tuplets?.[0] !== undefined && a.tuplets[0].id === b.tuplets?.[0]?.id);
}

/** In the order of the voices, unless the stems say that the first is the lower. */
function fromTheTop(lines: NonEmpty<PassageVoice>): NonEmpty<PassageVoice> {
  const [first, second, ...rest] = lines;
  return second && stemsOf(first) === "down" && stemsOf(second) === "up" ? [second, first, ...rest] : lines;
}

/** The direction that all its stems have. */
export function stemsOf({ events }: { readonly events: readonly Event[] }): Event["stem"] {
  const stems = new Set(events.flatMap((event) => (event.stem && !event.grace && !isRest(event) ? [event.stem] : [])));
  return stems.size === 1 ? [...stems][0] : undefined;
}
