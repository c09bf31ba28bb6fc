import { crookInterval } from "../../instruments/crook.ts";
import type { Registry } from "../../instruments/registry.ts";
import { best, groupBy, sum } from "../../model/collections.ts";
import { classAtFifths, isWholeOctaves } from "../../model/pitch.ts";
import type { KeySignature, Sequence } from "../read/sequence.ts";
import type { Ticked } from "../read/timed.ts";
import { tracksOf } from "./bundle.ts";
import type { CastPlayer, MidiPlayer } from "./cast.ts";

/** A player who reads at concert pitch outweighs so many who may not. */
const AT_CONCERT_PITCH = 100;
/** In fifths from C. */
const FURTHEST_CROOK = 5;

/** The signatures at concert pitch: the conductor's, or else those most common among players who do not transpose. */
export function concertKeys(sequence: Sequence, players: readonly MidiPlayer[]): readonly Ticked<KeySignature>[] {
  if (sequence.keys.length > 0) return sequence.keys;
  const lists = players.map((player) => ({ player, keys: tracksOf(player)[0].keys })).filter(({ keys }) => keys[0]);
  const alike = groupBy(lists, ({ keys }) => JSON.stringify(keys));
  const weight = ({ instrument, drums }: MidiPlayer): number =>
    drums ? 0 : isWholeOctaves(instrument.transposition) && !instrument.keyless ? AT_CONCERT_PITCH : 1;
  return best(alike.values(), (group) => sum(group.map(({ player }) => weight(player))))?.[0].keys ?? [];
}

/** A notation program gives each track the signature that its player reads, and so betrays the crook. */
export function inCrooksOfSignatures(
  players: readonly CastPlayer[],
  sequence: Sequence,
  registry: Registry,
): MidiPlayer[] {
  const [concert] = concertKeys(sequence, players);
  return players.map(({ match, group: _group, ...player }) => {
    const [own] = tracksOf(player)[0].keys;
    const row = registry.get(player.instrument.base);
    // No signature at all is how horns and trumpets are written in any crook.
    const tells = own && concert && row.crooks && !match.crookNamed && (own.value.fifths !== 0 || !row.keyless);
    const shift = tells ? concert.value.fifths - own.value.fifths : 0;
    if (shift === 0 || Math.abs(shift) > FURTHEST_CROOK) return player;
    const instrument = registry.get(registry.keyFor(row.key, crookInterval(row, classAtFifths(shift))));
    return { ...player, instrument };
  });
}
