import { drumOf } from "../../instruments/drums.ts";
import { type Instrument, isUnpitched } from "../../instruments/instrument.ts";
import { mappedKey } from "../../instruments/map.ts";
import { type Clues, type Match, type MatchOptions, matchParts } from "../../instruments/match.ts";
import { isRole } from "../../instruments/name.ts";
import { defaultRegistry, type Registry } from "../../instruments/registry.ts";
import { type NonEmpty, neighbours, zip } from "../../model/collections.ts";
import type { Track } from "../read/sequence.ts";
import { type Bundle, isOneLine, keysOf, notesOf, shareOfChords, tracksOf } from "./bundle.ts";
import { HAND_PERCUSSION, playsKit } from "./kit.ts";
import { namesInstrument, withoutHand, yieldsTo } from "./names.ts";
import { chiefProgram } from "./programs.ts";

/** Whoever reads one part. */
export interface MidiPlayer {
  /** Empty where the file gives none, or one that names neither an instrument nor a role. */
  readonly name: string;
  /** As the file has it. */
  readonly trackName: string;
  /** What messages call the player. */
  readonly label: string;
  /** More than one where each of a keyboard's hands has a track. */
  readonly bundles: NonEmpty<Bundle>;
  readonly instrument: Instrument;
  readonly clues: Clues;
  /** The notes are General MIDI drums. */
  readonly drums: boolean;
  /** The drums that are meant by the keys of a sampler's track, which may put its sounds anywhere. */
  readonly drumKeys: ReadonlyMap<Track, ReadonlyMap<number, number>>;
  /** The drums that are this player's, where several share the tracks. */
  readonly sounds?: ReadonlySet<number>;
  /** Notes below this key only tell a sampler how to play. */
  readonly lowestNote: number;
}

/** One player's tracks, before the instrument is known. */
export interface TrackGroup extends Pick<MidiPlayer, "name" | "bundles"> {
  readonly drumKeys?: MidiPlayer["drumKeys"];
}

export interface CastPlayer extends MidiPlayer {
  readonly group: TrackGroup;
  readonly match: Match;
}

const PIANO_A0 = 21;
/** Key switches lie at least so many semitones below a track's music. */
const SWITCH_GAP = 7;
/** Before the instrument is known, keys below this one that lie more than an octave under the rest are set aside. */
const HIGHEST_SWITCH = 30;
/** A track with more keys than this plays a tune, and not a few drums. */
const MOST_DRUM_KEYS = 4;
/** A section's sound is one of its members, unless this share of its chords has three notes or more. */
const CHORDAL = 0.3;

/** The instruments of all players, who are evidence for each other. */
export function cast(groups: readonly TrackGroup[], sung: ReadonlySet<Track>, options: MatchOptions): CastPlayer[] {
  const { registry = defaultRegistry } = options;
  const stated = groups.map((group) => cluesOf(group, sung, options));
  const named = matchParts(stated, options);
  const clues = zip(groups, zip(stated, named)).map(([group, [own, match]]) => believed(own, match, group, registry));
  const matches = clues.every((own, index) => own === stated[index]) ? named : matchParts(clues, options);
  return zip(groups, zip(clues, matches)).map(([group, [own, match]], index): CastPlayer => {
    const { name, bundles } = group;
    const tracks = tracksOf(group);
    const instrument = instrumentOf(match, own, tracks, registry);
    const sampled = tracks[0].drums ? undefined : sampledDrums(instrument, keysOf(tracks));
    return {
      name: own.name === stated[index]?.name || isRole(matchName(name, options).name) ? name : "",
      trackName: name,
      label: name || numberOf(bundles),
      bundles,
      instrument,
      clues: own,
      drums: isUnpitched(instrument),
      drumKeys: group.drumKeys ?? new Map(sampled && tracks.map((track) => [track, sampled])),
      lowestNote: lowestNoteOf(tracks, match),
      group,
      match,
    };
  });
}

/** One key is the instrument's usual sound, and several are its sounds from the lowest up. */
function sampledDrums({ staff, drum, base }: Instrument, keys: readonly number[]): Map<number, number> | undefined {
  if (staff !== "one-line" || !drum) return undefined;
  const sounds = keys.length === 1 ? [drum] : (HAND_PERCUSSION[base] ?? []);
  const asTheyAre = keys.length > sounds.length || keys.every((key) => sounds.includes(key));
  return asTheyAre ? undefined : new Map(zip(keys, sounds.slice(0, keys.length)));
}

/** What a name means with no other evidence. */
export function matchName(name: string, options: MatchOptions): Match {
  const [match] = matchParts([{ name }], options) as [Match];
  return match;
}

function numberOf(bundles: NonEmpty<Bundle>): string {
  return `Track ${bundles[0].ids[0]}`;
}

function cluesOf(group: TrackGroup, sung: ReadonlySet<Track>, options: MatchOptions): Clues {
  const { name, bundles } = group;
  const tracks = tracksOf(group);
  const keys = keysOf(tracks);
  const { instrumentName, drums } = tracks[0];
  const sharesTrack = bundles[0].ids[0].includes(".");
  const lowest = lowestAboveGap(keys, HIGHEST_SWITCH - 1, 13) ?? Math.min(...keys);
  const bare = [numberOf(bundles), name].find((entry) => mappedKey(options.map, entry, -1)) ?? withoutHand(name);
  return {
    name: bare,
    instrumentName: group.drumKeys ? undefined : instrumentName,
    // With no program and no name, General MIDI plays a piano.
    program: drums ? undefined : (chiefProgram(tracks) ?? (/\p{L}/u.test(bare) ? undefined : 0)),
    range: [lowest, Math.max(...keys)],
    lyrics: tracks.some((track) => sung.has(track)) || undefined,
    unpitched: Boolean(group.drumKeys) || (drums && (sharesTrack || !isMisplaced(tracks[0], keys, options))),
  };
}

/** The clues without a name that yields to the sound, and without a sound that only stands in for a singer. */
function believed(clues: Clues, match: Match, group: TrackGroup, registry: Registry): Clues {
  const { program, unpitched, lyrics = false } = clues;
  const sounded = unpitched ? registry.get("percussion") : programRow(program, registry);
  const yields = (sounded ?? lyrics) && yieldsTo(sounded ?? registry.get("voice"), match, lyrics);
  const nameless = yields || (match.name.blank && !match.mapped);
  const standsIn = nameless && lyrics && sounded?.family !== "voice" && isOneLine(tracksOf(group));
  if (!yields && !standsIn) return clues;
  // Where the name is idle, the instrument's name mostly is too: it is left over from another sound.
  return { ...clues, instrumentName: undefined, ...(yields && { name: "" }), ...(standsIn && { program: undefined }) };
}

function programRow(program: number | undefined, registry: Registry): Instrument | undefined {
  return registry.instruments.find((row) => row.generalMidi && row.program === program);
}

/** The match, corrected by what the notes show. */
function instrumentOf(match: Match, clues: Clues, tracks: readonly Track[], registry: Registry): Instrument {
  const { instrument, mapped, name } = match;
  if (mapped) return instrument;
  if (isUnpitched(instrument)) {
    const keys = keysOf(tracks);
    if (!clues.unpitched && !playsDrums(match, keys)) return registry.get("instrument");
    return instrument.base === "percussion" && playsKit(keys) ? registry.get("drum-set") : instrument;
  }
  const section = name.blank && !clues.instrumentName ? programRow(clues.program, registry) : undefined;
  const member = section && section.base !== instrument.base && ["strings", "voice"].includes(instrument.family);
  return member && shareOfChords(tracks, ({ length }) => length > 2) > CHORDAL ? section : instrument;
}

/** Away from the drum channel, a drum's name is believed only where the notes are no tune. */
function playsDrums(match: Match, keys: readonly number[]): boolean {
  const kit = match.instrument.staff === "drum" && namesInstrument(match) && keys.every(drumOf);
  return kit || keys.length <= MOST_DRUM_KEYS;
}

/** A sequencer that counts its channels upwards puts some pitched instrument on the drum channel. */
function isMisplaced({ name, programs }: Track, keys: readonly number[], options: MatchOptions): boolean {
  if (programs.length > 0 || keys.length <= MOST_DRUM_KEYS) return false;
  const match = matchName(name, options);
  const { instrument, name: reading } = match;
  const pitched = namesInstrument(match) && !reading.registerOnly && instrument.family !== "percussion";
  return pitched && (match.mapped || !yieldsTo(defaultRegistry.get("percussion"), match, false));
}

/** The key above the last gap of so many semitones that begins at or below `highest`. */
function lowestAboveGap(keys: readonly number[], highest: number, gap: number): number | undefined {
  return neighbours(keys).findLast(([below, key]) => below <= highest && key - below >= gap)?.[1];
}

/** Key switches lie far below the instrument's range, apart from the music, and do not outnumber it. */
function lowestNoteOf(tracks: readonly Track[], { instrument, name, mapped }: Match): number {
  const floor = instrument.range[0] - SWITCH_GAP;
  const far = name.blank && !mapped ? Math.min(floor, PIANO_A0 - 1) : floor;
  const lowest = lowestAboveGap(keysOf(tracks), far, SWITCH_GAP);
  if (!lowest || isUnpitched(instrument)) return 0;
  const notes = notesOf(tracks);
  return 2 * notes.filter(({ key }) => key < lowest).length > notes.length ? 0 : lowest;
}
