import type { Report } from "../../../model/diagnostic.ts";
import { checkLimit } from "../../../model/limits.ts";
import type { Bar } from "../../../model/score.ts";
import { defined, type Mutable } from "../defined.ts";
import { passesIn } from "../elements/passes.ts";
import type { EndingStart, SharedBar } from "./bar-marks.ts";

/** A bar, and what the file says of it. */
export interface StatedBar {
  readonly bar: Mutable<Bar>;
  readonly shared: SharedBar;
}

/** How many passes an ending's number may skip, as when a later one is reached by a jump. */
const MOST_SKIPPED = 3;

export function addEndings(bars: readonly StatedBar[], report: Report): void {
  /** The last bars of the endings that follow each other, and the passes that they take. */
  let chain: StatedBar[] = [];
  let taken: number[] = [];
  for (const [first, { bar, shared }] of bars.entries()) {
    const start = shared.endingStart;
    if (!start) continue;
    const repaired = (message: string): void => report({ code: "repaired", message, bar: bar.number });
    const stop = endingStop(bars, first);
    if (stop === undefined) repaired("an ending that never stops was closed");
    const last = stop ?? openEndingStop(bars, first);
    const before = chain.at(-1);
    const follows = before !== undefined && before === bars[first - 1];
    if (!follows || (start.passes[0] === 1 && (bar.repeatStart || !before.bar.repeatEnd))) {
      chain = [];
      taken = [];
    }
    const passes = sensiblePasses(start, taken, follows || Boolean(bars[first - 1]?.bar.repeatEnd));
    const renumbered = start.passes.length > 0 && passes !== start.passes;
    if (renumbered) repaired("an ending's number makes no sense; the endings were counted in their order");
    const plain = /^[\d\s.,–+-]*$/.test(start.text) && (renumbered || `${passesIn(start.text)}` === `${passes}`);
    bar.ending = defined({ passes, bars: last - first + 1, text: (!plain && start.text) || undefined });
    chain.push(...bars.slice(last, last + 1));
    taken = [...new Set([...taken, ...passes])];
    const highest = Math.max(...taken);
    checkLimit("repeats", highest, `bar ${bar.number}`);
    for (const end of chain.slice(-100)) {
      const unstated = end.bar.repeatEnd && end.shared.right.backward?.times === undefined;
      if (unstated) end.bar.repeatEnd = Math.max(2, end === bars[last] ? highest + 1 : highest);
    }
  }
}

/** The passes that its number or else its text names, if one of them is new and near; otherwise the next one. */
function sensiblePasses({ passes, text }: EndingStart, taken: readonly number[], afterRepeat: boolean): number[] {
  const highest = Math.max(0, ...taken);
  const isSensible = (some: readonly number[]): boolean =>
    some.some((pass) => !taken.includes(pass) && pass <= highest + 1 + MOST_SKIPPED);
  const next = passes.length && afterRepeat && !highest ? 2 : highest + 1;
  return [passes, passesIn(text)].find(isSensible) ?? [next];
}

function endingStop(bars: readonly StatedBar[], first: number): number | undefined {
  for (let index = first, stated = bars[index]; stated; stated = bars[++index]) {
    if (stated.shared.endingStart && index > first) return undefined;
    if (stated.shared.endingStop) return index;
  }
  return undefined;
}

/** At the repeat sign before the next ending, if there is one. */
function openEndingStop(bars: readonly StatedBar[], first: number): number {
  for (let index = first, stated = bars[index]; stated; stated = bars[++index]) {
    const { endingStart, left, right } = stated.shared;
    if (index > first && (endingStart || left.forward)) break;
    if (right.backward) return index;
  }
  return first;
}
