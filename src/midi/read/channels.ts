import { groupBy, sum } from "../../model/collections.ts";
import { checkLimit } from "../../model/limits.ts";
import type { MidiFile, TimedEvent } from "./file.ts";

export type NoteOn = TimedEvent & { readonly type: "noteOn" };

/** The two events of a note. Without an `off`, nothing but a controller, or nothing at all, ends it. */
export interface Stroke {
  readonly on: NoteOn;
  off?: TimedEvent;
  end?: number;
}

/** What one track plays on one channel. A channel that turns from drums to pitches makes two strands. */
export interface Strand {
  /** An index into the file's tracks. */
  readonly track: number;
  readonly port: number;
  readonly channel: number;
  readonly drums: boolean;
  readonly strokes: readonly Stroke[];
  /** Programs, controllers, bends and pressure that reach these notes, from whichever track, in time order. */
  readonly controls: readonly TimedEvent[];
  /** Its program is chosen in another track. */
  readonly follows: boolean;
}

/** One track's events for one channel of one port. */
interface ChannelEvents {
  readonly track: number;
  readonly port: number;
  readonly channel: number;
  readonly strokes: Stroke[];
  readonly controls: TimedEvent[];
  readonly held: Map<number, { strokes: Stroke[]; next: number }>;
}

const DRUM_CHANNEL = 9;
const BANK = 0;
const ALL_SOUND_OFF = 120;
const ALL_NOTES_OFF = 123;

export function byTick(a: { readonly tick: number }, b: { readonly tick: number }): number {
  return a.tick - b.tick;
}

/** In the order of tracks, then of channels. */
export function strandsOf(file: MidiFile): Strand[] {
  const lanes = file.tracks.flatMap(lanesOf);
  checkLimit("midiNotes", sum(lanes.map(({ strokes }) => strokes.length)));
  const sounding = lanes.filter((lane) => lane.strokes.length > 0);
  checkLimit("midiTracks", sounding.length);
  const sharing = groupBy(lanes, ({ port, channel }) => 16 * port + channel);
  const exclusive = file.tracks.flatMap((track) => track.filter((event) => event.type === "sysEx"));
  let heard = 0;
  return sounding.flatMap((lane) => {
    const { track, port, channel } = lane;
    const controls = controlsFor(lane, sharing.get(16 * port + channel)!);
    heard += controls.length + exclusive.length;
    checkLimit("midiEvents", heard);
    const follows = controls.some(isProgram) && !lane.controls.some(isProgram);
    const isDrum = drumMode(channel, controls, exclusive);
    const kinds = groupBy(lane.strokes, ({ on }) => isDrum(on.tick));
    return [...kinds].map(([drums, strokes]) => ({ track, port, channel, drums, strokes, controls, follows }));
  });
}

function lanesOf(events: readonly TimedEvent[], track: number): ChannelEvents[] {
  const lanes = new Map<number, ChannelEvents>();
  // Some programs name the port only after the events that set up its channels.
  const firstNote = events.findIndex((event) => event.type === "noteOn");
  const switches = events.findLastIndex((event) => event.type === "portPrefix") > firstNote;
  let port = switches ? 0 : (events.find((event) => event.type === "portPrefix")?.port ?? 0);
  for (const event of events) {
    if (event.type === "portPrefix" && switches) port = event.port;
    if (!("channel" in event) || event.type === "channelPrefix") continue;
    const { channel } = event;
    const id = 16 * port + channel;
    if (!lanes.has(id)) lanes.set(id, { track, port, channel, strokes: [], controls: [], held: new Map() });
    play(lanes.get(id)!, event);
  }
  return [...lanes].sort(([a], [b]) => a - b).map(([, lane]) => lane);
}

/** Of overlapping notes on one key, the first to begin is the first to end. */
function play({ strokes, controls, held }: ChannelEvents, event: TimedEvent): void {
  if (event.type === "noteOn") {
    const stroke = { on: event, off: undefined, end: undefined };
    strokes.push(stroke);
    if (!held.get(event.noteNumber)?.strokes.push(stroke)) held.set(event.noteNumber, { strokes: [stroke], next: 0 });
  } else if (event.type === "noteOff") {
    const queue = held.get(event.noteNumber);
    const stroke = queue?.strokes[queue.next];
    if (!queue || !stroke) return;
    stroke.off = event;
    stroke.end = event.tick;
    queue.next++;
  } else {
    controls.push(event);
    if (event.type !== "controller" || ![ALL_SOUND_OFF, ALL_NOTES_OFF].includes(event.controllerType)) return;
    for (const queue of held.values()) for (const stroke of queue.strokes.slice(queue.next)) stroke.end = event.tick;
    held.clear();
  }
}

function isProgram({ type }: TimedEvent): boolean {
  return type === "programChange";
}

/** A track that chooses its own program is its own master; one that does not follows the track that does. */
function controlsFor(lane: ChannelEvents, sharing: readonly ChannelEvents[]): TimedEvent[] {
  const choosesProgram = ({ controls }: ChannelEvents): boolean => controls.some(isProgram);
  const leader = choosesProgram(lane) ? lane : sharing.findLast((one) => one.track < lane.track && choosesProgram(one));
  const heard = sharing.filter((other) => other === lane || other === leader || other.strokes.length === 0);
  return heard.length === 1 ? lane.controls : heard.flatMap(({ controls }) => controls).sort(byTick);
}

/** Whether the channel plays drums at a tick, for ticks that are asked in order. */
function drumMode(channel: number, controls: readonly TimedEvent[], exclusive: readonly TimedEvent[]) {
  // On a Roland instrument, bank 127 holds pitched sounds; on a Yamaha, drum kits.
  const roland = exclusive.some((event) => "data" in event && event.data[0] === 0x41);
  const changes = [...exclusive, ...controls]
    .flatMap((event) => {
      const drums = drumSwitch(event, channel, roland);
      return drums === undefined ? [] : [{ tick: event.tick, drums }];
    })
    .sort(byTick);
  let next = 0;
  let drums = channel === DRUM_CHANNEL;
  return (tick: number): boolean => {
    while (next < changes.length && changes[next]!.tick <= tick) drums = changes[next++]!.drums;
    return drums;
  };
}

/** Reads the bank selections of General MIDI 2 and XG, and the part modes of GS and XG. */
function drumSwitch(event: TimedEvent, channel: number, roland: boolean): boolean | undefined {
  if (event.type === "controller" && event.controllerType === BANK) {
    if (event.value === 120 || (event.value === 127 && !roland)) return true;
    return event.value === 121 || channel !== DRUM_CHANNEL ? false : undefined;
  }
  if (event.type !== "sysEx") return undefined;
  const matches = (...pattern: number[]): boolean => pattern.every((byte, at) => at === 1 || event.data[at] === byte);
  const gsPart = channel === DRUM_CHANNEL ? 0 : channel < DRUM_CHANNEL ? channel + 1 : channel;
  if (matches(0x41, 0, 0x42, 0x12, 0x40, 0x10 + gsPart, 0x15)) return event.data[7] !== 0;
  if (matches(0x43, 0, 0x4c, 0x08, channel, 0x07)) return event.data[6] !== 0;
  return undefined;
}
