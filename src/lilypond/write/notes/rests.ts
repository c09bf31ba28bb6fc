import { clefName } from "../../../model/clef.ts";
import { type NonEmpty, runs } from "../../../model/collections.ts";
import { sameMetre } from "../../../model/metre.ts";
import type { Bar, Cue, Player } from "../../../model/score.ts";
import { barEnd, indexAt } from "../../../model/time.ts";
import { quoted, symbol } from "../../quote.ts";
import type { PartContext } from "../context.ts";
import { barLine, isLandmark, type Lines, spaced } from "../text/layout.ts";
import { lengthText } from "../text/spelling.ts";

/** A bar of music, or a silent one with the commands that come before it. */
export interface BarText {
  readonly music?: string;
  readonly lead?: string;
  readonly silence?: "R" | "s";
}

interface PlacedBar extends BarText {
  readonly bar: Bar;
  readonly cue?: Cue;
}

/** A line for each bar, with each run of silent bars as one rest, skip or cue. */
export function barLines(context: Pick<PartContext, "bars" | "part">, texts: readonly BarText[], cued: boolean): Lines {
  const cues = cued ? (context.part.cues ?? []) : [];
  const rows = texts.map(({ music, lead, silence }, index): PlacedBar => {
    const bar = context.bars[index]!;
    const cue = cues.length ? cues[indexAt(cues, bar.at)] : undefined;
    return {
      music,
      lead,
      silence,
      bar,
      cue: silence === "R" && cue?.at.add(cue.length).ge(barEnd(bar)) ? cue : undefined,
    };
  });
  return runs(rows, continues).map((run, index, all) => {
    const first = run[0];
    const afterRun = index > 0 && all[index - 1]!.length > 1;
    const numbered = afterRun || (run.length === 1 && isLandmark(first.bar.number));
    return barLine(first.music ?? spaced(first.lead, silenceText(run)), numbered ? first.bar.number : undefined);
  });
}

function continues(a: PlacedBar, b: PlacedBar): boolean {
  const alike = a.silence !== undefined && a.silence === b.silence && a.cue === b.cue;
  return alike && !b.lead && a.bar.length.eq(b.bar.length) && sameMetre(a.bar.metre, b.bar.metre);
}

function silenceText(run: NonEmpty<PlacedBar>): string {
  const { bar, cue, silence: letter } = run[0];
  const duration = lengthText(bar.length, run.length);
  if (!cue) return letter + duration;
  const clef = cue.clef && clefName(cue.clef);
  const source = `#'${playerItem(cue.source)}`;
  return clef ? `\\quickClefCue ${source} ${quoted(clef)} ${duration}` : `\\quickCue ${source} ${duration}`;
}

/** A player as a specification names them: `viola`, `(violin . "I")`. */
export function playerItem({ key, number }: Player): string {
  return number === undefined ? symbol(key) : `(${symbol(key)} . ${numberItem(number)})`;
}

export function numberItem(number: number | string): string {
  return typeof number === "number" ? `${number}` : quoted(number);
}
