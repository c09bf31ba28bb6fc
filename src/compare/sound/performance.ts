import { cluesOf } from "../../arrange/cast/clues.ts";
import { checkPlayable, heardVoices, type PlayedEvent, playVoice, type Struck } from "../../arrange/play/played.ts";
import { statedTempo } from "../../arrange/play/tempo.ts";
import { type PlayedBar, playChanges, unfold } from "../../arrange/play/unfold.ts";
import type { Clues } from "../../instruments/match.ts";
import type { Note } from "../../model/event.ts";
import { ORNAMENTS } from "../../model/marks.ts";
import { type Metre, metreLength } from "../../model/metre.ts";
import { intervalFifths, midiKey, pitchName, samePitch, transpose } from "../../model/pitch.ts";
import type { Bar, Change, Part, Score } from "../../model/score.ts";
import { fromStart, inForce, tidyChanges, toWritten } from "../../model/time.ts";
import type { Keystroke } from "../difference.ts";

/** A score with its repeats played out, or a MIDI file. */
export interface Performance {
  readonly bars: readonly Bar[];
  readonly parts: readonly { readonly clues: Clues; readonly tones: readonly Tone[] }[];
  /** Undefined, or before the first change, where none is stated. */
  readonly tempos: readonly Change<number | undefined>[];
  readonly metres: readonly Change<{ readonly metre: Metre; readonly odd?: Bar["length"] }>[];
  /** The signatures in fifths: those that sound, and those that a transposing player may read. */
  readonly keys: readonly Change<{ readonly sounding: readonly number[]; readonly written: readonly number[] }>[];
}

export interface Tone extends Keystroke {
  /** Its key is then the drum's, or −1 where the score names none. */
  readonly drum: boolean;
  /** For a written note. */
  readonly note?: Note;
  readonly name?: string;
  /** The events of its voice. */
  readonly voice?: readonly PlayedEvent[];
  readonly freedom?: Freedom;
}

/** What a written note leaves to the player, and so to each program that plays it. Times are in whole notes. */
export interface Freedom {
  readonly early?: number;
  readonly late?: number;
  /** "shorter" for a staccato. */
  readonly length?: "shorter" | "any";
  /** Further notes may sound in its time, up to this many semitones away. */
  readonly extra?: number;
}

const DETACHED: readonly string[] = [
  "staccato",
  "staccatissimo",
  "spiccato",
  "portato",
  "marcato",
  "breath",
  "caesura",
];
export const GRACE_REACH = 1 / 2;

export function performanceOf(score: Score): Performance & { readonly bars: readonly PlayedBar[] } {
  const played = unfold(score.bars);
  checkPlayable(score, played);
  const times = new Map<number, number>();
  return {
    bars: played.map((bar) => {
      const time = (times.get(bar.index) ?? 0) + 1;
      times.set(bar.index, time);
      return time > 1 ? { ...bar, number: `${bar.number} (time ${time})` } : bar;
    }),
    parts: score.parts.map((part, index) => ({ clues: cluesOf(score, index), tones: tonesOf(part, score, played) })),
    tempos: playChanges((pass) => statedTempos(score.bars, pass), played),
    metres: played.map(({ at, metre, length }) => ({
      at,
      value: { metre, odd: isPlain(metre, length) ? undefined : length },
    })),
    keys: playChanges(keysOf(score), played),
  };
}

/** Only numbers count: what words such as "Allegro" mean is each program's own guess. */
function statedTempos(bars: readonly Bar[], pass: number): Change<number | undefined>[] {
  const stated = bars.flatMap((bar) =>
    bar.marks.flatMap((mark) =>
      mark.kind === "tempo" && (mark.passes?.includes(pass) ?? true)
        ? [{ at: bar.at.add(mark.offset), value: statedTempo(mark) }]
        : [],
    ),
  );
  return [...fromStart<number | undefined>(undefined), ...stated];
}

/** Whether MIDI can state the bar's metre as it is. */
function isPlain(metre: Metre, length: Bar["length"]): boolean {
  const simple =
    metre.terms.length === 1 &&
    metre.terms.every(({ beats, unit }) => beats.length === 1 && Number.isInteger(Math.log2(unit)));
  return simple && metre.symbol !== "free" && length.eq(metreLength(metre));
}

function keysOf({ parts }: Score): Performance["keys"] {
  const staves = parts.flatMap((part) => part.staves.map((staff) => ({ part, staff })));
  return tidyChanges(
    staves.flatMap(({ staff }) => staff.keys),
    () => false,
  ).map(({ at }) => {
    const keys = staves.flatMap(({ part, staff }) => {
      const key = inForce(staff.keys, at);
      return key.kind === "fifths" ? [[key.fifths, key.fifths + intervalFifths(toWritten(part, at))] as const] : [];
    });
    return { at, value: { sounding: keys.map(([sounding]) => sounding), written: keys.map(([, written]) => written) } };
  });
}

function tonesOf(part: Part, score: Score, played: readonly PlayedBar[]): Tone[] {
  const voices = heardVoices(part).map((voice) => playVoice(score, played, voice, part));
  return voices.flatMap((events) => {
    const graced = new Set(events.filter(({ event }) => event.grace).map(({ at }) => `${at}`));
    return events.flatMap((played) =>
      played.struck.map((struck): Tone => {
        const { note, length } = struck;
        const written = transpose(note.pitch, toWritten(part, played.event.at));
        const name = note.drum
          ? undefined
          : `${samePitch(written, note.pitch) ? "" : "sounding "}${pitchName(note.pitch)}`;
        const key = note.drum ? (note.drum.key ?? -1) : Math.round(midiKey(note.pitch));
        return {
          at: played.at,
          length,
          key,
          drum: Boolean(note.drum),
          note,
          name,
          voice: events,
          freedom: freedomOf(played, struck, graced),
        };
      }),
    );
  });
}

/** `graced` holds the times at which the voice has grace notes, which take their time from a neighbour. */
function freedomOf({ at, event }: PlayedEvent, struck: Struck, graced: ReadonlySet<string>): Freedom | undefined {
  if (event.grace) return { early: GRACE_REACH, late: GRACE_REACH, length: "any" };
  const late = struck.length.toNumber();
  const marks = [...event.marks, ...struck.last.marks].map((mark) => (mark.kind === "sign" ? mark.name : mark.kind));
  const has = (names: readonly string[]): boolean => marks.some((mark) => names.includes(mark));
  const pair = event.tremolo?.pair;
  if (event.tremolo)
    return { early: pair === "second" ? late : 0, late: pair === "first" ? 2 * late : late, length: "any", extra: 0 };
  if (has(["glissando", "bend"])) return { length: "any", extra: 127 };
  if (has(ORNAMENTS) || has(["trill-line"])) return { late, length: "any", extra: 3 };
  if (has(["arpeggio"])) return { early: 1 / 8, late, length: "any" };
  if (graced.has(`${at}`)) return { late, length: "any" };
  if (has(["fermata"]) || struck.note.tie === "let-ring") return { length: "any" };
  return has(DETACHED) || graced.has(`${at.add(struck.length)}`) ? { length: "shorter" } : undefined;
}
