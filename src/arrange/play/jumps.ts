import type { BarMark, Jump } from "../../model/marks.ts";
import type { Bar } from "../../model/score.ts";

type JumpMark = Extract<BarMark, { kind: "jump" }>;

export function jumpIn(bar: Bar | undefined, jump: Jump): JumpMark | undefined {
  return bar?.marks.find((mark): mark is JumpMark => mark.kind === "jump" && mark.jump === jump);
}

/** Whether it names this turn, counted from 0, among its passes. */
export function isDue(jump: JumpMark | undefined, turn: number): boolean {
  return jump?.passes?.includes(turn + 1) ?? false;
}

/** Whether the sign stands in that bar, or at the very end of the one before. */
function hasSign(bars: readonly Bar[], index: number, kind: "segno" | "coda", name?: string): boolean {
  const signs = (bar: Bar | undefined, atEnd: boolean): boolean =>
    bar?.marks.some(
      (mark) => mark.kind === kind && mark.offset.eq(bar.length) === atEnd && (!name || mark.name === name),
    ) ?? false;
  return signs(bars[index], false) || signs(bars[index - 1], true);
}

/** The bar of the segno that is named, or else of the nearest before. */
export function segnoFor(bars: readonly Bar[], from: number, name?: string): number {
  const latest = (wanted?: string): number =>
    bars.findLastIndex((_, index) => index <= from && hasSign(bars, index, "segno", wanted));
  return Math.max(0, latest(name) < 0 ? latest() : latest(name));
}

/** Where to go on, if the players leave for the coda after this bar: "To Coda" or a first coda sign tells them to. */
export function codaFrom(bars: readonly Bar[], index: number, sentFrom: number): number | undefined {
  const told = jumpIn(bars[index], "to-coda");
  const signed = index < sentFrom && hasSign(bars, index + 1, "coda") && !jumpIn(bars[index + 1], "to-coda");
  if (!told && !signed) return undefined;
  const next = (name?: string): number =>
    bars.findIndex((_, coda) => coda > sentFrom && hasSign(bars, coda, "coda", name));
  const coda = [next(told?.target), next()].find((found) => found >= 0);
  return coda ?? (told ? sentFrom + 1 : undefined);
}
