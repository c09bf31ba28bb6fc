import { sum } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import { type PlayedNote, sounding } from "./bends.ts";
import { type Strand, strandsOf } from "./channels.ts";
import { type MidiFile, readFile, type TimedEvent } from "./file.ts";
import { type Decode, decoderFor, isCredit, oneLine } from "./text.ts";
import { byTick, indexAtTick, type Ticked } from "./timed.ts";
import { type SungText, sungTexts, titlesOf } from "./words.ts";

export type { PlayedNote };

export interface KeySignature {
  readonly fifths: number;
  readonly minor: boolean;
}

/** What one of the file's tracks plays on one channel. */
export interface Track {
  /** The track's place in the file, counted from 1. */
  readonly number: number;
  /** Empty where the file gives none. */
  readonly name: string;
  readonly instrumentName?: string;
  readonly port: number;
  /** Counted from 0. */
  readonly channel: number;
  readonly drums: boolean;
  /** At least one, in order of onset. */
  readonly notes: readonly PlayedNote[];
  /** General MIDI programs, counted from 0. */
  readonly programs: readonly Ticked<number>[];
  /** The track has no program of its own, and takes that of an earlier one on its channel. */
  readonly follows: boolean;
  readonly sustain: readonly Ticked<boolean>[];
  /** The channel that manages the MPE zone to which it belongs. */
  readonly zone?: number;
  /** By how many ticks its notes were moved back, since they were late as a whole. */
  readonly delay?: number;
  /** The signatures in this very track, which may be those that a transposing player reads. */
  readonly keys: readonly Ticked<KeySignature>[];
}

/** A MIDI file's music as it was played: nothing in it is quantised. */
export interface Sequence {
  /** SMPTE time is turned into ticks by the file's tempos. */
  readonly ticksPerQuarter: number;
  readonly tracks: readonly Track[];
  /** Quarters a minute. Empty, as are the metres and keys, where the file states none. */
  readonly tempos: readonly Ticked<number>[];
  readonly metres: readonly Ticked<{ readonly beats: number; readonly unit: number }>[];
  /** From tracks without notes. */
  readonly keys: readonly Ticked<KeySignature>[];
  readonly markers: readonly Ticked<string>[];
  readonly lyrics: readonly SungText[];
  readonly title?: string;
  readonly rights?: string;
  /** The tick at which the last track ends. */
  readonly end: number;
  /** The file has one track for everyone, as in format 0. */
  readonly singleTrack: boolean;
}

/** From the file's ticks to the sequence's. */
type Clock = (tick: number) => number;
type EventOf<T> = Extract<TimedEvent, { type: T }>;

const SMPTE_TICKS_PER_QUARTER = 960;
const SUSTAIN = 64;

export function readSequence(bytes: Uint8Array, report: Report): Sequence {
  const file = readFile(bytes, report);
  return sequenceOf(file, strandsOf(file), report);
}

/** It has a track for each strand, and holds on to none of the file's events. */
export function sequenceOf(file: MidiFile, strands: readonly Strand[], report: Report): Sequence {
  const metas = file.tracks.map((track) => track.filter((event) => "meta" in event));
  const decode = decoderFor(metas.flat());
  checkLimit("midiEvents", sum(strands.map(({ track }) => metas[track]?.length ?? 0)));
  const all = metas.flat().sort(byTick);
  const clock = clockOf(file, all);
  const withNotes = new Set(strands.map(({ track }) => track));
  // The one name in a format 0 file is the piece's.
  const named = file.tracks.length > 1 || strands.length === 1;
  const tracks = strands.map((strand) => trackOf(strand, { file, metas, decode, clock, named }, report));
  const markers = settings(all, "marker", clock, ({ text }) => oneLine(decode(text)) || undefined);
  const start = firstTick(tracks);
  const credits = markers.filter(({ tick, value }) => tick <= start && isCredit(value));
  const { title, rights } = titlesOf(metas, decode, file.header.format !== 1 || !withNotes.has(0));
  return {
    ticksPerQuarter: file.header.ticksPerBeat ?? SMPTE_TICKS_PER_QUARTER,
    tracks,
    tempos: settings(all, "setTempo", clock, ({ microsecondsPerBeat: beat }) => (beat ? 6e7 / beat : undefined)),
    metres: settings(all, "timeSignature", clock, ({ numerator: beats, denominator: unit }) => {
      if (beats > 0 && unit > 0 && unit <= 128) return { beats, unit };
      report({ code: "repaired", message: `ignored the time signature ${beats}/${unit}, which cannot be written` });
      return undefined;
    }),
    keys: keysOf(metas.flatMap((events, track) => (withNotes.has(track) ? [] : events)).sort(byTick), clock),
    markers: markers.filter((marker) => !credits.includes(marker)),
    lyrics: sungTexts(metas, decode).map((text) => ({ ...text, tick: clock(text.tick) })),
    title,
    rights: [...new Set([rights, ...credits.map(({ value }) => value)])].filter(Boolean).join("; ") || undefined,
    end: clock(file.tracks.reduce((end, track) => Math.max(end, track.at(-1)?.tick ?? 0), 0)),
    singleTrack: file.tracks.length === 1,
  };
}

/** The last event of a type at each tick, but for those that `read` cannot use. */
function settings<K extends TimedEvent["type"], T>(
  events: readonly TimedEvent[],
  type: K,
  clock: Clock,
  read: (event: EventOf<K>) => T | undefined,
): Ticked<T>[] {
  const found: Ticked<T>[] = [];
  for (const event of events) {
    const value = event.type === type ? read(event as EventOf<K>) : undefined;
    if (value === undefined) continue;
    const tick = clock(event.tick);
    if (found.at(-1)?.tick === tick) found.pop();
    found.push({ tick, value });
  }
  return found;
}

function keysOf(events: readonly TimedEvent[], clock: Clock): Ticked<KeySignature>[] {
  return settings(events, "keySignature", clock, ({ key, scale }) =>
    Math.abs(key) <= 7 ? { fifths: key, minor: scale === 1 } : undefined,
  );
}

function clockOf({ header }: MidiFile, metas: readonly TimedEvent[]): Clock {
  const { framesPerSecond: frames, ticksPerFrame } = header;
  if (!frames || !ticksPerFrame) return (tick) => tick;
  const ticksPerSecond = (frames === 29 ? 29.97 : frames) * ticksPerFrame;
  const rateOf = (microseconds: number): number => (SMPTE_TICKS_PER_QUARTER * 1e6) / microseconds / ticksPerSecond;
  const opening = { tick: 0, start: 0, rate: rateOf(500_000) };
  const spans = [opening];
  const exact = (tick: number): number => {
    const span = spans[indexAtTick(spans, tick)] ?? opening;
    return span.start + (tick - span.tick) * span.rate;
  };
  for (const event of metas) {
    if (event.type !== "setTempo" || !event.microsecondsPerBeat) continue;
    spans.push({ tick: event.tick, start: exact(event.tick), rate: rateOf(event.microsecondsPerBeat) });
  }
  return (tick) => Math.round(exact(tick));
}

interface Decoding {
  readonly file: MidiFile;
  /** Each track's meta events. */
  readonly metas: readonly (readonly TimedEvent[])[];
  readonly decode: Decode;
  readonly clock: Clock;
  readonly named: boolean;
}

function trackOf(strand: Strand, decoding: Decoding, report: Report): Track {
  const { file, decode, clock, named } = decoding;
  const { port, channel, kit, controls, zone } = strand;
  const drums = kit !== undefined;
  const number = strand.track + 1;
  const metas = decoding.metas[strand.track] ?? [];
  const own = namesFor(metas, channel, named);
  const text = (type: "trackName" | "instrumentName"): string =>
    oneLine(decode(own.find((event): event is EventOf<typeof type> => event.type === type)?.text ?? ""));
  const programs = settings(controls, "programChange", clock, (event) => event.programNumber);
  const hanging = drums ? 0 : strand.strokes.filter(({ end }) => end === undefined).length;
  const part = text("trackName") || `Track ${number}`;
  if (hanging) {
    const message = `${hanging} notes are never released: each lasts until its key is struck again or the track ends`;
    report({ code: "repaired", part, message });
  }
  if (kit === "effects") {
    const message = "a kit of sound effects is written as the drums that General MIDI has on its keys";
    report({ code: "ambiguous", part, message });
  }
  const sixteenth = (file.header.ticksPerBeat ?? SMPTE_TICKS_PER_QUARTER) / 4;
  const detunings = strand.detunings.map((changes) => changes.map(({ tick, value }) => ({ tick: clock(tick), value })));
  const trackEnd = file.tracks[strand.track]?.at(-1)?.tick ?? 0;
  return {
    number,
    name: text("trackName"),
    instrumentName: text("instrumentName") || undefined,
    port,
    channel,
    drums,
    notes: sounding(notesOf(strand, trackEnd, clock), detunings, sixteenth),
    programs,
    follows: strand.follows,
    sustain: controls.flatMap((event) =>
      event.type === "controller" && event.controllerType === SUSTAIN
        ? [{ tick: clock(event.tick), value: event.value >= 64 }]
        : [],
    ),
    zone,
    keys: keysOf(metas, clock),
  };
}

/** A channel prefix gives the names after it to one channel; the others are the whole track's. */
function namesFor(metas: readonly TimedEvent[], channel: number, named: boolean): TimedEvent[] {
  const own: TimedEvent[] = [];
  const shared: TimedEvent[] = [];
  let prefix: number | undefined;
  for (const event of metas) {
    if (event.type === "channelPrefix") prefix = event.channel;
    else if (prefix === channel) own.push(event);
    else if (named) shared.push(event);
  }
  return [...own, ...shared];
}

function notesOf({ strokes }: Strand, trackEnd: number, clock: Clock): PlayedNote[] {
  const struckNext = new Map<number, number>();
  const notes = strokes.toReversed().map(({ on, end }) => {
    const last = end ?? struckNext.get(on.noteNumber) ?? trackEnd;
    struckNext.set(on.noteNumber, on.tick);
    return { tick: clock(on.tick), end: clock(last), key: on.noteNumber, velocity: on.velocity };
  });
  return notes.reverse();
}

/** That of the first note. */
export function firstTick(tracks: readonly Track[]): number {
  return Math.min(...tracks.map(({ notes }) => notes[0]?.tick ?? Infinity));
}
