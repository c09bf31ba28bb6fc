import { type Match, type MatchOptions, matchParts } from "../../instruments/match.ts";
import type { Registry } from "../../instruments/registry.ts";
import { oneLine } from "../../instruments/words.ts";
import { zip } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { atOutset } from "../../model/outset.ts";
import type { Part, Score } from "../../model/score.ts";
import { regroup } from "../ensemble/groups.ts";
import { playersOn, splitPart } from "../staves/split/index.ts";
import { cluesOf, isNumbering } from "./clues.ts";
import { withHoldings } from "./holdings.ts";
import { inScoreOrder } from "./order.ts";

/** One player's part in one movement, before the players of the work are known. */
export interface Chair {
  readonly part: Part;
  /** The index of the source's part that it comes from. */
  readonly source: number;
  readonly match: Match;
  /** As the source gives it. */
  readonly number?: number;
  /** How many players the source's part was split into. */
  readonly sharers: number;
}

export interface Seating {
  /** Its groups index into the chairs, and its parts are still the source's. */
  readonly score: Score;
  readonly chairs: readonly Chair[];
}

export interface SeatingOptions extends MatchOptions {
  /** Give each player on a shared staff a part. On unless false. */
  readonly split?: boolean;
  /** Leave a MIDI file's tracks in their own order. */
  readonly keepOrder?: boolean;
}

type ChairOptions = SeatingOptions & { readonly registry: Registry };

/** Finds the instruments of a movement's parts, and the players on each staff. */
export function seatMovement(source: Score, options: ChairOptions, report: Report): Seating {
  const matches = matchScore(source, options);
  for (const [{ name, staves }, { known, instrument }] of zip(source.parts, matches)) {
    const message = `no instrument of this name is known, so it is defined as "${instrument.base}"`;
    const remedy = { goal: "To choose one", option: "map" };
    const printed = staves.some(({ role }) => role !== "hidden");
    if (!known && printed) report({ code: "unknown-instrument", message, part: name, remedy });
  }
  const score = withHoldings(source, matches, options.registry, report);
  const chairs = zip(score.parts, matches).flatMap(([part, match], index): Chair[] => {
    const numbers = options.split === false ? [] : playersOn(part, match);
    if (numbers.length < 2) return [{ part, source: index, match, number: match.name.numbers[0], sharers: 1 }];
    const warn: Report = (diagnostic) => report({ ...diagnostic, part: match.name.text });
    const parts = splitPart(part, numbers, score.bars, warn);
    return parts.map((own, place) => ({
      part: own,
      source: index,
      match,
      number: numbers[place],
      sharers: parts.length,
    }));
  });
  if (score.unordered && !options.keepOrder) return { score: { ...score, groups: [] }, chairs: inScoreOrder(chairs) };
  return {
    score: {
      ...score,
      groups: regroup(
        ownGroups(score, matches),
        chairs.map((chair) => chair.source),
      ),
    },
    chairs,
  };
}

/** An instrument that the reader has settled, as it must before it can transcribe MIDI, stands. */
function matchScore(score: Score, options: ChairOptions): Match[] {
  const clues = score.parts.map((_, index) => cluesOf(score, index));
  return zip(score.parts, matchParts(clues, options)).map(([part, match]) => {
    const { key } = atOutset(part.instruments);
    if (!key) return match;
    const instrument = options.registry.get(key);
    const reasons = instrument.base === match.instrument.base ? match.reasons : ["the source's own track or staff"];
    return { ...match, instrument, reasons, known: Boolean(options.registry.find(key)) };
  });
}

/** What a group's name says of its players has gone into their own names. */
function ownGroups({ groups, parts }: Score, matches: readonly Match[]): Score["groups"] {
  return groups.flatMap((group) => {
    if (isNumbering(group) && group.symbol === "none") return [];
    const members = zip(parts, matches).slice(group.first, group.last + 1);
    const lent =
      isNumbering(group) ||
      members.every(
        ([part, { name }]) => name.text !== oneLine(part.name) && name.text.startsWith(oneLine(group.name ?? "")),
      );
    const { name: _name, abbreviation: _abbreviation, ...nameless } = group;
    return [lent ? nameless : group];
  });
}
