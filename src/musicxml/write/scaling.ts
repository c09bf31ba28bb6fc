import { type Event, endOf, isRest, type Tuplet, tupletFactor, writtenLength } from "../../model/event.ts";
import { type Fraction, ZERO } from "../../model/fraction.ts";
import type { Bar, Score } from "../../model/score.ts";
import { barAt } from "../../model/time.ts";
import { exactValue } from "../../model/value.ts";

/** Programs take a note's length from its value and ratio, so music that its source scales gets an unprinted tuplet. */
export function withScalingStated(score: Score): Score {
  const parts = score.parts.map((part) => ({
    ...part,
    voices: part.voices.map((voice) =>
      voice.events.some(isScaled) ? { ...voice, events: stated(voice.events, score.bars) } : voice,
    ),
  }));
  return { ...score, parts };
}

function isScaled(event: Event): boolean {
  return !event.grace && !event.barRest && !writtenLength(event).eq(event.length);
}

/** A group is as short as it can be: it ends once its notes add up to plain values. */
function stated(events: readonly Event[], bars: readonly Bar[]): Event[] {
  let open: { tuplet: Tuplet; last: Event; length: Fraction } | undefined;
  return events.map((event, index) => {
    if (!isScaled(event)) return event;
    // The shape of a rest or a hidden note says nothing, and Verovio misreads a tuplet that is hidden inside another.
    // MuseScore takes a ratio of two to one for a tremolo's.
    const misread = event.tuplets || event.length.mul(2).eq(writtenLength(event));
    const reshaped = isRest(event) || event.hidden || (misread && !event.tremolo);
    const value = reshaped && exactValue(event.length.div(tupletFactor(event.tuplets)));
    if (value) return { ...event, value };
    const { n: actual, d: normal } = writtenLength(event).div(event.length);
    const follows = open && endOf(open.last).eq(event.at) && barAt(bars, open.last.at) === barAt(bars, event.at);
    const group = follows && open?.tuplet.actual === actual && open.tuplet.normal === normal ? open : undefined;
    // Below zero, an id cannot be that of the voice's own tuplets.
    const tuplet: Tuplet = group?.tuplet ?? { id: -1 - index, actual, normal, bracket: false, show: "none" };
    const length = (group?.length ?? ZERO).add(event.length);
    open = Number.isInteger(Math.log2(length.d)) ? undefined : { tuplet, last: event, length };
    return { ...event, tuplets: [...(event.tuplets ?? []), tuplet] };
  });
}
