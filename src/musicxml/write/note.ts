import { CLEFS, type Clef, middleC } from "../../model/clef.ts";
import { groupBy } from "../../model/collections.ts";
import { type Event, endOf, type Note } from "../../model/event.ts";
import { diatonic, midiKey, type Pitch, pitchAt, transpose } from "../../model/pitch.ts";
import { inForce, linesAt } from "../../model/time.ts";
import { BarAccidentals } from "../accidentals.ts";
import { accidentalName, HEADS, noteType } from "../vocabulary.ts";
import { pitchContent } from "./attributes.ts";
import { lyricElements, type Verses } from "./lyrics.ts";
import { arpeggioOn, type MarkPlace, notations, tupletEdges } from "./notations.ts";
import { group, leaf, tag, type Xml, type XmlContent } from "./tags.ts";
import { staffAt, staffNumber, ticks, type View } from "./view.ts";

/** An event with all that its `<note>`s need to know of its surroundings. */
export interface PlacedEvent {
  readonly event: Event;
  readonly staff: number;
  readonly notes: readonly WrittenNote[];
}

interface WrittenNote {
  readonly note: Note;
  /** As the file has it. */
  readonly pitch: Pitch;
  readonly tiedOver: boolean;
  needsSign?: boolean;
}

/** One voice, as it goes through the part. */
export interface VoiceState extends Omit<MarkPlace, "bar"> {
  readonly view: View;
  readonly cue: boolean;
  readonly instrumentId: (event: Event, note: Note) => string | undefined;
  readonly verses: Verses;
  /** The beams that the score states. */
  readonly beams: ReadonlyMap<Event, readonly Xml[]>;
}

export function placeEvent(view: View, event: Event, before: Event | undefined, home: number): PlacedEvent {
  const staff = event.staff ?? home;
  const { shifts, clefs, staff: printed } = staffAt(view, staff);
  const held = before?.notes.some(({ tie }) => tie === "next") && endOf(before).eq(event.at) ? before.notes : [];
  const notes = event.notes.map((note) => ({
    note,
    pitch: note.drum
      ? displayed(note.pitch, inForce(clefs, event.at), linesAt(printed, event.at))
      : transpose(note.pitch, inForce(shifts, event.at)),
    tiedOver: held.some((from) => from.tie === "next" && midiKey(from.pitch) === midiKey(note.pitch)),
  }));
  return { event, staff, notes };
}

/** An unpitched note's place is given in the staff's clef, counting from the bottom line. */
function displayed(pitch: Pitch, clef: Clef, lines: number): Pitch {
  return pitchAt(diatonic(pitch) + middleC(CLEFS.treble) - middleC(clef) + (lines ? lines - 5 : 0));
}

/** Decides which notes of a bar need a sign, over all the voices of each staff. */
export function settleSigns(view: View, entries: PlacedEvent[]): void {
  entries.sort(({ event: a }, { event: b }) => a.at.cmp(b.at) || Number(!a.grace) - Number(!b.grace));
  for (const [staff, own] of groupBy(entries, (entry) => entry.staff)) {
    const accidentals = new BarAccidentals();
    for (const { event, notes } of own.filter(({ event }) => !event.hidden && event.notes.length)) {
      const key = inForce(staffAt(view, staff).keys, event.at);
      for (const placed of notes.filter(({ note }) => !note.drum)) {
        const needed = !placed.tiedOver && accidentals.needs(placed.pitch, key);
        placed.needsSign = needed || placed.note.accidental !== undefined;
      }
    }
  }
}

const ORIENTATIONS = { above: "over", below: "under" };

export interface Neighbours {
  readonly bar: number;
  /** The main events beside it in the bar. */
  readonly before: Event | undefined;
  readonly after: Event | undefined;
  readonly beams: readonly Xml[] | undefined;
}

/** One `<note>` for a rest, and one for each note of a chord. */
export function noteElements(entry: PlacedEvent, writer: VoiceState, near: Neighbours): Xml[] {
  const { event } = entry;
  const { view, cue, voice } = writer;
  const place = { spans: writer.spans, voice, bar: near.bar };
  const type = leaf("type", noteType(event.value), { size: event.small && "cue" });
  const value = !event.barRest && [type, Array(event.value.dots).fill(tag("dot"))];
  return (entry.notes.length ? entry.notes : [undefined]).map((placed, index) => {
    const note = placed?.note;
    const first = index === 0;
    const ties = [
      (placed?.tiedOver || note?.tiedFromRepeat) && "stop",
      (note?.tie === "next" || note?.tie === "later") && "start",
    ];
    const side = note?.tiePlacement;
    const tied = [...ties, note?.tie === "let-ring" && "let-ring"].map((type) =>
      type ? tag("tied", { type, orientation: type !== "stop" && side && ORIENTATIONS[side] }) : undefined,
    );
    const extras = [
      tied,
      first ? event.tuplets && tupletEdges(event, near.before, near.after) : arpeggioOn(event, index),
    ];
    const id = note && writer.instrumentId(event, note);
    return tag(
      "note",
      {
        color: note?.colour?.toUpperCase(),
        "print-object": event.hidden && "no",
        "print-lyric": event.hidden && event.lyrics && "yes",
        dynamics: event.silent && 0,
        "time-only": note?.passes?.join(", "),
      },
      event.grace &&
        tag("grace", {
          slash: event.grace === "slashed" && "yes",
          "steal-time-previous": event.grace === "after" && 20,
        }),
      cue && tag("cue"),
      !first && tag("chord"),
      placed ? sound(placed) : rest(event),
      !event.grace && leaf("duration", ticks(view, event.length)),
      !cue && ties.map((type) => (type ? tag("tie", { type }) : undefined)),
      id ? tag("instrument", { id }) : undefined,
      leaf("voice", voice),
      value,
      placed?.needsSign && accidental(placed),
      timeModification(event),
      note && leaf("stem", event.stem),
      note && notehead(note),
      group("notehead-text", {}, leaf("display-text", note?.headText)),
      leaf("staff", staffNumber(view, entry.staff)),
      first && near.beams,
      notations(
        [...(first ? event.marks : []), ...(note?.marks ?? [])],
        place,
        extras,
        first ? tremolo(event) : undefined,
      ),
      first && lyricElements(event, writer.verses),
    );
  });
}

function sound({ note: { drum }, pitch }: WrittenNote): Xml {
  return drum ? tag("unpitched", {}, position(pitch)) : tag("pitch", {}, pitchContent(pitch));
}

function rest({ barRest, restPosition }: Event): Xml {
  return tag("rest", { measure: barRest && "yes" }, restPosition && position(restPosition));
}

function position(pitch: Pitch): XmlContent {
  return pitchContent({ ...pitch, alter: 0 }, "display-");
}

function accidental({ note: { accidental: kind }, pitch: { alter } }: WrittenNote): Xml | undefined {
  const cautionary = kind === "cautionary" && "yes";
  const editorial = kind === "editorial" && "yes";
  return leaf("accidental", accidentalName(alter), {
    cautionary,
    parentheses: cautionary,
    editorial,
    bracket: editorial,
  });
}

function timeModification({ tuplets, tremolo, grace }: Event): Xml | undefined {
  if (grace || (!tuplets?.length && !tremolo?.pair)) return undefined;
  const actual = (tuplets ?? []).reduce((product, tuplet) => product * tuplet.actual, tremolo?.pair ? 2 : 1);
  const normal = (tuplets ?? []).reduce((product, tuplet) => product * tuplet.normal, 1);
  return tag("time-modification", {}, leaf("actual-notes", actual), leaf("normal-notes", normal));
}

function tremolo({ tremolo: shape }: Event): Xml | undefined {
  const type = shape?.pair ? (shape.pair === "first" ? "start" : "stop") : "single";
  return shape && leaf("tremolo", Math.max(0, Math.min(8, shape.strokes)), { type });
}

function notehead({ head, parentheses }: Note): Xml | undefined {
  if (!head && !parentheses) return undefined;
  return leaf("notehead", head ? HEADS[head] : "normal", { parentheses: parentheses && "yes" });
}
