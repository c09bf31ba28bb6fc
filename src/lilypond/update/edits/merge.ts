import { runs } from "../../../model/collections.ts";
import { type Hook, rehang } from "../text/hanging.ts";
import type { Segment } from "../text/segments.ts";
import { STRING } from "../text/tokens.ts";
import type { ClashCause, Woven } from "./weave.ts";

export const MARKERS = { ours: "<<<<<<< your edit", middle: "=======", theirs: ">>>>>>> the new source" };

export interface Merged {
  readonly text: string;
  /** For each conflict, its line in `text`, and its bar's number in the new source. */
  readonly conflicts: readonly { readonly line: number; readonly bar?: string; readonly cause: ClashCause }[];
}

interface Braid {
  readonly ours: Segment[];
  readonly theirs: Segment[];
  readonly clash?: ClashCause;
  readonly bar?: string;
}

/** A file's text, with its conflicts marked. */
export function mergedText(strands: readonly Woven[]): Merged {
  const braids = runs(strands, (a, b) => !a.clash && !b.clash).map((run): Braid => {
    const { clash, bar } = run[0];
    return { clash, bar, ours: run.flatMap(({ ours }) => ours), theirs: clash ? [...run[0].theirs] : [] };
  });
  const lines: string[][] = [];
  const conflicts: Merged["conflicts"][number][] = [];
  let hook: Hook = {};
  let line = 1;
  for (const [index, braid] of braids.entries()) {
    const { ours, theirs, clash, bar } = braid;
    if (clash) {
      widen(braid, braids[index + 1], hook);
      conflicts.push({ line, ...(bar && { bar }), cause: clash });
    }
    const own = linesFrom(ours, hook);
    const written = clash ? [MARKERS.ours, ...own, MARKERS.middle, ...linesFrom(theirs, hook), MARKERS.theirs] : own;
    hook = hookAfter(clash ? theirs : ours, hook);
    line += written.length;
    lines.push(written);
  }
  return { text: lines.flat().join("\n"), conflicts };
}

/** A merged file as it would be if the new source won each conflict. */
export function withTheirSide(text: string): string {
  return text.replace(
    new RegExp(`^${MARKERS.ours}\\r?\\n[^]*?^${MARKERS.middle}\\r?\\n([^]*?)^${MARKERS.theirs}\\r?\\n?`, "gm"),
    "$1",
  );
}

/**
 * Where the next note's octave or length would depend on how a conflict is settled, that note's bar joins the
 * conflict, so that either side is right as it stands.
 */
function widen({ ours, theirs }: Braid, next: Braid | undefined, hook: Hook): void {
  if (!next || next.clash) return;
  const count = next.ours.findIndex(({ leaves, inherited }) => leaves.height !== undefined || inherited) + 1;
  const after = (side: Segment[]): string => linesFrom(next.ours.slice(0, count), hookAfter(side, hook)).join();
  if (after(ours) === after(theirs)) return;
  const taken = next.ours.splice(0, count);
  for (const side of [ours, theirs]) side.push(...taken);
}

function hookAfter(segments: readonly Segment[], before: Hook): Hook {
  const hook = { ...before };
  for (const { leaves } of segments) Object.assign(hook, leaves);
  return hook;
}

const COMMENTED = new RegExp(`^(?:${STRING}|[^"%])*%`);

/** Writes segments that follow `before`. Silent bars become one rest again. */
function linesFrom(segments: readonly Segment[], before: Hook): string[] {
  const lines: string[] = [];
  let hook = before;
  for (const run of runs(segments, continues)) {
    const [first] = run;
    const rest = restOf(run);
    const text = rest?.text ?? rehang(first.text, first, hook);
    const inherited = first.inherited && { duration: first.inherited.duration };
    hook = { ...hook, ...inherited, ...first.leaves, ...(rest && { duration: rest.duration }) };
    const open = first.glued && !COMMENTED.test(lines.at(-1) ?? "%") ? lines.pop() : undefined;
    lines.push(open === undefined ? text : open + text);
  }
  return lines;
}

/** What is attached to a single bar's rest must not come to stand over several. */
function continues(a: Segment, b: Segment): boolean {
  const single = a.silence?.marked && a.silence.whole?.bars === 1;
  return Boolean(b.joined) && !single && a.silence?.word === b.silence?.word;
}

function restOf(run: readonly [Segment, ...Segment[]]): { text: string; duration: string } | undefined {
  const [{ text, silence }] = run;
  if (!silence) return undefined;
  const times = run.length > 1 ? `*${run.length}` : "";
  const asItWas = silence.whole?.bars === run.length ? silence.whole : undefined;
  const { word, duration } = asItWas ?? { word: silence.word + times, duration: silence.duration + times };
  return { text: text.slice(0, silence.at) + word + text.slice(silence.at + silence.word.length), duration };
}
