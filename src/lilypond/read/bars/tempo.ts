import { sum } from "../../../model/collections.ts";
import { Fraction, ZERO } from "../../../model/fraction.ts";
import type { BarMark, Metronome } from "../../../model/marks.ts";
import { tidyChanges } from "../../../model/time.ts";
import { type NoteValue, valueLength } from "../../../model/value.ts";
import { type Account, type Heard, isInvisible } from "../account.ts";
import { NOTE_SIGNS, plainText } from "../text/markup.ts";

type WithoutOffset<Mark> = Mark extends unknown ? Omit<Mark, "offset"> : never;

/** A bar's mark before its bar is known. */
export type Unplaced = WithoutOffset<BarMark>;

const NOTES = NOTE_SIGNS.join("");
const METRONOME = new RegExp(`(\\(\\s*)?([${NOTES}]\\.*)\\s*=\\s*([${NOTES}]\\.*|[^()${NOTES}\\n]+)(\\s*\\))?`, "gu");

/** A `\tempo`, and a further mark for each metronome mark after the first that its markup draws. */
export function tempoMarks(heard: Heard): Unplaced[] {
  const { event, context, step } = heard;
  const unit = event["tempo-unit"] as NoteValue | undefined;
  const counts = [event["metronome-count"] ?? []].flat() as number[];
  const mean = sum(counts) / counts.length;
  const quartersPerMinute = unit && 4 * mean * valueLength(unit).toNumber();
  if (isInvisible(heard, "MetronomeMark") || !context.engraves("Metronome_mark_engraver"))
    return unit ? [{ kind: "tempo", quartersPerMinute }] : [];
  const words = plainText(event.text);
  const counted = unit && !context.get("tempoHideNote", step);
  const [metronome, ...others]: Metronome[] = [
    ...[...words.matchAll(METRONOME)].flatMap(drawnMetronome),
    ...(counted ? [{ unit: { log: unit.log, dots: unit.dots }, equals: counts.join("–") }] : []),
  ];
  const text = words.replace(METRONOME, "").trim() || undefined;
  if (!text && !metronome && !unit) return [];
  return [
    { kind: "tempo", text, metronome, quartersPerMinute },
    ...others.map((other) => ({ kind: "tempo" as const, metronome: other })),
  ];
}

function drawnMetronome([, open, left = "", right = ""]: RegExpMatchArray): Metronome[] {
  const unit = valueIn(left);
  return unit ? [{ unit, equals: valueIn(right) ?? right.trim(), parentheses: open ? true : undefined }] : [];
}

function valueIn(text: string): NoteValue | undefined {
  const [sign = "", ...dots] = text;
  return NOTE_SIGNS.includes(sign) ? { log: NOTE_SIGNS.indexOf(sign) - 1, dots: dots.length } : undefined;
}

/** The tempos that a `\midi` block or `\set Score.tempoWholesPerMinute` gives, where no `\tempo` does. */
export function unprintedTempos({ score, heard, midiTempo }: Account): { at: Fraction; mark: Unplaced }[] {
  const stated = new Set(heard.flatMap(({ event, step }) => (event["tempo-unit"] ? `${step.at}` : [])));
  const set = score.history("tempoWholesPerMinute").map(({ step, value }) => ({ at: step.at, value }));
  return tidyChanges([{ at: ZERO, value: midiTempo }, ...set], Object.is).flatMap(({ at, value }) => {
    if (!value || stated.has(`${at}`)) return [];
    return [{ at, mark: { kind: "tempo", quartersPerMinute: 4 * Fraction.parse(`${value}`).toNumber() } }];
  });
}
