import { groupBy } from "../../model/collections.ts";
import type { Event, Note, Syllable, Tuplet } from "../../model/event.ts";
import { ZERO } from "../../model/fraction.ts";
import type { Mark } from "../../model/marks.ts";
import { WHOLE as WHOLE_VALUE } from "../../model/value.ts";
import type { Frame } from "./conductor/bars.ts";
import { isGrace, type PlacedNote, toFraction } from "./notes.ts";
import { type Bracket, type HeldTime, noteValues, type Written } from "./rhythm/values.ts";

/** What turns placed notes into the model's. */
export interface Copyist {
  readonly frames: readonly Frame[];
  readonly noteOf: (note: PlacedNote) => Note;
  readonly lyrics: ReadonlyMap<PlacedNote, Syllable>;
  /** Is told of each chord's heads, and may refuse a file that makes too many. */
  readonly count: (heads: number) => void;
}

interface Slice extends HeldTime {
  readonly notes: readonly PlacedNote[];
}

const NONE: readonly never[] = [];
const STACCATO: readonly Mark[] = [{ kind: "sign", name: "staccato" }];

/** The events of a staff's voices. The first voice has the bar's rest where no voice has notes. */
export function writeVoices(
  voices: readonly (readonly PlacedNote[])[],
  copyist: Copyist,
  nextId: () => number,
): Event[][] {
  const { frames } = copyist;
  const bars = voices.map((notes) => slicesByBar(notes, copyist));
  return voices.map((notes, voice) => {
    const graces = groupBy(notes.filter(isGrace), ({ at }) => at);
    return frames.flatMap((frame, index): Event[] => {
      const slices = bars[voice]!.get(index);
      if (!slices) return voice === 0 && !bars.some((other) => other.has(index)) ? [barRest(frame, copyist)] : [];
      // Between two other voices there is no room for rests.
      const inner = [bars.slice(0, voice), bars.slice(voice + 1)].every((side) => side.some((it) => it.has(index)));
      const tuplets = new Map<Bracket, Tuplet[]>();
      return noteValues(frame, withRests(slices, frame)).flatMap((written) => {
        const { at, bracket, stretch } = written;
        if (stretch.rest && !bracket && inner) return [];
        if (bracket && !tuplets.has(bracket)) {
          tuplets.set(bracket, [{ id: nextId(), actual: bracket.actual, normal: bracket.normal }]);
        }
        const event = eventOf(written, bracket && tuplets.get(bracket), copyist);
        return [...graceEvents(graces.get(at) ?? NONE, event, copyist), event];
      });
    });
  });
}

/** Cuts a voice wherever a note begins or ends, and at bar lines. */
function slicesByBar(voice: readonly PlacedNote[], { frames, count }: Copyist): Map<number, Slice[]> {
  const notes = voice.filter((note) => !isGrace(note));
  const bars = new Map<number, Slice[]>();
  let [held, next, bar, at]: [PlacedNote[], number, number, number] = [[], 0, 0, 0];
  while (held.length > 0 || next < notes.length) {
    if (held.length === 0) at = notes[next]!.at;
    for (; notes[next]?.at === at; next++) {
      held = [...held.filter(({ key }) => key !== notes[next]!.key), notes[next]!];
    }
    while (frames[bar]!.end <= at) bar++;
    const end = Math.min(frames[bar]!.end, notes[next]?.at ?? Infinity, ...held.map((note) => note.end));
    const slice = { at, end, rest: false, notes: held.toSorted((a, b) => a.key - b.key) };
    count(held.length);
    if (!bars.get(bar)?.push(slice)) bars.set(bar, [slice]);
    held = held.filter((note) => note.end > end);
    at = end;
  }
  return bars;
}

function withRests(slices: readonly Slice[], frame: Frame): Slice[] {
  const rest = (at: number, end: number): Slice[] => (at < end ? [{ at, end, rest: true, notes: NONE }] : []);
  return [
    ...slices.flatMap((slice, index) => [...rest(slices[index - 1]?.end ?? frame.at, slice.at), slice]),
    ...rest(slices.at(-1)!.end, frame.end),
  ];
}

function barRest({ at, end }: Frame, { frames }: Copyist): Event {
  const start = toFraction(at - frames[0]!.at);
  const length = toFraction(end - at);
  return { at: start, length, value: WHOLE_VALUE, notes: NONE, marks: NONE, barRest: true };
}

function eventOf({ at, end, value, stretch }: Written<Slice>, tuplets: Tuplet[] | undefined, copyist: Copyist): Event {
  const notes = stretch.notes.map(
    (note): Note => (note.end > end ? { ...copyist.noteOf(note), tie: "next" } : copyist.noteOf(note)),
  );
  const short = stretch.notes.some((note) => note.staccato && note.at === at && note.end === end);
  const rolled = stretch.notes.some(({ played }) => played.tremolo);
  const sung = stretch.notes.find((note) => note.at === at && copyist.lyrics.has(note));
  return {
    at: toFraction(at - copyist.frames[0]!.at),
    length: toFraction(end - at),
    value,
    notes,
    marks: short ? STACCATO : NONE,
    ...(tuplets && { tuplets }),
    ...(rolled && { tremolo: { strokes: Math.max(1, Math.min(3, 5 - value.log)) } }),
    ...(sung && { lyrics: [copyist.lyrics.get(sung)!] }),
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
