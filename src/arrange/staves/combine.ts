import type { Instrument } from "../../instruments/instrument.ts";
import { zip } from "../../model/collections.ts";
import type { Key } from "../../model/key.ts";
import { playerOf, topStaff } from "../../model/outset.ts";
import type { Change, Part, Score } from "../../model/score.ts";
import { tidyChanges } from "../../model/time.ts";
import { isParted } from "../ensemble/groups.ts";

export function isWind({ family }: Instrument): boolean {
  return family === "woodwind" || family === "brass";
}

/** Pairs wind and brass players on shared staves: the first with the second, the third with the fourth. */
export function combine(score: Score, instruments: readonly Instrument[]): Score {
  const leads = zip(score.parts, instruments).map(([upper, instrument], index) => {
    const lower = score.parts[index + 1];
    const number = Number(playerOf(upper).number);
    if (!lower || upper.sharesStaff || lower.sharesStaff || score.parts[index - 1]?.sharesStaff) return false;
    const partners =
      playerOf(upper).key === playerOf(lower).key && number % 2 === 1 && playerOf(lower).number === number + 1;
    return partners && isWind(instrument) && canShare(upper, lower) && !isParted(score.groups, index);
  });
  const parts = score.parts.map((part, index) => (leads[index] ? { ...part, sharesStaff: true } : part));
  // A pair on one staff needs no line of its own, but a family keeps its bracket.
  const groups = score.groups.filter(({ first, last, name, symbol }, index, all) => {
    const outermost = !all.slice(0, index).some((outer) => outer.first <= first && last <= outer.last);
    return name || (symbol === "bracket" && outermost) || !(leads[first] && last === first + 1);
  });
  return { ...score, parts, groups };
}

/** Whether one staff can show both: they hold the same instruments, in the same keys, at the same times. */
export function canShare(upper: Part, lower: Part): boolean {
  const signature = (key: Key): unknown => (key.kind === "fifths" ? key.fifths : JSON.stringify(key));
  const history = <T>(changes: readonly Change<T>[], text: (value: T) => unknown): string =>
    tidyChanges(changes, (a, b) => text(a) === text(b))
      .map(({ at, value }) => `${at} ${text(value)}`)
      .join();
  const outline = (part: Part): string =>
    `${history(part.instruments, (holding) => holding.key)}; ${history(topStaff(part).keys, signature)}`;
  return upper.staves.length === 1 && lower.staves.length === 1 && outline(upper) === outline(lower);
}
