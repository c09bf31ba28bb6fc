import { groupBy, isNonEmpty, mapAll, type NonEmpty } from "../../../model/collections.ts";
import type { Event, Note, Tuplet } from "../../../model/event.ts";
import { Fraction, ZERO } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import type { Mark } from "../../../model/marks.ts";
import { addIntervals, invert, transpose } from "../../../model/pitch.ts";
import { LONGEST_LOG, SHORTEST_LOG, WHOLE } from "../../../model/value.ts";
import { isInvisible, layout, lengthOf, starts } from "../account.ts";
import type { LyContext, TimeStep } from "../context.ts";
import { entryOf } from "../notation.ts";
import { sideOf } from "../printed.ts";
import { holdingAt, type PartReading, toSounding } from "../reading.ts";
import { isVoice, type OnStaff } from "../seating.ts";
import { byPitch, noteOf } from "./notes.ts";

export type Unfinished<T> = { -readonly [K in keyof T]: T[K] };

/** A note, chord or rest as LilyPond has it, which may cross bar lines, while its marks are gathered. */
export interface NoteColumn {
  readonly step: TimeStep;
  readonly context: LyContext;
  readonly staff: number;
  /** The staff on which its context was made, if that is one of the part's. */
  readonly home?: number;
  /** What was heard for each of the event's notes, or for its rest. */
  readonly heard: NonEmpty<OnStaff>;
  readonly event: Omit<Unfinished<Event>, "notes" | "marks"> & { notes: Unfinished<Note>[]; marks: Mark[] };
}

const NOTES = new Set(["note-event", "cluster-note-event"]);
const RESTS = new Set(["rest-event", "multi-measure-rest-event"]);

export function isRhythmic({ event }: OnStaff): boolean {
  return NOTES.has(event.class) || RESTS.has(event.class);
}

export function onsetsOf(reading: PartReading): NoteColumn[] {
  const ids = { next: 1 };
  const voices = groupBy(reading.seat.heard, ({ context }) => context);
  return [...voices].flatMap(([context, heard]) => (isVoice(context) ? voiceOnsets(reading, heard, ids) : []));
}

interface RunningTuplet {
  readonly tuplet: Tuplet;
  readonly at: Fraction;
  readonly end: Fraction;
}

function voiceOnsets(reading: PartReading, heard: readonly OnStaff[], ids: { next: number }): NoteColumn[] {
  let tuplets: RunningTuplet[] = [];
  let tremolo: { unit: number; count: number } | undefined;
  return [...groupBy(heard, ({ step }) => step)].flatMap(([step, together]) => {
    tuplets = tuplets.filter(({ end }) => end.gt(step.at));
    let strokes: number | undefined;
    for (const item of together) {
      const { event } = item;
      if (event.class === "tuplet-span-event") {
        if (starts(event)) tuplets.push(openTuplet(item, ids.next++));
        // One of grace notes is stopped before any time has passed.
        else if (tuplets.at(-1)?.at.eq(step.at)) tuplets.pop();
      } else if (event.class === "tremolo-span-event") {
        tremolo = starts(event) ? { unit: Number(event["tremolo-type"]), count: 0 } : undefined;
      } else if (event.class === "tremolo-event") strokes = Number(event["tremolo-type"]);
    }
    const onsets = chords(reading, together).map((chord) => onsetOf(reading, chord));
    const pair = tremolo && onsets.length ? (tremolo.count++ ? "second" : "first") : undefined;
    for (const { event } of onsets) {
      if (tuplets.length && !event.barRest) event.tuplets = tuplets.map(({ tuplet }) => tuplet);
      const unit = tremolo?.unit ?? strokes;
      const count = unit ? Math.log2(unit) - Math.max(2, event.value.log) : 0;
      if (pair || (count > 0 && event.notes.length))
        event.tremolo = { strokes: Math.max(0, count), ...(pair && { pair }) };
    }
    return onsets;
  });
}

function openTuplet(heard: OnStaff, id: number): RunningTuplet {
  const { event, step } = heard;
  const actual = Number(event.denominator);
  const normal = Number(event.numerator);
  checkLimit("tuplet", Math.max(actual, normal));
  const engraved = heard.context.engraves("Tuplet_engraver");
  const visibility =
    isInvisible(heard, "TupletBracket") || !engraved ? false : layout(heard, "TupletBracket.bracket-visibility");
  const ratio = layout(heard, "TupletNumber.text") === "tuplet-number::calc-fraction-text";
  const show = isInvisible(heard, "TupletNumber") || !engraved ? "none" : ratio ? "ratio" : undefined;
  const placement = sideOf(heard, "TupletBracket");

  return {
    tuplet: {
      id,
      actual,
      normal,
      ...(typeof visibility === "boolean" && { bracket: visibility }),
      ...(show && { show }),
      ...(placement && { placement }),
    },
    at: step.at,
    end: step.at.add(Fraction.parse(`${event.span}`)),
  };
}

/** Notes of one length are a chord. A rest beside notes, or a second rest, comes from a parallel expression. */
function chords(reading: PartReading, together: readonly OnStaff[]): NonEmpty<OnStaff>[] {
  const lasting = together.filter((heard) => {
    if (!isRhythmic(heard)) return false;
    const lasts = heard.step.grace || !lengthOf(heard.event).isZero();
    if (!lasts && NOTES.has(heard.event.class))
      reading.warn("lost-notes", heard.step.at, "a note of no length is left out");
    return lasts;
  });
  const notes = lasting.filter(({ event }) => NOTES.has(event.class));
  return [...groupBy(notes.length ? notes : lasting.slice(0, 1), ({ event }) => event.duration?.length).values()];
}

function onsetOf(reading: PartReading, chord: NonEmpty<OnStaff>): NoteColumn {
  const first = chord[0];
  const { context, step, staff } = first;
  const { log, dots } = first.event.duration ?? WHOLE;
  const home = context.home ? reading.seat.staves.indexOf(context.home) : -1;
  const notes = NOTES.has(first.event.class)
    ? chord.map((heard) => ({ heard, note: noteOf(reading, heard) })).sort((a, b) => byPitch(a.note, b.note))
    : [];
  const event: NoteColumn["event"] = {
    at: step.at,
    length: step.grace ? ZERO : lengthOf(first.event),
    value: { log: Math.min(SHORTEST_LOG, Math.max(LONGEST_LOG, log)), dots },
    notes: notes.map(({ note }) => note),
    marks: [],
  };
  if (step.grace) event.grace = layout(first, "Flag.stroke-style") === "grace" ? "slashed" : "plain";
  if (!context.is("CueVoice") && !step.grace && isSmall(first)) event.small = true;
  if (notes.length) dressChord(event, chord);
  else dressRest(event, first);
  return {
    step,
    context,
    staff,
    home: home < 0 ? undefined : home,
    heard: isNonEmpty(notes) ? mapAll(notes, ({ heard }) => heard) : chord,
    event,
  };
}

/** Smaller than the staff's other notes. */
function isSmall(heard: OnStaff): boolean {
  const { context, step } = heard;
  const size = (of: LyContext | undefined): number => Number(of?.get("fontSize", step) ?? 0);
  return size(context) + Number(layout(heard, "NoteHead.font-size") ?? 0) < size(context.parent(step));
}

function dressChord(event: NoteColumn["event"], chord: NonEmpty<OnStaff>): void {
  const heard = chord[0];
  if (chord.some((note) => entryOf(note.event, "silent"))) event.silent = true;
  const tablature = heard.context.parent(heard.step)?.is("TabStaff");
  const stemless =
    isInvisible(heard, "Stem") || !heard.context.engraves("Stem_engraver") || entryOf(heard.event, "slash");
  const direction = layout(heard, "Stem.direction");
  if (stemless && chord.every((note) => isInvisible(note, "NoteHead"))) {
    event.hidden = true;
    event.notes = event.notes.map(({ head, ...note }) => note);
  } else if (stemless && !tablature) event.stem = "none";
  else if (direction === 1 || direction === -1) event.stem = direction === 1 ? "up" : "down";
}

function dressRest(event: NoteColumn["event"], heard: OnStaff): void {
  const { context, step } = heard;
  const whole = heard.event.class === "multi-measure-rest-event";
  if (whole && !event.grace) Object.assign(event, { barRest: true, value: WHOLE });
  const engravers = whole ? ["Multi_measure_rest_engraver"] : ["Rest_engraver", "Completion_rest_engraver"];
  const drawn = engravers.some((engraver) => context.engraves(engraver));
  if (!drawn || isInvisible(heard, whole ? "MultiMeasureRest" : "Rest")) event.hidden = true;
  if (!heard.event.pitch) return;
  const toWritten = addIntervals(toSounding(context, step), invert(holdingAt(context, step).transposition));
  event.restPosition = transpose(heard.event.pitch, toWritten);
}
