// How the source usually beams in each metre, as LilyPond's own settings.
import { best, groupBy, neighbours, sum } from "../../../model/collections.ts";
import { frac } from "../../../model/fraction.ts";
import { type Metre, metreLength, metreName } from "../../../model/metre.ts";
import {
  type BeamEnds,
  type BeamRules,
  beamEnds,
  defaultRules,
  groupEnds,
  groupSizes,
  TICKS_A_WHOLE,
  ticks,
} from "../../auto-beam.ts";
import type { BeamFigure } from "./figures.ts";

/** By the metre's name; only where they are not LilyPond's own. */
export type BeamHabits = ReadonlyMap<string, BeamRules>;

/** The note values that can have a habit of their own. */
const VALUE_NAMES = new Map([
  [8, "eighths"],
  [12, "triplets"],
  [16, "16ths"],
  [24, "16th triplets"],
  [32, "32nds"],
]);
const VALUES = [...VALUE_NAMES.keys()];
/** Fewer exceptions than this make no habit. */
const LEAST_GROUPS_SAVED = 4;
/** Uneven groups are a habit only if they leave at most this share of the exceptions that even ones do. */
const UNEVEN_SHARE = 0.6;
/** The rarer figures cannot make a habit, and only cost time. */
const MOST_FIGURES = 120;
/** LilyPond's versions differ on these, so their rules are always stated. */
const DISPUTED = ["2/8"];

/** For each of `VALUES`, the positions at which its beams end. */
type EndsByValue = readonly (readonly number[])[];

export function beamHabits(figures: Iterable<BeamFigure>): BeamHabits {
  const habits = new Map<string, BeamRules>();
  for (const [name, played] of groupBy(figures, ({ metre }) => metreName(metre))) {
    const { metre } = played[0];
    const rules = habitOf(metre, played.sort((a, b) => b.count - a.count).slice(0, MOST_FIGURES));
    if (rules || DISPUTED.includes(name)) habits.set(name, rules ?? defaultRules(metre));
  }
  return habits;
}

function habitOf(metre: Metre, figures: readonly BeamFigure[]): BeamRules | undefined {
  const usual = defaultRules(metre);
  const bar = ticks(metreLength(metre));
  const beats = unevenBeats(usual, figures, bar);
  let rules = beats ?? usual;
  let table: EndsByValue = VALUES.map((value) => endsFor(rules, value));
  for (const [index, value] of VALUES.entries()) {
    const unit = TICKS_A_WHOLE / value;
    const own = figures.filter(({ stems }) => stems.some(({ length }) => valueIndex(length) === index));
    const cost = (ends: readonly number[]): number => misses(own, beamEnds(rulesOf(rules, table.with(index, ends))));
    const present = table[index] ?? [];
    const missed = cost(present);
    if (missed < LEAST_GROUPS_SAVED) continue;
    const even = best(evenEnds(bar, unit), (ends) => -cost(ends)) ?? present;
    const uneven = votedEnds(own, unit, bar, (length) => valueIndex(length) === index);
    const ends = uneven && cost(uneven) < UNEVEN_SHARE * cost(even) - 1 ? uneven : even;
    if (missed - cost(ends) < LEAST_GROUPS_SAVED) continue;
    table = table.with(index, ends);
    rules = rulesOf(rules, table);
  }
  return rules === usual ? undefined : rules;
}

/** In 5/8 or 7/8 the beats themselves are the source's choice. */
function unevenBeats(usual: BeamRules, figures: readonly BeamFigure[], bar: number): BeamRules | undefined {
  const count = sum(usual.beats);
  const unit = ticks(usual.base);
  const ends = count > 4 && count % 3 !== 0 && usual.base.d >= 8 && votedEnds(figures, unit, bar, () => true);
  if (!ends) return undefined;
  const rules = { ...usual, beats: sizesOf(ends, unit) };
  return misses(figures, beamEnds(usual)) - misses(figures, beamEnds(rules)) >= LEAST_GROUPS_SAVED ? rules : undefined;
}

function valueIndex(length: number): number {
  return VALUES.findLastIndex((value) => length <= TICKS_A_WHOLE / value);
}

function endsFor({ base, beats, exceptions }: BeamRules, value: number): number[] {
  return groupEnds(exceptions.findLast(({ unit }) => unit.ge(frac(1, value))) ?? { unit: base, groups: beats });
}

/** An exception wherever a value's ends are not those that it would take from the next longer one. */
function rulesOf({ base, beats }: BeamRules, table: EndsByValue): BeamRules {
  let inherited = groupEnds({ unit: base, groups: beats }).join();
  const exceptions = VALUES.flatMap((value, index) => {
    const ends = table[index] ?? [];
    const groups = sizesOf(ends, TICKS_A_WHOLE / value);
    if (ends.join() === inherited || !groups.every(Number.isInteger)) return [];
    inherited = ends.join();
    return [{ unit: frac(1, value), groups }];
  });
  return { base, beats, exceptions };
}

function sizesOf(ends: readonly number[], unit: number): number[] {
  return neighbours([0, ...ends]).map(([from, to]) => (to - from) / unit);
}

/** Each way to cut the bar into equal groups of a value, the longest first. */
function evenEnds(bar: number, unit: number): number[][] {
  const notes = bar / unit;
  return Array.from({ length: Math.floor(notes / 2) }, (_, index) => index + 1)
    .filter((count) => notes % count === 0 && (bar / count) % (TICKS_A_WHOLE / 16) === 0)
    .map((count) => Array.from({ length: count }, (_, index) => ((index + 1) * bar) / count));
}

/** The places at which more beams end than go on. Nothing, unless the figures fill the bar. */
function votedEnds(
  figures: readonly BeamFigure[],
  unit: number,
  bar: number,
  counts: (length: number) => boolean,
): number[] | undefined {
  const votes = new Map<number, number>();
  for (const { stems, sizes, count } of figures) {
    const firsts = new Set(groupEnds({ unit: frac(1, TICKS_A_WHOLE), groups: sizes }));
    for (const [index, [before, { position, length }]] of neighbours(stems).entries()) {
      if (position % unit !== 0 || !counts(before.length) || !counts(length)) continue;
      votes.set(position, (votes.get(position) ?? 0) + (firsts.has(index + 1) ? count : -count));
    }
  }
  if (votes.size < bar / unit - 1 || bar % unit !== 0) return undefined;
  return [...[...votes].flatMap(([position, vote]) => (vote > 0 ? [position] : [])).sort((a, b) => a - b), bar];
}

/** How many of the source's beams would need a bracket. Flags make no habit, or a song's would spoil the piano's. */
function misses(figures: readonly BeamFigure[], ends: BeamEnds): number {
  return sum(
    figures.map(
      ({ stems, sizes, count }) =>
        count * wrongGroups(sizes, groupSizes(stems, ends)).filter((index) => sizes[index] !== 1).length,
    ),
  );
}

/** The indices of the wanted groups that are not among those made. */
export function wrongGroups(wanted: readonly number[], made: readonly number[]): number[] {
  const wrong: number[] = [];
  let from = 0;
  let reached = 0;
  let next = 0;
  wanted.forEach((size, index) => {
    while (reached < from) reached += made[next++] ?? Infinity;
    if (reached !== from || made[next] !== size) wrong.push(index);
    from += size;
  });
  return wrong;
}

/** Stands before the first `\time`, with a comment that says it in words. */
export function habitLines(habits: BeamHabits): string[] {
  return [...habits].flatMap(([name, { base, beats, exceptions }]) => {
    const rules = exceptions.map(({ unit, groups }) => `(${unit} . (${groups.join(" ")}))`);
    const words = exceptions.map(({ unit, groups }) => `${VALUE_NAMES.get(unit.d)} as ${groups.join("+")}`);
    const alist = rules.length ? `#'((end . (${rules.join(" ")})))` : "#'()";
    const structure = beats.length > 1 ? beats.join(",") : `#'(${beats.join(" ")})`;
    return [
      `% Beams in ${name}: ${words.length ? `${words.join(", ")}, and shorter notes likewise` : "by the beat"}`,
      `\\overrideTimeSignatureSettings ${name} 1/${base.d} ${structure} ${alist}`,
    ];
  });
}
