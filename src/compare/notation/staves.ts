import { runs } from "../../model/collections.ts";
import { ZERO } from "../../model/fraction.ts";
import { type Key, MODES, respelling, transposeKey } from "../../model/key.ts";
import type { Change, Part, Staff } from "../../model/score.ts";
import { inForce, tidyChanges, toWritten } from "../../model/time.ts";
import { type Both, both, type Difference } from "../difference.ts";
import type { Disagreement, Timeline } from "../timeline.ts";
import { clefWords, signatureName } from "../words.ts";

interface Signature {
  readonly written: string;
  readonly sounding: string;
  readonly mode?: keyof typeof MODES;
}

/** Keys, clefs and staff lines. Players who leave a shared staff may each take a clef of their own. */
export function staffDifferences(parts: Both<readonly Part[]>, timeline: Timeline): Difference[] {
  const staves = both((side) => parts[side].flatMap((part) => part.staves.map((staff) => ({ part, staff }))));
  const count = Math.max(staves[0].length, staves[1].length);
  return Array.from({ length: count }, (_, index) => {
    const pair = both((side) => staves[side][index] ?? staves[side].at(-1)!);
    const keys = keyDifferences(
      both((side) => signatures(pair[side].part, pair[side].staff)),
      timeline,
    );
    if (staves[0].length !== staves[1].length) return keys;
    const which = count > 1 ? `staff ${index + 1}: ` : "";
    const lines = both((side) => [{ at: ZERO, value: 5 }, ...(pair[side].staff.lines ?? [])]);
    return [
      ...keys,
      ...timeline.changes(
        "clefs",
        `${which}clef`,
        both((side) => pair[side].staff.clefs),
        clefWords,
      ),
      ...timeline.changes("clefs", `${which}number of staff lines`, lines, String),
    ];
  }).flat();
}

/** A wrong key is one finding, even if a change of instrument writes it anew. */
function keyDifferences(histories: Both<Change<Signature | undefined>[]>, timeline: Timeline): Difference[] {
  const sounding = ({ values }: Disagreement<Signature | undefined>): string =>
    `${values.map((it) => [it!.sounding, it!.mode])}`;
  const stretches = timeline.disagreements(histories, keyName, sameKey);
  return runs(stretches, (a, b) => a.end.eq(b.at) && sounding(a) === sounding(b)).map(([first]) =>
    timeline.told("keys", "key signature", first!, keyName),
  );
}

/** Undefined under a clef that prints no signature. */
function signatures(part: Part, staff: Staff): Change<Signature | undefined>[] {
  const times = tidyChanges<unknown>([...staff.keys, ...staff.clefs, ...part.instruments], () => false);
  return times.map(({ at }) => {
    const key = inForce(staff.keys, at);
    const { sign } = inForce(staff.clefs, at);
    if (sign === "percussion" || sign === "tab") return { at, value: undefined };
    const written = printed(transposeKey(key, toWritten(part, at)));
    const sounding = key.kind === "open" ? "open" : printed(key);
    return { at, value: { written, sounding, mode: key.kind === "fifths" ? key.mode : undefined } };
  });
}

function printed(key: Key): string {
  return signatureName(transposeKey(key, respelling(key)));
}

/** With another transposition, either the written or the sounding key must change: that is the transposition's finding. */
function sameKey(a: Signature | undefined, b: Signature | undefined): boolean {
  if (!a || !b) return true;
  const sameMode = !a.mode || !b.mode || MODES[a.mode] === MODES[b.mode];
  return sameMode && (a.written === b.written || a.sounding === b.sounding);
}

function keyName(signature: Signature | undefined): string {
  const { written, mode = "major" } = signature!;
  return MODES[mode] ? `${written} (${mode})` : written;
}
