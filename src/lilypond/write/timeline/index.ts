import { groupBy, lastOf, neighbours, runs, zip } from "../../../model/collections.ts";
import { type Fraction, ZERO } from "../../../model/fraction.ts";
import type { BarMark, BarStyle } from "../../../model/marks.ts";
import { type Metre, metreLength, metreName, sameMetre } from "../../../model/metre.ts";
import type { Bar } from "../../../model/score.ts";
import { barEnd } from "../../../model/time.ts";
import { quoted } from "../../quote.ts";
import { BAR_LINES } from "../../vocabulary.ts";
import { type BeamHabits, habitLines } from "../beams/habit.ts";
import { type Graces, graceSkip } from "../notes/graces.ts";
import { barLine, block, type Lines, spaced } from "../text/layout.ts";
import { lengthText, termsText } from "../text/spelling.ts";
import { markCommands } from "./bar-marks.ts";
import { repeatDetails, repeatTexts } from "./repeats.ts";

/** The lines that can stand at the end of a system whose next one opens with a repeat sign. */
const BEFORE_REPEAT: Partial<Record<BarStyle, string>> = { double: ".|:-||", final: ".|:-|." };

export function hasPickup([first, second]: readonly Bar[]): boolean {
  return Boolean(first && second && first.metre.symbol !== "free" && first.length.lt(metreLength(first.metre)));
}

/** What all staves share, over skips. */
export function writeTimeline(bars: readonly Bar[], graces: Graces, habits: BeamHabits = new Map()): Lines {
  const repeats = repeatTexts(bars);
  const counting = new BarCounter(bars);
  const rows = zip(bars, repeats).map(([bar, { command, ...braces }], index) => {
    const marks = [
      ...endMarks(bars[index - 1]),
      ...bar.marks.filter((mark) => mark.offset.isZero() && !atEnd(mark, bar)),
    ];
    const inside = bar.marks.filter((mark) => !mark.offset.isZero() && !atEnd(mark, bar));
    const commands = [
      ...(command ? [command] : []),
      ...repeatDetails(bar),
      ...counting.commands(bar, index),
      ...markCommands(marks),
    ];
    return { bar, ...braces, commands, inside, ending: lineCommands(bar, bars[index + 1]) };
  });
  const stretches = runs(rows, (a, b) => {
    const marked = a.inside.length + a.ending.length + a.closes + b.opens.length + b.commands.length + b.inside.length;
    return marked === 0 && a.bar.length.eq(b.bar.length);
  });
  const lines = habitLines(habits);
  let depth = 0;
  const add = (line: string): number => lines.push("  ".repeat(depth) + line);
  stretches.forEach((stretch, index) => {
    const { bar, opens, commands, inside } = stretch[0];
    const { ending, closes } = lastOf(stretch);
    // A pickup must be declared before any repeat opens.
    const early = index === 0 ? commands : [];
    early.forEach(add);
    for (const open of opens) {
      add(open);
      depth++;
    }
    if (index > 0) commands.forEach(add);
    add(barLine(skips(bar, stretch.length, inside, graces), bar.number));
    ending.forEach(add);
    for (let count = 0; count < closes; count++) {
      depth--;
      add("}");
    }
  });
  const last = repeats.at(-1)?.command;
  return block("{", [...lines, ...(last ? [last] : []), ...markCommands(endMarks(bars.at(-1)))]);
}

function endMarks(bar: Bar | undefined): BarMark[] {
  return bar?.marks.filter((mark) => atEnd(mark, bar)) ?? [];
}

/** A jump on a bar line is taken there, so one at a bar's start moves to its end. */
function atEnd({ kind, offset }: BarMark, bar: Bar): boolean {
  return offset.ge(bar.length) || (kind === "jump" && offset.isZero());
}

function skips(bar: Bar, count: number, inside: readonly BarMark[], graces: Graces): string {
  const skip = (at: Fraction, end: Fraction): string => {
    const grace = graceSkip(graces, at);
    return spaced(grace && `\\grace ${grace}`, `s${lengthText(end.sub(at), count)}`);
  };
  const groups = [...groupBy(inside, ({ offset }) => `${offset}`).values()];
  const times = [bar.at, ...groups.map(([mark]) => bar.at.add(mark.offset)), barEnd(bar)];
  const pieces = zip([[], ...groups], neighbours(times)).map(([marks, [from, to]]) =>
    spaced(...markCommands(marks), skip(from, to)),
  );
  return pieces.join(" ");
}

function lineCommands(bar: Bar, next: Bar | undefined): string[] {
  if (bar.repeatEnd) return bar.repeatEnd > 2 && !next?.ending ? [`\\textEndMark "${bar.repeatEnd}×"`] : [];
  const glyph =
    bar.barline && (next?.repeatStart && !next.repeatStartHidden ? BEFORE_REPEAT[bar.barline] : BAR_LINES[bar.barline]);
  return glyph === undefined ? [] : [`\\bar ${quoted(glyph)}`];
}

/** Follows LilyPond's own count of metre, bar length and bar number, and corrects it where the score differs. */
class BarCounter {
  private length = ZERO;
  private number: number;
  private numeric = false;

  constructor(private readonly bars: readonly Bar[]) {
    this.number = hasPickup(bars) ? 0 : 1;
  }

  commands(bar: Bar, index: number): string[] {
    const previous = this.bars[index - 1];
    const changed = !previous || !sameMetre(previous.metre, bar.metre);
    if (changed) this.length = metreLength(bar.metre);
    const pickup = index === 0 && hasPickup(this.bars);
    const commands = changed ? this.metre(bar.metre) : [];
    if (pickup) commands.push(`\\partial ${lengthText(bar.length)}`);
    else if (!bar.length.eq(this.length)) commands.push(`\\barLength ${lengthText(bar.length)}`);
    if (!pickup) this.length = bar.length;
    if (!pickup && /^\d{1,6}$/.test(bar.number) && Number(bar.number) !== this.number) {
      this.number = Number(bar.number);
      commands.push(`\\set Score.currentBarNumber = #${this.number}`);
    }
    this.number++;
    return commands;
  }

  private metre(metre: Metre): string[] {
    const { terms, symbol, alternative } = metre;
    const name = metreName(metre);
    const compound = name.includes("+") && `\\compoundMeter ${termsText(terms)}`;
    const time = spaced(alternative && `\\orTime ${termsText(alternative)}`, compound || `\\time ${name}`);
    if (symbol === "free") return [`\\senzaMisura ${time}`];
    if (symbol === "hidden") return [`\\once \\omit Score.TimeSignature ${time}`];
    if (symbol === "single-number") return [`\\singleNumber ${time}`];
    const numeric = name === "4/4" || name === "2/2" ? symbol === undefined : this.numeric;
    const style = numeric !== this.numeric && (numeric ? "\\numericTimeSignature" : "\\defaultTimeSignature");
    this.numeric = numeric;
    return [spaced(style, time)];
  }
}
