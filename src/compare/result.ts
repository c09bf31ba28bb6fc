import { groupBy, sum, zip } from "../model/collections.ts";
import { type Diagnostic, LyscoreError } from "../model/diagnostic.ts";
import { counted } from "../model/text.ts";
import { CATEGORIES, type Category, HEARD } from "./categories.ts";
import { type ComparedPiece, type Comparison, compare, isScore } from "./comparison.ts";
import type { Both, Difference, Side } from "./difference.ts";
import { pairName, type SharedFrame } from "./frame.ts";

export interface Finding {
  readonly category: Category;
  /** "lost" is what a reader or writer reported that it could not carry over. */
  readonly change: "changed" | "added" | "removed" | "lost";
  /** Counted from 1, where there are several. */
  readonly movement?: number;
  readonly part?: string;
  /** The bar's number in the first score; for an inserted bar, in the second. */
  readonly bar?: string;
  /** Counted from 1. */
  readonly beat?: number;
  readonly message: string;
  /** The place and the message in one line. */
  readonly text: string;
}

export interface Size {
  readonly parts: number;
  readonly bars: number;
  readonly notes: number;
}

export interface Diff {
  readonly identical: boolean;
  /** "sound" where one side is MIDI. */
  readonly compared: "notation" | "sound";
  /** Those that were compared. */
  readonly categories: readonly Category[];
  readonly a: Size;
  readonly b: Size;
  readonly findings: readonly Finding[];
}

/** A diff with what it was made from, for reports that show the music. */
export interface Examination {
  readonly diff: Diff;
  readonly movements: readonly Comparison[];
  /** The findings that belong to no comparison. */
  readonly others: readonly Finding[];
}

/** Compares two works movement by movement. What `losses` say was left out on the way counts as a difference. */
export function examine(
  works: Both<readonly ComparedPiece[]>,
  chosen: readonly Category[],
  losses: readonly Diagnostic[] = [],
): Examination {
  const compared = works.flat().every(isScore) ? "notation" : "sound";
  const categories = compared === "sound" ? chosen.filter((category) => HEARD.includes(category)) : chosen;
  if (!categories.length)
    throw new LyscoreError(`MIDI holds none of those categories; choose from ${HEARD.join(", ")}`, {
      code: "bad-option",
    });
  const movements = zip(...works).map(([a, b]) => compare(a, b, categories));
  const others = [...loneMovements(works, categories), ...losses.flatMap(lost)].filter((it) =>
    categories.includes(it.category),
  );
  const several = works.some((work) => work.length > 1);
  const findings = [
    ...others,
    ...movements.flatMap(({ frame, differences }, index) =>
      differences.map((difference) => findingOf(difference, frame, several ? index + 1 : undefined)),
    ),
  ];
  const a = sizeOf(movements, 0);
  const b = sizeOf(movements, 1);
  return { diff: { identical: !findings.length, compared, categories, a, b, findings }, movements, others };
}

function findingOf(
  { category, change, message, spot, pair }: Difference,
  frame: SharedFrame,
  movement?: number,
): Finding {
  const { timeline } = frame;
  const part = pair === undefined ? undefined : pairName(frame, pair);
  const beat = spot?.offset && Number(timeline.beat(spot).toNumber().toFixed(4));
  const place = [movement && `movement ${movement}`, part, spot && timeline.placeName(spot)];
  const bar = spot && timeline.bar(spot.row).number;
  return { category, change, movement, part, bar, beat, message, text: line(place, message) };
}

function line(place: readonly (string | 0 | undefined)[], message: string): string {
  const where = place.filter(Boolean).join(", ");
  return where ? `${where}: ${message}` : message;
}

function loneMovements([a, b]: Both<readonly ComparedPiece[]>, categories: readonly Category[]): Finding[] {
  const change = a.length > b.length ? "removed" : "added";
  const category = categories.includes("structure") ? "structure" : "notes";
  return Array.from({ length: Math.abs(a.length - b.length) }, (_, index) => {
    const movement = Math.min(a.length, b.length) + index + 1;
    const message = `the movement was ${change}`;
    return { category, change, movement, message, text: line([`movement ${movement}`], message) };
  });
}

function lost({ code, message, part, bar }: Diagnostic): Finding[] {
  if (code !== "lost-notes" && code !== "unsupported") return [];
  const text = line([part, bar && `bar ${bar}`], `lost: ${message}`);
  return [{ category: code === "lost-notes" ? "notes" : "unsupported", change: "lost", part, bar, message, text }];
}

function sizeOf(movements: readonly Comparison[], side: Side): Size {
  const outlines = movements.map(({ frame }) => frame.outlines[side]);
  return {
    parts: Math.max(0, ...outlines.map(({ parts }) => parts.length)),
    bars: sum(outlines.map(({ bars }) => bars.length)),
    notes: sum(outlines.flatMap(({ parts }) => parts.map(({ notes }) => notes.length))),
  };
}

/** How many findings each category has, for those that have any. */
export function tally({ categories, findings }: Pick<Diff, "categories" | "findings">): [Category, number][] {
  const groups = groupBy(findings, (finding) => finding.category);
  return categories.flatMap((category) => {
    const group = groups.get(category);
    return group ? [[category, group.length]] : [];
  });
}

/** "12,345 notes in 18 parts, all identical", or how many differences there are of each kind. */
export function verdict(diff: Diff, size: Size = diff.a): string {
  const extent = `${counted(size.notes, "note")} in ${counted(size.parts, "part")}`;
  if (diff.identical) return `${extent}, all identical`;
  const kinds = tally(diff).map(([category, count]) => `${category} ${count}`);
  return `${extent}, ${counted(diff.findings.length, "difference")} (${kinds.join(", ")})`;
}

/** Says what was compared, unless that was all of the music. */
export function scope({ compared, categories }: Diff): string | undefined {
  const names = categories.join(", ");
  if (compared === "sound")
    return `Against MIDI, only what MIDI can hold was compared, with repeats played out: ${names}.`;
  return CATEGORIES.every((category) => categories.includes(category)) ? undefined : `Compared only ${names}.`;
}
