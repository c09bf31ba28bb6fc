import { groupBy, runs } from "../../../model/collections.ts";
import { type Event, endOf, type Tuplet } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Bar } from "../../../model/score.ts";
import { barEnd, indexAt } from "../../../model/time.ts";
import type { Addition } from "../context.ts";
import { leadsIn } from "./graces.ts";

/** A stretch of a voice that is written as one thing: an event, a two-note tremolo, or (with no events) a skip. */
export interface Slot {
  readonly at: Fraction;
  readonly length: Fraction;
  readonly events: readonly Event[];
  readonly tuplets: readonly Tuplet[];
  graces: readonly Event[];
  afterGraces: readonly Event[];
  additions: readonly Addition[];
}

const NONE: readonly never[] = [];

/** Fills a bar with slots. Skips are cut wherever something is added, so that it can stand on one. */
export function slotsOf(bar: Bar, events: readonly Event[], additions: readonly Addition[]): Slot[] {
  const graces = events.some(isGrace) ? events.filter(isGrace) : NONE;
  const sounding = graces.length ? events.filter((event) => !event.grace) : events;
  const slots: Slot[] = [];
  let at = bar.at;
  const skipTo = (end: Fraction, next: readonly Tuplet[] = NONE): void => {
    const tuplets = slots.at(-1)?.tuplets.filter((tuplet, depth) => tuplet.id === next[depth]?.id) ?? NONE;
    for (const cut of [...[...additions, ...graces].map((item) => item.at).sort((a, b) => a.cmp(b)), end]) {
      if (cut.le(at) || cut.gt(end)) continue;
      slots.push(slot(at, cut.sub(at), NONE, tuplets));
      at = cut;
    }
  };
  runs(sounding, isPair).forEach((group) => {
    const event = group[0];
    if (!at.eq(event.at)) skipTo(event.at, event.tuplets);
    const length = group.length > 1 ? event.length.mul(group.length) : event.length;
    slots.push(slot(event.at, length, group, event.tuplets ?? NONE));
    at = event.at.add(length);
  });
  const end = barEnd(bar);
  if (!at.eq(end)) skipTo(end);
  if (additions.length) {
    for (const [holder, own] of groupBy(additions, (addition) => slotAt(slots, addition.at))) holder.additions = own;
  }
  for (const grace of graces) placeGrace(grace, slots);
  return slots;
}

/** Whether events fill a bar one after another, with nothing that encloses or joins them. */
export function isPlain(bar: Bar, events: readonly Event[]): boolean {
  let { at } = bar;
  const follows = (event: Event): boolean => {
    if (event.grace || event.tuplets || event.tremolo || event.barRest || event.silent || !event.at.eq(at))
      return false;
    at = endOf(event);
    return true;
  };
  return events.every(follows) && at.eq(barEnd(bar));
}

function isGrace({ grace }: Event): boolean {
  return grace !== undefined;
}

function slot(at: Fraction, length: Fraction, events: readonly Event[], tuplets: readonly Tuplet[]): Slot {
  return { at, length, events, tuplets, graces: NONE, afterGraces: NONE, additions: NONE };
}

function isPair(first: Event, second: Event): boolean {
  const paired = first.tremolo?.pair === "first" && second.tremolo?.pair === "second";
  return paired && second.at.eq(endOf(first)) && second.length.eq(first.length);
}

function placeGrace(grace: Event, slots: readonly Slot[]): void {
  const reached = slotAt(slots, grace.at);
  const before = slots.findLast(({ at }) => at.lt(grace.at));
  if (before && !(leadsIn(grace) && reached.at.eq(grace.at))) before.afterGraces = [...before.afterGraces, grace];
  else reached.graces = [...reached.graces, grace];
}

/** The slots fill their bar. */
function slotAt(slots: readonly Slot[], time: Fraction): Slot {
  return slots[indexAt(slots, time)]!;
}
