import { arrangeWork } from "../arrange/index.ts";
import { groupBy, zip } from "../model/collections.ts";
import { LyscoreError, type Report } from "../model/diagnostic.ts";
import { ONE, ZERO } from "../model/fraction.ts";
import { OPEN_KEY } from "../model/key.ts";
import { simpleMetre } from "../model/metre.ts";
import { playerOf } from "../model/outset.ts";
import { type Part, stemOf } from "../model/score.ts";
import { fromStart } from "../model/time.ts";
import { concertKeys, type MidiOptions, type MidiPlayer, playersOf, tracksOf } from "./players/index.ts";
import { type Strand, strandsOf } from "./read/channels.ts";
import { type MidiFile, readFile, type TimedEvent } from "./read/file.ts";
import { type Sequence, sequenceOf, type Track } from "./read/sequence.ts";
import { byTick } from "./read/timed.ts";
import { encodeMidi } from "./write/encode.ts";

interface WholeFile {
  readonly file: MidiFile;
  readonly sequence: Sequence;
  readonly strands: ReadonlyMap<Track, Strand>;
  readonly names: ReadonlyMap<Track, string>;
  /** The numbers of the file's tracks that have no notes, or those of several players. */
  readonly ownerless: ReadonlySet<number>;
  /** The number of the player's track that holds the piece's key signatures, if no other kind of track does. */
  readonly keeper?: number;
}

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
const FOR_ONE = new Set(["keySignature", "lyrics", "text"]);

/**
 * A MIDI file for each player, by player id. Nothing is quantised, and each note is in exactly one file.
 * With `minus`, a player's file holds everyone else.
 */
export function splitMidi(
  bytes: Uint8Array,
  options: MidiOptions & { readonly minus?: boolean },
  report: Report,
): Map<string, Uint8Array> {
  const file = readFile(bytes, report);
  const strands = strandsOf(file);
  const sequence = sequenceOf(file, strands, report);
  const players = playersOf(sequence, options);
  const parts = castParts(players, options, report);
  const concert = concertKeys(sequence, players);
  const source: WholeFile = {
    file,
    sequence,
    strands: new Map(zip(sequence.tracks, strands)),
    names: new Map([...parts].flatMap(([player, { name }]) => tracksOf(player).map((track) => [track, name]))),
    ownerless: ownerlessTracks(file, sequence, players),
    keeper: sequence.tracks.find(({ keys }) => keys === concert)?.number,
  };
  return new Map(
    [...parts].map(([player, part]) => {
      const heard = chosen(players, player, options.minus).flatMap(tracksOf);
      return [stemOf(playerOf(part)), encode(file, [conductorOf(source, heard), ...playerTracks(source, heard)])];
    }),
  );
}

/** Who is heard in one player's file. */
export function chosen<T>(all: readonly T[], one: T, minus = false): T[] {
  if (minus && all.length < 2)
    throw new LyscoreError("there is only one player, so a file of everyone else would be empty", {
      code: "bad-option",
    });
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
  const seatings = arrangeWork([empty], { ...options, split: false }, report);
  const seated = seatings.flatMap(({ chairs }) => chairs.flatMap(({ source }) => players[source] ?? []));
  return new Map(
    zip(
      seated,
      seatings.flatMap(({ score }) => score.parts),
    ),
  );
}

function ownerlessTracks(file: MidiFile, { tracks }: Sequence, players: readonly MidiPlayer[]): Set<number> {
  const owners = players.flatMap((player) => [...new Set(tracksOf(player).map(({ number }) => number))]);
  const sounding = new Set(tracks.map(({ number }) => number));
  const owned = groupBy(owners, (number) => number);
  const numbers = file.tracks.map((_, index) => index + 1);
  return new Set(numbers.filter((number) => !sounding.has(number) || (owned.get(number)?.length ?? 0) > 1));
}

function conductorOf({ file, sequence, ownerless, keeper }: WholeFile, heard: readonly Track[]): TimedEvent[] {
  const lender = heard.some(({ keys }) => keys.length > 0) ? undefined : keeper;
  const shared = file.tracks.flatMap((events, index) => {
    const lends = (type: string): boolean =>
      ownerless.has(index + 1) ? FOR_ONE.has(type) : type === "keySignature" && lender === index + 1;
    return events.filter(({ type }) => FOR_ALL.has(type) || lends(type));
  });
  return [...nameEvent(sequence.title), ...shared.sort(byTick)];
}

function playerTracks({ file, strands, names, ownerless }: WholeFile, heard: readonly Track[]): TimedEvent[][] {
  const written = new Set<TimedEvent>();
  const groups = groupBy(
    heard,
    (track) => `${track.number} ${track.port} ${ownerless.has(track.number) && track.channel}`,
  );
  return [...groups.values()].map((tracks) => {
    const { number, port, name } = tracks[0];
    const source = file.tracks[number - 1] ?? [];
    const wanted = new Set<TimedEvent>();
    for (const { controls, strokes } of tracks.flatMap((track) => strands.get(track) ?? [])) {
      for (const event of controls) if (!written.has(event)) wanted.add(event);
      for (const event of controls) written.add(event);
      for (const { on, off } of strokes) wanted.add(on).add(off ?? on);
    }
    const isOwn = ({ type }: TimedEvent): boolean =>
      (FOR_ONE.has(type) || type === "instrumentName") && !ownerless.has(number);
    // Filtering the source keeps the order of events within a tick. What is left over comes from other tracks.
    const own = source.filter((event) => wanted.delete(event) || isOwn(event));
    const hasPort = source.some(({ type }) => type === "portPrefix");
    const ports: TimedEvent[] = hasPort ? [{ tick: 0, deltaTime: 0, type: "portPrefix", port }] : [];
    return [...nameEvent(name || names.get(tracks[0])), ...ports, ...[...wanted, ...own].sort(byTick)];
  });
}

/** `midi-file` writes a byte for each character. */
function nameEvent(name?: string): TimedEvent[] {
  const text = Array.from(new TextEncoder().encode(name), (byte) => String.fromCharCode(byte)).join("");
  return text ? [{ tick: 0, deltaTime: 0, type: "trackName", text }] : [];
}

/** All files are as long as the source, so that they stay together when played in a loop. */
function encode(file: MidiFile, tracks: readonly (readonly TimedEvent[])[]): Uint8Array {
  const tick = Math.max(...file.tracks.map((events) => events.at(-1)?.tick ?? 0));
  const timed = tracks.map((track) => {
    const events: TimedEvent[] = [...track, { tick, deltaTime: 0, type: "endOfTrack" }];
    for (const [index, event] of events.entries()) event.deltaTime = event.tick - (events[index - 1]?.tick ?? 0);
    return events;
  });
  return encodeMidi({ header: { ...file.header, format: 1, numTracks: timed.length }, tracks: timed });
}
