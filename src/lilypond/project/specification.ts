import { type Group, stemOf } from "../../model/score.ts";
import { quoted, symbol } from "../quote.ts";
import { foldGroups, groupContext } from "../write/groups.ts";
import { numberItem, playerItem } from "../write/notes/rests.ts";
import { indent, type Lines } from "../write/text/layout.ts";
import { schemeText } from "../write/text/markup.ts";
import type { Desk } from "./desk.ts";

/** The instrument specification, and the names that its staves and groups print. */
export interface Specification {
  readonly lines: Lines;
  readonly names: Lines;
  readonly groupNames: Lines;
}

export function specification(desks: readonly Desk[], groups: readonly Group[]): Specification {
  const contextNames = groupContextNames(desks, groups);
  const paired = (index: number): boolean => {
    const upper = desks[index];
    const lower = desks[index + 1];
    const numbered = upper?.seat.player.number !== undefined && lower?.seat.player.number !== undefined;
    return (
      numbered &&
      upper.seat.sharesStaff &&
      !upper.variant &&
      !lower.variant &&
      upper.seat.player.key === lower.seat.player.key
    );
  };
  const item = (index: number): Lines[] => {
    const { seat, variant } = desks[index]!;
    if (paired(index - 1)) return [];
    if (!paired(index)) return [[playerItem({ ...seat.player, key: variant ?? seat.player.key })]];
    const numbers = [seat, desks[index + 1]!.seat].map(({ player }) => numberItem(player.number!));
    return [[`(${symbol(seat.player.key)} . (${numbers.join(" . ")}))`]];
  };
  const members = foldGroups(groups, [0, desks.length - 1], item, (group, inside) =>
    list(`${groupContext(group)} ${quoted(contextNames.get(group)!)}`, inside),
  );
  return {
    lines: list('Parallel "all"', members),
    names: desks.flatMap(({ seat }, index) => {
      const own = nameRow(symbol(stemOf(seat.player)), seat);
      if (!paired(index) || !seat.sharedNames) return [own];
      return [
        nameRow(symbol(`${stemOf(seat.player)}+${stemOf(desks[index + 1]!.seat.player)}`), seat.sharedNames),
        own,
      ];
    }),
    groupNames: groups.flatMap((group) => (group.name ? [nameRow(quoted(contextNames.get(group)!), group)] : [])),
  };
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
