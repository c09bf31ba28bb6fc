import { zip } from "../../../model/collections.ts";
import type { Revision } from "../align/revision.ts";
import { barsOf, linesOf, type Segment, wordsOf } from "../text/segments.ts";
import { withoutBeams } from "../text/tokens.ts";
import { blendBar, blendWords } from "./blend.ts";
import { mappedHunks, textHunks, tied } from "./hunks.ts";
import { type Merged, mergedText } from "./merge.ts";
import { type Blend, refitted, type Woven, weave } from "./weave.ts";

/** Carries the edits of a music file into each of the files that it became. */
export function carryMusic(ours: string, base: string, heirs: readonly string[], revision: Revision): Merged[] {
  const old = barsOf(base, revision.old);
  const edits = textHunks(old, barsOf(ours, revision.old));
  const blend = blendFor(revision, heirs.length > 1);
  const woven = heirs.map((text) => {
    const changes = mappedHunks(old, barsOf(text, revision.now), revision.map);
    return weave(tied(old, edits, changes), changes, blend);
  });
  return shared(woven).map(mergedText);
}

export function carryLyrics(ours: string, base: string, heirs: readonly string[]): Merged[] {
  return shared(heirs.map((text) => byText(wordsOf, ours, base, text))).map(mergedText);
}

/** For `score.ly`, which may be merged word by word, and for the library, which may not. */
export function carryLines(ours: string, base: string, theirs: string, byWord: boolean): Merged {
  return mergedText(byText(linesOf, ours, base, theirs, byWord ? blendWords : undefined));
}

function byText(read: (text: string) => Segment[], ours: string, base: string, theirs: string, blend?: Blend): Woven[] {
  const old = read(base);
  return weave(textHunks(old, read(ours)), textHunks(old, read(theirs)), blend);
}

/** A bar that both sides changed is a conflict, unless the source's music is the same, or one player's share of it. */
function blendFor({ restyled, now: { stepOf } }: Revision, split: boolean): Blend {
  return (ours, base, theirs) => {
    if (differInCue(base, theirs)) return refitted(ours, base, theirs);
    const sameMusic =
      ((restyled || differInBeams(base, theirs)) && base.notes === theirs.notes) || (split && isShareOf(theirs, base));
    if (!sameMusic) return undefined;
    return base.endsBar
      ? blendBar(ours, base, theirs, stepOf)
      : base.solid
        ? undefined
        : blendWords(ours, base, theirs);
  };
}

/** A cue that comes or goes gives way to the user's edit of that rest. */
function differInCue(base: Segment, theirs: Segment): boolean {
  const [was, is] = [base, theirs].map(({ key, silence }) => silence && key.replace(silence.word, silence.duration));
  return was !== undefined && was === is && [base, theirs].some(({ key }) => key.includes("\\quick"));
}

/** A correction elsewhere may change the movement's habit of beaming, and so which beams are written out. */
function differInBeams(base: Segment, theirs: Segment): boolean {
  return withoutBeams(base.key) === withoutBeams(theirs.key);
}

function isShareOf(share: Segment, whole: Segment): boolean {
  return (
    share.onsets.length === whole.onsets.length &&
    zip(share.onsets, whole.onsets).every(([own, all]) => own.pitches.every((pitch) => all.pitches.includes(pitch)))
  );
}

/** Of players who were one, each gets the edits that fit their music. An edit that fits none is the first one's conflict. */
function shared(heirs: readonly Woven[][]): Woven[][] {
  const clashesAt = (strands: readonly Woven[], { from, to }: Woven): boolean =>
    strands.some(
      (other) => other.clash && ((other.from < to && from < other.to) || (other.from === from && other.to === to)),
    );
  return heirs.map((strands, rank) =>
    strands.map((strand) => {
      const stands = !strand.clash || (rank === 0 && heirs.every((other) => clashesAt(other, strand)));
      return stands ? strand : { ...strand, ours: strand.theirs, clash: undefined };
    }),
  );
}
