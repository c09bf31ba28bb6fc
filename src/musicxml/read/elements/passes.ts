import { checkLimit } from "../../../model/limits.ts";
import type { Element } from "../../xml/element.ts";

/** Reads "1, 2" and "1.–3." */
export function passesIn(text: string): number[] {
  const passes = new Set<number>();
  for (const [, first, last = first] of text.slice(0, 5000).matchAll(/(\d+)(?:\.? ?[-–] ?(\d+))?/g)) {
    checkLimit("repeats", Number(last));
    for (let pass = Math.max(1, Number(first)); pass <= Number(last); pass++) passes.add(pass);
  }
  return [...passes].sort((a, b) => a - b);
}

/** The passes to which an element is limited, if it is. */
export function passesOf(element: Element | undefined): number[] | undefined {
  const stated = element?.attributes["time-only"];
  const passes = stated ? passesIn(stated) : undefined;
  return passes?.length ? passes : undefined;
}
