import { diffIndices } from "node-diff3";
import { runs, sum } from "../../model/collections.ts";
import { type Dialect, endHeight, type Line, readLines, renumbered, writeLines } from "./lines.ts";
import { rehang } from "./octaves.ts";

export const MARKERS = { ours: "<<<<<<< your edit", middle: "=======", theirs: ">>>>>>> the new source" };

export interface Merged {
  readonly text: string;
  /** For each conflict, its line in `text`, and how many bars come before it in the new source's file. */
  readonly conflicts: readonly { readonly line: number; readonly barsBefore: number }[];
}

/** The base's lines from `from` up to `to` become `lines`. */
interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly lines: readonly Line[];
}

/** What the two sides make of a stretch of the base. They are one list where there is no conflict. */
interface Stretch {
  readonly ours: Line[];
  readonly theirs: Line[];
  readonly barsBefore: number;
}

/** Merges three ways, bar by bar. Only changes to the same line conflict; those to neighbouring lines do not. */
export function mergeFile(ours: string, base: string, theirs: string, dialect: Dialect): Merged {
  const [a, o, b] = [ours, base, theirs].map((text) => readLines(text, dialect)) as [Line[], Line[], Line[]];
  return write(gathered(stretches(o, hunks(o, a), hunks(o, b))));
}

/** One side's account of every line of the base, in order: a line that it keeps is a hunk too. */
function hunks(base: readonly Line[], side: readonly Line[]): Hunk[] {
  const result: Hunk[] = [];
  let from = 0;
  let at = 0;
  const pairUpTo = (end: number): void => {
    while (from < end) result.push({ from, to: ++from, lines: [side[at++]!] });
  };
  for (const { buffer1, buffer2 } of differences(base, side)) {
    pairUpTo(buffer1[0]);
    const old = base.slice(from, from + buffer1[1]);
    const lines = side.slice(at, at + buffer2[1]);
    if (old.length === lines.length) continue;
    result.push({ from, to: from + old.length, lines });
    [from, at] = [from + old.length, at + lines.length];
  }
  pairUpTo(base.length);
  return result;
}

/**
 * Music repeats itself, so a plain diff may take a changed bar for one bar added and its twin removed. While a side
 * has as many bars as the base, and has not plainly moved them, a bar is compared only with the bar in its place.
 */
function differences(base: readonly Line[], side: readonly Line[]) {
  const compare = (keyOf: (line: Line) => string) => diffIndices(base.map(keyOf), side.map(keyOf));
  const size = (found: ReturnType<typeof compare>): number => sum(found.map((d) => d.buffer1[1] + d.buffer2[1]));
  const free = compare((line) => line.key);
  if (base.at(-1)!.barsBefore !== side.at(-1)!.barsBefore) return free;
  const inPlace = compare((line) => `${line.barsBefore} ${line.key}`);
  return size(inPlace) <= 3 * size(free) ? inPlace : free;
}

function* stretches(base: readonly Line[], a: Hunk[], b: Hunk[]): Generator<Stretch> {
  let i = 0;
  let j = 0;
  let from = 0;
  let barsBefore = 0;
  while (i < a.length || j < b.length) {
    const firstA = i;
    const firstB = j;
    let endA = from;
    let endB = from;
    const inserts = (hunk: Hunk | undefined): boolean => hunk?.to === from;
    if (inserts(a[i]) || inserts(b[j])) {
      if (inserts(a[i])) i++;
      if (inserts(b[j])) j++;
    } else {
      do {
        if (endA <= endB) endA = a[i++]!.to;
        else endB = b[j++]!.to;
      } while (endA !== endB);
    }
    const ours = a.slice(firstA, i).flatMap((hunk) => hunk.lines);
    const theirs = b.slice(firstB, j).flatMap((hunk) => hunk.lines);
    const chosen = choose(ours, base.slice(from, endA), theirs);
    barsBefore = theirs[0]?.barsBefore ?? barsBefore;
    yield { ours: chosen ?? ours, theirs: chosen ?? theirs, barsBefore };
    from = endA;
  }
}

function choose(ours: Line[], base: Line[], theirs: Line[]): Line[] | undefined {
  const same = (x: Line[], y: Line[], view = (line: Line): string => line.key): boolean =>
    x.length === y.length && x.every((line, index) => view(line) === view(y[index]!));
  const layout = (line: Line): string => `${line.joined} ${rehang(line.text, line, 0)}`;
  if (same(ours, base, layout)) return theirs;
  if (same(theirs, base) || same(theirs, ours)) return renumbered(ours, base, theirs);
  return same(ours, base) ? theirs : undefined;
}

/** Joins neighbouring stretches that agree. */
function gathered(all: Iterable<Stretch>): Stretch[] {
  return runs([...all], (a, b) => agrees(a) && agrees(b)).map((run) => {
    const lines = run.flatMap((stretch) => stretch.ours);
    return agrees(run[0]!) ? { ...run[0]!, ours: lines, theirs: lines } : run[0]!;
  });
}

function agrees({ ours, theirs }: Stretch): boolean {
  return ours === theirs;
}

function write(all: readonly Stretch[]): Merged {
  const [texts, conflicts]: [string[][], Merged["conflicts"][number][]] = [[], []];
  let height: number | undefined;
  let line = 1;
  for (const [index, stretch] of all.entries()) {
    const { ours, theirs, barsBefore } = stretch;
    if (agrees(stretch)) texts.push(writeLines(ours, height));
    else {
      widen(stretch, all[index + 1], height);
      conflicts.push({ line, barsBefore });
      texts.push([
        MARKERS.ours,
        ...writeLines(ours, height),
        MARKERS.middle,
        ...writeLines(theirs, height),
        MARKERS.theirs,
      ]);
    }
    height = endHeight(theirs, height);
    line += texts.at(-1)!.length;
  }
  return { text: texts.flat().join("\n"), conflicts };
}

/**
 * Where the next note's octave marks would depend on how a conflict is settled, that note's line joins the conflict,
 * so that either side is right as it stands.
 */
function widen({ ours, theirs }: Stretch, next: Stretch | undefined, height: number | undefined): void {
  if (!next || !agrees(next)) return;
  const count = next.ours.findIndex((line) => line.last !== undefined) + 1;
  const after = (side: Line[]): string => writeLines(next.ours.slice(0, count), endHeight(side, height)).join();
  if (after(ours) === after(theirs)) return;
  const taken = next.ours.splice(0, count);
  for (const side of [ours, theirs]) side.push(...taken);
}
