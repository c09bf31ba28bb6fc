import type { Match } from "../../../instruments/match.ts";
import { sum, zip } from "../../../model/collections.ts";
import type { Report } from "../../../model/diagnostic.ts";
import type { Event } from "../../../model/event.ts";
import { midiKey } from "../../../model/pitch.ts";
import type { Bar, Part } from "../../../model/score.ts";
import { barAt, byTime } from "../../../model/time.ts";
import { isWind } from "../combine.ts";
import { Dealer, type WarnAt } from "./deal.ts";
import { dealDirections } from "./directions.ts";
import { labelOf } from "./labels.ts";
import { tidied, wholeSpans, withRests, withUniqueSpans } from "./line.ts";
import { isPlayed, passagesOf } from "./passages.ts";

/** Those of the wind who can play a chord, and a whole section. */
const NEVER_SPLIT = ["harmonica", "melodica", "bagpipes", "brass"];
const MOST_ON_A_STAFF = 8;

/** The players on a part's staff, by number where the name gives one. Fewer than two if it is not shared. */
export function playersOn(part: Part, { instrument, name }: Match): (number | undefined)[] {
  if (!isWind(instrument) || NEVER_SPLIT.includes(instrument.base) || part.staves.length > 1) return [];
  if (name.numbers.length > 0) return name.numbers.length > MOST_ON_A_STAFF ? [] : [...name.numbers];
  return Array(name.count ?? playersHeard(part, name.plural)).fill(undefined);
}

/** "Flutes" are two if they ever divide or are told "a 2"; a "Flute" only if both are so. */
function playersHeard(part: Part, plural: boolean): number {
  const labels = part.directions.flatMap((direction) => labelOf(direction) ?? []);
  const told = labels.filter((label) => label.count || label.numbers.length);
  if ((!plural && told.length === 0) || part.harmonies.length || part.figures.length) return 1;
  const thickness = passagesOf(part.voices).map(({ lines }) => {
    return sum(lines.map(({ events }) => events.reduce((most, event) => Math.max(most, event.notes.length), 0)));
  });
  const divided = thickness.filter((notes) => notes > 1).sort((a, b) => b - a);
  if (divided.length === 0 && !(plural && told.length)) return 1;
  // A stray chord of three does not make a third player.
  const usual = divided[Math.floor(divided.length / 10)] ?? 2;
  return Math.min(
    4,
    labels.reduce((most, label) => Math.max(most, label.count ?? 0), usual),
  );
}

/** A complete part for each player on a shared staff. In the score they stay in pairs. */
export function splitPart(
  part: Part,
  numbers: readonly (number | undefined)[],
  bars: readonly Bar[],
  report: Report,
): Part[] {
  const warned = new Set<string>();
  const warn: WarnAt = (message, at) => {
    const bar = barAt(bars, at);
    if (!warned.has(`${bar.at} ${message}`)) report({ code: "ambiguous", message, bar: bar.number });
    warned.add(`${bar.at} ${message}`);
  };
  const voices = withUniqueSpans(part.voices);
  const dealer = new Dealer(part, numbers, bars, passagesOf(voices), warn);
  const directions = dealDirections(part.directions, numbers, dealer);
  const events = voices.filter(isPlayed).flatMap((voice) => voice.events);
  const pauses = events
    .filter((event) => !event.grace && event.marks.some((mark) => mark.kind === "fermata"))
    .sort(byTime);
  const dealt = dealer.hands.map(({ line, extra }) => [line, ...extra]);
  const hands = dealer.hands.map(({ line, extra }) => [tidied(line), ...extra.map(tidied)] as const);
  warnOfBrokenSpans(events, dealt.flat(), warn);
  warnOfBrokenTies(events, hands.flat(2), warn);
  const unplayed = part.voices.filter((voice) => !isPlayed(voice) && voice.events.some((event) => event.notes.length));
  return zip(hands, directions).map(([[line, ...extra], own], place): Part => {
    const lanes = [withRests(line, pauses, bars), ...extra];
    return {
      ...part,
      voices: [
        ...lanes.map((lane) => ({ staff: 0, events: lane })),
        ...unplayed.filter((voice) => voice.cue || place === 0),
      ],
      directions: own,
      ...(place > 0 && { harmonies: [], figures: [] }),
      ...(place % 2 === 0 && place + 1 < numbers.length && { sharesStaff: true }),
    };
  });
}

function warnOfBrokenSpans(source: readonly Event[], lines: readonly (readonly Event[])[], warn: WarnAt): void {
  const kept = new Set(lines.flatMap((line) => [...wholeSpans(line)]));
  for (const { at, marks } of source) {
    const lost = marks.some((mark) => "edge" in mark && mark.edge === "start" && !kept.has(mark.id));
    if (lost) warn("a slur or line on a shared staff passes from one player to another, and is left out", at);
  }
}

function warnOfBrokenTies(source: readonly Event[], dealt: readonly Event[], warn: WarnAt): void {
  const ties = ({ at, notes }: Event): string[] =>
    notes.flatMap(({ tie, pitch }) => (tie ? `${at} ${midiKey(pitch)}` : []));
  const kept = new Set(dealt.flatMap(ties));
  for (const event of source) {
    if (ties(event).some((tie) => !kept.has(tie)))
      warn("a tie on a shared staff passes from one player to another, and is left out", event.at);
  }
}
