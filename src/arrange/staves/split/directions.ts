import { groupBy } from "../../../model/collections.ts";
import { type Event, endOf, isRest } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Direction } from "../../../model/marks.ts";
import { byTime, indexAt } from "../../../model/time.ts";
import type { Dealer } from "./deal.ts";
import { labelOf, placesOf } from "./labels.ts";

/** Words that a resting player needs too: mutes, changes of instrument, and the tempo. */
const STANDING =
  /sord|sourd|mut[ae]|d[aä]mpf|\bopen\b|offen|change|take|nimmt|prendre|\b(in|en|to) [A-Z]|tempo|\brit|rall|accel|string|mosso|G\. ?P\./i;
/** A level that holds until the next, as an accent does not. */
const LEVEL = /^(p+|f+|m[pf])\b/;

/** Each player's share of the directions of a shared staff. */
export function dealDirections(
  directions: readonly Direction[],
  numbers: readonly (number | undefined)[],
  dealer: Dealer,
): Direction[][] {
  const played = dealer.hands.map(({ line, extra }) =>
    [line, ...extra]
      .flat()
      .filter((event) => !isRest(event))
      .sort(byTime),
  );
  const simultaneous = groupBy(directions, (direction) => `${direction.kind} ${direction.at}`);
  const dealt = played.map((events) => ({ events, own: [] as Direction[] }));
  for (const direction of directions) {
    const label = labelOf(direction);
    const called = label && placesOf(label, numbers);
    if (called && !label.rest) continue;
    const rivals = simultaneous.get(`${direction.kind} ${direction.at}`)?.filter((other) => other !== direction) ?? [];
    const players =
      (called && !label.solo && called) || voiceOwners(direction, rivals, dealer) || concerned(direction, played);
    const text = called && label.rest;
    for (const { own, events } of dealt.filter((_, place) => players.includes(place))) {
      own.push({ ...forOnePlayer(direction, events), ...(text && { text }) });
    }
  }
  return dealt.map(({ own, events }) => withEntryLevels(own, directions, events));
}

/**
 * Where voices sound together, a direction is one voice's if it is the lower's by name, if it is a dynamic above
 * the staff, or if the other voice has its own. Exporters hang all the others on the first voice.
 */
function voiceOwners(
  direction: Direction,
  rivals: readonly Direction[],
  { owners }: Dealer,
): readonly number[] | undefined {
  const passage = owners[indexAt(owners, direction.at)]?.value;
  if (!passage?.end.gt(direction.at) || direction.kind === "ottava") return undefined;
  const { voice, placement, kind } = direction;
  const shares = [...passage.byVoice.values()];
  const own = voice === undefined ? undefined : passage.byVoice.get(voice);
  if (own && (own !== shares[0] || rivals.some((other) => other.voice !== undefined && other.voice !== voice)))
    return own;
  if (kind !== "dynamic" && kind !== "hairpin") return undefined;
  if (placement === "above") return shares[0];
  return rivals.some((other) => other.placement === "above") ? shares.slice(1).flat() : undefined;
}

/** Those who are playing; if no one is, those who enter next. */
function concerned(direction: Direction, played: readonly (readonly Event[])[]): number[] {
  const everyone = [...played.keys()];
  if (direction.kind === "words" && (direction.bold || STANDING.test(direction.text))) return everyone;
  const entries = played.map((events) => nextSound(events, direction.at));
  const first = entries.reduce((a, b) => (a && b ? a.min(b) : (a ?? b)));
  if (!first) return everyone;
  const inTime = (entry: Fraction): boolean => entry.eq(first) || ("end" in direction && entry.lt(direction.end));
  return everyone.filter((place) => entries[place] && inTime(entries[place]));
}

/** The first time from `at` on at which the player sounds. */
function nextSound(events: readonly Event[], at: Fraction): Fraction | undefined {
  const index = indexAt(events, at);
  return events[index] && endOf(events[index]).gt(at) ? at : events[index + 1]?.at;
}

function forOnePlayer(
  { voice: _voice, grace, placement, ...direction }: Direction,
  events: readonly Event[],
): Direction {
  const before = events[indexAt(events, direction.at) - 1];
  const onGrace = grace !== undefined && before?.grace && before.at.eq(direction.at);
  const sided = placement && direction.kind !== "dynamic" && direction.kind !== "hairpin";
  return { ...direction, ...(onGrace && { voice: 0, grace }), ...(sided && { placement }) };
}

/** A player who rested through a change of level has it restated where they enter. */
function withEntryLevels(own: readonly Direction[], all: readonly Direction[], events: readonly Event[]): Direction[] {
  const isLevel = (direction: Direction) => direction.kind === "dynamic" && LEVEL.test(direction.text);
  const levels = all.filter(isLevel);
  const dynamics = own.filter((direction) => direction.kind === "dynamic");
  const restated = events.flatMap((event, index): Direction[] => {
    const before = events[index - 1];
    const silentFrom = before && endOf(before);
    const level = levels[indexAt(levels, event.at)];
    if (level?.kind !== "dynamic" || silentFrom?.gt(level.at) || level.at.eq(event.at)) return [];
    const told = dynamics[indexAt(dynamics, event.at)]?.at.ge(level.at);
    return told ? [] : [{ kind: "dynamic", text: level.text.replace(/\b(?<=.).*/s, ""), at: event.at, staff: 0 }];
  });
  return [...own, ...restated].sort(byTime);
}
