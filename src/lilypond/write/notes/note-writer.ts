import { middleC } from "../../../model/clef.ts";
import { type Event, isRest, type Note, writtenLength } from "../../../model/event.ts";
import { ONE } from "../../../model/fraction.ts";
import type { Mark } from "../../../model/marks.ts";
import { addIntervals, midiKey, type Pitch, pitchAt, pitchName, transpose } from "../../../model/pitch.ts";
import type { Voice } from "../../../model/score.ts";
import { inForce } from "../../../model/time.ts";
import { LONGEST_LOG, type NoteValue } from "../../../model/value.ts";
import { isPause } from "../../vocabulary.ts";
import type { VoiceBeaming } from "../beams/index.ts";
import { type PartContext, staffOf } from "../context.ts";
import { absolutePitch, anchorFor, relativePitch, scaledText, valueText } from "../text/spelling.ts";
import { drumPosition, type StaffKit } from "./drums.ts";
import { headTweak, isSlash, markText, noteTweaks, tieText } from "./marks.ts";

const ACCIDENTALS = { forced: "!", cautionary: "?", editorial: "!" };

/** Writes a voice's events in order, and remembers what LilyPond will: the last pitch, duration and open slurs. */
export class NoteWriter {
  /** The pitch to which the voice's first note is relative. */
  anchor: Pitch | undefined;
  private previous: Pitch | undefined;
  private duration = "";
  private readonly slurs: (number | undefined)[] = [];
  /** The MIDI keys of the ties that wait for a later note. */
  private readonly waiting = new Set<number>();

  constructor(
    private readonly context: PartContext,
    private readonly voice: Voice,
    private readonly beaming: VoiceBeaming,
    private readonly kit?: StaffKit,
  ) {}

  /** The next event states its duration, as at the start of a line. */
  restate(): void {
    this.duration = "";
  }

  /** `alone` says that no other voice is there to move a rest; `shown` is the value in a two-note tremolo. */
  write(event: Event, alone: boolean, shown?: NoteValue): string {
    const written = writtenLength(event);
    const factor = event.grace || written.eq(event.length) ? ONE : event.length.div(written);
    const duration = scaledText(shown ?? event.value, factor);
    const stated = duration === this.duration ? "" : duration;
    this.duration = duration;
    const lowest = event.notes[0];
    const head = lowest ? this.chord(event, lowest, stated + strokes(event)) : this.rest(event, stated, alone);
    const joint = this.beaming.joints.size && this.beaming.joints.get(event);
    return (joint ? `\\subBeam ${joint} ` : "") + head + this.marks(event);
  }

  private rest(event: Event, duration: string, alone: boolean): string {
    if (event.hidden) return `s${duration}`;
    if (!event.restPosition || !alone || this.context.notation !== "pitched") return `r${duration}`;
    const { transposition } = inForce(this.context.part.instruments, event.at);
    const entered = transpose(event.restPosition, addIntervals(transposition, this.context.entry(event.at)));
    return `${this.pitch(entered)}${duration}\\rest`;
  }

  private chord(event: Event, lowest: Note, duration: string): string {
    const text =
      event.notes.length === 1
        ? this.note(lowest, event) + duration + this.tie(lowest) + this.noteMarks(lowest, event)
        : this.stack(event, lowest, duration);
    event.notes.forEach(this.noteWaiting);
    return text;
  }

  private readonly noteWaiting = (note: Note): void => {
    if (note.tie === "later") this.waiting.add(midiKey(note.pitch));
    else if (note.tiedFromRepeat) this.waiting.delete(midiKey(note.pitch));
  };

  private stack(event: Event, lowest: Note, duration: string): string {
    const together = event.notes.every((note) => this.tie(note) === this.tie(lowest));
    let first: Pitch | undefined;
    const notes = event.notes.map((note) => {
      const text = this.note(note, event) + (together ? "" : this.tie(note)) + this.noteMarks(note, event);
      first ??= this.previous;
      return text.trimEnd();
    });
    this.previous = first;
    const inside = notes.join(" ");
    // Else the ">" would be read as part of a sign or of a Scheme number.
    const gap = /([\\)-]|#\S+)$/.test(inside) ? " " : "";
    return `<${inside}${gap}>${duration}${together ? this.tie(lowest) : ""}`;
  }

  private tie(note: Note): string {
    return tieText(note, this.waiting.size > 0 && this.waiting.has(midiKey(note.pitch)));
  }

  private note(note: Note, event: Event): string {
    if (this.kit) return noteTweaks(note) + this.kit.text(note);
    const pitch = this.pitch(this.entered(note, event));
    // The usual style has no head for a maxima.
    const head =
      event.value.log === LONGEST_LOG ? "\\tweak style #'neomensural " : isSlash(event) ? "" : headTweak(note.head);
    return noteTweaks(note) + head + pitch + (note.accidental ? ACCIDENTALS[note.accidental] : "");
  }

  private entered(note: Note, event: Event): Pitch {
    const { context } = this;
    if (note.drum) {
      const clef = inForce(staffOf(context, event.staff ?? this.voice.staff).clefs, event.at);
      // LilyPond's percussion clef has middle C on the middle line.
      if (clef.sign === "percussion") return pitchAt(drumPosition(note));
      context.warn("unsupported", event.at, "an unpitched note among pitched ones is written as the pitch of its line");
      return pitchAt(drumPosition(note) - middleC(clef));
    }
    const pitch = transpose(note.pitch, context.entry(event.at));
    const alter = Math.round(2 * pitch.alter) / 2;
    if (alter === pitch.alter) return pitch;
    context.warn("lost-notes", event.at, `${pitchName(pitch)} has no accidental, and is rounded to a quarter tone`);
    return { ...pitch, alter };
  }

  private pitch(pitch: Pitch): string {
    if (this.context.absolute) return absolutePitch(this.context.names, pitch);
    this.anchor ??= anchorFor(pitch);
    const text = relativePitch(this.context.names, pitch, this.previous ?? this.anchor);
    this.previous = pitch;
    return text;
  }

  private noteMarks(note: Note, event: Event): string {
    const tablature = this.context.notation === "tablature";
    const marks = note.marks?.map((mark) => markText(mark, tablature)).join("") ?? "";
    return tablature ? marks + this.impliedString(note, event) : marks;
  }

  /** LilyPond finds a fret from its string, so a fret alone needs the string on which it gives the note. */
  private impliedString({ pitch, marks = [] }: Note, event: Event): string {
    const own = event.notes.length === 1 ? [...marks, ...event.marks] : marks;
    const fret = own.find((mark) => mark.kind === "fret");
    if (!fret || own.some(({ kind }) => kind === "string")) return "";
    const open = midiKey(pitch) - fret.number - (staffOf(this.context, this.voice.staff).capo ?? 0);
    const strings = this.context.tablatures?.get(this.voice.staff)?.toReversed() ?? [];
    const number = strings.findIndex((string) => midiKey(string) === open) + 1;
    return number ? `\\${number} ` : "";
  }

  /** An event's own marks, but for breaths, which follow it. */
  marks(event: Event): string {
    if (!event.marks.length && !event.beam) return "";
    let signs = "";
    let slurs = "";
    for (const mark of event.marks) {
      if (mark.kind === "slur") slurs += this.slur(mark, event);
      else if (!isPause(mark) && !coveredBy(event, mark))
        signs += markText(mark, this.context.notation === "tablature");
    }
    const beam = event.beam && this.beaming.marks.get(event);
    if (!beam) return signs + slurs;
    return beam.endsWith("[") ? signs + slurs + beam : signs + beam + slurs;
  }

  /** Slurs that overlap need names; the first that is open has none. */
  private slur(mark: Mark & { kind: "slur" }, event: Event): string {
    const starts = mark.edge === "start";
    const later = event.marks.slice(event.marks.indexOf(mark) + 1);
    if (starts && later.some((other) => other.kind === "slur" && other.id === mark.id)) return "";
    const found = this.slurs.indexOf(starts ? undefined : mark.id);
    if (found < 0 && !starts) return "";
    const index = found < 0 ? this.slurs.length : found;
    this.slurs[index] = starts ? mark.id : undefined;
    return (index ? `\\=${index + 1}` : "") + (starts ? "(" : ")");
  }
}

/** A trill line brings its own "tr", and a rest has no notes to spread or slide from. */
function coveredBy(event: Event, mark: Mark): boolean {
  if (mark.kind === "arpeggio" || mark.kind === "glissando") return isRest(event);
  const trill = mark.kind === "sign" && mark.name === "trill";
  return trill && event.marks.some((other) => other.kind === "trill-line" && other.edge === "start");
}

/** The value of each stroke of a tremolo. One without strokes is unmeasured, and gets three. */
export function tremoloUnit({ value, tremolo }: Event): NoteValue {
  return { log: Math.min(10, Math.max(2, value.log) + (tremolo?.strokes || 3)), dots: 0 };
}

function strokes(event: Event): string {
  return event.tremolo && !event.tremolo.pair ? `:${valueText(tremoloUnit(event))}` : "";
}
