import { crookInterval } from "../../instruments/crook.ts";
import { drumOf } from "../../instruments/drums.ts";
import { type Instrument, isUnpitched } from "../../instruments/instrument.ts";
import { mappedKey } from "../../instruments/map.ts";
import { type Clues, type Match, type MatchOptions, matchParts } from "../../instruments/match.ts";
import type { MidiControls } from "../../instruments/midi-controls.ts";
import { defaultRegistry } from "../../instruments/registry.ts";
import { best, groupBy, sum } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import { classAtFifths, isWholeOctaves } from "../../model/pitch.ts";
import type { KeySignature, Sequence, Timed, Track } from "../read/sequence.ts";
import { chiefProgram } from "./programs.ts";
import { type Bundle, bundlesOf } from "./select.ts";

export interface MidiOptions extends MatchOptions {
  readonly midi?: MidiControls;
}

/** Whoever reads one part. */
export interface MidiPlayer {
  /** Empty where the file gives none. */
  readonly name: string;
  /** What messages call the player. */
  readonly label: string;
  /** More than one where each of a keyboard's hands has a track. */
  readonly bundles: readonly Bundle[];
  readonly instrument: Instrument;
  readonly clues: Clues;
  /** The notes are General MIDI drums. */
  readonly drums: boolean;
  /** Notes below this key only tell a sampler how to play. */
  readonly lowestNote: number;
}

interface Desk {
  readonly name: string;
  readonly bundles: readonly Bundle[];
}

const HAND = /[\s(,:_-]*\b(?:(?:right|left)(?: hand)?|[rl]\.? ?h|m\.[dsg]|rechts|links|upper|lower|pedals?)\b[.)]*/i;
const PIANO_A0 = 21;
/** Key switches lie at least so many semitones below a track's music. */
const SWITCH_GAP = 7;

/** The file's tracks as players, in the file's order. */
export function playersOf(sequence: Sequence, options: MidiOptions): MidiPlayer[] {
  const bundles = bundlesOf(sequence, options.midi ?? {});
  if (bundles.length === 0) {
    throw new LyscoreError(sequence.tracks.length ? "every track is dropped." : "the MIDI file holds no notes.", {
      code: "no-music",
    });
  }
  const single = bundles.map((bundle) => ({ name: nameOf(bundle, sequence, options), bundles: [bundle] }));
  // A place such as "#3" counts players, who are not known yet.
  const byName = new Map([...(options.map ?? [])].filter(([entry]) => !/^#\d+$/.test(entry)));
  const candidates = joinHands(single, cast(single, sequence, { ...options, map: byName }));
  checkLimit("parts", candidates.length);
  return inCrooksOfSignatures(cast(candidates, sequence, options), sequence, options);
}

export function tracksOf({ bundles }: Pick<MidiPlayer, "bundles">): Track[] {
  return bundles.flatMap(({ tracks }) => tracks);
}

/** The first track's name may be the piece's or the instrument's. */
function nameOf({ tracks }: Bundle, { title }: Sequence, options: MatchOptions): string {
  const { name } = tracks[0]!;
  return name !== title || namesInstrument(matchParts([{ name }], options)[0]!) ? name : "";
}

function namesInstrument({ mapped, name }: Match): boolean {
  return mapped || [...name.instruments.values()].some((strength) => strength > 0.8);
}

function cast(candidates: readonly Desk[], sequence: Sequence, options: MatchOptions) {
  const { registry = defaultRegistry } = options;
  const clues = candidates.map((candidate) => cluesOf(candidate, sequence, options));
  return matchParts(clues, options).map((match, index): MidiPlayer & { match: Match } => {
    const { name, bundles } = candidates[index]!;
    const keys = keysOf(bundles);
    const pitched = isUnpitched(match.instrument) && !clues[index]!.unpitched && !playsDrums(match, keys);
    const instrument = pitched ? registry.get("instrument") : match.instrument;
    const label = name || numberOf(bundles);
    const lowestNote = lowestNoteOf(bundles, match);
    return {
      name,
      label,
      bundles,
      instrument,
      clues: clues[index]!,
      drums: isUnpitched(instrument),
      lowestNote,
      match,
    };
  });
}

function numberOf(bundles: readonly Bundle[]): string {
  return `Track ${bundles[0]!.ids[0]}`;
}

/** Away from the drum channel, a drum's name is believed only where the notes are no tune. */
function playsDrums(match: Match, keys: readonly number[]): boolean {
  const kit = match.instrument.staff === "drum" && namesInstrument(match) && keys.every(drumOf);
  return match.mapped || kit || keys.length <= 4;
}

export function keysOf(bundles: readonly Bundle[]): number[] {
  const keys = new Set(tracksOf({ bundles }).flatMap(({ notes }) => notes.map(({ key }) => key)));
  return [...keys].sort((a, b) => a - b);
}

function cluesOf({ name, bundles }: Desk, { lyrics }: Sequence, options: MatchOptions): Clues {
  const tracks = tracksOf({ bundles });
  const keys = keysOf(bundles);
  const { instrumentName, drums } = tracks[0]!;
  const aboveSwitches = keys.findLast((key, index) => keys[index - 1]! < 30 && key - keys[index - 1]! > 12);
  const bare = [numberOf(bundles), name].find((entry) => mappedKey(options.map, entry, -1)) ?? withoutHand(name);
  return {
    name: bare,
    instrumentName,
    // With no program and no name, General MIDI plays a piano.
    program: drums ? undefined : (chiefProgram(tracks) ?? (/\p{L}/u.test(bare) ? undefined : 0)),
    range: [aboveSwitches ?? keys[0]!, keys.at(-1)!],
    lyrics: lyrics.some(({ track }) => track === tracks[0]!.number) || undefined,
    unpitched: drums && !isMisplaced(tracks[0]!, keys, options),
  };
}

/** A sequencer that counts its channels upwards puts some pitched instrument on the drum channel. */
function isMisplaced({ name, programs }: Track, keys: readonly number[], options: MatchOptions): boolean {
  const [{ instrument, known, name: reading }] = matchParts([{ name }], options) as [Match];
  const pitched = known && !reading.blank && !reading.registerOnly && instrument.family !== "percussion";
  return pitched && programs.length === 0 && keys.length > 4;
}

/** Key switches lie far below the instrument's range, apart from the music, and do not outnumber it. */
function lowestNoteOf(bundles: readonly Bundle[], { instrument, name, mapped }: Match): number {
  const keys = keysOf(bundles);
  const notes = tracksOf({ bundles }).flatMap((track) => track.notes);
  const floor = instrument.range[0] - SWITCH_GAP;
  const far = name.blank && !mapped ? Math.min(floor, PIANO_A0 - 1) : floor;
  const lowest = keys.findLast((key, index) => keys[index - 1]! <= far && key - keys[index - 1]! >= SWITCH_GAP) ?? 0;
  return isUnpitched(instrument) || 2 * notes.filter(({ key }) => key < lowest).length > notes.length ? 0 : lowest;
}

function withoutHand(name: string): string {
  return name.replace(HAND, "").trim();
}

function joinHands(candidates: readonly Desk[], players: readonly MidiPlayer[]): Desk[] {
  const groups: MidiPlayer[][] = [];
  for (const player of players) {
    const group = groups.at(-1);
    if (group && isOtherHand(group, player)) group.push(player);
    else groups.push([player]);
  }
  return groups.map((group) => {
    if (group.length === 1) return candidates[players.indexOf(group[0]!)]!;
    const hands = group.every(({ name }) => HAND.test(name)) ? group.toSorted((a, b) => height(b) - height(a)) : group;
    return { name: withoutHand(group[0]!.name), bundles: hands.flatMap(({ bundles }) => bundles) };
  });
}

function isOtherHand(group: readonly MidiPlayer[], player: MidiPlayer): boolean {
  const last = group.at(-1)!;
  const upper = tracksOf(last)[0]!;
  const lower = tracksOf(player)[0]!;
  const { staves = [], base } = player.instrument;
  if (base !== last.instrument.base || group.length >= staves.length || upper.number === lower.number) return false;
  if (withoutHand(player.name).toLowerCase() !== withoutHand(last.name).toLowerCase()) return false;
  const oneChannel = upper.port === lower.port && upper.channel === lower.channel;
  const named = HAND.test(last.name) && HAND.test(player.name);
  return named || (oneChannel && lower.follows) || height(last) - height(player) >= (oneChannel ? 3 : 7);
}

function height(player: MidiPlayer): number {
  const keys = tracksOf(player).flatMap(({ notes }) => notes.map(({ key }) => key));
  return sum(keys) / keys.length;
}

/** The signatures at concert pitch: the conductor's, or else those most common among players who do not transpose. */
export function concertKeys(sequence: Sequence, players: readonly MidiPlayer[]): readonly Timed<KeySignature>[] {
  if (sequence.keys.length > 0) return sequence.keys;
  const lists = players.map((player) => ({ player, keys: tracksOf(player)[0]!.keys })).filter(({ keys }) => keys[0]);
  const alike = groupBy(lists, ({ keys }) => JSON.stringify(keys));
  const weight = ({ instrument, drums }: MidiPlayer): number =>
    drums ? 0 : isWholeOctaves(instrument.transposition) && !instrument.keyless ? 100 : 1;
  return best(alike.values(), (group) => sum(group.map(({ player }) => weight(player))))?.[0]?.keys ?? [];
}

/** A notation program gives each track the signature that its player reads, and so betrays the crook. */
function inCrooksOfSignatures(
  players: readonly (MidiPlayer & { match: Match })[],
  sequence: Sequence,
  { registry = defaultRegistry }: MatchOptions,
): MidiPlayer[] {
  const [concert] = concertKeys(sequence, players);
  return players.map(({ match, ...player }) => {
    const [own] = tracksOf(player)[0]!.keys;
    const row = registry.get(player.instrument.base);
    // No signature at all is how horns and trumpets are written in any crook.
    const tells = own && concert && row.crooks && !match.crookNamed && (own.value.fifths !== 0 || !row.keyless);
    const shift = tells ? concert.value.fifths - own.value.fifths : 0;
    if (shift === 0 || Math.abs(shift) > 5) return player;
    const instrument = registry.get(registry.keyFor(row.key, crookInterval(row, classAtFifths(shift))));
    return { ...player, instrument };
  });
}
