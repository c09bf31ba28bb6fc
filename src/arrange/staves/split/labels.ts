import { wordsOf } from "../../../instruments/words.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Direction } from "../../../model/marks.ts";

/** Words that say who plays a single line. */
interface Label {
  readonly at: Fraction;
  /** The numbers that it gives; none for "a 2" and its like, which mean everyone. */
  readonly numbers: readonly number[];
  /** The 3 of "a 3". */
  readonly count?: number;
  /** A bare "solo", which leaves a numbered player in place and else means the first. */
  readonly solo?: boolean;
  /** What remains to be printed in a part: the "dolce" of "1. dolce". */
  readonly rest: string;
}

const EVERYONE =
  /^\(?(?:(?:a|à|zu)[\s.]*(?:([2-8])|due|deux|tre|trois|zwei(?:en)?|drei(?:en)?)|unis(?:on[oi]?)?|tutt[ie]|both|beide|all|div(?:isi)?)(?![\wà-ÿ])\.?\)?[\s,]*/i;
const NUMBER = String.raw`(?:[1-8](?:st|nd|rd|th|[mdz]o|[eè]re?|e|[°ºo])?|(?:IV|VI{0,3}|I{1,3})(?:[mdz]?o|[°º])?|[Pp]rimo|[Ss]econdo)(?![\wà-ÿ])\.?`;
const NUMBERS = new RegExp(String.raw`^\(?(${NUMBER}(?:\s*(?:[,&+/]|and|und|et?)?\s*${NUMBER})*)\)?[\s,]*`);
/** "2nd time only" and "1° tempo" count something else. */
const NOT_PLAYERS = /^(time|x\b|volta|mal\b|fois|tempo|bars?\b|beats?\b|verse|ending|[=:×])/i;

export function labelOf(direction: Direction): Label | undefined {
  if (direction.kind !== "words" || direction.enclosure) return undefined;
  const { at } = direction;
  const text = direction.text.trim();
  const everyone = EVERYONE.exec(text);
  if (everyone)
    return { at, numbers: [], count: Number(everyone[1]) || undefined, rest: text.slice(everyone[0].length) };
  if (/^sol[oi]\b/i.test(text) && !/^solo\s+(I|\d)/i.test(text))
    return { at, numbers: [], solo: /^solo/i.test(text), rest: text };
  const [solo = ""] = /^solo\s+/i.exec(text) ?? [];
  const after = text.slice(solo.length);
  const [whole, list = ""] = NUMBERS.exec(after) ?? [];
  const rest = after.slice(whole?.length);
  // "3 horns" and "2/4" are no labels; "1. dolce", "I solo" and a bare "2" are.
  if (!whole || NOT_PLAYERS.test(rest) || (rest && /^\d$/.test(list) && !/^solo/i.test(rest))) return undefined;
  const numbers = wordsOf(`no. ${list.replace(/[°º]/g, ".")}`).flatMap((word) => word.number ?? []);
  return { at, numbers, rest: (solo + rest).trim() };
}

/** The places on the staff, from 0, that a label calls on. On the staff of horns 3 and 4, "1." is the third horn. */
export function placesOf(label: Label, numbers: readonly (number | undefined)[]): number[] | undefined {
  const places = [...numbers.keys()];
  if (label.numbers.length === 0) return label.solo ? [0] : places;
  const stated = label.numbers.every((number) => numbers.includes(number));
  if (stated) return places.filter((place) => label.numbers.some((number) => number === numbers[place]));
  const unnumbered = numbers[0] === undefined;
  const called = label.numbers.map((number) => (unnumbered ? (number - 1) % numbers.length : number - 1));
  return called.every((place) => place < numbers.length) ? places.filter((place) => called.includes(place)) : undefined;
}
