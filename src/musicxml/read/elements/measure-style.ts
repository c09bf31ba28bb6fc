import type { Fraction } from "../../../model/fraction.ts";
import { valueLength } from "../../../model/value.ts";
import { children, type Element, textOf, toInteger } from "../../xml/element.ts";
import { readValue, staffIndex } from "./note.ts";

/** A stretch that is shown as slashes or repeat signs. */
export interface StyledStretch {
  readonly style: "slash" | "beat-repeat" | "measure-repeat";
  /** Left out, it is for all staves. */
  readonly staff: number | undefined;
  readonly at: Fraction;
  /** Left out, it lasts to the end. */
  end?: Fraction;
  /** How many bars a sign stands for. */
  readonly bars: number;
  /** The beat that a slash or sign stands for, if it is not the metre's. */
  readonly unit: Fraction | undefined;
  readonly stems: boolean;
  /** The voices that are shown as usual. */
  readonly except: readonly string[];
}

/** Opens and closes stretches, as a `<measure-style>` says. */
export function readMeasureStyle(element: Element, at: Fraction, stretches: StyledStretch[]): void {
  const staff = staffIndex(element.attributes.number);
  for (const item of element.children) {
    const style = item.name;
    if (style !== "slash" && style !== "beat-repeat" && style !== "measure-repeat") continue;
    for (const open of stretches.slice(-64)) {
      if (open.style === style && (staff === undefined || (open.staff ?? staff) === staff)) open.end ??= at;
    }
    if (item.attributes.type !== "start") continue;
    const unit = readValue(textOf(item, "slash-type"), children(item, "slash-dot").length);
    stretches.push({
      style,
      staff,
      at,
      bars: Math.max(1, toInteger(item.text) ?? 1),
      unit: unit && valueLength(unit),
      stems: item.attributes["use-stems"] === "yes",
      except: children(item, "except-voice").map(({ text }) => text.trim()),
    });
  }
}

export function covers(stretch: StyledStretch, staff: number, at: Fraction): boolean {
  return (stretch.staff ?? staff) === staff && stretch.at.le(at) && (stretch.end?.gt(at) ?? true);
}
