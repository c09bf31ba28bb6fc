import { runs } from "../../../model/collections.ts";
import { type Event, writtenLength } from "../../../model/event.ts";
import { type Fraction, ZERO } from "../../../model/fraction.ts";
import type { Score } from "../../../model/score.ts";
import { lengthText } from "../text/spelling.ts";

/** For each time, the longest run of grace notes that any voice plays before it. */
export type Graces = ReadonlyMap<string, Fraction>;

export function leadsIn(event: Event): boolean {
  return event.grace !== undefined && event.grace !== "after";
}

function graceLength(graces: readonly Event[]): Fraction {
  return graces.reduce((length, { value, tremolo }) => length.add(writtenLength({ value, tremolo })), ZERO);
}

export function gracesOf(score: Score): Graces {
  const longest = new Map<string, Fraction>();
  for (const voice of score.parts.flatMap((part) => part.voices)) {
    for (const run of runs(voice.events.filter(leadsIn), (a, b) => a.at.eq(b.at))) {
      const time = `${run[0].at}`;
      longest.set(time, graceLength(run).max(longest.get(time) ?? ZERO));
    }
  }
  return longest;
}

/**
 * LilyPond runs a command when its own voice reaches it. Unless that voice begins its grace notes as early as any
 * other, a clef, key, metre or repeat sign is printed twice.
 */
export function graceSkip(graces: Graces, at: Fraction, own: readonly Event[] = []): string | undefined {
  const missing = graces.get(`${at}`)?.sub(graceLength(own));
  return missing?.gt(ZERO) ? `s${lengthText(missing)}` : undefined;
}
