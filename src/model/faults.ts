import { neighbours } from "./collections.ts";
import { type Event, endOf } from "./event.ts";
import { ZERO } from "./fraction.ts";
import { midiKey } from "./pitch.ts";
import type { Bar, Change, Part, Score, Voice } from "./score.ts";
import { barAt, barEnd, endOfBars } from "./time.ts";

/** Where a score breaks the model's rules, on which every writer relies. Empty for a well-formed one. */
export function faults(score: Score): string[] {
  const misplaced = score.bars.filter((bar, index) => {
    const before = score.bars[index - 1];
    return !bar.at.eq(before ? barEnd(before) : ZERO) || bar.length.le(ZERO);
  });
  return [
    ...(score.bars.length ? [] : ["no bars"]),
    ...misplaced.map((bar) => `bar ${bar.number} is empty or does not follow the one before`),
    ...score.parts.flatMap((part) => [...partFaults(part, score.bars)].map((fault) => `${part.name}: ${fault}`)),
  ];
}

function* partFaults(part: Part, bars: readonly Bar[]): Generator<string> {
  const lists = [part.instruments, ...part.staves.flatMap((staff) => [staff.clefs, staff.keys])];
  if (!lists.every(isHistory)) yield "instruments, clefs and keys must begin at zero and be in order";
  for (const direction of part.directions) {
    const end = "end" in direction ? direction.end : direction.at;
    const empty = "end" in direction && end.le(direction.at);
    if (empty || direction.at.lt(ZERO) || end.gt(endOfBars(bars)))
      yield `${direction.kind} at ${direction.at} is misplaced`;
    if (!part.staves[direction.staff]) yield `${direction.kind} at ${direction.at} has no staff`;
  }
  for (const voice of part.voices) {
    if (!part.staves[voice.staff]) yield "a voice has no staff";
    yield* eventFaults(voice, bars);
    yield* spanFaults(voice);
  }
}

function isHistory(changes: readonly Change<unknown>[]): boolean {
  return Boolean(changes[0]?.at.isZero()) && neighbours(changes).every(([before, { at }]) => before.at.lt(at));
}

function* eventFaults({ events }: Voice, bars: readonly Bar[]): Generator<string> {
  for (const [index, event] of events.entries()) {
    const next = events[index + 1];
    const bar = barAt(bars, event.at);
    const where = `in bar ${bar.number} at ${event.at}`;
    if (next?.at.lt(endOf(event))) yield `events overlap ${where}`;
    if (endOf(event).gt(barEnd(bar))) yield `an event crosses the bar line ${where}`;
    if (event.length.isZero() !== Boolean(event.grace)) yield `only grace notes take no time ${where}`;
    if (event.barRest && !event.length.eq(bar.length)) yield `a bar's rest does not fill its bar ${where}`;
    if (!tiesArrive(event, next)) yield `a tie leads nowhere ${where}`;
  }
}

function tiesArrive(event: Event, next: Event | undefined): boolean {
  const held = next?.at.eq(endOf(event)) ? next.notes.map((note) => midiKey(note.pitch)) : [];
  return event.notes.every((note) => note.tie !== "next" || held.includes(midiKey(note.pitch)));
}

function* spanFaults({ events }: Voice): Generator<string> {
  const open = new Set<string>();
  for (const event of events) {
    for (const mark of event.marks) {
      if (!("edge" in mark)) continue;
      const span = `${mark.kind} ${mark.id}`;
      if (open.has(span) === (mark.edge === "start")) yield `${span} has a stray ${mark.edge} at ${event.at}`;
      if (mark.edge === "start") open.add(span);
      else open.delete(span);
    }
  }
  for (const span of open) yield `${span} is never closed`;
}
