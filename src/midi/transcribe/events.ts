import { groupBy, zip } from "../../model/collections.ts";
import type { Event, Note, Syllable, Tuplet } from "../../model/event.ts";
import { type Fraction, ZERO } from "../../model/fraction.ts";
import type { Mark } from "../../model/marks.ts";
import { WHOLE as WHOLE_VALUE } from "../../model/value.ts";
import type { Frame, Frames } from "./conductor/bars.ts";
import { isGrace, type PlacedNote } from "./notes.ts";
import { type Bracket, type HeldTime, noteValues, type Written } from "./rhythm/values.ts";

/** What turns placed notes into the model's. */
export interface Copyist {
  readonly frames: Frames;
  /** `toFraction`, which makes each fraction once. */
  readonly fraction: (units: number) => Fraction;
  readonly noteOf: (note: PlacedNote) => Note;
  /** The signs of a chord's notes that stand at its first value, and those at its last. */
  readonly signsOf: (notes: readonly PlacedNote[], at: number, end: number) => readonly Mark[];
  readonly lyrics: ReadonlyMap<PlacedNote, readonly Syllable[]>;
  /** Is told of each chord's heads, and may refuse a file that makes too many. */
  readonly count: (heads: number) => void;
}

interface Slice extends HeldTime {
  readonly notes: readonly PlacedNote[];
}

const NONE: readonly never[] = [];
/** A tremolo is in thirty-seconds, with no more than three strokes. */
const TREMOLO = { log: 5, strokes: 3 };

/** The events of a staff's voices. The first voice has the bar's rest where no voice has notes. */
export function writeVoices(
  voices: readonly (readonly PlacedNote[])[],
  copyist: Copyist,
  nextId: () => number,
): Event[][] {
  const bars = voices.map((notes) => slicesByBar(notes, copyist));
  return zip(voices, bars).map(([notes, own], voice) => {
    const graces = groupBy(notes.filter(isGrace), ({ at }) => at);
    const above = bars.slice(0, voice);
    const below = bars.slice(voice + 1);
    const events: Event[] = [];
    for (const frame of voice === 0 ? copyist.frames : own.keys()) {
      const slices = own.get(frame);
      const plays = (other: ReadonlyMap<Frame, unknown>): boolean => other.has(frame);
      if (!slices) {
        if (!below.some(plays)) events.push(barRest(frame, copyist));
        continue;
      }
      // Between two other voices there is no room for rests.
      const inner = above.some(plays) && below.some(plays);
      let open: Bracket | undefined;
      let tuplets: Tuplet[] | undefined;
      noteValues(frame, withRests(slices, frame)).forEach((written) => {
        const { bracket } = written;
        if (inner && written.stretch.rest && !bracket) return;
        if (bracket !== open) tuplets = bracket && [{ id: nextId(), actual: bracket.actual, normal: bracket.normal }];
        open = bracket;
        const event = eventOf(written, tuplets, copyist);
        const before = graces.size > 0 && graces.get(written.at);
        if (before) for (const grace of graceEvents(before, event, copyist)) events.push(grace);
        events.push(event);
      });
    }
    return events;
  });
}

/** Cuts a voice wherever a note begins or ends, and at bar lines. */
function slicesByBar(voice: readonly PlacedNote[], { frames, count }: Copyist): Map<Frame, Slice[]> {
  const notes = voice.filter((note) => !isGrace(note));
  const bars = new Map<Frame, Slice[]>();
  let held: readonly PlacedNote[] = NONE;
  let next = 0;
  let at = 0;
  for (const frame of frames) {
    const slices: Slice[] = [];
    while (true) {
      if (held.length === 0) at = notes[next]?.at ?? Infinity;
      if (at >= frame.end) break;
      for (let note = notes[next]; note?.at === at; note = notes[++next]) held = withNote(held, note);
      let end = Math.min(frame.end, notes[next]?.at ?? Infinity);
      for (const note of held) end = Math.min(end, note.end);
      slices.push({ at, end, rest: false, notes: held });
      count(held.length);
      held = held.length === 1 && held[0]?.end === end ? NONE : held.filter((note) => note.end > end);
      at = end;
    }
    if (slices.length > 0) bars.set(frame, slices);
    if (at === Infinity) break;
  }
  return bars;
}

/** From the lowest up, and in place of any note on its key. */
function withNote(held: readonly PlacedNote[], note: PlacedNote): PlacedNote[] {
  if (held.length === 0) return [note];
  return [...held.filter(({ key }) => key < note.key), note, ...held.filter(({ key }) => key > note.key)];
}

function withRests(slices: readonly Slice[], frame: Frame): Slice[] {
  const filled: Slice[] = [];
  let { at } = frame;
  for (const slice of slices) {
    if (at < slice.at) filled.push({ at, end: slice.at, rest: true, notes: NONE });
    filled.push(slice);
    at = slice.end;
  }
  if (at < frame.end) filled.push({ at, end: frame.end, rest: true, notes: NONE });
  return filled;
}

function barRest({ at, end }: Frame, { frames, fraction }: Copyist): Event {
  const start = fraction(at - frames[0].at);
  return { at: start, length: fraction(end - at), value: WHOLE_VALUE, notes: NONE, marks: NONE, barRest: true };
}

function eventOf({ at, end, value, stretch }: Written<Slice>, tuplets: Tuplet[] | undefined, copyist: Copyist): Event {
  const { notes } = stretch;
  const { frames, fraction, noteOf, lyrics } = copyist;
  const event: Event = {
    at: fraction(at - frames[0].at),
    length: fraction(end - at),
    value,
    notes: stretch.rest
      ? NONE
      : notes.map((note) => (note.end > end ? { ...noteOf(note), tie: "next" } : noteOf(note))),
    marks: copyist.signsOf(notes, at, end),
  };
  const rolled = notes.some(({ played }) => played.tremolo);
  const sung = lyrics.size > 0 ? notes.find((note) => note.at === at && lyrics.has(note)) : undefined;
  if (!tuplets && !rolled && !sung) return event;
  return {
    ...event,
    ...(tuplets && { tuplets }),
    ...(rolled && { tremolo: { strokes: Math.max(1, Math.min(TREMOLO.strokes, TREMOLO.log - value.log)) } }),
    ...(sung && { lyrics: lyrics.get(sung) }),
  };
}

function graceEvents(graces: readonly PlacedNote[], { at }: Event, copyist: Copyist): Event[] {
  const alone = graces.length === 1;
  return graces
    .toSorted((a, b) => a.played.at - b.played.at)
    .map((note) => ({
      at,
      length: ZERO,
      value: { log: alone ? 3 : 4, dots: 0 },
      notes: [copyist.noteOf(note)],
      marks: NONE,
      grace: alone ? "slashed" : "plain",
    }));
}
