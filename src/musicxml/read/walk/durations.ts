// Durations that cannot be right, which the notes' values and the metre put right.
import { best, groupBy } from "../../../model/collections.ts";
import { type Element, numberOf } from "../../xml/element.ts";
import { readNote, type SourceNote } from "../elements/note.ts";

/** The share of a bar's notes that must agree on other divisions. */
const AGREEMENT = 0.75;

const quietly = (note: Element): SourceNote => readNote(note, () => {});
const takesTime = ({ chord, grace }: SourceNote): boolean => !chord && !grace;

/** The divisions to a quarter that a note's duration and value stand for. */
export function divisionsOf({ duration, notated, fillsBar, kind, value }: SourceNote): number | undefined {
  const wholeBar = fillsBar || (kind === "rest" && value?.log === 0);
  return duration && duration > 0 && notated && !wholeBar ? (duration * notated.d) / (4 * notated.n) : undefined;
}

/** How many divisions the longest voice of a bar takes. */
function extentOf(elements: readonly Element[]): number {
  let now = 0;
  let extent = 0;
  for (const element of elements) {
    const { name } = element;
    const moves = name === "backup" || name === "forward" || (name === "note" && takesTime(quietly(element)));
    if (moves) now = Math.max(0, now + (name === "backup" ? -1 : 1) * (numberOf(element, "duration") ?? 0));
    extent = Math.max(extent, now);
  }
  return extent;
}

/**
 * The divisions that a bar's notes agree on, if the file states none, or if they fit the metre and the stated ones do
 * not. `quarters` is the length of the metre. With several notes to vouch for them, they are `lasting`.
 */
export function impliedDivisions(
  elements: readonly Element[],
  stated: number | undefined,
  quarters: number | undefined,
): { divisions: number; lasting: boolean } | undefined {
  const notes = elements.flatMap((element) => (element.name === "note" ? quietly(element) : [])).filter(takesTime);
  const votes = notes.flatMap((note) => divisionsOf(note) ?? []);
  const [divisions, ...seconds] = best(groupBy(votes, (vote) => vote).values(), ({ length }) => length) ?? [];
  if (!divisions || divisions === stated || divisions < 1 || seconds.length + 1 < AGREEMENT * votes.length)
    return undefined;
  if (stated === undefined) return { divisions, lasting: true };
  if (!quarters || !Number.isInteger(divisions)) return undefined;
  const extent = extentOf(elements);
  const fits = extent > stated * quarters ? extent <= divisions * quarters : extent === divisions * quarters;
  return fits ? { divisions, lasting: seconds.length > 1 } : undefined;
}

/** Whether the stated durations leave some of a bar free, so that a note of no duration was meant to take time. */
export function hasRoom(elements: readonly Element[], divisions: number, quarters: number | undefined): boolean {
  return quarters !== undefined && extentOf(elements) < divisions * quarters;
}
