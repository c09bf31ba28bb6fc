import { sum } from "../../../model/collections.ts";
import type { BarMap } from "../align/bar-map.ts";
import { alignLists, type IndexPair } from "../align/pairs.ts";
import { isClosing, type Segment } from "../text/segments.ts";

/** The base's segments from `from` up to `to` become `segments`. A segment that is kept is a hunk too. */
export interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly old: readonly Segment[];
  readonly segments: readonly Segment[];
  /** It is one segment, and what became of it. */
  readonly paired?: boolean;
}

type BaseRange = readonly [from: number, to: number];

/** What it costs to pair two segments, beside 1 for leaving one alone. */
const COST = { same: 0, akin: 0.25, unlike: 1.25 };
/** Music repeats itself. Where the count of bars is the same, a changed bar is likelier than one added and one removed. */
const BAR_ALONE = 2;

export function countBars(segments: readonly Segment[]): number {
  return sum(segments.map(({ endsBar }) => (endsBar ? 1 : 0)));
}

/** What a side made of the base, as far as the text alone tells. */
export function textHunks(base: readonly Segment[], side: readonly Segment[]): Hunk[] {
  const inStep = countBars(base) === countBars(side);
  const hunks = hunksOf(
    base,
    side,
    alignLists(base, side, likeness, ({ endsBar }) => (endsBar && inStep ? BAR_ALONE : 1)),
  );
  return fused(
    hunks,
    hunks.flatMap((hunk, index) => (hunk.paired ? [] : doubtAround(hunks, hunk, index))),
  );
}

/** What the source made of the base. Where each bar went is known from the whole score. */
export function mappedHunks(base: readonly Segment[], theirs: readonly Segment[], map: BarMap): Hunk[] {
  if ([...base, ...theirs].some(({ endsBar, bar }) => endsBar && !bar)) return textHunks(base, theirs);
  const together = (old: Segment, now: Segment): number =>
    old.bar && map[old.bar.index] !== now.bar?.index ? Infinity : likeness(old, now);
  return hunksOf(
    base,
    theirs,
    alignLists(base, theirs, together, () => 1),
  );
}

function likeness(old: Segment, now: Segment): number {
  if (Boolean(old.endsBar) !== Boolean(now.endsBar)) return Infinity;
  if (old.key === now.key) return COST.same;
  const akin = old.solid || now.solid ? old.notes === now.notes && (old.endsBar || old.notes) : head(old) === head(now);
  return akin ? COST.akin : COST.unlike;
}

export function head({ key }: Segment): string {
  const end = key.indexOf(" ");
  return end < 0 ? key : key.slice(0, end);
}

function hunksOf(base: readonly Segment[], side: readonly Segment[], pairs: readonly IndexPair[]): Hunk[] {
  const hunks: Hunk[] = [];
  let from = 0;
  let at = 0;
  const upTo = (to: number, end: number, paired: boolean): void => {
    if (to > from || end > at)
      hunks.push({ from, to, old: base.slice(from, to), segments: side.slice(at, end), paired });
    from = to;
    at = end;
  };
  for (const [i, j] of pairs) {
    upTo(i, j, false);
    upTo(i + 1, j + 1, true);
  }
  upTo(base.length, side.length, false);
  return hunks;
}

/** Music that was added or removed could as well be any of its twins beside it, or any of its changed neighbours. */
function doubtAround(hunks: readonly Hunk[], hunk: Hunk, index: number): BaseRange[] {
  const twins = new Set([...hunk.old, ...hunk.segments].flatMap(({ solid, key }) => (solid ? [key] : [])));
  if (!twins.size) return [];
  const doubted = ({ paired, old: [old], segments: [now] }: Hunk): boolean =>
    !paired || !old || !now || twins.has(old.key) || likeness(old, now) > COST.akin;
  const reach = (step: number): Hunk => {
    let last = hunk;
    for (let at = index + step, next = hunks[at]; next && doubted(next); at += step, next = hunks[at]) last = next;
    return last;
  };
  return [[reach(-1).from, reach(1).to]];
}

/** Makes one hunk of those in each range. */
function fused(hunks: readonly Hunk[], ranges: readonly BaseRange[]): Hunk[] {
  const result: Hunk[] = [];
  for (const hunk of hunks) {
    const last = result.at(-1);
    if (!last || !ranges.some((range) => lies(last, range) && lies(hunk, range))) result.push(hunk);
    else {
      const old = [...last.old, ...hunk.old];
      result[result.length - 1] = { from: last.from, to: hunk.to, old, segments: [...last.segments, ...hunk.segments] };
    }
  }
  return result;
}

function lies({ from, to }: Hunk, [start, end]: BaseRange): boolean {
  return from === to ? start <= from && to <= end : from < end && start < to;
}

/** Ties each edit to the bars that it is meant for, where the source has removed them or put others between. */
export function tied(base: readonly Segment[], ours: readonly Hunk[], theirs: readonly Hunk[]): Hunk[] {
  const shifts = theirs.filter(({ paired, old, segments }) => !paired && countBars([...old, ...segments]) > 0);
  if (!shifts.length) return [...ours];
  const ranges = [...ours.flatMap((hunk) => hostsOf(base, hunk)), ...addedVoices(base, ours)];
  return fused(
    ours,
    ranges.filter(([start, end]) => shifts.some(({ from, to }) => from < end && start < to)),
  );
}

/** From commands that were put between bars to the bar that they belong to. */
function hostsOf(base: readonly Segment[], { from, to, segments }: Hunk): BaseRange[] {
  if (from < to || countBars(segments) > 0) return [];
  const before = base.findLastIndex(({ endsBar }, index) => endsBar && index < from);
  const after = base.findIndex(({ endsBar }, index) => endsBar && index >= from);
  const atEnd = after < 0 || /^(\}|>>)/.test(base[from]?.key ?? "");
  return segments.flatMap((segment): BaseRange[] => {
    if (!segment.key) return [];
    if (!atEnd && !isClosing(segment)) return [[from, after + 1]];
    return before < 0 ? [] : [[before, from]];
  });
}

/** The bars that a voice of the user's own runs beside. */
function addedVoices(base: readonly Segment[], ours: readonly Hunk[]): BaseRange[] {
  const count = (segments: readonly Segment[], sign: string): number =>
    sum(segments.map(({ key }) => key.split(sign).length - 1));
  const added = ({ old, segments }: Hunk, sign: string): number => count(segments, sign) - count(old, sign);
  const ranges: BaseRange[] = [];
  let depth = 0;
  let start = 0;
  for (const hunk of ours) {
    if (depth === 0) start = hunk.from;
    const within = depth + added(hunk, "<<") > 0;
    depth += added(hunk, "<<") - added(hunk, ">>");
    if (within && depth === 0) ranges.push([start, hunk.to]);
    if (!within && added(hunk, "\\new ") > 0 && countBars(hunk.segments) > 1) ranges.push([0, base.length]);
  }
  return ranges;
}
