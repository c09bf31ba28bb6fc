// Hand percussion, which General MIDI puts on the drummer's channel, and which a band gives to other players.
import type { Registry } from "../../instruments/registry.ts";
import { best, groupBy, type NonEmpty, runs, sum } from "../../model/collections.ts";
import { tracksOf } from "./bundle.ts";
import type { MidiPlayer } from "./cast.ts";
import { handPercussionOf, isForFoot } from "./kit.ts";

interface Stroke {
  readonly tick: number;
  readonly key: number;
}

/** An instrument of the registry, with its strokes. */
type Played = readonly [instrument: string, strokes: NonEmpty<Stroke>];

const HANDS = 2;
/** Strokes within this share of a quarter come together. */
const TOGETHER = 1 / 12;
/** A drummer leaves out a few strokes. From so many on, they need another player. */
const FEWEST_OUT_OF_REACH = 16;
const MOST_PERCUSSIONISTS = 4;
/** An instrument gets a further player if it sounds in so many bars of four quarters in which the others are busy. */
const FEWEST_CLASHES = 8;

/** Adds percussionists for what the drummers have no hand free for. They come last, so that the others keep their places. */
export function withPercussionists(players: readonly MidiPlayer[], quarter: number, registry: Registry): MidiPlayer[] {
  const percussionists: MidiPlayer[] = [];
  const relieved = players.map((player) => {
    const { instrument, bundles } = player;
    const strokes =
      instrument.base === "drum-set" && bundles[0].controls.percussionists !== false ? strokesOf(player) : [];
    if (outOfReach(strokes, quarter) < FEWEST_OUT_OF_REACH) return player;
    const byInstrument = groupBy(strokes, ({ key }) => handPercussionOf(key));
    const played = [...byInstrument].flatMap(([name, own]): Played[] => (name ? [[name, own]] : []));
    for (const share of deal(played, 4 * quarter)) percussionists.push(percussionist(player, share, registry));
    return { ...player, sounds: keysIn(byInstrument.get(undefined) ?? []) };
  });
  return [...relieved, ...percussionists];
}

/** A player's drums as they are heard, in order. */
export function strokesOf(player: MidiPlayer): Stroke[] {
  const strokes = tracksOf(player).flatMap((track) => {
    const drums = player.drumKeys.get(track);
    return track.notes.map(({ tick, key }) => ({ tick, key: drums?.get(key) ?? key }));
  });
  return strokes.filter(({ key }) => player.sounds?.has(key) ?? true).sort((a, b) => a.tick - b.tick);
}

function keysIn(strokes: readonly Stroke[]): Set<number> {
  return new Set(strokes.map(({ key }) => key));
}

/** How often hand percussion needs a third hand. */
function outOfReach(strokes: readonly Stroke[], quarter: number): number {
  const byHand = strokes.filter(({ key }) => !isForFoot(key));
  const chords = runs(byHand, (a, b) => b.tick - a.tick <= TOGETHER * quarter);
  return chords.filter((chord) => keysIn(chord).size > HANDS && chord.some(({ key }) => handPercussionOf(key))).length;
}

/** Gives each instrument, from the busiest on, to the player who is most often free for it, or else has least to do. */
function deal(instruments: readonly Played[], bar: number): NonEmpty<Played>[] {
  const players: { share: [Played, ...Played[]]; busy: Set<number> }[] = [];
  for (const played of instruments.toSorted((a, b) => b[1].length - a[1].length)) {
    const bars = new Set(played[1].map(({ tick }) => Math.floor(tick / bar)));
    const clashes = ({ busy }: { busy: Set<number> }): number => sum([...bars].map((one) => Number(busy.has(one))));
    const freest = best(players.toReversed(), (player) => -clashes(player));
    if (freest && (clashes(freest) < FEWEST_CLASHES || players.length === MOST_PERCUSSIONISTS)) {
      freest.share.push(played);
      for (const one of bars) freest.busy.add(one);
    } else players.push({ share: [played], busy: bars });
  }
  return players.map(({ share }) => share);
}

function percussionist(drummer: MidiPlayer, share: NonEmpty<Played>, registry: Registry): MidiPlayer {
  const instrument = (share.length === 1 && registry.find(share[0][0])) || registry.get("percussion");
  const sounds = keysIn(share.flatMap(([, strokes]) => strokes));
  const clues = { name: "", unpitched: true };
  return { ...drummer, name: "", trackName: "", label: instrument.names.en, instrument, clues, sounds };
}
