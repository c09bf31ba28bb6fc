import { runs } from "../../../model/collections.ts";
import type { Tuplet } from "../../../model/event.ts";
import { spaced } from "../text/layout.ts";

interface Member {
  readonly tuplets?: readonly Tuplet[];
}

/** Writes items in order inside their nested tuplets. `lead` gives what may stand before a group that an item opens. */
export function inTuplets<T extends Member>(
  items: readonly T[],
  write: (item: T) => string,
  lead: (item: T) => string = () => "",
): string {
  const nest = (members: readonly T[], depth: number, led: boolean): string =>
    runs(members, (a, b) => a.tuplets?.[depth] !== undefined && a.tuplets[depth].id === b.tuplets?.[depth]?.id)
      .map((group, index) => {
        const [first] = group;
        const before = led && index === 0 ? "" : lead(first);
        const tuplet = first.tuplets?.[depth];
        const body = tuplet ? `${opening(tuplet)} { ${nest(group, depth + 1, true)} }` : write(first);
        return before ? `${before} ${body}` : body;
      })
      .join(" ");
  if (items.some(({ tuplets }) => tuplets?.length)) return nest(items, 0, false);
  return items.map((item) => spaced(lead(item), write(item))).join(" ");
}

function opening({ actual, normal, show, bracket }: Tuplet): string {
  const numberless = bracket ? "\\single \\omit TupletNumber" : "\\unmarked";
  return spaced(show === "none" && numberless, show === "ratio" && "\\withRatio", `\\tuplet ${actual}/${normal}`);
}
