import type { Bar } from "../../../model/score.ts";
import { quoted } from "../../quote.ts";

/** What stands before and after a bar for its repeats: braces that open and close, or plain commands. */
export interface RepeatText {
  readonly opens: string[];
  closes: number;
  /** Stands at the bar's start; the entry after the last bar holds that for the end. */
  command?: string;
}

/** `\repeat volta` where every repeat has the usual shape; else each sign by itself, exactly as the source has it. */
export function repeatTexts(bars: readonly Bar[]): RepeatText[] {
  return nested(bars) ?? signs(bars);
}

function blank(bars: readonly Bar[]): RepeatText[] {
  return Array.from({ length: bars.length + 1 }, () => ({ opens: [], closes: 0 }));
}

function nested(bars: readonly Bar[]): RepeatText[] | undefined {
  const texts = blank(bars);
  let start: number | undefined = 0;
  for (let index = 0; index < bars.length; index++) {
    const bar = bars[index]!;
    if (bar.repeatStart && start !== undefined && start < index && bars[start]!.repeatStart) return undefined;
    if (bar.repeatStart) start = index;
    if (!bar.ending && !bar.repeatEnd) continue;
    if (start === undefined || (bar.ending && start === index)) return undefined;
    const endings = endingsFrom(bars, index);
    if (!endings) return undefined;
    const passes = endings.flatMap((first) => bars[first]!.ending!.passes);
    texts[start]!.opens.push(`\\repeat volta ${passes.length || bar.repeatEnd} {`);
    if (endings.length) texts[index]!.opens.push("\\alternative {");
    for (const first of endings) {
      const { passes: own, bars: count } = bars[first]!.ending!;
      texts[first]!.opens.push(`\\volta ${own.join(",")} {`);
      index = first + count - 1;
      texts[index]!.closes++;
    }
    texts[index]!.closes += endings.length ? 2 : 1;
    start = undefined;
  }
  return start !== undefined && bars[start]!.repeatStart ? undefined : texts;
}

/** The first bars of the endings that begin here, if they are what `\alternative` would print. */
function endingsFrom(bars: readonly Bar[], from: number): number[] | undefined {
  const firsts: number[] = [];
  for (let index = from, more = Boolean(bars[from]!.ending); more; ) {
    const ending = bars[index]?.ending;
    const covered = ending && bars.slice(index, index + ending.bars);
    if (!covered || covered.length < ending.bars || !usualLabel(ending)) return undefined;
    if (covered.some((bar, place) => bar.repeatStart || (bar.repeatEnd && place < covered.length - 1)))
      return undefined;
    firsts.push(index);
    more = Boolean(covered.at(-1)!.repeatEnd);
    index += ending.bars;
  }
  const passes = firsts.flatMap((first) => bars[first]!.ending!.passes).sort((a, b) => a - b);
  const last = firsts.length ? bars[firsts.at(-1)!]!.ending!.passes : [];
  const whole = passes.every((pass, index) => pass === index + 1) && last.every((pass) => pass === passes.length);
  return whole && firsts.length !== 1 ? firsts : undefined;
}

function usualLabel({ text, passes }: NonNullable<Bar["ending"]>): boolean {
  return passes.length > 0 && (!text || text.match(/\d+|\p{L}+/gu)?.join() === passes.join());
}

/** The passes are known from the label alone, so one that has no numbers gets them. */
function labelOf({ text, passes }: NonNullable<Bar["ending"]>): string {
  return text && /\d/.test(text) ? text : [...passes.map((pass) => `${pass}.`), ...(text ? [text] : [])].join(" ");
}

function signs(bars: readonly Bar[]): RepeatText[] {
  const closings = new Set(bars.map(({ ending }, index) => ending && Math.min(bars.length, index + ending.bars)));
  return blank(bars).map((text, index) => {
    const bar = bars[index];
    const label = bar?.ending && labelOf(bar.ending);
    const commands = [
      closings.has(index) && "(volta #f)",
      bars[index - 1]?.repeatEnd && "end-repeat",
      bar?.repeatStart && "start-repeat",
      label !== undefined && `(volta ${quoted(label)})`,
    ].filter(Boolean);
    return commands.length ? { ...text, command: `\\set Score.repeatCommands = #'(${commands.join(" ")})` } : text;
  });
}
