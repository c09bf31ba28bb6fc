import type { Bar } from "../../model/score.ts";

/** A repeated passage. `times` includes the passes that only its endings name. */
export interface Repeat {
  readonly start: number;
  times: number;
  pass: number;
  /** It is taken again after a da capo or dal segno. */
  afterJump?: boolean;
}

interface PlayedEnding {
  readonly repeat: Repeat;
  readonly passes: readonly number[];
  /** The first bar after it. */
  readonly end: number;
}

/** Pairs repeat signs like brackets. One with no partner goes back to where the last repeat ended. */
export function findRepeats(bars: readonly Bar[]): { closes: Map<number, Repeat>; endings: Map<number, PlayedEnding> } {
  const closes = new Map<number, Repeat>();
  const endings = new Map<number, PlayedEnding>();
  const starts: number[] = [];
  let floor = 0;
  let current: PlayedEnding | undefined;
  const close = (): Repeat => ({ start: starts.pop() ?? floor, times: 1, pass: 1 });
  for (const [index, { ending, repeatStart, repeatEnd, repeatAfterJump }] of bars.entries()) {
    if (repeatStart) starts.push(index);
    if (ending) {
      const sibling: PlayedEnding | undefined =
        current?.end === index && !ending.passes.includes(1) ? current : undefined;
      const repeat: Repeat = sibling?.repeat ?? close();
      const passes: readonly number[] = ending.passes.length ? ending.passes : [(sibling?.passes.at(-1) ?? 0) + 1];
      repeat.times = passes.reduce((a, b) => Math.max(a, b), repeat.times);
      current = { repeat, passes, end: endOfEnding(bars, index, ending) };
      endings.set(index, current);
      floor = current.end;
    }
    if (!repeatEnd) continue;
    const repeat =
      current && index < current.end && (starts.at(-1) ?? -1) <= current.repeat.start ? current.repeat : close();
    repeat.times = Math.max(repeat.times, repeatEnd);
    repeat.afterJump ||= repeatAfterJump;
    closes.set(index, repeat);
    floor = Math.max(floor, index + 1);
  }
  return { closes, endings };
}

/** A first ending lasts up to its repeat sign, even where the bracket is drawn over fewer bars. */
function endOfEnding(bars: readonly Bar[], first: number, ending: NonNullable<Bar["ending"]>): number {
  const drawn = first + Math.max(1, ending.bars);
  if (bars[drawn - 1]?.repeatEnd || !ending.passes.includes(1)) return drawn;
  for (let index = drawn, bar = bars[index]; bar && !bar.repeatStart && !bar.ending; bar = bars[++index]) {
    if (bar.repeatEnd) return index + 1;
  }
  return drawn;
}
