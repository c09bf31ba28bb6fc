import { zip } from "../../../model/collections.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { metreLength, restPieces } from "../../../model/metre.ts";
import type { Bar } from "../../../model/score.ts";
import { barEnd, byTime } from "../../../model/time.ts";
import { longestValue, type NoteValue, WHOLE } from "../../../model/value.ts";
import { type EventDraft, endOfDraft, UNDEALT, type VoiceDraft, type VoiceRun } from "../draft.ts";
import type { WarnInPart } from "../warn.ts";
import { addLane, firstFrom, insert, isFree, remove } from "./lanes.ts";

/** In a longer bar, one rest stands for a silence of any length. */
const MOST_BEATS = 256;

/** Finds the rests that stand for a bar, and shortens whatever reaches past its bar. */
export function fitToBars(
  runs: readonly VoiceRun[],
  bars: readonly Bar[],
  reaches: readonly Fraction[],
  warn: WarnInPart,
): void {
  for (const { drafts, offshoot } of runs) {
    const [draft] = drafts;
    const bar = bars[draft.bar];
    const reach = reaches[draft.bar];
    if (drafts.length > 1 || !bar || !reach) continue;
    if (!draft.heads.length && draft.at.eq(bar.at) && isBarRest(draft, bar, reach)) {
      draft.barRest = true;
      draft.value = WHOLE;
      draft.length = bar.length;
    } else if (offshoot && endOfDraft(draft).gt(barEnd(bar))) {
      draft.length = barEnd(bar).sub(draft.at);
      if (draft.length.isZero()) draft.grace = "plain";
      warn(draft.at, "lost-notes", "a note of a chord reaches past the bar line, and was shortened");
    }
  }
}

function isBarRest({ sources: [source], length }: EventDraft, bar: Bar, reach: Fraction): boolean {
  const { fillsBar, value } = source ?? {};
  const whole = !value || (value.log === 0 && value.dots === 0);
  const full = metreLength(bar.metre);
  if (fillsBar || length.gt(bar.length)) return true;
  if (length.eq(bar.length)) return whole || length.eq(full);
  return whole && reach.le(bar.at.add(length)) && (length.eq(full) || (value !== undefined && bar.length.eq(full)));
}

/**
 * Gives rests to staves that stop before the bar does, that are empty, or that hold only another player's cues.
 * In the `counted` bars, as under a multi-bar rest, every silence is meant as a rest, however the file gives it.
 */
export function padWithRests(
  lanes: VoiceDraft[],
  staves: number,
  bars: readonly Bar[],
  reaches: readonly Fraction[],
  counted: ReadonlySet<number>,
  warn: WarnInPart,
): void {
  for (const { drafts } of counted.size ? lanes : []) {
    const hidden = drafts.filter(
      ({ bar, heads, sources }) => counted.has(bar) && !heads.length && sources[0]?.hidden && !sources[0].ratio,
    );
    for (const rest of hidden) remove(rest);
  }
  /** For each bar, a bit for each staff that has the player's own music, or cues. */
  const loads = bars.map(() => ({ filled: 0, cued: 0 }));
  for (const lane of lanes) {
    for (const { bar, staff, grace } of lane.drafts) {
      const load = loads[bar];
      if (load && !grace) load[lane.cue ? "cued" : "filled"] |= (1 << staff) | (1 << lane.staff);
    }
  }
  zip(zip(bars, reaches), loads).forEach(([[bar, reach], { filled, cued }], index) => {
    const short = reach.lt(barEnd(bar));
    const blank = !short && !filled && !cued && !counted.has(index);
    let padded = false;
    for (let staff = 0; staff < staves && !blank; staff++) {
      const empty = !(filled & (1 << staff));
      const hasCue = Boolean(cued & (1 << staff));
      const everywhere = hasCue || counted.has(index);
      if (short || empty || everywhere) padded = pad(lanes, staff, bar, index, everywhere) || padded;
    }
    if (short && padded && !counted.has(index)) warn(bar.at, "repaired", "a short or empty bar was filled with rests");
  });
}

/** Fills the silence at the end of a staff's bar or, with `everywhere`, each one. */
function pad(lanes: VoiceDraft[], staff: number, bar: Bar, index: number, everywhere: boolean): boolean {
  const end = barEnd(bar);
  const played = lanes.filter(({ cue }) => !cue);
  const inBar = played.flatMap((lane) => lane.drafts.slice(firstFrom(lane, bar.at), firstFrom(lane, end)));
  const present = inBar.filter((draft) => !draft.grace && (draft.staff === staff || draft.lane.staff === staff));
  const gaps: [from: Fraction, to: Fraction, after: VoiceDraft | undefined][] = [];
  let reached = bar.at;
  let last: VoiceDraft | undefined;
  for (const draft of present.sort(byTime)) {
    if (everywhere && draft.at.gt(reached)) gaps.push([reached, draft.at, last ?? draft.lane]);
    if (endOfDraft(draft).le(reached)) continue;
    reached = endOfDraft(draft);
    last = draft.lane;
  }
  if (reached.lt(end)) gaps.push([reached, end, last]);
  for (const [from, to, after] of gaps) {
    const lane = [...(after ? [after] : []), ...played].find(
      (other) => other.staff === staff && isFree(other, from, to),
    );
    insert(lane ?? addLane(lanes, { voice: "", staff, cue: false }), rests(from, to, bar, index, staff));
  }
  return gaps.length > 0;
}

function rests(from: Fraction, to: Fraction, bar: Bar, index: number, staff: number): EventDraft[] {
  const rest = (at: Fraction, length: Fraction, value: NoteValue): EventDraft => {
    return { at, length, value, sources: [], heads: [], bar: index, staff, lane: UNDEALT };
  };
  if (to.sub(from).eq(bar.length)) return [{ ...rest(from, bar.length, WHOLE), barRest: true }];
  const beats = bar.length.toNumber() * Math.max(...bar.metre.terms.map(({ unit }) => unit));
  if (beats > MOST_BEATS) return [rest(from, to.sub(from), longestValue(to.sub(from)))];
  let at = from;
  return restPieces(bar.metre, from.sub(bar.at), to.sub(from)).map(({ length, value }) => {
    at = at.add(length);
    return rest(at.sub(length), length, value);
  });
}
