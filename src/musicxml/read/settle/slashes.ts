import { middleC } from "../../../model/clef.ts";
import type { Event } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { keyAlter, transposeKey } from "../../../model/key.ts";
import { beatsOf } from "../../../model/metre.ts";
import { invert, type Pitch, pitchAt, transpose } from "../../../model/pitch.ts";
import type { Bar, Part, Staff } from "../../../model/score.ts";
import { barAt, indexAt, inForce } from "../../../model/time.ts";
import { exactValue } from "../../../model/value.ts";
import { endOfDraft, type VoiceDraft } from "../draft.ts";
import { covers, type StyledStretch } from "../elements/measure-style.ts";
import { draftsBetween } from "./lanes.ts";

const MOST_SLASHES = 64;

/** Marks the notes that are shown as slashes, and the rests in their place, which ask the player to improvise. */
export function markSlashes(stretches: readonly StyledStretch[], lanes: readonly VoiceDraft[]): void {
  for (const stretch of stretches) {
    const shown = lanes.filter(({ voice, cue }) => !cue && !stretch.except.includes(voice));
    for (const lane of shown) {
      const end = stretch.end ?? lane.drafts.map(endOfDraft).at(-1) ?? stretch.at;
      const neighbours = shown.filter((other) => other !== lane && other.staff === lane.staff);
      for (const draft of draftsBetween(lane, stretch.at, end)) {
        if (!covers(stretch, draft.staff, draft.at)) continue;
        const busy = (other: VoiceDraft): boolean => {
          const held = other.drafts.slice(
            Math.max(0, indexAt(other.drafts, draft.at)),
            indexAt(other.drafts, endOfDraft(draft)) + 1,
          );
          return held.some(
            (it) => (it.heads.length || it.slashed) && it.at.lt(endOfDraft(draft)) && endOfDraft(it).gt(draft.at),
          );
        };
        if (draft.heads.length || (!stretch.stems && !neighbours.some(busy)))
          draft.slashed = { beat: stretch.unit, stem: stretch.stems };
      }
    }
  }
}

/** A rest as one silent slash a beat, on the middle line. It stays a rest unless it is made of whole beats. */
export function toSlashes(
  rest: Event,
  unit: Fraction | undefined,
  staff: Staff,
  instruments: Part["instruments"],
  bars: readonly Bar[],
): Event[] {
  const bar = barAt(bars, rest.at);
  const beats = unit ? [unit] : beatsOf(bar.metre);
  const end = rest.at.add(rest.length);
  const slashes: Event[] = [];
  const drum = inForce(staff.clefs, rest.at).sign === "percussion" ? { drum: {} } : {};
  const notes = [{ pitch: middleLine(staff, instruments, rest.at), ...drum, head: "slash" as const }];
  let at = bar.at;
  for (let index = 0; at.lt(end) && index < MOST_SLASHES; index++) {
    const length = beats[index % beats.length] ?? rest.length;
    const value = exactValue(length);
    if (at.ge(rest.at) && value)
      slashes.push({ at, length, value, notes, marks: slashes.length ? [] : rest.marks, stem: "none", silent: true });
    at = at.add(length);
  }
  const whole = slashes.reduce((left, { length }) => left.sub(length), rest.length).isZero() && at.eq(end);
  return whole && !rest.tuplets && !rest.beam && !rest.lyrics ? slashes : [rest];
}

function middleLine({ clefs, keys }: Staff, instruments: Part["instruments"], at: Fraction): Pitch {
  const clef = inForce(clefs, at);
  const place = pitchAt(-middleC(clef));
  if (clef.sign === "percussion") return place;
  const { transposition } = inForce(instruments, at);
  const key = transposeKey(inForce(keys, at), invert(transposition));
  return transpose({ ...place, alter: keyAlter(key, place.step) }, transposition);
}
