import type { Group } from "../../model/score.ts";
import { GROUP_CONTEXTS } from "../vocabulary.ts";

/** Folds the parts from `first` to `last` into a tree, by groups that are nested and listed from the outside in. */
export function foldGroups<T>(
  groups: readonly Group[],
  [first, last]: readonly [number, number],
  leaf: (index: number) => T[],
  branch: (group: Group, members: T[]) => T,
): T[] {
  const members: T[] = [];
  for (let index = first; index <= last; index++) {
    const group = groups.find((one) => one.first === index && one.last <= last);
    if (group) {
      const inner = groups.filter((one) => one !== group);
      members.push(branch(group, foldGroups(inner, [group.first, group.last], leaf, branch)));
      index = group.last;
    } else members.push(...leaf(index));
  }
  return members;
}

export function groupContext(group: Group): string {
  return group.symbol === "bracket" && !group.barlines ? "ChoirStaff" : GROUP_CONTEXTS[group.symbol];
}
