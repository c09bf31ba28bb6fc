import { arrangeWork } from "../arrange/index.ts";
import { groupBy } from "../model/collections.ts";
import { LyscoreError, type Report } from "../model/diagnostic.ts";
import { ONE, ZERO } from "../model/fraction.ts";
import { OPEN_KEY } from "../model/key.ts";
import { simpleMetre } from "../model/metre.ts";
import { type Part, stemOf } from "../model/score.ts";
import { fromStart } from "../model/time.ts";
import { concertKeys, type MidiOptions, type MidiPlayer, playersOf, tracksOf } from "./players/index.ts";
import { byTick } from "./read/channels.ts";
import type { TimedEvent } from "./read/file.ts";
import { readSequence, type Sequence, type Track } from "./read/sequence.ts";
import { encodeMidi } from "./write/encode.ts";

/** Events that hold for everyone, in whichever track they stand. */
const FOR_ALL = new Set([
  "setTempo",
  "timeSignature",
  "smpteOffset",
  "marker",
  "cuePoint",
  "copyrightNotice",
  "sysEx",
  "endSysEx",
]);
/** Events that belong to their track's player, if it has just one. */
const FOR_ONE = new Set(["keySignature", "lyrics", "text", "instrumentName"]);

/**
 * A MIDI file for each player, by the player's key. Nothing is quantised, and each note is in exactly one file.
 * With `minus`, a player's file holds everyone else.
 */
export function splitMidi(
  bytes: Uint8Array,
  options: MidiOptions & { readonly minus?: boolean },
  report: Report,
): Map<string, Uint8Array> {
  const sequence = readSequence(bytes, report);
  const players = playersOf(sequence, options);
  const parts = castParts(players, options, report);
  const names = new Map(players.flatMap((player) => tracksOf(player).map((track) => [track, parts.get(player)!.name])));
  const ownerless = ownerlessTracks(sequence, players);
  return new Map(
    [...parts].map(([player, part]) => {
      const tracks = chosen(players, player, options.minus).flatMap(tracksOf);
      const conductor = conductorOf(sequence, players, tracks, ownerless);
      return [stemOf(part.player!), encode(sequence, [conductor, ...playerTracks(sequence, tracks, names, ownerless)])];
    }),
  );
}

/** Who is heard in one player's file. */
export function chosen<T>(all: readonly T[], one: T, minus = false): T[] {
  if (minus && all.length < 2) throw new LyscoreError("there is only one player, so --minus would leave nobody");
  return all.filter((other) => (other === one) !== minus);
}

/** The players, numbered and named as in a project, for which no notes are needed. */
function castParts(players: readonly MidiPlayer[], options: MidiOptions, report: Report): Map<MidiPlayer, Part> {
  const parts = players.map(({ name, clues, instrument: { key, transposition, transposedClef } }): Part => {
    return {
      name,
      evidence: { program: clues.program, instrumentName: clues.instrumentName },
      instruments: fromStart({ key, transposition }),
      staves: [{ clefs: fromStart(transposedClef), keys: fromStart(OPEN_KEY) }],
      voices: [],
      directions: [],
      harmonies: [],
      figures: [],
    };
  });
  const bars = [{ at: ZERO, length: ONE, metre: simpleMetre(4, 4), number: "1", marks: [] }];
  const empty = { header: {}, bars, parts, groups: [], unordered: true };
  const { score, chairs } = arrangeWork([empty], { ...options, split: false }, report)[0]!;
  return new Map(chairs.map(({ source }, index) => [players[source]!, score.parts[index]!]));
}

/** The numbers of the file's tracks that have no notes, or those of several players. */
function ownerlessTracks({ file, tracks }: Sequence, players: readonly MidiPlayer[]): Set<number> {
  const owners = players.flatMap((player) => [...new Set(tracksOf(player).map(({ number }) => number))]);
  const [sounding, owned] = [new Set(tracks.map(({ number }) => number)), groupBy(owners, (number) => number)];
  const numbers = file.tracks.map((_, index) => index + 1);
  return new Set(numbers.filter((number) => !sounding.has(number) || (owned.get(number)?.length ?? 0) > 1));
}

function conductorOf(
  sequence: Sequence,
  players: readonly MidiPlayer[],
  heard: readonly Track[],
  ownerless: ReadonlySet<number>,
): TimedEvent[] {
  const concert = concertKeys(sequence, players);
  const lender = heard.some(({ keys }) => keys.length > 0)
    ? undefined
    : sequence.tracks.find(({ keys }) => keys === concert);
  const shared = sequence.file.tracks.flatMap((events, index) => {
    const isShared = (type: string): boolean =>
      ownerless.has(index + 1)
        ? FOR_ONE.has(type) && type !== "instrumentName"
        : type === "keySignature" && lender?.number === index + 1;
    return events.filter(({ type }) => FOR_ALL.has(type) || isShared(type));
  });
  return [...nameEvent(sequence.title), ...shared.sort(byTick)];
}

function playerTracks(
  { file }: Sequence,
  heard: readonly Track[],
  names: ReadonlyMap<Track, string>,
  ownerless: ReadonlySet<number>,
): TimedEvent[][] {
  const written = new Set<TimedEvent>();
  const groups = groupBy(
    heard,
    (track) => `${track.number} ${track.port} ${ownerless.has(track.number) && track.channel}`,
  );
  return [...groups.values()].map((tracks) => {
    const { number, port, name } = tracks[0]!;
    const source = file.tracks[number - 1]!;
    const controls = tracks.flatMap(({ strand }) => strand.controls);
    const notes = tracks.flatMap(({ strand }) => strand.strokes.flatMap(({ on, off }) => (off ? [on, off] : [on])));
    const wanted = new Set([...controls, ...notes].filter((event) => !written.has(event)));
    for (const event of controls) written.add(event);
    // Filtering the source keeps the order of events within a tick. What is left over comes from other tracks.
    const own = source.filter((event) => wanted.delete(event) || (FOR_ONE.has(event.type) && !ownerless.has(number)));
    const hasPort = source.some(({ type }) => type === "portPrefix");
    const ports: TimedEvent[] = hasPort ? [{ tick: 0, deltaTime: 0, type: "portPrefix", port }] : [];
    return [...nameEvent(name || names.get(tracks[0]!)), ...ports, ...[...wanted, ...own].sort(byTick)];
  });
}

/** `midi-file` writes a byte for each character. */
function nameEvent(name?: string): TimedEvent[] {
  const text = Array.from(new TextEncoder().encode(name), (byte) => String.fromCharCode(byte)).join("");
  return text ? [{ tick: 0, deltaTime: 0, type: "trackName", text }] : [];
}

/** All files are as long as the source, so that they stay together when played in a loop. */
function encode({ file }: Sequence, tracks: readonly (readonly TimedEvent[])[]): Uint8Array {
  const tick = Math.max(...file.tracks.map((events) => events.at(-1)?.tick ?? 0));
  const timed = tracks.map((track) => {
    const events: TimedEvent[] = [...track, { tick, deltaTime: 0, type: "endOfTrack" }];
    return events.map((event, index) => ({ ...event, deltaTime: event.tick - (events[index - 1]?.tick ?? 0) }));
  });
  return encodeMidi({ header: { ...file.header, format: 1, numTracks: timed.length }, tracks: timed });
}
