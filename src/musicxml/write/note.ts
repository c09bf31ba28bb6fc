import { CLEFS, type Clef, middleC } from "../../model/clef.ts";
import { type Event, endOf, type Note, type Syllable } from "../../model/event.ts";
import { diatonic, midiKey, type Pitch, pitchAt, transpose } from "../../model/pitch.ts";
import { inForce, linesAt } from "../../model/time.ts";
import { BarAccidentals } from "../accidentals.ts";
import { accidentalName, HEADS, noteType } from "../vocabulary.ts";
import { pitchContent } from "./attributes.ts";
import { arpeggioOn, type MarkPlace, notations, tupletEdges } from "./notations.ts";
import { type Content, leaf, tag, type Xml } from "./tags.ts";
import { staffNumber, ticks, type View } from "./view.ts";

/** An event with all that its `<note>`s need to know of its surroundings. */
export interface Entry {
  readonly event: Event;
  readonly staff: number;
  /** The pitches as the file has them. */
  readonly pitches: readonly Pitch[];
  readonly tiedOver: readonly boolean[];
  /** Which notes need a sign. */
  readonly signs: boolean[];
}

/** One voice, as it goes through the part. */
export interface VoiceWriter extends Omit<MarkPlace, "bar"> {
  readonly view: View;
  readonly cue: boolean;
  readonly instrumentId: (event: Event, note: Note) => string | undefined;
  /** The verses in which a word is under way. */
  readonly inWord: Set<number>;
}

export function toEntry(view: View, event: Event, before: Event | undefined, home: number): Entry {
  const staff = event.staff ?? home;
  const { shifts, clefs } = view.staves[staff]!;
  const held = before?.notes.some(({ tie }) => tie === "next") && endOf(before).eq(event.at) ? before.notes : [];
  return {
    event,
    staff,
    pitches: event.notes.map(({ pitch, drum }) =>
      drum
        ? displayed(pitch, inForce(clefs, event.at), linesAt(view.part.staves[staff]!, event.at))
        : transpose(pitch, inForce(shifts, event.at)),
    ),
    tiedOver: event.notes.map(({ pitch }) =>
      held.some((from) => from.tie === "next" && midiKey(from.pitch) === midiKey(pitch)),
    ),
    signs: [],
  };
}

/** An unpitched note's place is given in the staff's clef, counting from the bottom line. */
function displayed(pitch: Pitch, clef: Clef, lines: number): Pitch {
  return pitchAt(diatonic(pitch) + middleC(CLEFS.treble) - middleC(clef) + (lines ? lines - 5 : 0));
}

/** Decides which notes of a bar need a sign, over all the voices of each staff. */
export function settleSigns(view: View, entries: Entry[]): void {
  const accidentals = view.staves.map(() => new BarAccidentals());
  entries.sort(({ event: a }, { event: b }) => a.at.cmp(b.at) || Number(!a.grace) - Number(!b.grace));
  for (const { event, staff, pitches, tiedOver, signs } of entries) {
    if (event.hidden || !pitches.length) continue;
    const key = inForce(view.staves[staff]!.keys, event.at);
    event.notes.forEach(({ drum, accidental }, index) => {
      const needed = !drum && !tiedOver[index] && accidentals[staff]!.needs(pitches[index]!, key);
      signs[index] = needed || (!drum && accidental !== undefined);
    });
  }
}

export interface Neighbours {
  readonly bar: number;
  /** The main events beside it in the bar. */
  readonly before: Event | undefined;
  readonly after: Event | undefined;
  readonly beams: readonly Xml[] | undefined;
}

/** One `<note>` for a rest, and one for each note of a chord. */
export function noteElements(entry: Entry, writer: VoiceWriter, near: Neighbours): Xml[] {
  const { event } = entry;
  const { view, cue, voice } = writer;
  const place = { spans: writer.spans, voice, bar: near.bar };
  const type = leaf("type", noteType(event.value), { size: event.small && "cue" });
  const value = !event.barRest && [type, Array(event.value.dots).fill(tag("dot"))];
  return (event.notes.length ? event.notes : [undefined]).map((note, index) => {
    const first = index === 0;
    const ties = [(entry.tiedOver[index] || note?.tiedFromRepeat) && "stop", note?.tie === "next" && "start"];
    const tied = [...ties, note?.tie === "let-ring" && "let-ring"].map((type) =>
      type ? tag("tied", { type }) : undefined,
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
      },
      event.grace &&
        tag("grace", {
          slash: event.grace === "slashed" && "yes",
          "steal-time-previous": event.grace === "after" && 20,
        }),
      cue && tag("cue"),
      !first && tag("chord"),
      note ? sound(note, entry.pitches[index]!) : rest(event),
      !event.grace && leaf("duration", ticks(view, event.length)),
      !cue && ties.map((type) => (type ? tag("tie", { type }) : undefined)),
      id ? tag("instrument", { id }) : undefined,
      leaf("voice", voice),
      value,
      entry.signs[index] && accidental(note!, entry.pitches[index]!),
      timeModification(event),
      note && leaf("stem", event.stem),
      note && notehead(note),
      leaf("staff", staffNumber(view, entry.staff)),
      first && near.beams,
      notations(
        [...(first ? event.marks : []), ...(note?.marks ?? [])],
        place,
        extras,
        first ? tremolo(event) : undefined,
      ),
      first && event.lyrics?.map((syllable) => lyric(syllable, writer.inWord)),
    );
  });
}

function sound({ drum }: Note, pitch: Pitch): Xml {
  return drum ? tag("unpitched", {}, position(pitch)) : tag("pitch", {}, pitchContent(pitch));
}

function rest({ barRest, restPosition }: Event): Xml {
  return tag("rest", { measure: barRest && "yes" }, restPosition && position(restPosition));
}

function position(pitch: Pitch): Content {
  return pitchContent({ ...pitch, alter: 0 }, "display-");
}

function accidental({ accidental: kind }: Note, { alter }: Pitch): Xml | undefined {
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

function lyric({ verse, text, hyphen, extend }: Syllable, inWord: Set<number>): Xml {
  const goesOn = inWord.delete(verse);
  if (hyphen) inWord.add(verse);
  const pieces = /^‿|‿$|‿‿/.test(text) ? [text] : text.split("‿");
  const content = pieces.map((piece, index) => {
    const left = goesOn && index === 0;
    const right = hyphen && index === pieces.length - 1;
    const syllabic = left && right ? "middle" : left ? "end" : right ? "begin" : "single";
    return [index > 0 && leaf("elision", "‿"), leaf("syllabic", syllabic), leaf("text", piece)];
  });
  return tag("lyric", { number: verse + 1 }, content, extend && tag("extend"));
}
