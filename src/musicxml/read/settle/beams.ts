import { flagsOf } from "../../../model/beams.ts";
import { isNonEmpty, lastOf, neighbours } from "../../../model/collections.ts";
import type { EventDraft, VoiceDraft } from "../draft.ts";
import type { SourceBeam } from "../elements/note.ts";
import { positionOf } from "./lanes.ts";

/** Beams each lane as the file does, and gives a flag to every other note that needs one. */
export function settleBeams(lanes: readonly VoiceDraft[]): void {
  for (const { drafts } of lanes) {
    const main = new Beamer();
    const graces = new Beamer();
    for (const draft of drafts) {
      if (draft.grace) graces.take(draft);
      else {
        graces.close();
        main.take(draft);
      }
    }
    main.close();
    graces.close();
  }
}

/** The draft, with its neighbours that the file beams to it. */
export function underOneBeam(draft: EventDraft): EventDraft[] {
  const { drafts } = draft.lane;
  const joined = (index: number): boolean => {
    const [before, after] = [drafts[index], drafts[index + 1]].map((other) => other && statedBeam(other)?.place);
    return before !== undefined && before !== "end" && after !== undefined && after !== "begin";
  };
  let first = positionOf(draft);
  let last = first;
  while (joined(first - 1)) first--;
  while (joined(last)) last++;
  return drafts.slice(first, last + 1);
}

export function statedBeam({ sources }: EventDraft): SourceBeam | undefined {
  return sources[0]?.beam ?? (sources.length > 1 ? sources.find(({ beam }) => beam)?.beam : undefined);
}

/** Programs leave out the "end" of a beam, its "continue", or its marks on rests, so none of them is required. */
class Beamer {
  private open: EventDraft[] = [];
  /** What has come since the last marked note. It is under the beam if that goes on. */
  private passed: EventDraft[] = [];

  take(draft: EventDraft): void {
    const sounds = draft.heads.length > 0;
    if (draft.sources[0]?.hidden && !sounds) return;
    if (!flagsOf(draft.value) || draft.tremolo?.pair) {
      this.close();
      return;
    }
    if (sounds) draft.beam = "flag";
    const place = statedBeam(draft)?.place;
    if (!place) {
      if (this.open.length) this.passed.push(draft);
      return;
    }
    if (place === "begin" || draft.bar > (this.open.at(-1)?.bar ?? draft.bar) + 1) this.close();
    this.open.push(...this.passed.splice(0), draft);
    if (place === "end") this.close();
  }

  close(): void {
    const group = this.open;
    if (!isNonEmpty(group)) return;
    this.open = [];
    this.passed = [];
    const notes = group.filter(({ heads }) => heads.length);
    if (group.length < 2 || !notes.length) return;
    for (const draft of group) draft.beam = "continue";
    group[0].beam = "begin";
    group[0].feather = statedBeam(group[0])?.feather;
    lastOf(group).beam = "end";
    for (const [note, next] of neighbours(notes)) {
      const onward = statedBeam(note)?.onward;
      if (onward && onward < Math.min(flagsOf(note.value), flagsOf(next.value))) note.beamsAfter = onward;
    }
  }
}
