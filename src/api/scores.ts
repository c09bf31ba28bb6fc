// The library's functions that take a score apart, or walk through it.
import { type PlayedBar, unfold } from "../arrange/play/unfold.ts";
import { excerpt } from "../arrange/staves/excerpt.ts";
import { extractPart as extract } from "../arrange/staves/extract.ts";
import { type Diff, type DiffOptions, diff as diffScores } from "../compare/index.ts";
import { LyscoreError } from "../model/diagnostic.ts";
import type { Event, Note } from "../model/event.ts";
import { Fraction } from "../model/fraction.ts";
import type { Pitch } from "../model/pitch.ts";
import type { Bar, Part, Score, Voice } from "../model/score.ts";
import { byTime, eventsByBar, writtenPitch as written } from "../model/time.ts";
import { type ArrangedScore, itemAt, scoreOf } from "./entry.ts";
import { revive } from "./revive.ts";

/** A note, with all that holds it. */
export interface NoteInScore {
  readonly note: Note;
  readonly event: Event;
  readonly voice: Voice;
  readonly part: Part;
  readonly bar: Bar;
}

/** One player's part as a score of its own, to be written at the player's pitch. */
export function extractPart(score: ArrangedScore, index: number): ArrangedScore;
export function extractPart(score: Score, index: number): Score;
export function extractPart(given: Score, index: number): Score {
  const score = scoreOf(given);
  itemAt(score.parts, index, "part");
  return extract(score, index);
}

/** The bars from index `first` to `last`, both included, as a score of their own. They keep their numbers. */
export function extractBars(score: ArrangedScore, first: number, last: number): ArrangedScore;
export function extractBars(score: Score, first: number, last: number): Score;
export function extractBars(given: Score, first: number, last: number): Score {
  const score = scoreOf(given);
  if (itemAt(score.bars, last, "bar").at.lt(itemAt(score.bars, first, "bar").at)) {
    throw new LyscoreError(`the last bar, ${last}, comes before the first, ${first}`, { code: "bad-option" });
  }
  return excerpt(score, first, last);
}

/** What differs musically between two scores. */
export function diff(a: Score, b: Score, options: DiffOptions = {}): Diff {
  return diffScores(scoreOf(a), scoreOf(b), options);
}

/** Every written note but the cues: in order of time, then from the top part down. Tied notes count one by one. */
export function notesOf(given: Score): NoteInScore[] {
  const { bars, parts } = scoreOf(given);
  const voices = parts.flatMap((part) =>
    part.voices.filter(({ cue }) => !cue).map((voice) => ({ part, voice, byBar: eventsByBar(bars, voice.events) })),
  );
  return bars.flatMap((bar, index) =>
    voices
      .flatMap(({ part, voice, byBar }) =>
        (byBar[index] ?? []).flatMap((event) => event.notes.map((note) => ({ note, event, voice, part, bar }))),
      )
      .sort((a, b) => byTime(a.event, b.event)),
  );
}

/** The bars in the order in which they are played, through repeats and jumps. */
export function playedBars(score: Score): PlayedBar[] {
  return unfold(scoreOf(score).bars);
}

/** What the part's player reads at that time, to sound that pitch. */
export function writtenPitch(part: Part, time: Fraction, sounding: Pitch): Pitch {
  const cloned = !(part.instruments[0]?.at instanceof Fraction);
  return written(cloned ? { ...part, instruments: revive(part.instruments) } : part, time, sounding);
}
