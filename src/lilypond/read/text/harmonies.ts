import { usualSuffix } from "../../../model/chord-names.ts";
import { best, groupBy, mapAll, type NonEmpty, sum } from "../../../model/collections.ts";
import { CHORD_KINDS, type ChordKind, type Degree, type Harmony, type Numeral } from "../../../model/harmony.ts";
import {
  between,
  diatonic,
  MIDDLE_C,
  mod,
  type Pitch,
  type PitchClass,
  transpose,
  transposeClass,
} from "../../../model/pitch.ts";
import { isInvisible, type LyEvent } from "../account.ts";
import type { LyContext } from "../context.ts";
import { entryOf } from "../notation.ts";
import { boardOf, diagramOf } from "../notes/frets.ts";
import { type PartReading, toSounding } from "../reading.ts";
import { type OnStaff, staffAt } from "../seating.ts";

/** A step above the root, and its alteration from a major scale. */
interface StackedDegree {
  readonly number: number;
  readonly alter: number;
}

/** In added or altered degrees: how much less likely a name is for each degree that it must take away. */
const OMISSION_COST = 1.5;

const ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII"];

const KINDS = (Object.entries(CHORD_KINDS) as [ChordKind, string][]).flatMap(([kind, degrees]) =>
  kind === "none" || kind === "other" ? [] : [{ kind, tones: degrees.split(" ").map(parseTone) }],
);

function parseTone(degree: string): StackedDegree {
  const signs = degree.replace(/\d/g, "");
  return { number: Number(degree.slice(signs.length)), alter: signs.startsWith("b") ? -signs.length : signs.length };
}

/** The chord symbols over a part. Fret boards name the chords too, where there is no row of names. */
export function harmoniesOf(reading: PartReading): Harmony[] {
  const { heard, companions } = reading.seat;
  const rows = heard.filter(
    ({ context, event }) => context.is("ChordNames", "FretBoards") && /^note|rest-event$/.test(event.class),
  );
  const named = rows.filter(({ context }) => context.is("ChordNames"));
  const spoken = new Set(
    named.flatMap(({ context, event }) => (event.pitch && !entryOf(event, "numeral") ? [context] : [])),
  );
  const diagrams = new Map(
    heard.flatMap((item) => {
      const diagram = diagramOf(item.event.text) ?? boardOf(item);
      return diagram ? [[`${item.step.at} ${item.staff}`, { at: item.step.at, diagram }]] : [];
    }),
  );
  const chords = groupBy(named.length ? named : rows, ({ step, context }) => `${step.index} ${context.number}`);
  const rowOf = ({ context, staff }: OnStaff): number => {
    const lines = [...companions].flatMap(([line, place]) => (place === staff && spoken.has(line) ? [line] : []));
    const isRaised = (line: LyContext): boolean => Boolean(line.first("alignAboveContext"));
    const upwards = [...lines.filter((line) => !isRaised(line)).reverse(), ...lines.filter(isRaised)];
    return Math.max(0, upwards.indexOf(context));
  };
  const harmonies = printedChords([...chords.values()]).map((chord): Harmony => {
    const { step, staff } = chord[0];
    const { root, bass, ...quality } = chordOf(mapAll(chord, ({ event }) => event));
    const row = quality.numeral ? 0 : rowOf(chord[0]);
    const sounding = (pitch: PitchClass): PitchClass =>
      transposeClass(pitch, toSounding(staffAt(reading.seat, staff), step));
    const diagram = diagrams.get(`${step.at} ${staff}`)?.diagram;
    diagrams.delete(`${step.at} ${staff}`);
    return {
      at: step.at,
      staff,
      root: sounding(root),
      ...quality,
      ...(bass && { bass: sounding(bass) }),
      ...(diagram && { diagram }),
      ...(row && { row }),
    };
  });
  for (const { at } of diagrams.values())
    reading.warn("unsupported", at, "a fret diagram with no chord name is left out");
  return harmonies;
}

/** With `chordChanges`, a chord that only repeats the one before it is not printed. */
function printedChords(chords: readonly NonEmpty<OnStaff>[]): NonEmpty<OnStaff>[] {
  const standing = new Map<LyContext, string>();
  return chords.filter((chord) => {
    const [{ context, step }] = chord;
    const tones = JSON.stringify(chord.map(({ event }) => [event.pitch, event.bass, event.inversion]));
    const repeated = context.get("chordChanges", step) === true && standing.get(context) === tones;
    standing.set(context, tones);
    return !repeated && !isInvisible(chord[0], "ChordName");
  });
}

function chordOf(events: NonEmpty<LyEvent>): Omit<Harmony, "at" | "staff"> {
  const bass = events.find((event) => event.bass || event.inversion)?.pitch;
  const pitches = events
    .flatMap(({ pitch, bass, octavation }) =>
      pitch && !bass ? [{ ...pitch, octave: pitch.octave - Number(octavation ?? 0) }] : [],
    )
    .sort((a, b) => diatonic(a) - diatonic(b));
  const [root] = pitches;
  if (!root) return { root: MIDDLE_C, kind: "none", degrees: [] };
  const tones = [...groupBy(pitches, (pitch) => `${pitch.step} ${pitch.alter}`).values()].map(([pitch]) =>
    toneOf(root, pitch),
  );
  const readings = KINDS.map(({ kind, tones: own }) => ({ kind, degrees: differences(own, tones) }));
  // The kinds with names of their own, which begin with a capital, and a lone pedal note are never altered.
  const plausible = readings.filter(
    ({ kind, degrees }) => !degrees.length || (kind !== "pedal" && kind === kind.toLowerCase()),
  );
  const cost = ({ action }: Degree): number => (action === "subtract" ? OMISSION_COST : 1);
  const [label, figures, of] = (entryOf(events[0], "numeral") ?? []) as string[];
  const [suffix = figures] = (entryOf(events[0], "suffix") ?? []) as string[];
  const inversion = bass && mod(bass.step - root.step, 7) / 2;
  const manner =
    label === undefined
      ? { bass }
      : { numeral: numeralOf(label, of), ...(inversion && Number.isInteger(inversion) && { inversion }) };
  const fits = (reading: Pick<Harmony, "kind" | "degrees">): boolean =>
    usualSuffix({ ...reading, ...manner }) === suffix;
  const bare = { kind: "other" as const, degrees: differences([], tones) };
  const spelled = [...plausible, bare].filter(fits);
  const named = best(spelled.length ? spelled : plausible, ({ degrees }) => -sum(degrees.map(cost)));
  // A spelling of the source's own that takes nothing away does not stand for a kind with degrees missing.
  const lacks = suffix && !/no|omit/.test(suffix) && named?.degrees.some(({ action }) => action === "subtract");
  const nearest = lacks ? bare : named;
  return {
    root,
    ...manner,
    kind: "major",
    degrees: [],
    ...nearest,
    ...(suffix !== undefined && !spelled.length && { text: suffix }),
  };
}

function numeralOf(text: string, of: string | undefined): Numeral {
  const [, sign = "", figure = ""] = /^([♭♯]*)(.*)$/.exec(text) ?? [];
  const degree = /^[1-7]$/.test(figure) ? Number(figure) : ROMAN.indexOf(figure.toUpperCase()) + 1;
  const alter = sign.startsWith("♭") ? -sign.length : sign.length;
  return { text, ...(degree && { degree }), ...(degree && alter && { alter }), ...(of && { of }) };
}

function toneOf(root: Pitch, pitch: Pitch): StackedDegree {
  const { steps, semitones } = between(root, pitch);
  const { alter } = transpose(MIDDLE_C, { steps, semitones });
  const tension = steps > 7 && mod(steps, 7) % 2 === 1;
  return { number: mod(steps, 7) + (tension ? 8 : 1), alter };
}

function differences(own: readonly StackedDegree[], tones: readonly StackedDegree[]): Degree[] {
  const absent = (from: readonly StackedDegree[]) => (tone: StackedDegree) =>
    !from.some(({ number, alter }) => number === tone.number && alter === tone.alter);
  const missing = own.filter(absent(tones));
  const changes = tones.filter(absent(own)).map(({ number, alter }): Degree => {
    const replaced = missing.find((tone) => tone.number === number);
    if (!replaced) return { action: "add", number, alter: alter + (number === 7 ? 1 : 0) };
    missing.splice(missing.indexOf(replaced), 1);
    return { action: "alter", number, alter: alter - replaced.alter };
  });
  return [...changes, ...missing.map(({ number }): Degree => ({ action: "subtract", number, alter: 0 }))];
}
