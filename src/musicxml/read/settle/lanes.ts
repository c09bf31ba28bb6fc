import { best, countLeading, groupBy, lastOf, type NonEmpty } from "../../../model/collections.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import { indexAt } from "../../../model/time.ts";
import { type EventDraft, endOfDraft, type VoiceDraft, type VoiceRun } from "../draft.ts";

/** Deals the runs out to lanes: one for each of the source's voices, and further ones where its notes overlap. */
export function toLanes(runs: readonly VoiceRun[]): VoiceDraft[] {
  const lanes: VoiceDraft[] = [];
  // Programs leave the voice out of a bar's rest, so such runs go to their staff's first voice if they all fit.
  const named = runs.some(({ voice }) => voice);
  const strays = named ? runs.filter(({ voice, cue }) => !voice && !cue) : [];
  const voiced = strays.length ? runs.filter(({ voice, cue }) => voice || cue) : runs;
  for (const own of groupBy(voiced, ({ voice, cue }) => `${cue} ${voice}`).values()) {
    const home = busiestStaff(own);
    const reused = isReused(own);
    const staffOf = (run: VoiceRun): number => (reused || run.offshoot ? busiestStaff([run]) : home);
    for (const [staff, onStaff] of groupBy(own, staffOf)) deal(onStaff, staff, lanes, []);
  }
  for (const [staff, onStaff] of groupBy(strays, (run) => busiestStaff([run]))) {
    const there = lanes.filter((lane) => lane.staff === staff && !lane.cue);
    const [first] = there.sort((a, b) => Number(a.voice) - Number(b.voice) || 0);
    const fits = first && onStaff.every(({ drafts }) => isFree(first, drafts[0].at, endOfDraft(lastOf(drafts))));
    deal(onStaff, staff, lanes, fits ? [first] : []);
  }
  return lanes;
}

function busiestStaff(runs: NonEmpty<VoiceRun>): number {
  const loads: number[] = [];
  for (const { drafts } of runs)
    for (const { staff, length } of drafts) loads[staff] = (loads[staff] ?? 0) + length.toNumber();
  return best(loads.keys(), (staff) => loads[staff] ?? -1) ?? runs[0].drafts[0].staff;
}

/** Whether a voice's number stands for one voice on each staff, and not for one that crosses between them. */
function isReused(runs: readonly VoiceRun[]): boolean {
  const main = runs.filter(({ offshoot }) => !offshoot);
  return main.some(({ drafts: [first] }, index) => {
    const before = main[index - 1]?.drafts;
    return before && before[0].staff !== first.staff && first.at.lt(endOfDraft(lastOf(before)));
  });
}

/** `own` are the lanes that the runs may take; it grows as they need more. */
function deal(runs: VoiceRun[], staff: number, lanes: VoiceDraft[], own: VoiceDraft[]): void {
  const start = (run: VoiceRun): EventDraft => run.drafts[0];
  runs.sort(
    (a, b) => start(a).bar - start(b).bar || Number(a.offshoot) - Number(b.offshoot) || start(a).at.cmp(start(b).at),
  );
  for (const { voice, cue, drafts } of runs) {
    markAfterGraces(drafts);
    const { at } = drafts[0];
    const end = endOfDraft(lastOf(drafts));
    let lane = own.find((other) => isFree(other, at, end));
    if (!lane) {
      lane = addLane(lanes, { voice, staff, cue });
      own.push(lane);
    }
    insert(lane, drafts);
  }
}

export function addLane(lanes: VoiceDraft[], { voice, staff, cue }: Omit<VoiceDraft, "drafts">): VoiceDraft {
  const lane = { voice, staff, cue, drafts: [] };
  checkLimit("voices", lanes.push(lane));
  return lane;
}

/** Grace notes that lead to nothing belong to the note before them; those with none before them cannot. */
function markAfterGraces(drafts: readonly EventDraft[]): void {
  const lastMain = drafts.findLastIndex(({ grace }) => !grace);
  drafts.forEach((draft, index) => {
    if (!draft.grace) return;
    const before = drafts[index - 1];
    const follows = before && (before.grace ? before.grace === "after" : before.heads.length > 0);
    if (follows && index > lastMain) draft.grace = "after";
    else if (!follows && draft.grace === "after") draft.grace = "plain";
  });
}

/** The index of the first draft that begins at or after the time. */
export function firstFrom({ drafts }: VoiceDraft, time: Fraction): number {
  return drafts.at(-1)?.at.lt(time) ? drafts.length : countLeading(drafts, ({ at }) => at.lt(time));
}

/** The drafts that begin at the time: grace notes, and the one that they lead to. */
export function draftsAt(lane: VoiceDraft, time: Fraction): EventDraft[] {
  return lane.drafts.slice(firstFrom(lane, time), indexAt(lane.drafts, time) + 1);
}

/** The drafts that begin from one time up to another. An after-grace goes with the note before it. */
export function draftsBetween(lane: VoiceDraft, from: Fraction, to: Fraction): EventDraft[] {
  const edge = (time: Fraction): number => {
    let index = firstFrom(lane, time);
    while (lane.drafts[index]?.grace === "after" && lane.drafts[index]?.at.eq(time)) index++;
    return index;
  };
  return lane.drafts.slice(edge(from), edge(to));
}

export function positionOf(draft: EventDraft): number {
  const { drafts } = draft.lane;
  return drafts.lastIndexOf(draft, indexAt(drafts, draft.at));
}

export function isFree(lane: VoiceDraft, at: Fraction, end: Fraction): boolean {
  const index = indexAt(lane.drafts, at);
  const before = lane.drafts[index];
  const after = lane.drafts[index + 1];
  return (!before || endOfDraft(before).le(at)) && (!after || after.at.ge(end));
}

/** For drafts that follow each other, at a place that is free. */
export function insert(lane: VoiceDraft, drafts: readonly EventDraft[]): void {
  const [first] = drafts;
  for (const draft of drafts) draft.lane = lane;
  if (first) lane.drafts.splice(indexAt(lane.drafts, first.at) + 1, 0, ...drafts);
}

export function remove(draft: EventDraft): void {
  draft.lane.drafts.splice(positionOf(draft), 1);
}
