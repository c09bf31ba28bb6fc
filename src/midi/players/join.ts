// Tracks that one musician plays: a keyboard's hands, and the pieces of a drum set.
import { groupBy, isNonEmpty, lastOf, mapAll, type NonEmpty } from "../../model/collections.ts";
import type { PlayedNote } from "../read/sequence.ts";
import { joinBundles, keysOf, meanKey, shareOfChords, tracksOf } from "./bundle.ts";
import type { CastPlayer, TrackGroup } from "./cast.ts";
import { isKitPiece, playsKit } from "./kit.ts";
import { HAND, withoutHand } from "./names.ts";

/** By how many semitones a right hand lies above a left, on average: on one channel, and on two. */
const HANDS_APART = { oneChannel: 3, twoChannels: 7 };
/** What one hand can strike: so many keys, over so many semitones. */
const REACH = { keys: 5, semitones: 16 };
const NUMBER = /[\s#_-]*(?:\d+|\b[IV]+)\.?$/;

/** The groups of tracks that are one player's, in the order of their first tracks. */
export function joinPlayers(players: readonly CastPlayer[]): TrackGroup[] {
  const kit = kitAmong(players);
  const groups: [CastPlayer, ...CastPlayer[]][] = [];
  for (const player of players.filter((one) => one === kit[0] || !kit.includes(one))) {
    const group = groups.at(-1);
    if (group && isOtherHand(group, player)) group.push(player);
    else groups.push([player]);
  }
  return groups.map((group) => {
    if (isNonEmpty(kit) && group[0] === kit[0]) return drumSet(kit);
    return group.length > 1 ? keyboard(group) : group[0].group;
  });
}

function isSeparate({ bundles }: CastPlayer): boolean {
  return Boolean(bundles[0].controls.separate);
}

/** The keys of the drums that are heard. A sampler's track has its drum on any key. */
function drumKeys(player: CastPlayer): number[] {
  return tracksOf(player).flatMap((track) => [...(player.drumKeys.get(track)?.values() ?? keysOf([track]))]);
}

/** The tracks that make a drum set together, and of which no two are one alone. */
function kitAmong(players: readonly CastPlayer[]): CastPlayer[] {
  const pieces = players.filter((player) => {
    const keys = player.drums && !isSeparate(player) && !player.match.mapped ? drumKeys(player) : [];
    return 2 * keys.filter(isKitPiece).length > keys.length;
  });
  const [whole, ...others] = groupBy(pieces, (player) => playsKit(drumKeys(player))).get(true) ?? [];
  const kit = pieces.filter((player) => !others.includes(player));
  const hasKick = kit.some(({ trackName }) => /\bkick\b/i.test(trackName));
  return kit.length > 1 && (whole || hasKick || playsKit(kit.flatMap(drumKeys))) ? kit : [];
}

function drumSet(pieces: NonEmpty<CastPlayer>): TrackGroup {
  const bundles = mapAll(pieces, ({ bundles }) => bundles[0]);
  const drumKeys = new Map(pieces.flatMap((piece) => [...piece.drumKeys]));
  return { name: "Drums", bundles: [joinBundles(bundles, "the pieces of one drum set")], drumKeys };
}

function keyboard(group: NonEmpty<CastPlayer>): TrackGroup {
  const hands: [CastPlayer, ...CastPlayer[]] = [...group];
  const oneName = group.every(({ trackName }) => trackName === group[0].trackName);
  if (!oneName || !follows(group[0], lastOf(group))) hands.sort((a, b) => height(b) - height(a));
  const name = withoutHand(group[0].trackName);
  const numbered = group.some(({ trackName }) => withoutHand(trackName) !== name);
  const bundles = mapAll(hands, ({ bundles }) => ({ ...bundles[0], joined: "a track for each hand" }));
  return { name: numbered ? name.replace(NUMBER, "") : name, bundles };
}

function isOtherHand(group: NonEmpty<CastPlayer>, player: CastPlayer): boolean {
  const last = lastOf(group);
  const { staves = [], base } = player.instrument;
  if (base !== last.instrument.base || group.length >= staves.length || [last, player].some(isSeparate)) return false;
  const [upper] = tracksOf(last);
  const [lower] = tracksOf(player);
  const agree = (stem: (name: string) => string): boolean =>
    stem(player.trackName).toLowerCase() === stem(last.trackName).toLowerCase();
  const drop = height(last) - height(player);
  if (agree(withoutHand) && upper.number !== lower.number) {
    if (follows(last, player) || (HAND.test(last.trackName) && HAND.test(player.trackName))) return true;
    if (drop >= HANDS_APART[shareChannel(last, player) ? "oneChannel" : "twoChannels"]) return true;
  }
  // "Piano 1" and "Piano 2" are two pianists, unless each has no more than one hand can play.
  const alike = agree((name) => withoutHand(name).replace(NUMBER, ""));
  return alike && Math.abs(drop) >= HANDS_APART.twoChannels && [last, player].every(isForOneHand);
}

function shareChannel(a: CastPlayer, b: CastPlayer): boolean {
  const [first] = tracksOf(a);
  const [second] = tracksOf(b);
  return first.port === second.port && first.channel === second.channel;
}

/** Notation programs write a lower staff as a track on the upper one's channel, without a program of its own. */
function follows(upper: CastPlayer, lower: CastPlayer): boolean {
  return shareChannel(upper, lower) && tracksOf(lower)[0].follows;
}

function isForOneHand(player: CastPlayer): boolean {
  const isBeyondReach = (chord: readonly PlayedNote[]): boolean => {
    const keys = chord.map(({ key }) => key);
    return keys.length > REACH.keys || Math.max(...keys) - Math.min(...keys) > REACH.semitones;
  };
  return shareOfChords(tracksOf(player), isBeyondReach) < 0.05;
}

function height(player: CastPlayer): number {
  return meanKey(tracksOf(player));
}
