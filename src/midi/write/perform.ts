import { heardVoices, type PlayedEvent, playVoice, type Struck } from "../../arrange/play/played.ts";
import type { PlayedBar } from "../../arrange/play/unfold.ts";
import type { Registry } from "../../instruments/registry.ts";
import { groupBy, lastOf, type NonEmpty, runs } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { type Event, type Note, tupletFactor } from "../../model/event.ts";
import { frac } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import type { SignName } from "../../model/marks.ts";
import { midiKey } from "../../model/pitch.ts";
import type { Part, Score } from "../../model/score.ts";
import { Loudness } from "./loudness.ts";
import { decays, Sound } from "./sound.ts";
import { TICKS_A_WHOLE, ticks } from "./track.ts";

/** The program of unpitched notes. */
export const DRUM_KIT = -1;

/** One key held down, in ticks. */
export interface MidiNote {
  start: number;
  end: number;
  readonly key: number;
  readonly velocity: number;
  readonly program: number;
  /** For a note held under a hairpin: its level in even steps, as a multiple of that at its start. */
  readonly swell?: readonly number[];
}

const PORTATO = 0.75;
/** The share of its length for which a note sounds. */
const GATES: Partial<Record<SignName, number>> = { staccatissimo: 0.3, spiccato: 0.3, staccato: 0.5, portato: PORTATO };
const ACCENTS: Partial<Record<SignName, number>> = {
  marcato: 24,
  accent: 16,
  "soft-accent": 8,
  stress: 8,
  unstress: -12,
};
const GHOST = -24;
const GRACE = TICKS_A_WHOLE / 32;
const SWELL_STEPS = 16;

/** Turns a part's notes into tones. */
export class Performer {
  private readonly sound: Sound;

  private strokes = 0;

  constructor(
    private readonly part: Part,
    registry: Registry,
    private readonly report: Report,
  ) {
    this.sound = new Sound(part, registry);
  }

  /** The program that it begins with. */
  get program(): number {
    return this.sound.programAt(frac(0));
  }

  /** In time order. Cue notes are silent. */
  perform(score: Score, played: readonly PlayedBar[]): MidiNote[] {
    const voices = heardVoices(this.part);
    const tones = voices.flatMap((voice) =>
      this.voice(playVoice(score, played, voice, this.part), new Loudness(this.part, voice.staff)),
    );
    return restrike(tones.sort((a, b) => a.start - b.start || a.key - b.key || b.velocity - a.velocity));
  }

  /** Graces come before the beat, out of the note before; only those that open the piece delay their note. */
  private voice(events: readonly PlayedEvent[], loudness: Loudness): MidiNote[] {
    const tones: MidiNote[][] = [];
    let since = 0;
    let earliest = 0;
    const groups = runs(events, (a, b) =>
      a.event.grace && b.event.grace ? a.at.eq(b.at) : a.event.tremolo?.pair === "first",
    );
    for (const [index, group] of groups.entries()) {
      const start = ticks(group[0].at);
      if (group[0].event.grace) {
        const room = start > 0 ? start - since : ticks(groups[index + 1]?.[0]?.event.length ?? frac(1));
        const each = Math.max(1, Math.floor(Math.min(GRACE, room / 2 / group.length)));
        const first = Math.max(0, start - each * group.length);
        for (const tone of tones.at(-1) ?? []) if (tone.end <= start) tone.end = Math.min(tone.end, first);
        for (const [turn, grace] of group.entries()) {
          tones.push(this.strike(grace, loudness, first + turn * each, first + (turn + 1) * each));
        }
        earliest = first + each * group.length;
      } else {
        const from = Math.max(start, earliest);
        const { tremolo } = group[0].event;
        tones.push(tremolo ? this.tremolo(group, tremolo, loudness, from) : this.strike(group[0], loudness, from));
        since = start;
      }
    }
    return tones.flat();
  }

  private strike(played: PlayedEvent, loudness: Loudness, start: number, until?: number): MidiNote[] {
    const { at, event } = played;
    return played.struck.flatMap((struck): MidiNote[] => {
      const key = this.keyOf(struck.note, played);
      if (key === undefined) return [];
      const program = struck.note.drum ? DRUM_KIT : this.sound.programAt(event.at);
      const end = until ?? ticks(at.add(struck.length)) - shortening(struck);
      const attack = loudness.attackAt(event.at) + accent(event, struck.note);
      const swells = until === undefined && program !== DRUM_KIT && !decays(program);
      const levels = swells ? levelsDuring(event, struck, loudness) : undefined;
      return [{ start, end, key, program, velocity: velocity(attack), swell: levels }];
    });
  }

  /** One event's notes over and over, or two events' in turn. */
  private tremolo(
    group: NonEmpty<PlayedEvent>,
    { strokes, pair }: NonNullable<Event["tremolo"]>,
    loudness: Loudness,
    start: number,
  ): MidiNote[] {
    const { event } = group[0];
    const last = lastOf(group);
    const span = ticks(last.end) - start;

    const beams = (pair ? 2 : Math.max(2, event.value.log)) + (strokes || 3);
    const stroke = Math.max(TICKS_A_WHOLE / 128, (TICKS_A_WHOLE * tupletFactor(event.tuplets).toNumber()) / 2 ** beams);
    const count = Math.max(group.length, Math.round(span / stroke));
    this.strokes += count * event.notes.length;
    checkLimit("playedNotes", this.strokes, this.part.name);
    const tick = (turn: number): number => start + Math.round((span * turn) / count);
    return Array.from({ length: count }, (_, turn) => {
      const played = turn % 2 ? last : group[0];
      const at = event.at.add(event.length.mul(frac(turn * group.length, count)));
      const later = turn === 0 ? played : { ...played, event: { ...played.event, at, marks: [] } };
      return this.strike(later, loudness, tick(turn), tick(turn + 1));
    }).flat();
  }

  private keyOf(note: Note, { event, bar }: PlayedEvent): number | undefined {
    const exact = note.drum ? this.sound.drumKey(note, event.at) : midiKey(note.pitch);
    const key = Math.round(exact);
    const held = key >= 0 && key <= 127;
    if (key !== exact || !held) {
      const message = held
        ? "a microtone is played on the nearest MIDI key"
        : "a note beyond MIDI's 128 keys is left out";
      this.report({ code: "lost-notes", message, part: this.part.name, bar: bar.number });
    }
    return held ? key : undefined;
  }
}

function signs(event: Event): SignName[] {
  return event.marks.flatMap((mark) => (mark.kind === "sign" ? [mark.name] : []));
}

/** The ticks by which an articulation ends a note early. Staccato with tenuto is a portato. */
function shortening({ last }: Struck): number {
  const names = signs(last);
  const gate = Math.min(1, ...names.map((name) => GATES[name] ?? 1));
  return Math.floor(ticks(last.length) * (1 - (names.includes("tenuto") ? Math.max(gate, PORTATO) : gate)));
}

function accent(event: Event, note: Note): number {
  return signs(event).reduce((total, name) => total + (ACCENTS[name] ?? 0), note.drum && note.parentheses ? GHOST : 0);
}

function velocity(level: number): number {
  return Math.max(1, Math.min(127, Math.round(level)));
}

/** How a long note's level moves, measured against that at its start. */
function levelsDuring(event: Event, { length }: Struck, loudness: Loudness): number[] | undefined {
  if (length.toNumber() < 3 / 8 || !loudness.swells(event.at, event.at.add(length))) return undefined;
  const at = (step: number): number => loudness.levelAt(event.at.add(length.mul(frac(step, SWELL_STEPS))));
  return Array.from({ length: SWELL_STEPS }, (_, step) => at(step) / at(0));
}

/** A key can be down only once: voices in unison sound as one, and a key that is struck again is released first. */
function restrike(tones: readonly MidiNote[]): MidiNote[] {
  const doubled = new Set<MidiNote>();
  for (const strikes of groupBy(tones, (tone) => (tone.program === DRUM_KIT ? ~tone.key : tone.key)).values()) {
    let held: MidiNote | undefined;
    for (const tone of strikes) {
      tone.end = Math.max(tone.end, tone.start + 1, held?.end ?? 0);
      if (held?.start === tone.start) {
        held.end = tone.end;
        doubled.add(tone);
        continue;
      }
      if (held) held.end = Math.min(held.end, tone.start);
      held = tone;
    }
  }
  return tones.filter((tone) => !doubled.has(tone));
}
