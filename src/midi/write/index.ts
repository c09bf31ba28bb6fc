import { checkPlayable, playVoice } from "../../arrange/play/played.ts";
import { type PlayedBar, playChanges, unfold } from "../../arrange/play/unfold.ts";
import { defaultRegistry, type Registry } from "../../instruments/registry.ts";
import { runs, zip } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { ZERO } from "../../model/fraction.ts";
import { type Change, type Part, type Score, stemOf } from "../../model/score.ts";
import { byTime, endOfBars, tidyChanges } from "../../model/time.ts";
import { channelFor, openingPrograms, type Patch, patchPlayers, programChanges } from "./channels.ts";
import { conductorTrack } from "./conductor.ts";
import { encodeMidi } from "./encode.ts";
import { type MidiNote, Performer } from "./perform.ts";
import { asByteString, type Message, TICKS_A_QUARTER, ticks, toTrack } from "./track.ts";

const PEDALS = { sustain: 64, sostenuto: 66 } as const;
const EXPRESSION = 11;

/** A format 1 file at sounding pitch, with a track for each part. The programs are those of a cast score's players. */
export function writeMidi(score: Score, report: Report, registry: Registry = defaultRegistry): Uint8Array {
  const played = unfold(score.bars);
  checkPlayable(score, played);
  const end = ticks(endOfBars(played));
  const players = score.parts.map((part) => {
    const performer = new Performer(part, registry, report);
    const pedals = part.directions.some((direction) => direction.kind === "pedal");
    return { part, tones: performer.perform(score, played), program: performer.program, pedals };
  });
  const patches = patchPlayers(players);
  const changes = programChanges(players, patches);
  const ports = patches.some((patch) => patch.port > 0);
  const tracks = zip(players, patches).map(([{ part, tones }, patch], index): Message[] => {
    const opening = [...openingPrograms(patch)];
    return [
      { type: "trackName", tick: 0, text: asByteString(trackName(part, index)) },
      ...(ports ? [{ type: "portPrefix", tick: 0, port: patch.port } as const] : []),
      ...opening.map(
        ([channel, programNumber]): Message => ({ type: "programChange", tick: 0, channel, programNumber }),
      ),
      ...opening.flatMap(([channel]) => pedalMessages(part, played, channel)),
      ...lyricMessages(part, score, played),
      ...noteMessages(tones, patch, changes),
    ];
  });
  return encodeMidi({
    header: { format: 1, numTracks: tracks.length + 1, ticksPerBeat: TICKS_A_QUARTER },
    tracks: [conductorTrack(score, played), ...tracks].map((messages) => toTrack(messages, end)),
  });
}

function trackName(part: Part, index: number): string {
  return part.name.replace(/\s*\n\s*/g, " ") || (part.player ? stemOf(part.player) : `Part ${index + 1}`);
}

function noteMessages(tones: readonly MidiNote[], patch: Patch, changes: ReadonlySet<MidiNote>): Message[] {
  const messages: Message[] = [];
  const swells = patch.alone ? soloSwells(tones) : new Set<MidiNote>();
  for (const [index, tone] of tones.entries()) {
    const { start, end, key: noteNumber, program } = tone;
    const channel = channelFor(tone, patch);
    const swell = swells.has(tone) ? tone.swell : undefined;
    // The controller can only take away, so a note that grows is struck at its loudest and held down at first.
    const velocity = Math.min(127, Math.round(tone.velocity * Math.max(...(swell ?? [1]))));
    if (changes.has(tone)) messages.push({ type: "programChange", tick: start, channel, programNumber: program });
    if (swell && tones[index - 1]?.start !== start) messages.push(...expression(tone, swell, velocity, channel));
    messages.push(
      { type: "noteOn", tick: start, channel, noteNumber, velocity },
      { type: "noteOff", tick: end, channel, noteNumber, velocity: 0 },
    );
  }
  return messages;
}

/** The controller acts on a whole channel, so it shapes only a note or chord beside which nothing else sounds. */
function soloSwells(tones: readonly MidiNote[]): Set<MidiNote> {
  const chords = runs(tones, (a, b) => a.start === b.start);
  let silence = 0;
  const solos = chords.filter((chord, index) => {
    const { start, end } = chord[0];
    const next = chords[index + 1]?.[0];
    const alone = silence <= start && (!next || next.start >= end);
    for (const tone of chord) silence = Math.max(silence, tone.end);
    return alone && chord.every((tone) => tone.swell && tone.end === end);
  });
  return new Set(solos.flat());
}

function expression(
  { start, end, velocity }: MidiNote,
  swell: readonly number[],
  struck: number,
  channel: number,
): Message[] {
  const values = [...swell.map((level) => Math.min(127, Math.round((127 * level * velocity) / struck))), 127];
  return values.map((value, step) => {
    const tick = start + Math.round(((end - start) * step) / swell.length);
    return { type: "controller", tick, channel, controllerType: EXPRESSION, value };
  });
}

function pedalMessages(part: Part, played: readonly PlayedBar[], channel: number): Message[] {
  return Object.entries(PEDALS).flatMap(([pedal, controllerType]) => {
    const spans = part.directions.filter((it) => it.kind === "pedal").filter((it) => it.pedal === pedal);
    if (!spans.length) return [];
    // Each press has its own number, so that a change of pedal is a release and a press.
    const edges: Change<number>[] = [
      { at: ZERO, value: 0 },
      ...spans.map(({ end }) => ({ at: end, value: 0 })),
      ...spans.map(({ at }, index) => ({ at, value: index + 1 })),
    ];
    const presses = playChanges(tidyChanges(edges, Object.is), played);
    return [...presses, { at: endOfBars(played), value: 0 }].flatMap(({ at, value }, index) => {
      const values = [...(presses[index - 1]?.value ? [0] : []), ...(value ? [127] : [])];
      return values.map((value): Message => ({ type: "controller", tick: ticks(at), channel, controllerType, value }));
    });
  });
}

/** Each pass sings its own verse, or the first where the bar has no such verse. A space ends a word. */
function lyricMessages(part: Part, score: Score, played: readonly PlayedBar[]): Message[] {
  const sung = part.voices.filter((voice) => !voice.cue && voice.events.some((event) => event.lyrics?.length));
  const syllables = sung.flatMap((voice) =>
    runs(playVoice(score, played, voice), (a, b) => a.bar === b.bar).flatMap((bar) => {
      const verses = bar.flatMap(({ event }) => event.lyrics?.map(({ verse }) => verse) ?? []);
      const verse = verses.includes(bar[0].bar.turn) ? bar[0].bar.turn : Math.min(...verses);
      return bar.flatMap(
        ({ at, event }) => event.lyrics?.filter((it) => it.verse === verse).map((it) => ({ ...it, at })) ?? [],
      );
    }),
  );
  return runs(syllables.sort(byTime), (a, b) => a.at.eq(b.at)).map(([first]) => {
    return { type: "lyrics", tick: ticks(first.at), text: asByteString(first.hyphen ? first.text : `${first.text} `) };
  });
}
