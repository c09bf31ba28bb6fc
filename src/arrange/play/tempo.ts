import type { BarMark } from "../../model/marks.ts";
import type { Bar, Change } from "../../model/score.ts";
import { fromStart } from "../../model/time.ts";
import { valueLength } from "../../model/value.ts";
import { type PlayedBar, playChanges } from "./unfold.ts";

type TempoMarking = Extract<BarMark, { kind: "tempo" }>;

export const DEFAULT_TEMPO = 120;

const GRADUAL = /\b(rit|rall|accel|string|allarg|slent|cal(ando)?\b|c[eé]dez|retenu|smorz|morendo|rubato|ad lib)/i;
const A_TEMPO = /\b(a|in|im) tempo\b(?! (di|giusto|ordinario))|\bau mouv|^tempo\W*$/i;
const TEMPO_PRIMO =
  /\btempo (I|1|primo|1[mº°]o?|I[mº°]o?)(?![\wº°])|\b(I|1|primo|1[mº°]o?)\.? tempo\b|erstes (zeitma|tempo)|\b(1er|premier) mouv/i;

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
export function statedTempo({ quartersPerMinute, metronome }: TempoMarking): number | undefined {
  if (quartersPerMinute) return quartersPerMinute;
  if (typeof metronome?.equals !== "string") return undefined;
  const beats = Number(/\d+(\.\d+)?/.exec(metronome.equals)?.[0]);
  return beats ? beats * 4 * valueLength(metronome.unit).toNumber() : undefined;
}

/** Quarters a minute, in the time of the performance. */
export function playedTempos(bars: readonly Bar[], played: readonly PlayedBar[]): Change<number>[] {
  const maps: Change<number>[][] = [];
  const varies = bars.some(({ marks }) => marks.some((mark) => mark.kind === "tempo" && mark.passes));
  return playChanges((turn) => {
    const pass = varies ? turn : 1;
    maps[pass] ??= tempoMap(bars, pass);
    return maps[pass];
  }, played);
}

/** Quarters a minute in written time, as they are in one pass. */
export function tempoMap(bars: readonly Bar[], pass = 1): Change<number>[] {
  const changes = fromStart(DEFAULT_TEMPO);
  const speeds: Speeds = { now: DEFAULT_TEMPO, steady: DEFAULT_TEMPO };
  for (const bar of bars) {
    for (const mark of bar.marks) {
      if (mark.kind !== "tempo" || (mark.passes && !mark.passes.includes(pass))) continue;
      const value = tempoAfter(speeds, mark);
      if (!value) continue;
      const at = bar.at.add(mark.offset);
      changes.push({ at, value });
      speeds.now = value;
      // A speed that is only heard is a step in a ritardando, unless it opens the piece.
      const passing = mark.text ? GRADUAL.test(mark.text) : !mark.metronome && !at.isZero();
      if (!passing) speeds.steady = value;
      if (!passing) speeds.first ??= value;
    }
  }
  return changes;
}

interface Speeds {
  now: number;
  /** What "a tempo" brings back. */
  steady: number;
  /** What "Tempo I" brings back. */
  first?: number;
}

function tempoAfter({ now, steady, first = DEFAULT_TEMPO }: Speeds, mark: TempoMarking): number | undefined {
  const { metronome, text = "" } = mark;
  const stated = statedTempo(mark);
  if (stated) return stated;
  if (typeof metronome?.equals === "object")
    return now * valueLength(metronome.equals).div(valueLength(metronome.unit)).toNumber();
  if (TEMPO_PRIMO.test(text)) return first;
  return USUAL.find(([words]) => words.test(text))?.[1] ?? (A_TEMPO.test(text) ? steady : undefined);
}
