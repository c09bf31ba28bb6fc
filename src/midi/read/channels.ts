import { groupBy, type NonEmpty, sum } from "../../model/collections.ts";
import { checkLimit } from "../../model/limits.ts";
import { type Exclusive, exclusivesOf, isForRoland } from "./exclusive.ts";
import type { MidiFile, TimedEvent } from "./file.ts";
import {
  type Control,
  type Detuning,
  detuningsOf,
  type Kit,
  kitsOf,
  statedRange,
  USUAL_RANGE,
  zoneSize,
} from "./receiver.ts";
import { byTick, settingAt, type Ticked } from "./timed.ts";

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
  readonly kit?: Kit;
  readonly strokes: NonEmpty<Stroke>;
  /** Programs, controllers, bends and pressure that reach these notes, from whichever track, in time order. */
  readonly controls: readonly TimedEvent[];
  /** Its program is chosen in another track. */
  readonly follows: boolean;
  /** The changes of its channel's pitch, and then those of its zone's manager. */
  readonly detunings: readonly (readonly Ticked<Detuning>[])[];
  /** The channel that manages the MPE zone to which it belongs. */
  readonly zone?: number;
}

/** The channels of one MPE instrument, which gives each note a channel to itself. */
interface Zone {
  readonly manager: number;
  /** The manager's, which hold for every note. */
  readonly controls: readonly TimedEvent[];
  /** Of the other channels' pitch wheels, in semitones. */
  readonly range: number;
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

const ALL_SOUND_OFF = 120;
/** This controller and those above it, which change the channel's mode, end all notes. */
const ALL_NOTES_OFF = 123;
const CHANNELS = 16;
const MPE_RANGE = 48;

/** In the order of tracks, then of channels. */
export function strandsOf(file: MidiFile): Strand[] {
  const lanes = file.tracks.flatMap(lanesOf);
  checkLimit("midiNotes", sum(lanes.map(({ strokes }) => strokes.length)));
  const sounding = lanes.filter((lane) => lane.strokes.length > 0);
  checkLimit("midiTracks", sounding.length);
  const sharing = groupBy(lanes, ({ port, channel }) => CHANNELS * port + channel);
  const zones = zonesOf(sharing);
  const exclusives = file.tracks.flatMap(exclusivesOf);
  const roland = isForRoland(file.tracks, exclusives);
  let heard = 0;
  return sounding.flatMap((lane) => {
    const { track, port, channel } = lane;
    const id = CHANNELS * port + channel;
    const zone = zones.get(id);
    const managed = zone && zone.manager !== channel ? zone : undefined;
    const own = controlsFor(lane, sharing.get(id) ?? [lane]);
    const controls = managed ? [...managed.controls, ...own].sort(byTick) : own;
    heard += controls.length + exclusives.length;
    checkLimit("midiEvents", heard);
    const follows = controls.some(isProgram) && !lane.controls.some(isProgram);
    const received: Control[] = [...exclusives.filter((message) => reaches(message, lane)), ...own].sort(byTick);
    const kits = zone ? [] : kitsOf(channel, received, roland);
    const detunings = [detuningsOf(received, managed?.range ?? USUAL_RANGE)];
    if (managed) detunings.push(detuningsOf(managed.controls, USUAL_RANGE));
    const turns = new Set(kits.map(({ value }) => value !== undefined)).size > 1;
    const kinds = groupBy(lane.strokes, ({ on }) => turns && settingAt(kits, on.tick) !== undefined);
    return [...kinds.values()].map((strokes): Strand => {
      const kit = settingAt(kits, strokes[0].on.tick);
      return {
        track,
        port,
        channel,
        kit,
        strokes,
        controls,
        follows,
        detunings: kit ? [] : detunings,
        zone: zone?.manager,
      };
    });
  });
}

function reaches(message: Exclusive, { port, channel }: ChannelEvents): boolean {
  return (message.port ?? port) === port && (!("channel" in message) || message.channel === channel);
}

/** The zone of each channel that is in one. The first channel's zone grows upwards, and the last one's downwards. */
function zonesOf(sharing: ReadonlyMap<number, readonly ChannelEvents[]>): Map<number, Zone> {
  const controlsOf = (id: number): TimedEvent[] =>
    (sharing.get(id) ?? []).flatMap((lane) => lane.controls).sort(byTick);
  const zones = new Map<number, Zone>();
  for (const id of sharing.keys()) {
    const manager = id % CHANNELS;
    const controls = manager === 0 || manager === CHANNELS - 1 ? controlsOf(id) : [];
    const size = Math.min(zoneSize(controls), CHANNELS - 1);
    if (size === 0) continue;
    const members = Array.from({ length: size }, (_, index) => id + (manager === 0 ? index + 1 : -index - 1));
    // A range that one member is told holds for all.
    const [range = MPE_RANGE] = members.flatMap((member) => statedRange(controlsOf(member)) ?? []);
    for (const channel of [id, ...members]) zones.set(channel, { manager, controls, range });
  }
  return zones;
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
    let lane = lanes.get(CHANNELS * port + channel);
    if (!lane) {
      lane = { track, port, channel, strokes: [], controls: [], held: new Map() };
      lanes.set(CHANNELS * port + channel, lane);
    }
    play(lane, event);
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
    if (event.type !== "controller") return;
    if (event.controllerType !== ALL_SOUND_OFF && event.controllerType < ALL_NOTES_OFF) return;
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
