import { best, type NonEmpty } from "../../../model/collections.ts";
import { midiKey } from "../../../model/pitch.ts";
import type { Bar } from "../../../model/score.ts";
import { type EventDraft, endOfDraft, type NoteDraft, type VoiceDraft } from "../draft.ts";
import type { WarnInPart } from "../warn.ts";
import { statedBeam } from "./beams.ts";
import { addLane, draftsAt, insert, isFree, positionOf, remove } from "./lanes.ts";

interface TiedNote {
  readonly draft: EventDraft;
  readonly head: NoteDraft;
}

/** Pairs the ties by time and pitch. Notes that are tied across voices are brought into one. */
export function settleTies(lanes: VoiceDraft[], bars: readonly Bar[], warn: WarnInPart): void {
  const nextOf = new Map<NoteDraft, TiedNote>();
  const arrived = new Set<NoteDraft>();
  const starts = links(lanes, ({ source }) => source.tieStart);
  const tie = (from: TiedNote, to: TiedNote | undefined): void => {
    if (!to) return;
    nextOf.set(from.head, to);
    arrived.add(to.head);
  };
  const loose = (): TiedNote[] => starts.filter(({ head }) => !nextOf.has(head));
  const stops = (head: NoteDraft): boolean => head.source.tieStop && !arrived.has(head);
  for (const from of starts) tie(from, partnerIn(from.draft.lane, from, stops));
  for (const from of loose()) tie(from, partnerElsewhere(lanes, from, stops));
  // Only in its own voice is a note that does not say so taken for the end of a tie.
  const isOneSided = (head: NoteDraft): boolean => head.source.tieOneSided && !arrived.has(head) && !nextOf.has(head);
  for (const from of loose().filter(({ head }) => !isOneSided(head)))
    tie(
      from,
      partnerIn(from.draft.lane, from, (head) => !arrived.has(head) && !head.source.grace),
    );
  for (const first of starts.filter(({ head }) => !arrived.has(head))) {
    const chain: [TiedNote, ...TiedNote[]] = [first];
    for (let link = nextOf.get(first.head); link; link = nextOf.get(link.head)) chain.push(link);
    if (chain.some(({ draft }) => draft.lane !== first.draft.lane)) gather(chain, lanes);
  }
  const owners = new Map(links(lanes, (head) => arrived.has(head)).map(({ head, draft }) => [head, draft]));
  for (const { draft, head } of links(lanes, ({ source }) => source.tieStart || source.letRing || source.tieStop)) {
    const partner = nextOf.get(head)?.head;
    const adjacent = partner && owners.get(partner) === draft.lane.drafts[positionOf(draft) + 1];
    const willing = (other: NoteDraft): boolean => other === partner || stops(other);
    const later = head.source.tieStart && !adjacent ? laterPartner({ draft, head }, willing) : undefined;
    if (adjacent) head.tie = "next";
    else if (isOneSided(head)) {
      if (isLanding(bars, draft) && !draft.at.isZero()) head.tiedFromRepeat = true;
      else head.tie = "let-ring";
      continue;
    } else if (later && !(later.draft.bar > draft.bar && isLanding(bars, later.draft))) {
      head.tie = "later";
      later.head.tiedFromRepeat = true;
      arrived.add(later.head);
    } else if (head.source.tieStart || head.source.letRing) {
      head.tie = "let-ring";
      if (head.source.tieStart) warn(draft.at, "repaired", "a tie that does not lead to the next note was left open");
    }
    if (!head.source.tieStop || arrived.has(head)) continue;
    if (isLanding(bars, draft)) head.tiedFromRepeat = true;
    else warn(draft.at, "repaired", "the end of a tie that does not come from the note before was left out");
  }
}

function links(lanes: readonly VoiceDraft[], wanted: (head: NoteDraft) => boolean): TiedNote[] {
  const found: TiedNote[] = [];
  for (const { drafts } of lanes) {
    for (const draft of drafts) for (const head of draft.heads) if (wanted(head)) found.push({ draft, head });
  }
  return found;
}

function partnerIn(
  lane: VoiceDraft,
  { draft, head }: TiedNote,
  willing: (head: NoteDraft) => boolean,
): TiedNote | undefined {
  const own = lane === draft.lane;
  const candidates = draftsAt(lane, endOfDraft(draft));
  for (const next of own ? candidates.slice(candidates.indexOf(draft) + 1) : candidates) {
    const partner = next.heads.find((other) => willing(other) && midiKey(other.pitch) === midiKey(head.pitch));
    if (partner) return { draft: next, head: partner };
  }
  return undefined;
}

/** The voice's next note of that pitch, in this bar or the next, if other notes come between. */
function laterPartner({ draft, head }: TiedNote, willing: (head: NoteDraft) => boolean): TiedNote | undefined {
  const { drafts } = draft.lane;
  const first = positionOf(draft) + 1;
  for (let index = first, next = drafts[index]; next && next.bar <= draft.bar + 1; next = drafts[++index]) {
    const partner = next.heads.find((other) => midiKey(other.pitch) === midiKey(head.pitch));
    if (partner) return index > first && willing(partner) ? { draft: next, head: partner } : undefined;
  }
  return undefined;
}

function partnerElsewhere(
  lanes: readonly VoiceDraft[],
  from: TiedNote,
  willing: (head: NoteDraft) => boolean,
): TiedNote | undefined {
  if (from.draft.grace) return undefined;
  const others = lanes.filter((lane) => lane !== from.draft.lane && lane.cue === from.draft.lane.cue);
  const partners = others.flatMap((lane) => partnerIn(lane, from, willing) ?? []).filter(({ draft }) => !draft.grace);
  return best(partners, ({ draft }) => Number(draft.staff === from.draft.staff));
}

/** Moves as few notes as possible into one lane, beamed ones last; into a further one if none of theirs has the room. */
function gather(chain: NonEmpty<TiedNote>, lanes: VoiceDraft[]): void {
  if (chain.some(({ draft }) => draft.grace || draft.tremolo?.pair)) return;
  const hasRoom = (lane: VoiceDraft): boolean =>
    chain.every(({ draft }) => draft.lane === lane || isFree(lane, draft.at, endOfDraft(draft)));
  const home = chain[0].draft.lane;
  const near = lanes.filter((lane) => lane.cue === home.cue && hasRoom(lane));
  const members = (lane: VoiceDraft): number => chain.filter(({ draft }) => draft.lane === lane).length;
  const suited = near.filter((lane) => lane.staff === home.staff || members(lane) > 0);
  const beamed = (lane: VoiceDraft): number =>
    chain.filter(({ draft }) => draft.lane === lane && statedBeam(draft)).length;
  const target = best(suited, (lane) => members(lane) + chain.length * beamed(lane)) ?? addLane(lanes, home);
  for (const { draft, head } of chain) if (draft.lane !== target) insert(target, [detach(draft, head)]);
}

/** The note as a draft of its own. The marks of its chord stay with the chord. */
function detach(draft: EventDraft, head: NoteDraft): EventDraft {
  if (draft.heads.length === 1) {
    remove(draft);
    return draft;
  }
  draft.heads = draft.heads.filter((other) => other !== head);
  return { ...draft, heads: [head], sources: [] };
}

/** Whether the music can come to the draft from somewhere else than the bar before. */
function isLanding(bars: readonly Bar[], { at, bar: index }: EventDraft): boolean {
  const bar = bars[index];
  if (!bar) return false;
  const signed = bar.marks.some(({ kind }) => kind === "segno" || kind === "coda");
  return at.eq(bar.at) && Boolean(bar.ending || bar.repeatStart || bars[index - 1]?.repeatEnd || signed || index === 0);
}
