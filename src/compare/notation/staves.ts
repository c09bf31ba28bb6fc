import { runs } from "../../model/collections.ts";
import { type Key, MODES, respelling, transposeKey } from "../../model/key.ts";
import { pitchName } from "../../model/pitch.ts";
import type { Change, Part, Staff } from "../../model/score.ts";
import { fromStart, inForce, tidyChanges, toWritten } from "../../model/time.ts";
import type { Category } from "../categories.ts";
import { type Both, both, type Difference, type Side } from "../difference.ts";
import type { Disagreement, Timeline } from "../timeline.ts";
import { clefWords, fifthsName, metreWords, signatureName } from "../words.ts";

interface KeyInForce {
  readonly written: string;
  readonly sounding: string;
  readonly mode?: keyof typeof MODES;
  readonly hidden: boolean;
}

interface PartStaff {
  readonly part: Part;
  readonly staff: Staff;
}

/** Keys, clefs and the kinds of staves. Players who leave a shared staff may each take a clef of their own. */
export function staffDifferences(parts: Both<readonly Part[]>, timeline: Timeline): Difference[] {
  const staves = both((side) => parts[side].flatMap((part) => part.staves.map((staff) => ({ part, staff }))));
  const count = Math.max(staves[0].length, staves[1].length);
  return Array.from({ length: count }, (_, index) => {
    const [a, b] = both((side) => staves[side][index] ?? staves[side].at(-1));
    if (!a || !b) return [];
    const keys = keyDifferences([signatures(a.part, a.staff), signatures(b.part, b.staff)], timeline);
    if (staves[0].length !== staves[1].length) return keys;
    return [...keys, ...settingDifferences([a, b], count > 1 ? `staff ${index + 1}: ` : "", timeline)];
  }).flat();
}

function settingDifferences(pair: Both<PartStaff>, which: string, timeline: Timeline): Difference[] {
  const changes = <T>(
    category: Category,
    what: string,
    read: (staff: Staff, side: Side) => readonly Change<T>[],
    name: (value: T) => string,
  ) =>
    timeline.changes(
      category,
      which + what,
      both((side) => read(pair[side].staff, side)),
      name,
    );
  const ownMetres = pair.some(({ staff }) => staff.metres);
  const metres = ({ metres }: Staff, side: Side) =>
    metres ?? timeline.bars[side].map(({ at, metre }) => ({ at, value: metre }));
  // Only tablature shows its tuning, and a source need not state the usual one.
  const tuned = pair.every(({ staff }) => staff.tuning && staff.clefs.some(({ value }) => value.sign === "tab"));
  return [
    ...changes("clefs", "clef", ({ clefs }) => clefs, clefWords),
    ...changes("clefs", "number of staff lines", ({ lines = [] }) => [...fromStart(5), ...lines], String),
    ...changes("clefs", "capo", ({ capo }) => fromStart(capo || "none"), String),
    ...(tuned
      ? changes("clefs", "tuning", ({ tuning = [] }) => fromStart(tuning.map(pitchName).join(" ")), String)
      : []),
    ...(ownMetres ? changes("metres", "the staff's metre", metres, metreWords) : []),
    ...changes("parts", "the staff's role", ({ role }) => fromStart(role ?? "ordinary"), String),
  ];
}

/** A wrong key is one finding, even if a change of instrument writes it anew. */
function keyDifferences(histories: Both<Change<KeyInForce | undefined>[]>, timeline: Timeline): Difference[] {
  const sounding = ({ values }: Disagreement<KeyInForce | undefined>): string =>
    `${values.map((it) => [it?.sounding, it?.mode, it?.hidden])}`;
  const stretches = timeline.disagreements(histories, keyName, sameKey);
  return runs(stretches, (a, b) => a.end.eq(b.at) && sounding(a) === sounding(b)).map(([first]) =>
    timeline.told("keys", "key signature", first, keyName),
  );
}

/** Undefined under a clef that prints no signature. */
function signatures(part: Part, staff: Staff): Change<KeyInForce | undefined>[] {
  const times = tidyChanges<unknown>([...staff.keys, ...staff.clefs, ...part.instruments], () => false);
  return times.map(({ at }) => {
    const key = inForce(staff.keys, at);
    const { sign } = inForce(staff.clefs, at);
    if (sign === "percussion" || sign === "tab") return { at, value: undefined };
    const written = printed(transposeKey(key, toWritten(part, at)));
    const sounding = key.kind === "open" ? "open" : printed(key);
    const hidden = Boolean(key.hidden) && written !== fifthsName(0);
    return { at, value: { written, sounding, hidden, mode: key.kind === "fifths" ? key.mode : undefined } };
  });
}

function printed(key: Key): string {
  return signatureName(transposeKey(key, respelling(key)));
}

/** With another transposition, either the written or the sounding key must change: that is the transposition's finding. */
function sameKey(a: KeyInForce | undefined, b: KeyInForce | undefined): boolean {
  if (!a || !b) return true;
  const sameMode = !a.mode || !b.mode || MODES[a.mode] === MODES[b.mode];
  return sameMode && a.hidden === b.hidden && (a.written === b.written || a.sounding === b.sounding);
}

function keyName(signature: KeyInForce | undefined): string {
  const { written = "none", mode = "major", hidden = false } = signature ?? {};
  return `${written}${MODES[mode] ? ` (${mode})` : ""}${hidden ? ", not printed" : ""}`;
}
