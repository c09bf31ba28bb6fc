import { type MidiEvent, parseMidi } from "midi-file";
import { type ArrangedScore, playedBars, playerId, write } from "../../api/index.ts";
import { type Playback, type SoundingNote, secondsAt, type TempoPoint } from "../sound/playback.ts";

const DRUM_CHANNEL = 9;

type TimedMidiEvent = MidiEvent & { readonly quarters: number };

/** What is heard is the MIDI file that would be downloaded, whose first track holds the tempos. */
export async function playbackOf(score: ArrangedScore): Promise<Playback> {
  const { header, tracks } = parseMidi(await write(score, "mid", { onWarning() {} }));
  const [conductor = [], ...players] = tracks.map((track) => timed(track, header.ticksPerBeat ?? 1));
  const tempos = temposOf(conductor);
  const notes = score.parts.flatMap(({ player }, index) => notesOf(players[index] ?? [], playerId(player), tempos));
  const bars = playedBars(score).map(({ index, number, at }) => {
    const quarters = 4 * at.toNumber();
    return { index, number, quarters, start: secondsAt(tempos, quarters) };
  });
  const seconds = secondsAt(tempos, conductor.at(-1)?.quarters ?? 0);
  return { notes: notes.sort((a, b) => a.start - b.start), bars, tempos, seconds };
}

function timed(track: readonly MidiEvent[], ticksAQuarter: number): TimedMidiEvent[] {
  let tick = 0;
  return track.map((event) => {
    tick += event.deltaTime;
    return { ...event, quarters: tick / ticksAQuarter };
  });
}

function temposOf(conductor: readonly TimedMidiEvent[]): TempoPoint[] {
  const tempos = [{ start: 0, quarters: 0, secondsAQuarter: 0.5 }];
  for (const event of conductor) {
    if (event.type !== "setTempo") continue;
    const { quarters, microsecondsPerBeat } = event;
    tempos.push({ start: secondsAt(tempos, quarters), quarters, secondsAQuarter: microsecondsPerBeat / 1e6 });
  }
  return tempos;
}

function notesOf(track: readonly TimedMidiEvent[], player: string, tempos: readonly TempoPoint[]): SoundingNote[] {
  const programs = new Map<number, number>();
  const held = new Map<string, Omit<SoundingNote, "end">>();
  return track.flatMap((event) => {
    if (event.type === "programChange") programs.set(event.channel, event.programNumber);
    if (event.type !== "noteOn" && event.type !== "noteOff") return [];
    const { channel, noteNumber: key, velocity } = event;
    const time = secondsAt(tempos, event.quarters);
    const struck = held.get(`${channel} ${key}`);
    if (event.type === "noteOff") return struck ? [{ ...struck, end: time }] : [];
    const program = channel === DRUM_CHANNEL ? undefined : (programs.get(channel) ?? 0);
    held.set(`${channel} ${key}`, { start: time, key, velocity, program, player });
    return [];
  });
}
