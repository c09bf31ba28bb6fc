import { rehang } from "../text/hanging.ts";
import { BAR_NUMBER, isClosing, type Segment } from "../text/segments.ts";
import { countBars, type Hunk, head } from "./hunks.ts";

export type ClashCause = "both" | "removed" | "uncertain";

/** What the two sides make of a stretch of the base. They are one list where they agree. */
export interface Woven {
  readonly ours: readonly Segment[];
  readonly theirs: readonly Segment[];
  readonly from: number;
  readonly to: number;
  readonly clash?: ClashCause;
  /** The number of its first bar in the new source, or of the nearest one. */
  readonly bar?: string;
}

/** A last resort for a segment that both sides changed. */
export type Blend = (ours: Segment, base: Segment, theirs: Segment) => Segment | undefined;

/** Merges three ways. Only changes to the same segment clash; those to neighbours do not. */
export function weave(ourHunks: readonly Hunk[], theirHunks: readonly Hunk[], blend?: Blend): Woven[] {
  const strands: Woven[] = [];
  const waiting = { ours: ourHunks.toReversed(), theirs: theirHunks.toReversed() };
  for (let from = 0; waiting.ours.length || waiting.theirs.length; ) {
    const taken: Record<keyof typeof waiting, Hunk[]> = { ours: [], theirs: [] };
    const end = (side: keyof typeof waiting): number => taken[side].at(-1)?.to ?? from;
    const take = (side: keyof typeof waiting): unknown => taken[side].push(...waiting[side].splice(-1));
    const inserting = (["ours", "theirs"] as const).filter((side) => waiting[side].at(-1)?.to === from);
    if (inserting.length) inserting.forEach(take);
    else {
      do take(end("ours") <= end("theirs") ? "ours" : "theirs");
      while (end("ours") !== end("theirs"));
    }
    const strand = strandOf(taken.ours, taken.theirs, blend);
    const bar =
      strand.clash &&
      (firstBar([...taken.theirs, ...waiting.theirs.toReversed()]) ?? firstBar(theirHunks.toReversed()));
    strands.push({ ...strand, from, to: end("ours"), bar });
    from = end("ours");
  }
  return strands;
}

function firstBar(hunks: readonly Hunk[]): string | undefined {
  return hunks.flatMap(({ segments }) => segments).find(({ bar }) => bar)?.bar?.number;
}

function strandOf(ourHunks: Hunk[], theirHunks: Hunk[], blend?: Blend): Omit<Woven, "from" | "to"> {
  const base = ourHunks.flatMap(({ old }) => old);
  const ours = ourHunks.flatMap(({ segments }) => segments);
  const theirs = theirHunks.flatMap(({ segments }) => segments);
  const adrift = theirHunks.filter(({ paired, old }) => !paired && countBars(old) > 0);
  const chosen = choose(ours, base, theirs, adrift.length > 0, blend);
  if (chosen) return { ours: chosen, theirs: chosen };
  const unsure = adrift.some(({ segments }) => countBars(segments) > 0);
  return { ours, theirs, clash: unsure ? "uncertain" : adrift.length ? "removed" : "both" };
}

function choose(
  ours: Segment[],
  base: Segment[],
  theirs: Segment[],
  adrift: boolean,
  blend?: Blend,
): Segment[] | undefined {
  if (same(ours, base, layout)) return theirs;
  const [own, old, now] = [ours, base, theirs].map((segments) => (segments.length === 1 ? segments[0] : undefined));
  if ((same(theirs, base) && !adrift) || same(theirs, ours))
    return own && old && now ? [refitted(own, old, now)] : ours;
  if (same(ours, base)) return theirs;
  if (base.length === 0) return interleaved(ours, theirs);
  const blended = own && old && now && !adrift ? blend?.(own, old, now) : undefined;
  return blended && [blended];
}

function same(a: readonly Segment[], b: readonly Segment[], view = ({ key }: Segment): string => key): boolean {
  return a.length === b.length && a.map(view).join("\n") === b.map(view).join("\n");
}

function layout(segment: Segment): string {
  return `${Boolean(segment.joined)} ${Boolean(segment.glued)} ${rehang(segment.text, segment, { height: 0 })}`;
}

/** Both sides put something at one place. The user's commands stay with their bar, unless the source has the like. */
function interleaved(ours: readonly Segment[], theirs: readonly Segment[]): Segment[] | undefined {
  if (ours.some(({ solid }) => solid)) return undefined;
  const opening = ours.findIndex((segment) => !isClosing(segment));
  const closers = opening < 0 ? ours : ours.slice(0, opening);
  const openers = ours.slice(closers.length);
  const start = theirs.findIndex(({ endsBar }) => endsBar);
  const rivals = (own: readonly Segment[], others: readonly Segment[]): boolean =>
    own.some((segment) => segment.key && others.some((other) => head(other) === head(segment)));
  if (rivals(closers, start < 0 ? theirs : theirs.slice(0, start))) return undefined;
  if (rivals(openers, theirs.slice(theirs.findLastIndex(({ endsBar }) => endsBar) + 1))) return undefined;
  return [...closers, ...theirs, ...openers];
}

/** An edited bar, with the number that the source now gives it in place of the one that it had. */
export function refitted(ours: Segment, base: Segment, theirs: Segment): Segment {
  const text = ours.text.replace(BAR_NUMBER, "");
  if (!text.endsWith("|") || !theirs.endsBar) return ours;
  const [own = "", old, now = ""] = [ours, base, theirs].map((segment) => BAR_NUMBER.exec(segment.text)?.[0] ?? "");
  if (own === old && (now || !ours.silence)) return { ...ours, text: text + now };
  const stale = base.bar && theirs.bar && BAR_NUMBER.exec(own)?.[1] === base.bar.number;
  return stale ? { ...ours, text: text + own.replace(base.bar.number, theirs.bar.number) } : ours;
}
