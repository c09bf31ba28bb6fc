import { best, groupBy, zip } from "../../model/collections.ts";
import { DRUM_KIT, type MidiNote } from "./perform.ts";
import { TICKS_A_QUARTER } from "./track.ts";

export const DRUM_CHANNEL = 9;
const CHANNELS = Array.from({ length: 16 }, (_, channel) => channel).filter((channel) => channel !== DRUM_CHANNEL);

export interface PlayerTrack {
  readonly tones: readonly MidiNote[];
  /** The program that it begins with, even if it never plays. */
  readonly program: number;
  /** A pedal holds every note on its channel, so it is best not shared. */
  readonly pedals: boolean;
}

export interface Patch {
  readonly port: number;
  /** The channel of each of the player's programs. */
  readonly channels: ReadonlyMap<number, number>;
  /** No other player has these channels, on any port. */
  readonly alone: boolean;
}

/** Tones of one player that go out on one channel. */
interface Feed {
  readonly player: number;
  readonly tones: readonly MidiNote[];
  readonly programs: readonly number[];
  /** Feeds of one sound can share a channel with no harm. */
  readonly sound: string;
}

/**
 * Each player gets a port and channel of their own. Many programs ignore ports, so a channel's number is used again
 * only for the same sound; and when there are more than fifteen sounds, for one that seldom plays at the same time.
 */
export function patchPlayers(players: readonly PlayerTrack[]): Patch[] {
  const whole = players.flatMap((player, index) => feedsOf(player, index, false));
  const fits = new Set(whole.map((feed) => feed.sound)).size <= CHANNELS.length;
  const feeds = fits ? whole : players.flatMap((player, index) => feedsOf(player, index, true));
  const routed = chooseChannels(feeds);
  const own = groupBy(routed, (feed) => feed.player);
  const taken = new Set<string>();
  return players.map((_, player) => {
    const mine = own.get(player) ?? [];
    const numbers = mine.map((feed) => feed.channel);
    const port = firstPort((port) => numbers.every((channel) => !taken.has(`${port} ${channel}`)));
    for (const channel of numbers) taken.add(`${port} ${channel}`);
    const channels = mine.flatMap(({ programs, channel }) => programs.map((program) => [program, channel] as const));
    const alone = routed.every((feed) => feed.player === player || !numbers.includes(feed.channel));
    return { port, channels: new Map([...channels, [DRUM_KIT, DRUM_CHANNEL]]), alone };
  });
}

function firstPort(free: (port: number) => boolean): number {
  let port = 0;
  while (port < 127 && !free(port)) port++;
  return port;
}

/** One feed that changes its program, or with `apart`, a feed for each program. */
function feedsOf({ tones, program, pedals }: PlayerTrack, player: number, apart: boolean): Feed[] {
  const pitched = tones.filter((tone) => tone.program !== DRUM_KIT);
  if (tones.length && !pitched.length) return [];
  const groups = apart && pitched.length ? [...groupBy(pitched, (tone) => tone.program).values()] : [pitched];
  return groups.map((group) => {
    const programs = group.length ? [...new Set(group.map((tone) => tone.program))] : [program];
    return { player, tones: group, programs, sound: programs.length > 1 || pedals ? `of ${player}` : `${programs}` };
  });
}

function chooseChannels(feeds: readonly Feed[]): (Feed & { readonly channel: number })[] {
  const sounds = groupBy(feeds, (feed) => feed.sound);
  const chosen = new Map<Feed, number>();
  const home = new Map<string, number>();
  const channels = CHANNELS.map((channel) => ({ channel, beats: new Set<number>() }));
  const free = [...channels];
  let spare = CHANNELS.length - sounds.size;
  // Where some sounds must share, the busiest choose first.
  const size = (sound: Feed[]): number => sound.reduce((total, feed) => total + feed.tones.length, 0);
  for (const feed of spare < 0 ? [...sounds.values()].sort((a, b) => size(b) - size(a)).flat() : feeds) {
    const shared = home.get(feed.sound);
    if (shared !== undefined) {
      chosen.set(feed, (spare-- > 0 ? free.shift()?.channel : undefined) ?? shared);
      continue;
    }
    const sounding = [...beatsOf(feeds.filter(({ sound }) => sound === feed.sound))];
    const { channel, beats } =
      free.shift() ?? best(channels, ({ beats }) => -sounding.filter((beat) => beats.has(beat)).length)!;
    for (const beat of sounding) beats.add(beat);
    chosen.set(feed, channel);
    home.set(feed.sound, channel);
  }
  return feeds.map((feed) => ({ ...feed, channel: chosen.get(feed)! }));
}

function beatsOf(feeds: readonly Feed[]): Set<number> {
  const beats = new Set<number>();
  for (const { start, end } of feeds.flatMap((feed) => feed.tones)) {
    for (let beat = Math.floor(start / TICKS_A_QUARTER); beat * TICKS_A_QUARTER < end; beat++) beats.add(beat);
  }
  return beats;
}

/**
 * The tones before which a program must be sent: where it is not the one that its channel has, be it for a program
 * that heeds ports or for one that does not. Each player's first program on each channel is sent at the start.
 */
export function programChanges(players: readonly PlayerTrack[], patches: readonly Patch[]): Set<MidiNote> {
  const heeding = new Map<string, number>();
  const ignoring = new Map<number, number>();
  const entries = zip(players, patches).flatMap(([{ tones }, patch]) => tones.map((tone) => ({ tone, patch })));
  for (const patch of patches) {
    for (const [channel, program] of openingPrograms(patch)) {
      heeding.set(`${patch.port} ${channel}`, program);
      ignoring.set(channel, ignoring.has(channel) && ignoring.get(channel) !== program ? Number.NaN : program);
    }
  }
  const changes = new Set<MidiNote>();
  for (const { tone, patch } of entries.sort((a, b) => a.tone.start - b.tone.start)) {
    const channel = channelFor(tone, patch);
    if (channel === DRUM_CHANNEL) continue;
    const address = `${patch.port} ${channel}`;
    if (heeding.get(address) !== tone.program || ignoring.get(channel) !== tone.program) changes.add(tone);
    heeding.set(address, tone.program);
    ignoring.set(channel, tone.program);
  }
  return changes;
}

/** The first program on each of a patch's channels. */
export function openingPrograms({ channels }: Patch): Map<number, number> {
  const opening = new Map<number, number>();
  for (const [program, channel] of channels) {
    if (program !== DRUM_KIT && !opening.has(channel)) opening.set(channel, program);
  }
  return opening;
}

/** A patch has a channel for each program of its player. */
export function channelFor({ program }: MidiNote, { channels }: Patch): number {
  return channels.get(program)!;
}
