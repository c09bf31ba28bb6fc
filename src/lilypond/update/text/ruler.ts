import { sum } from "../../../model/collections.ts";
import { type Fraction, frac, ONE, ZERO } from "../../../model/fraction.ts";
import { lengthOf, STRING, tokensOf } from "./tokens.ts";

/** The bars of one version of a movement. Without them, `R2*5` might be one bar or five. */
export type Ruler = readonly { readonly length: Fraction; readonly number: string }[];

export const TIMELINE = "time_signature";

/** From `time_signature.ly` as it was generated, by this release or an earlier one. */
export function rulerOf(timeline: string): Ruler {
  const bars: Ruler[number][] = [];
  let usual = ONE;
  let pickup: Fraction | undefined;
  let count = 0;
  for (const line of timeline.replace(new RegExp(STRING, "g"), '""').split("\n")) {
    usual = statedLength(line) ?? usual;
    pickup = durationAfter("partial", line) ?? pickup;
    const label = /\|\s*% (\S*)$/.exec(line)?.[1];
    if (label === undefined) continue;
    const total = skipped(line);
    const times = total.div(pickup ?? usual);
    const repeats = times.d === 1 ? times.n : 1;
    if (/^\d+$/.test(label)) count = Number(label);
    for (let index = 0; index < repeats; index++, count++) {
      bars.push({ length: total.div(repeats), number: index ? `${count}` : label });
    }
    pickup = undefined;
  }
  return bars;
}

function statedLength(line: string): Fraction | undefined {
  const [, beats, unit] = /\\time (\d+)\/(\d+)/.exec(line) ?? [];
  const terms = line.includes("\\compoundMeter") ? [...line.matchAll(/\(([\d ]+) (\d+)\)/g)] : [];
  const compound = terms.map(([, upper = "", lower]) => frac(sum(upper.split(" ").map(Number)), Number(lower)));
  const metre = beats ? [frac(Number(beats), Number(unit))] : compound;
  return durationAfter("barLength", line) ?? (metre.length ? metre.reduce((a, b) => a.add(b)) : undefined);
}

function durationAfter(command: string, line: string): Fraction | undefined {
  const duration = new RegExp(String.raw`\\${command} (\S+)`).exec(line)?.[1];
  return duration === undefined ? undefined : lengthOf(duration);
}

function skipped(line: string): Fraction {
  const skips = tokensOf(line.replace(/\\grace (\{.*?\}|\S+)/g, "")).filter(({ kind }) => kind === "silence");
  return skips.reduce((total, { tail }) => total.add(lengthOf(tail) ?? ZERO), ZERO);
}

/** The lengths of the bars from `index` on that a duration fills exactly, if it does. The index runs on through voices. */
export function barsFilled(ruler: Ruler, index: number, duration: string): Fraction[] | undefined {
  const lengths: Fraction[] = [];
  let left = lengthOf(duration);
  for (let at = index % ruler.length; left?.gt(ZERO); at++) {
    const bar = ruler[at];
    if (!bar) return undefined;
    lengths.push(bar.length);
    left = left.sub(bar.length);
  }
  return left?.isZero() && lengths.length ? lengths : undefined;
}
