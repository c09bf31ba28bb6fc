import type { Direction } from "../../model/marks.ts";
import type { Bar, Part } from "../../model/score.ts";
import { barEnd } from "../../model/time.ts";
import type { Category } from "../categories.ts";
import { type Both, both, pairUp } from "../difference.ts";

const CATEGORY_OF: Partial<Record<Direction["kind"], Category>> = {
  dynamic: "dynamics",
  hairpin: "hairpins",
  words: "words",
};

export interface PartsInBar {
  readonly parts: readonly Part[];
  readonly bar: Bar;
}

/** The directions of those categories that begin in one version of a bar, and have no equal in the other. */
export function changedDirections(sides: Both<PartsInBar>, categories: readonly Category[]): Direction[] {
  const lists = both((side) => {
    const { parts, bar } = sides[side];
    return parts
      .flatMap((part) => part.directions)
      .filter(({ at }) => at.ge(bar.at) && at.lt(barEnd(bar)))
      .filter((direction) =>
        categories.includes(CATEGORY_OF[direction.kind] ?? ("end" in direction ? "lines" : "words")),
      )
      .map((direction) => ({ direction, meaning: meaningOf(direction, bar) }));
  });
  return pairUp(lists, [({ meaning }) => meaning]).left.flatMap((list) => list.map(({ direction }) => direction));
}

/** All but where it is placed on the staff. */
function meaningOf(direction: Direction, bar: Bar): string {
  const { at, staff, voice, grace, placement, ...rest } = direction;
  const said =
    "text" in direction ? direction.text : { ...rest, end: "end" in direction && `${direction.end.sub(at)}` };
  return JSON.stringify([direction.kind, `${at.sub(bar.at)}`, said]);
}
