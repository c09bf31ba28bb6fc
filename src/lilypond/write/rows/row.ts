import { groupBy, isNonEmpty } from "../../../model/collections.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { barEnd, indexAt } from "../../../model/time.ts";
import type { PartContext } from "../context.ts";
import { barLines } from "../notes/rests.ts";
import { type Lines, spaced } from "../text/layout.ts";
import { lengthText } from "../text/spelling.ts";

interface RowItem {
  readonly at: Fraction;
  /** Left out, it lasts until the next item or bar line. */
  readonly length?: Fraction;
}

/** The bars of a row above or below a staff, such as chord symbols, with skips between its items. */
export function writeRow<T extends RowItem>(
  context: PartContext,
  items: readonly T[],
  text: (item: T, duration: string, previous?: T) => string,
): Lines {
  const single = items.filter((item, index) => {
    const doubled = items[index - 1]?.at.eq(item.at);
    if (doubled)
      context.warn("unsupported", item.at, "of two chord symbols or figures at one time, the second is left out");
    return !doubled;
  });
  const byBar = groupBy(single.entries(), ([, { at }]) => indexAt(context.bars, at));
  const bars = context.bars.map((bar, index) => {
    const inBar = byBar.get(index)?.filter(([, { at }]) => at.lt(barEnd(bar)));
    if (!inBar || !isNonEmpty(inBar)) return { silence: "s" as const };
    const words = inBar.map(([position, item]) => {
      const next = barEnd(bar).min(single[position + 1]?.at ?? barEnd(bar));
      const end = item.length && !item.length.isZero() ? next.min(item.at.add(item.length)) : next;
      return spaced(text(item, lengthText(end.sub(item.at)), single[position - 1]), skip(end, next));
    });
    return { music: spaced(skip(bar.at, inBar[0][1].at), ...words) };
  });
  return barLines(context, bars, false);
}

function skip(from: Fraction, to: Fraction): string | false {
  return from.lt(to) && `s${lengthText(to.sub(from))}`;
}
