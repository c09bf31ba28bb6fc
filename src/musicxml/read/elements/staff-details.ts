import type { Fraction } from "../../../model/fraction.ts";
import type { Pitch } from "../../../model/pitch.ts";
import type { Change } from "../../../model/score.ts";
import { children, type Element, integerOf, isPrinted, textOf, toNumber } from "../../xml/element.ts";
import type { Warn } from "../warn.ts";
import { pitchIn } from "./note.ts";

const MOST_LINES = 32;
const HIGHEST_CAPO = 24;

/** What the `<staff-details>` of one staff say. */
export class StaffDetails {
  readonly lines: Change<number>[] = [];
  readonly shown: Change<boolean>[] = [];
  tuning: Pitch[] | undefined;
  capo: number | undefined;
  type: string | undefined;

  read(details: Element, at: Fraction, warn: Warn): void {
    const lines = integerOf(details, "staff-lines");
    if (lines !== undefined) this.lines.push({ at, value: Math.max(0, Math.min(lines, MOST_LINES)) });
    this.shown.push({ at, value: isPrinted(details) });
    this.type ??= textOf(details, "staff-type");
    const line = ({ attributes }: Element): number => toNumber(attributes.line) ?? 0;
    const strings = children(details, "staff-tuning").sort((a, b) => line(a) - line(b));
    const tuning = strings.flatMap((string) => pitchIn(string, "tuning-") ?? []);
    const capo = integerOf(details, "capo");
    if (tuning.length) this.tuning ??= tuning;
    if (capo !== undefined && capo >= 0 && capo <= HIGHEST_CAPO) this.capo ??= capo;
    if (
      (tuning.length && JSON.stringify(tuning) !== JSON.stringify(this.tuning)) ||
      (capo ?? this.capo) !== this.capo
    ) {
      warn("unsupported", "a change of tuning or capo was left out: the notes keep their pitches");
    }
  }
}
