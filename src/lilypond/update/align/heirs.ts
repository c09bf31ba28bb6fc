import type { Player } from "../../../model/score.ts";
import { shareKept } from "./bar-map.ts";
import type { Edition } from "./edition.ts";

/** For each staff's file of the old source, the files that hold its music in the new; the likeliest first. */
export type Heirs = ReadonlyMap<string, readonly string[]>;

/** Evidence that two files are one player's, beside the share of bars that they have in common. */
const WEIGHT = { sameName: 0.2, sameInstrument: 0.1 };
/** The share of its bars by which a file is known under a name that another had, or on another instrument. */
const LEAST_SHARED = 0.6;

/** A player id or a staff's file name, taken apart: `horn-in-f` and `1`. */
export function playerInStem(stem: string): Player {
  const [, key = stem, number] = /^(.*?)((?:\d+|[IVX]+|Solo\d*)(?:-\d+)?)$/.exec(stem) ?? [];
  return number === undefined ? { key } : { key, number: /^\d+$/.test(number) ? Number(number) : number };
}

/** `horn`, whatever the crook and the number. */
export function instrumentIn(stem: string): string {
  return playerInStem(stem).key.replace(/-in-.*/, "");
}

/** Follows players who were renamed, renumbered or split, by their music. */
export function heirsOf(old: Edition, now: Edition): Heirs {
  const candidates = old.staves.flatMap((from) => now.staves.flatMap((to) => kinship(old, now, from, to)));
  const heirs = new Map<string, string[]>();
  const taken = new Set<string>();
  for (const { from, to } of candidates.toSorted((a, b) => b.weight - a.weight)) {
    if (heirs.has(from) || taken.has(to)) continue;
    heirs.set(from, [to]);
    taken.add(to);
  }
  const newcomers = now.staves.filter((stem) => !taken.has(stem) && !old.texts.has(stem));
  for (const stem of newcomers) {
    const parents = [...heirs].filter(([from]) => !now.texts.has(from) && instrumentIn(from) === instrumentIn(stem));
    if (parents.length === 1) parents[0]?.[1].push(stem);
  }
  return heirs;
}

/** How surely an edited text is a generated one; -Infinity if it is not. */
export function likenessOfFiles(edition: Edition, generated: string, text: string): number {
  if (generated === text) return Infinity;
  const bars = edition.barsIn(generated);
  const shared = bars.some(({ notes }) => notes.length) ? shareKept(bars, edition.barsIn(text)) : 0;
  return shared >= LEAST_SHARED ? shared : -Infinity;
}

function kinship(old: Edition, now: Edition, from: string, to: string): { from: string; to: string; weight: number }[] {
  if (from === to && old.texts.get(from) === now.texts.get(to)) return [{ from, to, weight: Infinity }];
  const replaces = !now.texts.has(from) && !old.texts.has(to);
  const sameInstrument = instrumentIn(from) === instrumentIn(to);
  if (!sameInstrument && !replaces) return [];
  const sounds = old.bars(from).some(({ notes }) => notes.length);
  const shared = sounds ? shareKept(old.bars(from), now.bars(to)) : 0;
  if (from !== to && !(sameInstrument && replaces) && shared < LEAST_SHARED) return [];
  return [
    { from, to, weight: shared + (from === to ? WEIGHT.sameName : 0) + (sameInstrument ? WEIGHT.sameInstrument : 0) },
  ];
}
