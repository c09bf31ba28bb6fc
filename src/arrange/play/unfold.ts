import { ZERO } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Jump } from "../../model/marks.ts";
import type { Bar, Change } from "../../model/score.ts";
import { barEnd, indexAt } from "../../model/time.ts";

/** A bar as it is played: `at` counts from the start of the performance. */
export interface PlayedBar extends Bar {
  /** Its place among the written bars. */
  readonly index: number;
  /** How often it has been played before, or its repeat has, which chooses the verse. */
  readonly turn: number;
}

/** A repeated passage. `times` includes the passes that only its endings name. */
interface Repeat {
  readonly start: number;
  times: number;
  pass: number;
}

interface Ending {
  readonly repeat: Repeat;
  readonly passes: readonly number[];
  /** The first bar after it. */
  readonly end: number;
}

/** The bars in the order of playing. After a da capo or dal segno, repeats are not taken again before the coda. */
export function unfold(bars: readonly Bar[]): PlayedBar[] {
  const { closes, endings } = findRepeats(bars);
  const played: PlayedBar[] = [];
  const turns = bars.map(() => 0);
  const taken = new Set<number>();
  let at = ZERO;
  let index = 0;
  /** The bar that sent the players back, until they pass it again or leave for the coda. */
  let sentFrom: number | undefined;
  while (index < bars.length) {
    const bar = bars[index]!;
    const ending = endings.get(index);
    const repeat = closes.get(index);
    const pass = ending && (sentFrom === undefined ? ending.repeat.pass : ending.repeat.times);
    if (ending && !ending.passes.includes(pass!)) {
      index = ending.end;
      continue;
    }
    checkLimit("playedBars", played.length + 1);
    played.push({ ...bar, at, index, turn: Math.max(turns[index]!++, (pass ?? 1) - 1) });
    at = at.add(bar.length);

    if (sentFrom !== undefined) {
      if (hasJump(bar, "fine")) break;
      const coda = codaFrom(bars, index, sentFrom);
      if (coda !== undefined || index >= sentFrom) sentFrom = undefined;
      index = coda ?? index + 1;
    } else if (repeat && repeat.pass < repeat.times) {
      repeat.pass++;
      for (let inner = repeat.start; inner < index; inner++) rewind(closes.get(inner), repeat);
      index = repeat.start;
    } else if ((hasJump(bar, "da-capo") || hasJump(bar, "dal-segno")) && !taken.has(index)) {
      taken.add(index);
      sentFrom = index;
      index = hasJump(bar, "da-capo") ? 0 : segnoBefore(bars, index);
    } else index++;
  }
  return played;
}

function rewind(inner: Repeat | undefined, outer: Repeat): void {
  if (inner && inner !== outer) inner.pass = 1;
}

/** Pairs repeat signs like brackets. One with no partner goes back to where the last repeat ended. */
function findRepeats(bars: readonly Bar[]): { closes: Map<number, Repeat>; endings: Map<number, Ending> } {
  const [closes, endings] = [new Map<number, Repeat>(), new Map<number, Ending>()];
  const starts: number[] = [];
  let [floor, current]: [number, Ending | undefined] = [0, undefined];
  const close = (): Repeat => ({ start: starts.pop() ?? floor, times: 1, pass: 1 });
  for (const [index, bar] of bars.entries()) {
    const sibling: Ending | undefined =
      bar.ending && current?.end === index && !bar.ending.passes.includes(1) ? current : undefined;
    if (bar.repeatStart) starts.push(index);
    if (bar.ending) {
      const repeat: Repeat = sibling?.repeat ?? close();
      const passes: readonly number[] = bar.ending.passes.length
        ? bar.ending.passes
        : [(sibling?.passes.at(-1) ?? 0) + 1];
      repeat.times = passes.reduce((a, b) => Math.max(a, b), repeat.times);
      current = { repeat, passes, end: endOfEnding(bars, index) };
      endings.set(index, current);
      floor = current.end;
    }
    if (!bar.repeatEnd) continue;
    const inEnding = current && index < current.end && (starts.at(-1) ?? -1) <= current.repeat.start;
    const repeat = inEnding ? current!.repeat : close();
    repeat.times = Math.max(repeat.times, bar.repeatEnd);
    closes.set(index, repeat);
    floor = Math.max(floor, index + 1);
  }
  return { closes, endings };
}

/** A first ending lasts up to its repeat sign, even where the bracket is drawn over fewer bars. */
function endOfEnding(bars: readonly Bar[], first: number): number {
  const drawn = first + Math.max(1, bars[first]!.ending!.bars);
  if (bars[drawn - 1]?.repeatEnd || !bars[first]!.ending!.passes.includes(1)) return drawn;
  for (let index = drawn; index < bars.length && !bars[index]!.repeatStart && !bars[index]!.ending; index++) {
    if (bars[index]!.repeatEnd) return index + 1;
  }
  return drawn;
}

function hasJump(bar: Bar, jump: Jump): boolean {
  return bar.marks.some((mark) => mark.kind === "jump" && mark.jump === jump);
}

/** Whether the sign stands in that bar, or at the very end of the one before. */
function hasSign(bars: readonly Bar[], index: number, kind: "segno" | "coda"): boolean {
  const signs = (bar: Bar | undefined, atEnd: boolean): boolean =>
    bar?.marks.some((mark) => mark.kind === kind && mark.offset.eq(bar.length) === atEnd) ?? false;
  return signs(bars[index], false) || signs(bars[index - 1], true);
}

function segnoBefore(bars: readonly Bar[], from: number): number {
  let index = from;
  while (index > 0 && !hasSign(bars, index, "segno")) index--;
  return index;
}

/** Where to go on, if the players leave for the coda after this bar: "To Coda" or a first coda sign tells them to. */
function codaFrom(bars: readonly Bar[], index: number, sentFrom: number): number | undefined {
  const told = hasJump(bars[index]!, "to-coda");
  const signed = index < sentFrom && hasSign(bars, index + 1, "coda") && !hasJump(bars[index + 1]!, "to-coda");
  if (!told && !signed) return undefined;
  for (let coda = sentFrom + 1; coda < bars.length; coda++) if (hasSign(bars, coda, "coda")) return coda;
  return told ? sentFrom + 1 : undefined;
}

/** Changes in played time. After a jump, what is in force at the new place in the written score is restated. */
export function playChanges<T>(
  changes: readonly Change<T>[],
  bars: readonly Bar[],
  played: readonly PlayedBar[],
): Change<T>[] {
  const result: Change<T>[] = [];
  for (const [turn, bar] of played.entries()) {
    const written = bars[bar.index]!;
    let index = indexAt(changes, written.at);
    const jumped = played[turn - 1]?.index !== bar.index - 1;
    if (index >= 0 && (jumped || changes[index]!.at.eq(written.at))) result.push({ ...changes[index]!, at: bar.at });
    while (changes[++index]?.at.lt(barEnd(written))) {
      result.push({ ...changes[index]!, at: changes[index]!.at.sub(written.at).add(bar.at) });
    }
  }
  return result;
}
