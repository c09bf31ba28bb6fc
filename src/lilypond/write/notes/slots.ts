import { runs } from "../../../model/collections.ts";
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
  readonly graces: Event[];
  readonly afterGraces: Event[];
  readonly additions: Addition[];
}

/** Fills a bar with slots. Skips are cut wherever something is added, so that it can stand on one. */
export function slotsOf(bar: Bar, events: readonly Event[], additions: readonly Addition[]): Slot[] {
  const sounding = events.filter((event) => !event.grace);
  const graces = sounding.length < events.length ? events.filter((event) => event.grace) : [];
  const slots: Slot[] = [];
  let at = bar.at;
  const skipTo = (end: Fraction, next: readonly Tuplet[] = []): void => {
    if (at.eq(end)) return;
    const tuplets = slots.at(-1)?.tuplets.filter((tuplet, depth) => tuplet.id === next[depth]?.id) ?? [];
    for (const cut of [...[...additions, ...graces].map((item) => item.at).sort((a, b) => a.cmp(b)), end]) {
      if (cut.le(at) || cut.gt(end)) continue;
      slots.push(slot(at, cut.sub(at), [], tuplets));
      at = cut;
    }
  };
  for (const group of runs(sounding, isPair)) {
    const [event] = group;
    skipTo(event.at, event.tuplets);
    const length = group.length > 1 ? event.length.mul(group.length) : event.length;
    slots.push(slot(event.at, length, group, event.tuplets ?? []));
    at = event.at.add(length);
  }
  skipTo(barEnd(bar));
  for (const addition of additions) slotAt(slots, addition.at).additions.push(addition);
  for (const grace of graces) placeGrace(grace, slots);
  return slots;
}

function slot(at: Fraction, length: Fraction, events: readonly Event[], tuplets: readonly Tuplet[]): Slot {
  return { at, length, events, tuplets, graces: [], afterGraces: [], additions: [] };
}

function isPair(first: Event, second: Event): boolean {
  const paired = first.tremolo?.pair === "first" && second.tremolo?.pair === "second";
  return paired && second.at.eq(endOf(first)) && second.length.eq(first.length);
}

function placeGrace(grace: Event, slots: readonly Slot[]): void {
  const reached = slotAt(slots, grace.at);
  const before = slots.findLast(({ at }) => at.lt(grace.at));
  if (before && !(leadsIn(grace) && reached.at.eq(grace.at))) before.afterGraces.push(grace);
  else reached.graces.push(grace);
}

/** The slots fill their bar. */
function slotAt(slots: readonly Slot[], time: Fraction): Slot {
  return slots[indexAt(slots, time)]!;
}
