import type { Bar } from "../../../model/score.ts";
import { quoted } from "../../quote.ts";

type Ending = NonNullable<Bar["ending"]>;

/** What stands before and after a bar for its repeats: braces that open and close, or plain commands. */
export interface RepeatText {
  readonly opens: string[];
  readonly closes: number;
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

/** An ending, and the index of its first bar. */
interface PlacedEnding extends Ending {
  readonly first: number;
}

function nested(bars: readonly Bar[]): RepeatText[] | undefined {
  const texts = blank(bars);
  const open = (index: number, text: string): unknown => texts[index]?.opens.push(text);
  const closings: number[] = [];
  let start: number | undefined = 0;
  let last = -1;
  for (const [index, bar] of bars.entries()) {
    if (index <= last) continue;
    if (bar.repeatStart && start !== undefined && start < index && bars[start]?.repeatStart) return undefined;
    if (bar.repeatStart) start = index;
    if (!bar.ending && !bar.repeatEnd) continue;
    if (start === undefined || (bar.ending && start === index)) return undefined;
    const voltas = voltasFrom(bars, index);
    if (!voltas) return undefined;
    open(start, `\\repeat volta ${voltas.flatMap(({ passes }) => passes).length || bar.repeatEnd} {`);
    if (voltas.length) open(index, "\\alternative {");
    last = index;
    for (const { first, passes, bars: count } of voltas) {
      open(first, `\\volta ${passes.join(",")} {`);
      last = first + count - 1;
      closings.push(last);
    }
    closings.push(...(voltas.length ? [last, last] : [last]));
    start = undefined;
  }
  if (start !== undefined && bars[start]?.repeatStart) return undefined;
  return texts.map((text, index) => ({ ...text, closes: closings.filter((bar) => bar === index).length }));
}

/** The endings that begin here, if they are what `\alternative` would print. */
function voltasFrom(bars: readonly Bar[], from: number): PlacedEnding[] | undefined {
  const voltas: PlacedEnding[] = [];
  for (let first = from, more = Boolean(bars[from]?.ending); more; ) {
    const ending = bars[first]?.ending;
    const covered = ending && bars.slice(first, first + ending.bars);
    if (!covered || covered.length < ending.bars || !usualLabel(ending)) return undefined;
    if (covered.some((bar, place) => bar.repeatStart || (bar.repeatEnd && place < covered.length - 1)))
      return undefined;
    voltas.push({ ...ending, first });
    more = Boolean(covered.at(-1)?.repeatEnd);
    first += ending.bars;
  }
  const passes = voltas.flatMap((volta) => volta.passes).sort((a, b) => a - b);
  const last = voltas.at(-1)?.passes ?? [];
  const whole = passes.every((pass, index) => pass === index + 1) && last.every((pass) => pass === passes.length);
  return whole && voltas.length !== 1 ? voltas : undefined;
}

function usualLabel({ text, passes }: Ending): boolean {
  return passes.length > 0 && (!text || text.match(/\d+|\p{L}+/gu)?.join() === passes.join());
}

/** The passes are known from the label alone, so one that has no numbers gets them. */
function labelOf({ text, passes }: Ending): string {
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

/** What the signs do not show, for the start of a bar. */
export function repeatDetails({ repeatStartHidden, repeatAfterJump }: Bar): string[] {
  return [...(repeatStartHidden ? ["\\unseenRepeat"] : []), ...(repeatAfterJump ? ["\\repeatAfterJump"] : [])];
}
