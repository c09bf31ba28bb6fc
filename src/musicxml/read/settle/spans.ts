import { groupBy } from "../../../model/collections.ts";
import { indexAt } from "../../../model/time.ts";
import { type EventDraft, endOfDraft, type VoiceDraft } from "../draft.ts";
import type { SpanMark } from "../elements/notations.ts";
import type { WarnInPart } from "../warn.ts";
import { underOneBeam } from "./beams.ts";
import { draftsAt, insert, isFree, positionOf, remove } from "./lanes.ts";

interface SpanEnd {
  readonly draft: EventDraft;
  readonly mark: SpanMark;
}

interface SpanDraft {
  readonly mark: SpanMark;
  from: EventDraft;
  to: EventDraft | undefined;
}

/** Pairs slurs, glissandos and the like in time order, and puts both ends of each into one lane. */
export function settleSpans(lanes: readonly VoiceDraft[], newId: () => number, warn: WarnInPart): void {
  const ends: SpanEnd[] = [];
  for (const { drafts } of lanes) {
    for (const draft of drafts) {
      for (const { notations } of draft.sources) for (const mark of notations.spans) ends.push({ draft, mark });
    }
  }
  const kinds = groupBy(ends, ({ draft, mark }) => `${mark.kind} ${mark.id} ${draft.lane.cue}`);
  const spans = [...kinds.values()].flatMap((some) => pair(some, warn)).sort((a, b) => a.from.at.cmp(b.from.at));
  const uses = groupBy(
    spans.flatMap(({ from, to }) => [from, to]),
    (draft) => draft,
  );
  for (const span of spans) {
    if (!span.to) close(span, warn);
    else if (span.to.lane !== span.from.lane)
      unite(
        span,
        span.to,
        (draft) => (uses.get(draft)?.length ?? 0) <= Number(draft === span.from || draft === span.to),
        warn,
      );
  }
  for (const span of spans) attach(span, newId, warn);
}

function nameOf({ kind }: SpanMark): string {
  return kind.replace("trill-line", "trill line");
}

/** At one time: after-graces, graces, then main notes. */
function rank({ grace }: EventDraft): number {
  return grace === "after" ? 0 : grace ? 1 : 2;
}

function pair(ends: SpanEnd[], warn: WarnInPart): SpanDraft[] {
  const spans: SpanDraft[] = [];
  const open = new Map<VoiceDraft, SpanDraft>();
  ends.sort(({ draft: a }, { draft: b }) => a.at.cmp(b.at) || rank(a) - rank(b));
  const stopped = new Set(ends.filter(({ mark }) => mark.edge === "stop").map(({ draft }) => draft.lane));
  for (const [draft, own] of groupBy(ends, (end) => end.draft)) {
    const lane = draft.lane;
    const start = own.find(({ mark }) => mark.edge === "start")?.mark;
    const stop = own.find(({ mark }) => mark.edge === "stop")?.mark;
    const onOneNote = start?.kind === "trill-line" && stop && !open.has(lane);
    if (stop && !onOneNote) {
      const others = [...open.values()].filter(({ from }) => from.at.lt(draft.at) || rank(from) < rank(draft));
      const span = open.get(lane) ?? others.findLast(({ from }) => !stopped.has(from.lane)) ?? others.at(-1);
      if (span) {
        span.to = draft;
        open.delete(span.from.lane);
      } else if (!start) warn(draft.at, "repaired", `the end of a ${nameOf(stop)} that never began was left out`);
    }
    if (!start) continue;
    const span = { mark: start, from: draft, to: onOneNote ? draft : undefined };
    spans.push(span);
    if (!onOneNote) open.set(lane, span);
  }
  return spans;
}

/** A slur without an end runs on to a rest, another slur or the bar line, and any other span to the next note. */
function close(span: SpanDraft, warn: WarnInPart): void {
  const { from, mark } = span;
  const { drafts } = from.lane;
  let index = positionOf(from) + 1;
  const goesOn = (next: EventDraft | undefined): boolean =>
    next?.bar === from.bar && next.heads.length > 0 && !next.sources.some(({ notations }) => notations.spans.length);
  while (mark.kind === "slur" && drafts[index]?.heads.length && goesOn(drafts[index + 1])) index++;
  span.to = mark.kind === "trill-line" ? from : drafts[index];
  if (span.to) warn(from.at, "repaired", `a ${nameOf(mark)} that never ends was closed`);
}

/** Finds both ends a place in one lane: on notes at the same times, by moving a note, or as near as can be. */
function unite(span: SpanDraft, to: EventDraft, isAlone: (draft: EventDraft) => boolean, warn: WarnInPart): void {
  const { from } = span;
  const twin = (draft: EventDraft, lane: VoiceDraft): EventDraft | undefined =>
    draftsAt(lane, draft.at).find((other) => other.heads.length && !other.grace && other.staff === draft.staff);
  const end = twin(to, from.lane);
  const start = twin(from, to.lane);
  if (end) span.to = end;
  else if (start) span.from = start;
  else if (!moveEither(from, to, isAlone)) {
    const { drafts } = from.lane;
    const next = positionOf(from) + 1;
    let index = Math.max(indexAt(drafts, to.at), next);
    while (index > next && !drafts[index]?.heads.length) index--;
    span.to = drafts[index];
    if (span.to) warn(from.at, "repaired", `a ${nameOf(span.mark)} between two voices now ends in the first`);
  }
}

/** A note moves with its whole beam if it can, and else alone. */
function moveEither(from: EventDraft, to: EventDraft, isAlone: (draft: EventDraft) => boolean): boolean {
  const ways = [
    { drafts: underOneBeam(to), lane: from.lane },
    { drafts: underOneBeam(from), lane: to.lane },
  ].sort((a, b) => a.drafts.length - b.drafts.length);
  ways.push({ drafts: [to], lane: from.lane }, { drafts: [from], lane: to.lane });
  const way = ways.find(({ drafts, lane }) => drafts.every((draft) => isAlone(draft) && canMove(draft, lane)));
  if (!way) return false;
  for (const draft of way.drafts) {
    remove(draft);
    insert(way.lane, [draft]);
  }
  return true;
}

function canMove(draft: EventDraft, lane: VoiceDraft): boolean {
  const bound = draft.grace || draft.tuplets || draft.tremolo?.pair || draftsAt(draft.lane, draft.at).length > 1;
  const before = draft.lane.drafts[positionOf(draft) - 1];
  const graced = draftsAt(draft.lane, endOfDraft(draft))[0]?.grace === "after";
  const tied = [draft, before].some((other) => other?.heads.some(({ tie }) => tie === "next"));
  return !bound && !graced && !tied && isFree(lane, draft.at, endOfDraft(draft));
}

function attach({ mark, from, to }: SpanDraft, newId: () => number, warn: WarnInPart): void {
  const reach = to?.lane === from.lane ? positionOf(to) - positionOf(from) : -1;
  if (!to || reach < (mark.kind === "trill-line" ? 0 : 1)) {
    warn(from.at, "unsupported", `a ${nameOf(mark)} with no note to end on was left out`);
    return;
  }
  const isTwin = (other: SpanMark): boolean =>
    other.kind === mark.kind && other.edge === "start" && Boolean(to.edges?.some(({ id }) => id === other.id));
  const twin = from.edges?.find(isTwin);
  if (twin && (!twin.placement || !mark.placement || twin.placement === mark.placement)) return;
  const id = newId();
  from.edges = [...(from.edges ?? []), { ...mark, id }];
  const stop: SpanMark = { kind: mark.kind, edge: "stop", id };
  to.edges = to === from ? [...from.edges, stop] : [stop, ...(to.edges ?? [])];
}
