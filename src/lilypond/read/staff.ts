import { CLEFS, type Clef, middleC, sameClef } from "../../model/clef.ts";
import { inverse, sum } from "../../model/collections.ts";
import { ZERO } from "../../model/fraction.ts";
import { type Key, keyAlter, MODES, OPEN_KEY, transposeKey } from "../../model/key.ts";
import { type Metre, metreLength, metreName, sameMetre, simpleMetre } from "../../model/metre.ts";
import { fifthsOf, isWholeOctaves, type Pitch, type PitchClass, transpose, UNISON } from "../../model/pitch.ts";
import type { Change, Staff } from "../../model/score.ts";
import { barAt, endOfBars, tidyChanges } from "../../model/time.ts";
import type { Heard } from "./account.ts";
import type { LyContext, TimeStep } from "./context.ts";
import { entriesOf, termsOf } from "./notation.ts";
import { INSTRUMENT_SETTINGS, type PartReading, toSounding } from "./reading.ts";
import { staffAt } from "./seating.ts";

const MODE_NAMES = inverse(MODES);
const CLEF_SETTINGS = ["clefGlyph", "clefPosition", "middleCClefPosition"];
const CUE_CLEF_SETTINGS = ["cueClefGlyph", "cueClefPosition", "middleCCuePosition"];

export function staffOf(reading: PartReading, index: number): Staff {
  const context = staffAt(reading.seat, index);
  const restated = reading.seat.heard.flatMap(({ event, staff, step }) =>
    staff === index && event.class === "clefGlyph" ? step : [],
  );
  const clefSteps = [...context.changes(...CLEF_SETTINGS, ...CUE_CLEF_SETTINGS), ...restated];
  const own = reading.seat.heard.filter(({ staff, event }) => staff === index && event.class === "notation");
  const [capo] = entriesOf<[number]>(own, "capo")[0]?.args ?? [];
  const [role] = entriesOf<[Staff["role"]]>(own, "role")[0]?.args ?? [];
  const tuning = context.is("TabStaff") ? withoutCapo(tuningOf(context, born(reading, context)), capo) : undefined;
  const metres = metresOf(reading, context, own);
  const lineSteps = context.changes("StaffSymbol.line-count", "StaffSymbol.line-positions");
  const lines = history(reading, context, lineSteps, (step) => tuning?.length ?? linesAt(context, step), Object.is);
  return {
    clefs: history(reading, context, clefSteps, (step) => clefAt(context, step), sameClef),
    keys: keysOf(reading, index),
    ...(lines.some(({ value }) => value !== 5) && { lines }),
    ...(tuning && { tuning }),
    ...(capo && { capo }),
    ...(metres && { metres }),
    ...(role && { role }),
  };
}

/** `\capo` raises the strings by so many semitones, with their steps unchanged. */
function withoutCapo(strings: Pitch[], capo = 0): Pitch[] {
  return strings.map((pitch) => ({ ...pitch, alter: pitch.alter - capo }));
}

/** A staff's own time signatures, where they are not the bars' but share their lines. */
function metresOf(
  { bars, warn }: PartReading,
  context: LyContext,
  heard: readonly Heard[],
): Change<Metre>[] | undefined {
  const stated = entriesOf<[Metre["symbol"] | false, ...unknown[]]>(heard, "own-time").map(
    ({ item, args: [symbol, ...terms] }) => ({
      at: item.step.at,
      value: { terms: termsOf(terms), ...(symbol && { symbol }) },
    }),
  );
  if (stated.length) return tidyChanges(stated, sameMetre);
  const history = context.history("timeSignatureFraction");
  if (history.every(({ step, value }) => !value || `${value}` === `${step.signature}`)) return undefined;
  const metres = bars.map(({ at, metre }) => {
    const own = history.findLast(({ step }) => step.at.le(at))?.value as [number, number] | undefined;
    return { at, value: own && metreName(simpleMetre(...own)) !== metreName(metre) ? simpleMetre(...own) : metre };
  });
  const apart = metres.find(({ at, value }) => !metreLength(value).eq(metreLength(barAt(bars, at).metre)));
  if (!apart) return tidyChanges(metres, sameMetre);
  warn("unsupported", apart.at, "a staff's own metre is left out; it is barred as the score is");
  return undefined;
}

/** The open strings at sounding pitch, as a project gives them, from the lowest line up. */
export function tuningOf(context: LyContext, step: TimeStep): Pitch[] {
  const shift = context.get("heldInstrument", step) ? UNISON : toSounding(context, step);
  return (context.get("stringTunings", step) as Pitch[]).map((pitch) => transpose(pitch, shift)).reverse();
}

function born({ steps }: PartReading, context: LyContext): TimeStep {
  return context.history("parent")[0]?.step ?? steps[0];
}

/** A value from the start of the movement, which is looked at again at the given steps. */
export function history<T>(
  reading: PartReading,
  context: LyContext,
  steps: readonly TimeStep[],
  valueAt: (step: TimeStep) => T,
  same: (a: T, b: T) => boolean,
): Change<T>[] {
  const first = born(reading, context);
  const end = endOfBars(reading.bars);
  const later = steps.filter(({ index, at }) => index > first.index && at.lt(end)).sort((a, b) => a.index - b.index);
  return tidyChanges(
    [{ at: ZERO, value: valueAt(first) }, ...later.map((step) => ({ at: step.at, value: valueAt(step) }))],
    same,
  );
}

export function clefAt(context: LyContext, step: TimeStep): Clef {
  const settings = context.get("cueClefGlyph", step) ? CUE_CLEF_SETTINGS : CLEF_SETTINGS;
  const [glyph, position, middle] = settings.map((name) => context.get(name, step)) as [string, number, number];
  if (glyph.endsWith("tab")) return CLEFS.tab;
  if (glyph.endsWith("percussion") || context.is("RhythmicStaff")) return CLEFS.percussion;
  if (
    (context.get("Clef.stencil", step) === false || (context.is("Staff") && !context.engraves("Clef_engraver"))) &&
    glyph === "clefs.G"
  )
    return { ...CLEFS.treble, sign: "none" };
  const sign = /g$|GG/i.test(glyph) ? "G" : /fa?$/i.test(glyph) ? "F" : "C";
  const line = Math.round(position / 2) + 3;
  const shift = middleC({ sign, line, octave: 0 }) - middle;
  return { sign, line, octave: Math.round(shift / 7) || 0 };
}

function linesAt(context: LyContext, step: TimeStep): number {
  const positions = context.get("StaffSymbol.line-positions", step);
  return Array.isArray(positions) ? positions.length : Number(context.get("StaffSymbol.line-count", step) ?? 5);
}

/** Pairs of a step, perhaps with its octave, and an alteration in whole tones. */
type Alterations = readonly (readonly [number | [number, number], number])[];

function keysOf(reading: PartReading, index: number): Change<Key>[] {
  const context = staffAt(reading.seat, index);
  const stated = [
    ...context.history("keyAlterations").map(({ step, value }) => ({ step, key: keyOf((value ?? []) as Alterations) })),
    ...reading.seat.heard
      .filter(({ event, staff }) => staff === index && event.class === "key-change-event")
      .map(({ event, step }) => ({
        step,
        key: keyOf((event["pitch-alist"] ?? []) as Alterations, event.tonic as Pitch),
      })),
  ].sort((a, b) => a.step.index - b.step.index);
  const keyAt = (step: TimeStep): Key => {
    const sounding = toSounding(context, step);
    const keyless = context.get("heldInstrument", step) || !isWholeOctaves(sounding);
    const key = stated.findLast((one) => one.step.index <= step.index)?.key;
    const hidden =
      context.type === "Staff" &&
      (!context.engraves("Key_engraver") || context.get("KeySignature.stencil", step) === false);
    if (key && hidden && key.kind !== "open") return { ...transposeKey(key, sounding), hidden };
    return key ? transposeKey(key, sounding) : keyless ? OPEN_KEY : { kind: "fifths", fifths: 0 };
  };
  const steps = [...stated.map(({ step }) => step), ...context.changes(...INSTRUMENT_SETTINGS)];
  return history(reading, context, steps, keyAt, (a, b) => JSON.stringify(a) === JSON.stringify(b));
}

function keyOf(scale: Alterations, tonic?: PitchClass): Key {
  if (scale.length === 0) return OPEN_KEY;
  const alterations = scale
    .map(([step, tones]) => ({ step: typeof step === "number" ? step : step[1], alter: 2 * tones }))
    .filter(({ alter }) => alter);
  const fifths = sum(alterations.map(({ alter }) => alter));
  const custom: Key = { kind: "custom", alterations };
  const usual = [0, 1, 2, 3, 4, 5, 6].every(
    (step) => keyAlter(custom, step) === keyAlter({ kind: "fifths", fifths }, step),
  );
  if (!usual) return custom;
  const mode = tonic && MODE_NAMES.get((fifthsOf(tonic) - fifths) as 0);
  return mode ? { kind: "fifths", fifths, mode } : { kind: "fifths", fifths };
}
