import type { BarMark } from "../../model/marks.ts";
import type { Bar, Change } from "../../model/score.ts";
import { valueLength } from "../../model/value.ts";

type Tempo = Extract<BarMark, { kind: "tempo" }>;

export const DEFAULT_TEMPO = 120;

/** Quarters a minute for words that come with no number. */
const USUAL: readonly (readonly [RegExp, number])[] = [
  [/\bgrave\b/i, 40],
  [/\blarghetto\b/i, 63],
  [/\b(largo|lento|lent|langsam|slow)\b/i, 52],
  [/\badagio\b/i, 66],
  [/\bandantino\b/i, 88],
  [/\bandante\b/i, 80],
  [/\ballegretto\b/i, 112],
  [/\bprestissimo\b/i, 200],
  [/\bpresto\b/i, 176],
  [/\b(vivace|vivo|vif)\b/i, 160],
  [/\b(allegro|schnell|lebhaft|fast)\b/i, 132],
  [/\b(moderato|modéré|mässig|mäßig)/i, 104],
];

/** The quarters a minute that a mark gives as a number, heard or printed. */
export function statedTempo({ quartersPerMinute, metronome }: Tempo): number | undefined {
  if (quartersPerMinute) return quartersPerMinute;
  const beats = typeof metronome?.equals === "string" && Number(/\d+(\.\d+)?/.exec(metronome.equals)?.[0]);
  return beats ? beats * 4 * valueLength(metronome!.unit).toNumber() : undefined;
}

/** Quarters a minute, in written time, from the start. */
export function tempoMap(bars: readonly Bar[]): Change<number>[] {
  const changes = [{ at: bars[0]!.at, value: DEFAULT_TEMPO }];
  for (const bar of bars) {
    for (const mark of bar.marks) {
      const value = mark.kind === "tempo" && tempoAfter(changes.at(-1)!.value, mark);
      if (value) changes.push({ at: bar.at.add(mark.offset), value });
    }
  }
  return changes;
}

function tempoAfter(before: number, mark: Tempo): number | undefined {
  const { unit, equals } = mark.metronome ?? {};
  const modulated = typeof equals === "object" ? before * valueLength(equals).div(valueLength(unit!)).toNumber() : 0;
  return statedTempo(mark) ?? (modulated || USUAL.find(([words]) => words.test(mark.text ?? ""))?.[1]);
}
