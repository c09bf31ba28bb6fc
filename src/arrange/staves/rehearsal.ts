import { best } from "../../model/collections.ts";
import { ZERO } from "../../model/fraction.ts";
import { metreLength, sameMetre } from "../../model/metre.ts";
import { topStaff } from "../../model/outset.ts";
import type { Bar, Part, Score } from "../../model/score.ts";
import { byTime, eventsByBar, indexAt } from "../../model/time.ts";

/** In bars: players find their place by a mark about this often, and never want two closer or further apart. */
const SPACING = { least: 6, usual: 16, most: 32 };
/** What makes a bar a good place to begin again. The players' reasons count by the share of them that have one. */
const WEIGHTS = { section: 6, tempo: 5, key: 4, metre: 3, pause: 2, entry: 6, dynamic: 4, phrase: 0.5, distance: 0.15 };
/** A mark is often read aloud, and I and J are mistaken for each other. LilyPond leaves out the I as well. */
const LETTERS = "ABCDEFGHJKLMNOPQRSTUVWXYZ";

/** Adds rehearsal marks where the music turns, to a movement that has none. */
export function withRehearsalMarks(score: Score): Score {
  if (score.bars.some(({ marks }) => marks.some(({ kind }) => kind === "rehearsal"))) return score;
  const texts = new Map(chooseBars(landmarks(score)).map((index, count) => [index, letter(count)]));
  const bars = score.bars.map((bar, index): Bar => {
    const text = texts.get(index);
    return text ? { ...bar, marks: [{ kind: "rehearsal", text, offset: ZERO }, ...bar.marks] } : bar;
  });
  return { ...score, bars };
}

/** A to Z, then AA, BB. */
function letter(count: number): string {
  return LETTERS.charAt(count % LETTERS.length).repeat(1 + Math.floor(count / LETTERS.length));
}

/** From each mark, the best place for the next. */
function chooseBars(merits: readonly number[]): number[] {
  const chosen: number[] = [];
  for (let last = 0; merits.length - last > SPACING.usual + SPACING.least; ) {
    const from = last;
    const reach = [...merits.entries()].slice(
      from + SPACING.least,
      Math.min(from + SPACING.most + 1, merits.length - 3),
    );
    const next = best(reach, ([index, merit]) => {
      const square = (index - from) % 4 === 0 ? WEIGHTS.phrase : 0;
      return merit + square - WEIGHTS.distance * Math.abs(index - from - SPACING.usual);
    });
    if (!next) break;
    [last] = next;
    chosen.push(last);
  }
  return chosen;
}

/** For each bar, how much begins there. */
function landmarks({ bars, parts }: Score): number[] {
  const players = parts.map((part) => reasonsOf(part, bars));
  const share = (has: (reasons: Reasons) => boolean): number => players.filter(has).length / (players.length || 1);
  return bars.map((bar, index) => {
    const before = bars[index - 1];
    if (!before || bar.ending || bar.length.lt(metreLength(bar.metre))) return -Infinity;
    const section = bar.repeatStart || before.repeatEnd || before.barline === "double";
    const tempo = bar.marks.some((mark) => mark.kind === "tempo" && mark.text && /^\p{Lu}/u.test(mark.text));
    return (
      (section ? WEIGHTS.section : 0) +
      (tempo ? WEIGHTS.tempo : 0) +
      (sameMetre(before.metre, bar.metre) ? 0 : WEIGHTS.metre) +
      WEIGHTS.key * share(({ keys }) => keys.has(index)) +
      WEIGHTS.pause * share(({ pauses }) => pauses.has(index - 1)) +
      WEIGHTS.dynamic * share(({ dynamics }) => dynamics.has(index)) +
      WEIGHTS.entry * share(({ playing }) => playing.has(index) && !playing.has(index - 1))
    );
  });
}

/** The bars in which one player has each thing. */
type Reasons = Readonly<Record<"keys" | "pauses" | "dynamics" | "playing", ReadonlySet<number>>>;

function reasonsOf(part: Part, bars: readonly Bar[]): Reasons {
  const events = part.voices.flatMap(({ events, cue }) => (cue ? [] : events)).sort(byTime);
  const byBar = [...eventsByBar(bars, events).entries()];
  const where = (has: (event: (typeof events)[number]) => boolean): Set<number> =>
    new Set(byBar.flatMap(([index, own]) => (own.some(has) ? [index] : [])));
  const levels = part.directions.filter((it) => it.kind === "dynamic" && /^(p+|f+|m[pf])\b/.test(it.text));
  return {
    keys: new Set(topStaff(part).keys.map(({ at }) => indexAt(bars, at))),
    pauses: where(({ marks }) => marks.some(({ kind }) => kind === "fermata")),
    dynamics: new Set(levels.map(({ at }) => indexAt(bars, at))),
    playing: where(({ notes }) => notes.length > 0),
  };
}
