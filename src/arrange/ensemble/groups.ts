import type { Family, Instrument } from "../../instruments/instrument.ts";
import { lastOf, type NonEmpty, runs, zip } from "../../model/collections.ts";
import type { Group, Part } from "../../model/score.ts";

const BRACKETED: readonly Family[] = ["woodwind", "brass", "percussion", "voice", "strings"];

/** Groups for a new list of parts, in which part `n` comes from the old part `sources[n]`. */
export function regroup(groups: readonly Group[], sources: readonly number[]): Group[] {
  return groups.flatMap((group) => {
    const inside = (source: number): boolean => group.first <= source && source <= group.last;
    const first = sources.findIndex(inside);
    return first < 0 ? [] : [{ ...group, first, last: sources.findLastIndex(inside) }];
  });
}

/** A bracket for each family, and inside it a thin one for each instrument that has several staves. */
export function familyGroups(parts: readonly Part[], instruments: readonly Instrument[]): Group[] {
  const seats = zip(parts, instruments).map(([part, { family, base }], index) => {
    return { index, family, base, solo: isSoloist(part), shares: part.sharesStaff };
  });
  const staves = (run: typeof seats): number => run.filter(({ shares }) => !shares).length;
  const span = (run: NonEmpty<{ index: number }>): Pick<Group, "first" | "last"> => ({
    first: run[0].index,
    last: lastOf(run).index,
  });
  return runs(seats, (a, b) => a.family === b.family && (a.family !== "voice" || a.solo === b.solo))
    .filter(
      (run) => BRACKETED.includes(run[0].family) && (staves(run) > 1 || (run.length > 1 && run.length < seats.length)),
    )
    .flatMap((run): Group[] => {
      const sung = run[0].family === "voice";
      if (sung) return run[0].solo ? [] : [{ ...span(run), symbol: "bracket", barlines: false }];
      const alike = runs(run, (a, b) => a.base === b.base).filter(
        (same) => staves(same) > 1 && same.length < run.length,
      );
      return [
        { ...span(run), symbol: "bracket", barlines: true },
        ...alike.map((same): Group => ({ ...span(same), symbol: "square", barlines: true })),
      ];
    });
}

function isSoloist(part: Part): boolean {
  return /\bsol[oi]\b/i.test(part.name);
}

/** Whether a group holds one of the neighbours `index` and `index + 1`, and not the other. */
export function isParted(groups: readonly Group[], index: number): boolean {
  return groups.some(({ first, last }) => last === index || first === index + 1);
}
