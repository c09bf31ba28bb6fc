import { countLeading } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";

/** Seconds with a point or a comma, before a tab, a space, a comma or a semicolon, and perhaps in quotes. */
const TIME = /^"?(\d+\.\d*(?:e[-+]?\d+)?|\.\d+|\d+,\d+(?=$|[\s;"])|\d+)"?(?=$|[\s,;])/i;
/** Audacity puts a label's frequencies on a line of their own, after a backslash. */
const NO_TIME = /^(#|\\|$)/;
/** No one taps more quickly than this, in seconds. */
export const QUICKEST_TAP = 0.1;

/** The times in a text that has one at the start of each line, in seconds, as Audacity and Sonic Visualiser save labels. */
export function readTaps(text: string, file?: string): number[] {
  const taps: number[] = [];
  const refuse = (message: string): LyscoreError => new LyscoreError(message, { code: "damaged-input", file });
  text.split(/\r\n?|\n/).forEach((raw, index) => {
    const line = raw.trim();
    if (NO_TIME.test(line)) return;
    const time = Number(TIME.exec(line)?.[1]?.replace(",", "."));
    const before = taps.at(-1) ?? -Infinity;
    if (!Number.isFinite(time)) {
      throw refuse(`line ${index + 1} does not begin with a time in seconds: ${JSON.stringify(line.slice(0, 40))}.`);
    }
    if (time <= before) throw refuse(`line ${index + 1} is out of order: ${time} s does not come after ${before} s.`);
    taps.push(time);
  });
  if (taps.length < 2)
    throw refuse(`there ${taps.length ? "is only one beat" : "are no beats"}, and a tempo takes two.`);
  return taps;
}

/** Refuses times that a program gave, and that cannot be beats. */
export function checkTaps(taps: readonly number[]): void {
  const wrong = taps.findIndex((time, index) => !Number.isFinite(time) || time <= (taps[index - 1] ?? -Infinity));
  const fault =
    wrong >= 0 ? `beat ${wrong + 1} does not come after the one before` : taps.length < 2 && "a tempo takes two";
  if (fault) throw new LyscoreError(`the tapped beats cannot be used: ${fault}.`, { code: "bad-option" });
}

/** Where a time lies among the taps; nothing where it is more than half a beat outside them. */
export function tappedAt(taps: readonly number[], time: number): { beat: number; period: number } | undefined {
  const index = Math.min(taps.length - 2, Math.max(0, countLeading(taps, (tap) => tap <= time) - 1));
  const [from, to] = taps.slice(index, index + 2);
  if (from === undefined || to === undefined) return undefined;
  const share = (time - from) / (to - from);
  return share < -0.5 || share > 1.5 ? undefined : { beat: index + share, period: to - from };
}
