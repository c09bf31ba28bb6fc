// Commands that enclose notes: repeat signs, and silence.
import { runs } from "../../../model/collections.ts";
import { type Event, endOf } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Direction } from "../../../model/marks.ts";
import type { Voice } from "../../../model/score.ts";
import { barEnd, indexAt } from "../../../model/time.ts";
import type { PartContext } from "../context.ts";
import { lengthText } from "../text/spelling.ts";
import { isSlash } from "./marks.ts";
import type { Slot } from "./slots.ts";

type RepeatedPassage = Extract<Direction, { kind: "simile" }>;

/** A beat or a bar whose notes a repeat sign stands for. */
export interface RepeatSign {
  readonly at: Fraction;
  readonly end: Fraction;
  readonly command: string;
}

const UNDER_REPEAT = "\\underRepeat";

/** The signs of a staff's main voice, in time order. */
export function repeatSigns(context: PartContext, staff: number, voices: readonly Voice[]): RepeatSign[] {
  return context.part.directions.flatMap((simile) => {
    if (simile.kind !== "simile" || simile.staff !== staff) return [];
    const signs = simile.bars ? barSigns(context, simile, simile.bars) : beatSigns(simile);
    const inBar = ({ at, end }: RepeatSign): boolean => !context.bars[indexAt(context.bars, at) + 1]?.at.lt(end);
    const clean = (sign: RepeatSign): boolean =>
      inBar(sign) && voices.every((voice) => !crosses(voice, sign.at) && !crosses(voice, sign.end));
    if (signs.length && signs.every(clean)) return signs;
    context.warn("unsupported", simile.at, "repeat signs that cut a note or a bar are printed as their notes");
    return [];
  });
}

/** The same for the staff's other voices, whose notes are only hidden. */
export function underSigns(signs: readonly RepeatSign[]): RepeatSign[] {
  return signs.map((sign) => ({ ...sign, command: UNDER_REPEAT }));
}

function beatSigns({ at, end, period }: RepeatedPassage): RepeatSign[] {
  return Array.from({ length: Math.floor(end.sub(at).div(period).toNumber()) }, (_, index) => ({
    at: at.add(period.mul(index)),
    end: at.add(period.mul(index + 1)),
    command: "\\beatRepeat",
  }));
}

/** Each bar has a command of its own, so that it stays one line. */
function barSigns({ bars }: PartContext, { at, end, period }: RepeatedPassage, count: number): RepeatSign[] {
  const covered = bars.filter((bar) => bar.at.ge(at) && barEnd(bar).le(end));
  const command = (place: number): string => {
    if (place === 0)
      return count === 1 ? "\\barRepeat" : `\\barsRepeat #${count} ${lengthText(period.div(count), count)}`;
    return place === Math.floor(count / 2) - 1 ? `\\repeatSignAfter #${count}` : UNDER_REPEAT;
  };
  return covered
    .slice(0, covered.length - (covered.length % count))
    .map((bar, index) => ({ at: bar.at, end: barEnd(bar), command: command(index % count) }));
}

function crosses({ events }: Voice, time: Fraction): boolean {
  const event = events[indexAt(events, time)];
  return event ? event.at.lt(time) && endOf(event).gt(time) : false;
}

export function signAt(signs: readonly RepeatSign[], time: Fraction): RepeatSign | undefined {
  const sign = signs.length ? signs[indexAt(signs, time)] : undefined;
  return sign?.end.gt(time) ? sign : undefined;
}

/** The command for events that are printed and not heard. */
export function silencer(events: readonly Event[]): string | undefined {
  return events[0]?.silent ? (events.every(isSlash) ? "\\slashes" : "\\unheard") : undefined;
}

/** Writes a bar's slots inside the commands that enclose them. */
export function inWrappers(
  slots: readonly Slot[],
  signs: readonly RepeatSign[],
  write: (slots: readonly Slot[]) => string,
): string {
  if (!signs.length && !slots.some(({ events }) => events[0]?.silent)) return write(slots);
  const enclosed = (command: string | undefined, text: string): string => (command ? `${command} { ${text} }` : text);
  // A rest goes with either kind of note, so that it cuts no tuplet.
  const silenced = (inner: readonly Slot[]): string => {
    let command = silencer(inner.find(({ events }) => events[0]?.notes.length)?.events ?? []);
    const marked = inner.map((slot) => {
      if (slot.events[0]?.notes.length) command = silencer(slot.events);
      return { slot, command };
    });
    return runs(marked, (a, b) => a.command === b.command)
      .map((run) => enclosed(run[0].command, write(run.map(({ slot }) => slot))))
      .join(" ");
  };
  return runs(slots, (a, b) => signAt(signs, a.at) === signAt(signs, b.at))
    .map((run) => {
      const blank = run.every(({ events }) => !events.length);
      const command = signAt(signs, run[0].at)?.command;
      return enclosed(blank && command === UNDER_REPEAT ? undefined : command, silenced(run));
    })
    .join(" ");
}
