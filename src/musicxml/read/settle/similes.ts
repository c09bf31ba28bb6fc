import type { Fraction } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import type { Direction } from "../../../model/marks.ts";
import { beatsOf } from "../../../model/metre.ts";
import { midiKey } from "../../../model/pitch.ts";
import type { Bar } from "../../../model/score.ts";
import { barAt, barEnd, endOfBars, indexAt } from "../../../model/time.ts";
import { defined } from "../defined.ts";
import { type EventDraft, endOfDraft, type VoiceDraft } from "../draft.ts";
import type { StyledStretch } from "../elements/measure-style.ts";
import type { WarnInPart } from "../warn.ts";
import { draftsBetween, insert, isFree, remove } from "./lanes.ts";

type RepeatSigns = Extract<Direction, { kind: "simile" }>;

/** The time that one sign stands for. */
interface SignSpan {
  readonly at: Fraction;
  readonly end: Fraction;
}

/** Keeps the repeat signs of a staff that stand for the notes before them. Under one with no notes, writes those out. */
export function settleSimiles(
  stretch: StyledStretch,
  staff: number,
  lanes: readonly VoiceDraft[],
  bars: readonly Bar[],
  warn: WarnInPart,
): RepeatSigns[] {
  const own = lanes.filter((lane) => lane.staff === staff && !lane.cue && !stretch.except.includes(lane.voice));
  const similes: RepeatSigns[] = [];
  let copied = 0;
  for (const span of signsOf(stretch, bars)) {
    const period = span.end.sub(span.at);
    const model = { at: span.at.sub(period), end: span.at };
    if (!notesIn(own, span)) copied += copy(own, model, span, bars);
    checkLimit("elements", copied);
    const notes = notesIn(own, span);
    if (notes !== notesIn(own, model)) {
      warn(span.at, "ambiguous", "the notes under a repeat sign differ from those before it, and are written out");
    } else if (notes) {
      const last = similes.at(-1);
      const goesOn = last?.end.eq(span.at) && last.period.eq(period);
      const count = stretch.style === "measure-repeat" ? stretch.bars : undefined;
      if (last && goesOn) similes.splice(-1, 1, { ...last, end: span.end });
      else similes.push(defined({ kind: "simile", staff, ...span, period, bars: count }));
    }
  }
  return similes;
}

function* signsOf(
  { style, at: start, end, bars: count, unit }: StyledStretch,
  bars: readonly Bar[],
): Generator<SignSpan> {
  const last = end ?? endOfBars(bars);
  const after = (at: Fraction): Fraction | undefined => {
    const bar = bars[indexAt(bars, at) + (style === "measure-repeat" ? count - 1 : 0)];
    const beat = bar && (unit ?? beatsOf(bar.metre)[0]);
    return style === "measure-repeat" ? bar && barEnd(bar) : beat && at.add(beat);
  };
  let at = style === "measure-repeat" ? barAt(bars, start).at : start;
  for (let next = after(at), signs = 0; next?.le(endOfBars(bars)) && at.lt(last); next = after(at)) {
    checkLimit("bars", ++signs);
    yield { at, end: next };
    at = next;
  }
}

/** The notes of a span as text, to compare with those of another; empty if it has none. */
function notesIn(lanes: readonly VoiceDraft[], { at, end }: SignSpan): string {
  const notes = lanes.flatMap((lane) => draftsBetween(lane, at, end)).filter(({ heads }) => heads.length);
  const spelt = (draft: EventDraft): string =>
    `${draft.at.sub(at)} ${draft.length} ${draft.heads.map(({ pitch }) => midiKey(pitch)).sort()}`;
  return notes.map(spelt).sort().join(";");
}

/** Returns how many notes and rests it has copied. */
function copy(lanes: readonly VoiceDraft[], model: SignSpan, { at, end }: SignSpan, bars: readonly Bar[]): number {
  const period = end.sub(at);
  const originals = lanes.flatMap((lane) => draftsBetween(lane, model.at, model.end).map((draft) => ({ lane, draft })));
  const fits = ({ draft }: { draft: EventDraft }): boolean =>
    endOfDraft(draft).le(at) &&
    endOfDraft(draft)
      .add(period)
      .le(barEnd(barAt(bars, draft.at.add(period))));
  if (!notesIn(lanes, model) || !originals.every(fits)) return 0;
  for (const lane of lanes) for (const rest of draftsBetween(lane, at, end)) remove(rest);
  for (const { lane, draft } of originals) {
    const time = draft.at.add(period);
    const next = indexAt(bars, time);
    const bar = draft.grace === "after" && bars[next]?.at.eq(time) ? next - 1 : next;
    const heads = draft.heads.map((head) => ({ ...head }));
    if (isFree(lane, time, time.add(draft.length))) insert(lane, [{ ...draft, at: time, bar, heads }]);
  }
  return originals.length;
}
