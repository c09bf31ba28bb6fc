import { best, groupBy } from "../../model/collections.ts";
import { DRUM_KIT, type Tone } from "./perform.ts";
import { TICKS_A_QUARTER } from "./track.ts";

export const DRUM_CHANNEL = 9;
const CHANNELS = Array.from({ length: 16 }, (_, channel) => channel).filter((channel) => channel !== DRUM_CHANNEL);

export interface Player {
  readonly tones: readonly Tone[];
  /** The program that it begins with, even if it never plays. */
  readonly program: number;
  /** A pedal holds every note on its channel, so it is best not shared. */
  readonly pedals: boolean;
}

export interface Seat {
  readonly port: number;
  /** The channel of each of the player's programs. */
  readonly channels: ReadonlyMap<number, number>;
  /** No other player has these channels, on any port. */
  readonly alone: boolean;
}

/** Tones of one player that go out on one channel. */
interface Line {
  readonly player: number;
  readonly tones: readonly Tone[];
  readonly programs: readonly number[];
  /** Lines of one sound can share a channel with no harm. */
  readonly sound: string;
}

/**
 * Each player gets a port and channel of their own. Many programs ignore ports, so a channel's number is used again
 * only for the same sound; and when there are more than fifteen sounds, for one that seldom plays at the same time.
 */
export function seatPlayers(players: readonly Player[]): Seat[] {
  const whole = players.flatMap((player, index) => linesOf(player, index, false));
  const fits = new Set(whole.map((line) => line.sound)).size <= CHANNELS.length;
  const lines = fits ? whole : players.flatMap((player, index) => linesOf(player, index, true));
  const channelOf = chooseChannels(lines);
  const sharers = groupBy(lines, (line) => channelOf.get(line));
  const own = groupBy(lines, (line) => line.player);
  const taken = new Set<string>();
  return players.map((_, player) => {
    const mine = own.get(player) ?? [];
    const numbers = mine.map((line) => channelOf.get(line)!);
    const port = firstPort((port) => numbers.every((channel) => !taken.has(`${port} ${channel}`)));
    for (const channel of numbers) taken.add(`${port} ${channel}`);
    const channels = mine.flatMap((line, index) => line.programs.map((program) => [program, numbers[index]!] as const));
    const alone = numbers.every((channel) => sharers.get(channel)!.every((line) => line.player === player));
    return { port, channels: new Map([...channels, [DRUM_KIT, DRUM_CHANNEL]]), alone };
  });
}

function firstPort(free: (port: number) => boolean): number {
  let port = 0;
  while (port < 127 && !free(port)) port++;
  return port;
}

/** One line that changes its program, or with `apart`, a line for each program. */
function linesOf({ tones, program, pedals }: Player, player: number, apart: boolean): Line[] {
  const pitched = tones.filter((tone) => tone.program !== DRUM_KIT);
  if (tones.length && !pitched.length) return [];
  const groups = apart && pitched.length ? [...groupBy(pitched, (tone) => tone.program).values()] : [pitched];
  return groups.map((group) => {
    const programs = group.length ? [...new Set(group.map((tone) => tone.program))] : [program];
    return { player, tones: group, programs, sound: programs.length > 1 || pedals ? `of ${player}` : `${programs}` };
  });
}

function chooseChannels(lines: readonly Line[]): Map<Line, number> {
  const sounds = [...groupBy(lines, (line) => line.sound).values()];
  const chosen = new Map<Line, number>();
  const free = [...CHANNELS];
  let spare = CHANNELS.length - sounds.length;
  const beats = new Map(CHANNELS.map((channel) => [channel, new Set<number>()]));
  // Where some sounds must share, the busiest choose first.
  const size = (sound: Line[]): number => sound.reduce((total, line) => total + line.tones.length, 0);
  const order = spare < 0 ? sounds.toSorted((a, b) => size(b) - size(a)).flat() : lines;
  const alike = new Map(sounds.map((sound) => [sound[0]!.sound, sound]));
  for (const line of order) {
    const sound = alike.get(line.sound)!;
    if (line !== sound[0]) {
      chosen.set(line, spare-- > 0 ? free.shift()! : chosen.get(sound[0]!)!);
      continue;
    }
    const sounding = [...beatsOf(sound)];
    const clashes = (channel: number): number => sounding.filter((beat) => beats.get(channel)!.has(beat)).length;
    const channel = free.shift() ?? best(CHANNELS, (channel) => -clashes(channel))!;
    for (const beat of sounding) beats.get(channel)!.add(beat);
    chosen.set(line, channel);
  }
  return chosen;
}

function beatsOf(lines: readonly Line[]): Set<number> {
  const beats = new Set<number>();
  for (const { start, end } of lines.flatMap((line) => line.tones)) {
    for (let beat = Math.floor(start / TICKS_A_QUARTER); beat * TICKS_A_QUARTER < end; beat++) beats.add(beat);
  }
  return beats;
}

/**
 * The tones before which a program must be sent: where it is not the one that its channel has, be it for a program
 * that heeds ports or for one that does not. Each player's first program on each channel is sent at the start.
 */
export function programChanges(players: readonly Player[], seats: readonly Seat[]): Set<Tone> {
  const [heeding, ignoring] = [new Map<string, number>(), new Map<number, number>()];
  const entries = players.flatMap(({ tones }, index) => tones.map((tone) => ({ tone, seat: seats[index]! })));
  for (const seat of seats) {
    for (const [channel, program] of openingPrograms(seat)) {
      heeding.set(`${seat.port} ${channel}`, program);
      ignoring.set(channel, ignoring.has(channel) && ignoring.get(channel) !== program ? Number.NaN : program);
    }
  }
  const changes = new Set<Tone>();
  for (const { tone, seat } of entries.sort((a, b) => a.tone.start - b.tone.start)) {
    const channel = seat.channels.get(tone.program)!;
    if (channel === DRUM_CHANNEL) continue;
    const address = `${seat.port} ${channel}`;
    if (heeding.get(address) !== tone.program || ignoring.get(channel) !== tone.program) changes.add(tone);
    heeding.set(address, tone.program);
    ignoring.set(channel, tone.program);
  }
  return changes;
}

/** The first program on each of a seat's channels. */
export function openingPrograms({ channels }: Seat): Map<number, number> {
  const opening = new Map<number, number>();
  for (const [program, channel] of channels) {
    if (program !== DRUM_KIT && !opening.has(channel)) opening.set(channel, program);
  }
  return opening;
}
