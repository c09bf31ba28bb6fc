import { runs } from "../../model/collections.ts";
import type { BarMark } from "../../model/marks.ts";
import type { Bar, Score } from "../../model/score.ts";

/** A line inside a bar may be written as two bars of one number. This makes them one bar again. */
export function withWholeBars(score: Score): Score {
  const groups = runs(score.bars, isParted);
  if (groups.length === score.bars.length) return score;
  const firsts = new Map(groups.flatMap((group, index) => group.map((bar) => [bar, index] as const)));
  const bars = groups.map((group, index) => {
    const { ending, ...bar } = group.reduce(joined);
    const last = ending && score.bars[score.bars.indexOf(group[0]) + ending.bars - 1];
    return {
      ...bar,
      ...(ending && { ending: { ...ending, bars: ((last && firsts.get(last)) ?? index) - index + 1 } }),
    };
  });
  return { ...score, bars };
}

function isParted(a: Bar, b: Bar): boolean {
  const jumps = a.marks.some(({ kind }) => kind === "jump");
  return a.number === b.number && Boolean(a.barline) && !jumps && !a.repeatEnd && !b.repeatStart && !b.ending;
}

function joined(a: Bar, b: Bar): Bar {
  const line: BarMark = { kind: "barline", offset: a.length, style: a.barline ?? "regular" };
  const later = b.marks.map((mark) => ({ ...mark, offset: mark.offset.add(a.length) }));
  const { barline, repeatEnd, repeatAfterJump } = b;
  return {
    ...a,
    length: a.length.add(b.length),
    marks: [...a.marks, line, ...later],
    barline,
    repeatEnd,
    repeatAfterJump,
  };
}
