import { runs } from "../../model/collections.ts";
import { followOctaves, type Octaves, rehang, type StepOf } from "./octaves.ts";

/** A line of a project's file, as the merge sees it. A rest of several bars is one of these for each bar. */
export interface Line extends Octaves {
  readonly text: string;
  /** Equal for lines that say the same, whatever their spacing, bar-number comment or preceding note. */
  readonly key: string;
  /** How many bars the file has before it, through all of its voices. */
  readonly barsBefore: number;
  /** A further bar of the rest on the line before. */
  readonly joined?: boolean;
}

const BAR_NUMBER = /\s*%\s*(?:bar )?X?\d+[a-z]?\s*$/;
const RESTS = /^(\s*[Rs](?:\d+|\\breve|\\longa)\.*(?:\*\d+\/\d+|\*\d+(?=\*))?)(?:\*(\d{1,5}))?(\s*\|\s*(?:%.*)?)$/;

export function readLines(source: string, stepOf: StepOf): Line[] {
  const octaves = followOctaves(source, stepOf);
  const lines: Line[] = [];
  let bars = 0;
  for (const [index, text] of source.split("\n").entries()) {
    const [, rest, count = "1", end] = RESTS.exec(text) ?? [];
    for (let bar = 0; bar < Math.max(1, Number(count)); bar++) {
      const line = { ...octaves[index], text: rest && count !== "0" ? rest + (bar ? " |" : end) : text };
      lines.push({ ...line, key: keyOf(line), barsBefore: bars, ...(bar > 0 && { joined: true }) });
      bars += line.text.replace(/"(?:\\.|[^"\\])*"|%.*/g, "").split("|").length - 1;
    }
  }
  return lines;
}

function keyOf(line: Octaves & { text: string }): string {
  const text = rehang(line.text, line, 0);
  const code = text.includes("|") ? text.replace(BAR_NUMBER, "") : text;
  return code.replace(/("(?:\\.|[^"\\])*")|\s+/g, (_, string) => string ?? " ").trim();
}

/** Writes lines that follow the height `after`, and gives the height at which they end. */
export function writeLines(lines: readonly Line[], after: number | undefined): [string[], number | undefined] {
  let height = after;
  const texts = runs(lines, (a, b) => Boolean(b.joined) && bare(a) === bare(b)).map((run) => {
    const line = run[0]!;
    const text = run.length > 1 ? line.text.replace(RESTS, `$1*${run.length}$3`) : rehang(line.text, line, height);
    height = line.last ?? height;
    return text;
  });
  return [texts, height];
}

function bare(line: Line): string | undefined {
  return RESTS.exec(line.text)?.[1]?.trim();
}
