import { Lexicon } from "../../instruments/lexicon.ts";
import { readName } from "../../instruments/name.ts";
import { defaultRegistry, type Instrument } from "../../instruments/registry.ts";
import { best } from "../../model/collections.ts";
import { atOutset, playerOf } from "../../model/outset.ts";
import { type Group, type Names, type Part, type Player, type Score, stemOf } from "../../model/score.ts";
import { playerNames } from "../cast/names.ts";
import { canShare } from "../staves/combine.ts";
import { isParted } from "./groups.ts";

/** A player of the whole work, under the names to print for all of it. */
export interface Seat extends Names {
  readonly player: Player;
  /** By movement. */
  readonly parts: readonly (Part | undefined)[];
  /** With the next seat. */
  readonly sharesStaff: boolean;
  readonly sharedNames?: Names;
}

interface Roster {
  readonly seats: readonly Seat[];
  /** They index into the seats, and never part a pair that shares a staff. */
  readonly groups: readonly Group[];
}

/** All the players of arranged movements in one order, and one tree of groups over them. */
export function rosterOf(movements: readonly Score[]): Roster {
  const fullestFirst = movements.toSorted((a, b) => b.parts.length - a.parts.length);
  const players = fullestFirst.reduce(seatNewcomers, []);
  const groups = groupsOf(fullestFirst, players);
  const byStem = movements.map(({ parts }) => new Map(parts.map((part) => [stemOf(playerOf(part)), part])));
  const partsOf = (player?: Player): (Part | undefined)[] => byStem.map((parts) => player && parts.get(stemOf(player)));
  let followsPartner = false;
  const seats = players.map((player, index): Seat => {
    const parts = partsOf(player);
    const next = players[index + 1];
    const paired =
      !followsPartner && player.key === next?.key && !isParted(groups, index) && share(movements, parts, partsOf(next));
    followsPartner = paired;
    const sharedNames = paired && !changes(parts) ? parts.find((part) => part?.sharedNames)?.sharedNames : undefined;
    return { player, parts, ...namesOf(player, parts), sharesStaff: paired, sharedNames };
  });
  return { seats, groups };
}

function instrumentOf(player: Player): Instrument {
  return defaultRegistry.get(player.key);
}

/** Each new player goes between their neighbours in this movement, and there in score order. */
function seatNewcomers(seated: readonly Player[], movement: Score): Player[] {
  const order = [...seated];
  const players = movement.parts.map((part) => playerOf(part));
  const known = new Set(seated.map(stemOf));
  const seatOf = (player?: Player): number =>
    player ? order.findIndex((other) => stemOf(other) === stemOf(player)) : -1;
  players.forEach((player, index) => {
    if (known.has(stemOf(player))) return;
    const limit = seatOf(players.slice(index).find((other) => known.has(stemOf(other))));
    const from = seatOf(players[index - 1]) + 1;
    const stop = Math.max(from, limit < 0 ? order.length : limit);
    const lower = order.slice(from, stop).findIndex((other) => instrumentOf(other).order > instrumentOf(player).order);
    order.splice(lower < 0 ? stop : from + lower, 0, player);
  });
  return order;
}

/** The fullest movement's groups, and those of the others where it has none. */
function groupsOf(movements: readonly Score[], players: readonly Player[]): Group[] {
  const stems = players.map(stemOf);
  const families = players.map((player) => instrumentOf(player).family);
  const groups: Group[] = [];
  for (const movement of movements) {
    const seats = movement.parts.map((part) => stems.indexOf(stemOf(playerOf(part))));
    const earlier = groups.length;
    const free = (seat: number): boolean => !groups.some(({ first, last }) => first <= seat && seat <= last);
    const joins = (seat: number, member: number): boolean =>
      families[seat] === families[member] && !seats.includes(seat) && free(seat);
    for (const group of movement.groups) {
      const members = seats.slice(group.first, group.last + 1);
      let first = Math.min(...members);
      let last = Math.max(...members);
      const touched = groups.filter((other) => other.first <= last && first <= other.last);
      const nests = (other: Group): boolean =>
        groups.indexOf(other) >= earlier && other.first <= first && last <= other.last;
      if (!touched.every(nests)) continue;
      // A piccolo that only another movement has joins the woodwind's bracket.
      while (!touched.length && group.symbol === "bracket" && joins(first - 1, first)) first--;
      while (!touched.length && group.symbol === "bracket" && joins(last + 1, last)) last++;
      groups.push({ ...group, first, last });
    }
  }
  return groups.sort((a, b) => a.first - b.first || b.last - a.last);
}

/** They share a staff in some movement, and can in all. */
function share(movements: readonly Score[], uppers: Seat["parts"], lowers: Seat["parts"]): boolean {
  const shared = movements.some(({ parts }, index) => {
    const upper = uppers[index];
    return upper?.sharesStaff && parts[parts.indexOf(upper) + 1] === lowers[index];
  });
  return shared && uppers.every((upper, index) => !upper || !lowers[index] || canShare(upper, lowers[index]));
}

/** The movements do not all begin on one instrument. */
function changes(parts: Seat["parts"]): boolean {
  return new Set(parts.flatMap((part) => (part ? [atOutset(part.instruments).key] : []))).size > 1;
}

/** The source's fullest name; but "Horn 1", where one movement says "E♭ Horn 1" and another "C Horn 1". */
function namesOf(player: Player, parts: Seat["parts"]): Names {
  const present = parts.filter((part) => part !== undefined);
  const { name, abbreviation } = best(present, (part) => part.name.trim().length)!;
  const instrument = changes(parts) && present.some((part) => part.name !== name) && defaultRegistry.find(player.key);
  if (!instrument) return { name, abbreviation };
  return playerNames(instrument, player, defaultRegistry, readName(name, Lexicon.of(defaultRegistry)).language);
}
