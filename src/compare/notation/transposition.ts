import { groupBy } from "../../model/collections.ts";
import type { Fraction } from "../../model/fraction.ts";
import { addIntervals, type Interval, invert, midiKey, sameInterval, UNISON } from "../../model/pitch.ts";
import type { Part } from "../../model/score.ts";
import { counted } from "../../model/text.ts";
import { indexAt } from "../../model/time.ts";
import { type Both, both, type Difference, pairUp } from "../difference.ts";
import type { Disagreement, Timeline } from "../timeline.ts";
import { transpositionName } from "../words.ts";
import type { ComparedNote } from "./heads.ts";

export interface Transposed {
  readonly differences: Difference[];
  /** By shared time: what takes the changed transposition out of the second score's sounding pitches. */
  readonly retune: (at: Fraction) => Interval;
}

/**
 * Where transpositions differ, every note differs, either as written or as it sounds. That is one finding, and the
 * notes are then compared in whichever of the two ways they agree more.
 */
export function compareTranspositions(
  parts: Both<Part>,
  heads: Both<readonly ComparedNote[]>,
  timeline: Timeline,
): Transposed {
  const histories = both((side) =>
    parts[side].instruments.map(({ at, value }) => ({ at, value: value.transposition })),
  );
  const stretches = timeline.disagreements(histories, transpositionName, sameInterval);
  if (!stretches.length) return { differences: [], retune: () => UNISON };
  const within = (at: Fraction): Disagreement<Interval> | undefined => {
    const stretch = stretches[indexAt(stretches, at)];
    return stretch?.end.gt(at) ? stretch : undefined;
  };
  const notes = both((side) => {
    return groupBy(
      heads[side].filter((head) => !head.note.drum),
      (head) => within(timeline.timeOf(head.spot)),
    );
  });
  const retuned = new Map<Disagreement<Interval> | undefined, Interval>();
  const differences = stretches.map((stretch): Difference => {
    const inside = both((side) => notes[side].get(stretch) ?? []);
    const agreeing = (view: "written" | "pitch"): number =>
      pairUp(inside, [({ onset, [view]: pitch }) => `${onset} ${pitch.step} ${midiKey(pitch)}`]).pairs.length;
    const [was, is] = stretch.values;
    const resounds = agreeing("written") > agreeing("pitch");
    if (resounds) retuned.set(stretch, addIntervals(was, invert(is)));
    const effect = resounds ? `, which changes the sound of ${counted(inside[1].length, "note")}` : "";
    return {
      category: "transpositions",
      also: resounds ? "notes" : undefined,
      change: "changed",
      message: `transposition changed from ${transpositionName(was)} to ${transpositionName(is)}${effect}`,
      spot: timeline.spotAt(stretch.at),
    };
  });
  return { differences, retune: (at) => retuned.get(within(at)) ?? UNISON };
}
