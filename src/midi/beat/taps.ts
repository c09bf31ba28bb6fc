import { countLeading, groupBy } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import type { Attack } from "./playing.ts";

/** Seconds with a point or a comma, before a tab, a space, a comma or a semicolon, and perhaps in quotes. */
const TIME = /^"?(\d+\.\d*(?:e[-+]?\d+)?|\.\d+|\d+,\d+(?=$|[\s;"])|\d+)"?(?=$|[\s,;])/i;
/** Audacity puts a label's frequencies on a line of their own, after a backslash. */
const NO_TIME = /^(#(\s|$)|\\|[,;]*$)/;
/** Audacity gives a label's end after its start. */
const END = /^[\s,;]+\d+[.,]\d+(?=[\s,;]+\S)/;
const DOWNBEAT = /^[\s,;]+((\d{1,4}[.,])?1(\.0+)?$|db\b|downbeat\b)/i;
/** No one taps more quickly than this, in seconds. */
const QUICKEST_TAP = 0.1;
/** A note is near a tap within this share of a beat. */
const NEAR = 0.25;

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

/** The times of the lines whose labels say that a bar begins: "1", "db", or a bar and its beat as in "12.1". */
export function readDownbeats(text: string): number[] {
  const marked = text.split(/\r\n?|\n/).flatMap((raw) => {
    const line = raw.trim();
    const [head, time] = TIME.exec(line) ?? [];
    if (!head || !time) return [];
    const rest = line.slice(head.length).replace(/"|[\s,;]{1,20}$/g, "");
    return rest.slice(1) !== time && DOWNBEAT.test(rest.replace(END, "")) ? Number(time.replace(",", ".")) : [];
  });
  // One label alone is more likely the first of a count that runs on.
  return marked.length > 1 ? marked : [];
}

/** Refuses times that a program gave, and that cannot be beats. */
export function checkTaps(taps: readonly number[]): void {
  const wrong = taps.findIndex((time, index) => !Number.isFinite(time) || time <= (taps[index - 1] ?? -Infinity));
  const fault =
    wrong >= 0 ? `beat ${wrong + 1} does not come after the one before` : taps.length < 2 && "a tempo takes two";
  if (fault) throw new LyscoreError(`the tapped beats cannot be used: ${fault}.`, { code: "bad-option" });
}

export interface Taps {
  /** In seconds, in order. */
  readonly beats: readonly number[];
  /** Those of them that are known to begin a bar. */
  readonly downbeats: ReadonlySet<number>;
}

/** Where the taps put an attack. */
export interface Tapped {
  readonly beat: number;
  /** The tapped beat's length there. */
  readonly period: number;
  readonly nearDownbeat: boolean;
}

/** The taps of a track. Where two keys were used, as by a metronome, the rarer marks the downbeats. */
export function tapsAmong(attacks: readonly Attack[]): Taps {
  const taps = attacks.filter(({ time }, index) => time - (attacks[index - 1]?.time ?? -Infinity) > QUICKEST_TAP);
  const byKey = [...groupBy(taps, ({ high }) => high.key).values()];
  const [rare = [], usual = []] = byKey.sort((a, b) => a.length - b.length);
  const marked = byKey.length === 2 && rare.length > 1 && 1.5 * rare.length < usual.length ? rare : [];
  return { beats: taps.map(({ time }) => time), downbeats: new Set(marked.map(({ time }) => time)) };
}

/** Nothing where the time is more than half a beat outside the taps. */
export function tappedAt({ beats, downbeats }: Taps, time: number): Tapped | undefined {
  const index = Math.min(beats.length - 2, Math.max(0, countLeading(beats, (tap) => tap <= time) - 1));
  const [from, to] = beats.slice(index, index + 2);
  if (from === undefined || to === undefined) return undefined;
  const share = (time - from) / (to - from);
  if (share < -0.5 || share > 1.5) return undefined;
  const nearDownbeat =
    (Math.abs(share) < NEAR && downbeats.has(from)) || (Math.abs(share - 1) < NEAR && downbeats.has(to));
  return { beat: index + share, period: to - from, nearDownbeat };
}
