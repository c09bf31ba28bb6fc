// The few tempo marks that tell a player how it went. Give and take within a phrase is the player's own affair.
import { lastOf, type NonEmpty, runs } from "../../model/collections.ts";
import type { Metronome } from "../../model/marks.ts";
import type { TempoMark } from "../transcribe/conductor/tempo.ts";
import { QUARTER, quantile } from "../transcribe/notes.ts";
import { bestPath } from "../transcribe/path.ts";
import type { FoundBar } from "./bars.ts";

/** A bar with the beats a minute at which its first half and its second were played. */
interface PacedBar extends FoundBar {
  readonly speed: number;
  readonly closing: number;
}

/** The marks of a metronome. */
const NOTCHES = [
  ...[
    20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48, 50, 52, 54, 56, 58, 60, 63, 66, 69, 72, 76, 80, 84, 88,
  ],
  ...[92, 96, 100, 104, 108, 112, 116, 120, 126, 132, 138, 144, 152, 160, 168, 176, 184, 192, 200, 208, 224, 240, 264],
  ...[288, 312, 336, 360, 400],
];
/** Each word holds below so many beats a minute. */
const WORDS: readonly (readonly [number, string])[] = [
  [48, "Largo"],
  [63, "Adagio"],
  [88, "Andante"],
  [108, "Moderato"],
  [120, "Allegretto"],
  [168, "Allegro"],
  [Infinity, "Presto"],
];
/** A new tempo is marked where the logarithms of the bars' distances from the old one add up to this. */
const NEW_TEMPO = 1.5;
/** No one bar adds more than this, so that a fermata makes no new tempo. */
const ONE_BAR = 0.25;
/** Tempos within this factor are the same to a player; beyond the next, the music has another character. */
const SAME = 1.1;
const OTHER = 1.45;
/** "rit." is written where a bar and its close are slower by these factors, and no oftener than every so many bars. */
const SLOW_BAR = 1.2;
const SLOW_CLOSE = 1.5;
const BARS_BETWEEN = 16;

/** `clock` gives the seconds at which a time in quarters was played. */
export function marksOf(bars: readonly FoundBar[], clock: (at: number) => number): TempoMark[] {
  let first: number | undefined;
  let before: PacedBar[] | undefined;
  return stretchesOf(bars.map((bar) => paced(bar, clock))).flatMap((stretch) => {
    const [{ at, beat }] = stretch;
    const speed = speedOf(stretch);
    const text = wordsFor(speed, before?.[0]?.beat === beat ? speedOf(before) : undefined, first, beat);
    first ??= speed;
    before = stretch;
    const mark = { at: at * QUARTER, text, metronome: metronomeFor(speed, beat), quartersPerMinute: speed * beat };
    return [mark, ...slowings(stretch, speed)];
  });
}

function paced(bar: FoundBar, clock: (at: number) => number): PacedBar {
  const speedFrom = (at: number): number => (60 * (bar.end - at)) / bar.beat / (clock(bar.end) - clock(at));
  return { ...bar, speed: speedFrom(bar.at), closing: speedFrom((bar.at + bar.end) / 2) };
}

function distance(a: number, b: number): number {
  return Math.abs(Math.log(a / b));
}

/** The metronome's mark nearest to the usual speed of these bars. */
function speedOf(bars: readonly PacedBar[]): number {
  return notchFor(
    quantile(
      bars.map(({ speed }) => speed),
      0.6,
    ) ?? 0,
  );
}

export function notchFor(speed: number): number {
  return NOTCHES.reduce((nearest, notch) => (distance(notch, speed) < distance(nearest, speed) ? notch : nearest));
}

/** The runs of bars that have one tempo. */
function stretchesOf(bars: readonly PacedBar[]): [PacedBar, ...PacedBar[]][] {
  const notches = bestPath(
    bars,
    ({ speed }) => NOTCHES.map((state) => ({ state, cost: Math.min(ONE_BAR, distance(state, speed)) })),
    (from, to) => (!from || from === to ? 0 : distance(from, to) > Math.log(SAME * SAME) ? NEW_TEMPO : Infinity),
  );
  const marked = bars.map((bar, index) => ({ ...bar, notch: notches[index] }));
  return runs(marked, (a, b) => a.notch === b.notch && a.beat === b.beat);
}

function wordsFor(
  speed: number,
  before: number | undefined,
  first: number | undefined,
  beat: number,
): string | undefined {
  if (before && first && distance(speed, first) < Math.log(SAME)) return "Tempo I";
  if (before && distance(speed, before) < Math.log(OTHER)) return speed > before ? "Più mosso" : "Meno mosso";
  // Music in half notes is still felt in quarters.
  return WORDS.find(([below]) => speed * Math.max(1, Math.floor(beat)) < below)?.[1];
}

function metronomeFor(speed: number, beat: number): Metronome {
  const dots = Number.isInteger(Math.log2(beat)) ? 0 : 1;
  return { unit: { log: 2 - Math.floor(Math.log2(beat)), dots }, equals: `c. ${speed}` };
}

function slowings(stretch: NonEmpty<PacedBar>, speed: number): TempoMark[] {
  const isSlow = (bar: PacedBar): boolean => bar.speed * SLOW_BAR < speed;
  const marks: TempoMark[] = [];
  let calm = BARS_BETWEEN / 2;
  for (const run of runs(stretch, (a, b) => isSlow(a) && isSlow(b))) {
    const last = lastOf(run);
    const ends = last === lastOf(stretch);
    const slows = run.some((bar) => isSlow(bar) && bar.closing * SLOW_CLOSE < speed && bar.footings.length > 2);
    if (slows && run[0] !== stretch[0] && (calm >= BARS_BETWEEN || ends)) {
      marks.push({ at: run[0].at * QUARTER, text: "rit.", quartersPerMinute: speedOf(run) * last.beat });
      if (!ends) marks.push({ at: last.end * QUARTER, text: "a tempo", quartersPerMinute: speed * last.beat });
      calm = 0;
    } else calm += run.length;
  }
  return marks;
}
