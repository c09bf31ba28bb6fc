import { checkLimit } from "../../../model/limits.ts";
import { metreLength } from "../../../model/metre.ts";
import { child, children, type Element, integerOf, numberOf, toInteger } from "../../xml/element.ts";
import { readMetre } from "../elements/metre.ts";

export type Measure = Pick<Element, "attributes" | "children">;

/** How many bars the multi-bar rest lasts that begins with these attributes. */
export function multiRestBars(attributes: Element): number | undefined {
  return children(attributes, "measure-style")
    .map((style) => integerOf(style, "multiple-rest"))
    .find(Boolean);
}

export function hasNotes({ children: elements }: Measure): boolean {
  return elements.some((element) => element.name === "note" && !child(element, "rest"));
}

/** Gives a multi-bar rest that comes as one measure its bars, where the next number or its duration confirms them. */
export function withRestingBars(measures: readonly Measure[]): Measure[] {
  const result: Measure[] = [];
  let divisions = 1;
  let time: Element | undefined;
  for (const [index, measure] of measures.entries()) {
    let count = 1;
    for (const element of measure.children) {
      if (element.name !== "attributes") continue;
      divisions = numberOf(element, "divisions") ?? divisions;
      time = child(element, "time") ?? time;
      count = multiRestBars(element) ?? count;
    }
    const number = count > 1 ? toInteger(measure.attributes.number) : undefined;
    const numbered = number !== undefined && toInteger(measures[index + 1]?.attributes.number) === number + count;
    if (count > 1 && !hasNotes(measure) && (numbered || lasts(measure, count, time, divisions))) {
      checkLimit("bars", result.length + count);
      for (const bar of spread(measure, count, number)) result.push(bar);
    } else result.push(measure);
  }
  return result;
}

function lasts(measure: Measure, count: number, time: Element | undefined, divisions: number): boolean {
  const metre = time && readMetre(time, () => {});
  const duration = metre && 4 * divisions * count * metreLength(metre).toNumber();
  return duration !== undefined && measure.children.some((element) => numberOf(element, "duration") === duration);
}

/** Empty bars: what stood before the rest opens the first, and what stood after it closes the last. */
function spread({ attributes, children: elements }: Measure, count: number, number: number | undefined): Measure[] {
  const timed = ({ name }: Element): boolean => name === "note" || name === "forward" || name === "backup";
  const closing = (element: Element): boolean => element.name === "barline" && element.attributes.location !== "left";
  const last = elements.findLastIndex(timed);
  const after = elements.filter((element, index) => closing(element) || (last >= 0 && index > last));
  const before = elements.filter((element) => !timed(element) && !after.includes(element));
  return Array.from({ length: count }, (_, index) => ({
    attributes: index ? { number: number === undefined ? undefined : `${number + index}` } : attributes,
    children: index === 0 ? before : index === count - 1 ? after : [],
  }));
}
