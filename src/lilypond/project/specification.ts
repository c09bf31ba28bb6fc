import type { Seat } from "../../arrange/ensemble/roster.ts";
import { neighbours, sum } from "../../model/collections.ts";
import { type Group, type Names, stemOf } from "../../model/score.ts";
import { quoted, symbol } from "../quote.ts";
import { foldGroups, groupContext } from "../write/groups.ts";
import { numberItem, playerItem } from "../write/notes/rests.ts";
import { indent, type Lines } from "../write/text/layout.ts";
import { schemeText } from "../write/text/markup.ts";
import type { Desk } from "./desk.ts";
import { pairName } from "./pair-names.ts";

/** The instrument specification, and the names that its staves and groups print. */
export interface Specification {
  readonly lines: Lines;
  readonly names: Lines;
  readonly groupNames: Lines;
}

/** With this many staves above the strings, their players' conductor cannot read the top of the page with them. */
const STAVES_ABOVE_STRINGS = 7;
const FEWEST_STRINGS = 3;

export function specification(desks: readonly Desk[], groups: readonly Group[]): Specification {
  const contextNames = groupContextNames(desks, groups);
  const contextName = (group: Group): string => quoted(contextNames.get(group) ?? "group");
  const partners = new Map(neighbours(desks).filter(([upper, lower]) => isPair(upper, lower)));
  const seconds = new Set(partners.values());
  const items = desks.map((desk) => (seconds.has(desk) ? [] : [[itemOf(desk, partners.get(desk))]]));
  const members = foldGroups(
    groups,
    [0, desks.length - 1],
    (index): Lines[] => items[index] ?? [],
    (group, inside) => list(`${groupContext(group)} ${contextName(group)}`, inside),
  );
  const allNames = desks.map(({ seat }) => seat.name);
  return {
    lines: list('Parallel "all"', members),
    names: desks.flatMap((desk) => {
      const id = stemOf(desk.seat.player);
      const partner = partners.get(desk)?.seat;
      const shared = partner && (desk.seat.sharedNames ?? namesOfPair(desk.seat, partner, allNames));
      const own = nameRow(symbol(id), desk.seat);
      return shared ? [nameRow(symbol(`${id}+${stemOf(partner.player)}`), shared), own] : [own];
    }),
    groupNames: groups.flatMap((group) => (group.name ? [nameRow(contextName(group), group)] : [])),
  };
}

export function staffCount(desks: readonly Desk[]): number {
  return sum(desks.map((desk) => (desk.seat.sharesStaff ? 0 : desk.staves.length)));
}

/** In a large score, the player at the top of the string section, above whom tempos and marks are repeated. */
export function leaderOfStrings(desks: readonly Desk[]): Seat | undefined {
  const first = desks.findLastIndex(({ instrument }) => instrument.family === "strings");
  const top = desks.findLastIndex(({ instrument }, index) => index < first && instrument.family !== "strings") + 1;
  const large = staffCount(desks.slice(0, top)) >= STAVES_ABOVE_STRINGS && first - top + 1 >= FEWEST_STRINGS;
  return large ? desks[top]?.seat : undefined;
}

function isPair(upper: Desk, lower: Desk): boolean {
  const plain = [upper, lower].every(({ seat, variant }) => seat.player.number !== undefined && !variant);
  return plain && upper.seat.sharesStaff && upper.seat.player.key === lower.seat.player.key;
}

function itemOf({ seat: { player }, variant }: Desk, partner: Desk | undefined): string {
  if (!partner) return playerItem({ ...player, key: variant ?? player.key });
  const numbers = [player, partner.seat.player].flatMap(({ number }) =>
    number === undefined ? [] : numberItem(number),
  );
  return `(${symbol(player.key)} . (${numbers.join(" . ")}))`;
}

function namesOfPair(upper: Names, lower: Names, others: readonly string[]): Names | undefined {
  const name = pairName(upper.name, lower.name, others);
  const short = [upper.abbreviation ?? "", lower.abbreviation ?? ""] as const;
  return name ? { name, abbreviation: pairName(...short) ?? [...new Set(short)].join("\n").trim() } : undefined;
}

function list(head: string, members: readonly Lines[]): Lines {
  const lines = [`(${head}`, ...indent(members.flat())];
  return lines.with(-1, `${lines.at(-1)})`);
}

function nameRow(key: string, { name = "", abbreviation = "" }: { name?: string; abbreviation?: string }): string {
  return `(${key} ${schemeText(name)} ${schemeText(abbreviation)})`;
}

/** A group's context is named for the instrument or family in it. */
function groupContextNames(desks: readonly Desk[], groups: readonly Group[]): Map<Group, string> {
  const used = new Map<string, number>();
  return new Map(
    groups.map((group) => {
      const inside = desks.slice(group.first, group.last + 1).map(({ instrument }) => instrument);
      const bases = new Set(inside.map(({ base }) => base));
      const families = new Set(inside.map(({ family }) => family));
      const name = bases.size === 1 ? `${[...bases]}-group` : families.size === 1 ? `${[...families]}` : "group";
      const count = (used.get(name) ?? 0) + 1;
      used.set(name, count);
      return [group, count > 1 ? `${name}-${count}` : name];
    }),
  );
}
