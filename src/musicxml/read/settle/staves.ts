import { CLEFS, sameClef } from "../../../model/clef.ts";
import { ZERO } from "../../../model/fraction.ts";
import { type Metre, metreLength, metreName, sameMetre } from "../../../model/metre.ts";
import { addIntervals, invert, isUnison, isWholeOctaves } from "../../../model/pitch.ts";
import type { Bar, Change, Staff } from "../../../model/score.ts";
import { barAt, endOfBars, indexAt, inForce, tidyChanges } from "../../../model/time.ts";
import { defined } from "../defined.ts";
import type { EventDraft } from "../draft.ts";
import type { Habits } from "../elements/habits.ts";
import type { ListedPart } from "../elements/part-list.ts";
import { type Attributes, history, onStaff } from "../walk/attributes.ts";
import type { WarnInPart } from "../warn.ts";
import { isDrumTrack, obeyAccidentals, settleDrumKeys, settlePitches } from "./pitches.ts";
import { isCopy, isTablature, settleTablature } from "./tablature.ts";

/** Makes the part's staves, and gives the notes on them their sounding pitches. */
export function settleStaves(
  drafts: readonly EventDraft[],
  listed: ListedPart,
  attributes: Attributes,
  bars: readonly Bar[],
  habits: Habits,
  warn: WarnInPart,
): Staff[] {
  const drums = drafts.some(({ sources }) => sources[0]?.kind === "unpitched");
  const stated = Array.from({ length: attributes.staves }, (_, staff) =>
    attributes.staff(staff, endOfBars(bars), drums ? CLEFS.percussion : CLEFS.treble),
  );
  obeyAccidentals(drafts, attributes, warn);
  const keyed =
    !stated.some(({ clefs }) => clefs.some(({ value }) => value.sign === "percussion")) && isDrumTrack(drafts, listed);
  if (keyed) settleDrumKeys(drafts);
  else settlePitches(drafts, listed, stated, attributes);
  const on = (index: number): EventDraft[] => drafts.filter(({ staff }) => staff === index);
  const staves = stated.map((staff, index): Staff => {
    if (keyed) return { clefs: [{ at: ZERO, value: CLEFS.percussion }], keys: [{ at: ZERO, value: { kind: "open" } }] };
    if (isTablature(staff)) return settleTablature(staff, on(index), attributes.soundingShifts(index), warn);
    return index ? underTopTransposition(staff, index, attributes, warn) : staff;
  });
  const notated = (): EventDraft[] => staves.flatMap((staff, index) => (isTablature(staff) ? [] : on(index)));
  return staves.map((staff, index) => {
    const { type, shown } = attributes.detailsOf(index);
    const further = staves.length > 1;
    const alternate = further && (type === "alternate" || (isTablature(staff) && isCopy(on(index), notated(), warn)));
    const ossia = further && (type === "ossia" || type === "editorial" || type === "cue");
    const hidden = shown.some(({ value }) => !value) && isHidden(shown, on(index), bars, habits);
    const role = alternate ? "alternate" : ossia ? "ossia" : hidden ? "hidden" : undefined;
    return defined({ ...staff, metres: ownMetres(onStaff(attributes.metres, index), bars), role });
  });
}

/** A part has one transposition, so a staff that has another, by octaves, shows them in its clef. */
function underTopTransposition(staff: Staff, index: number, attributes: Attributes, warn: WarnInPart): Staff {
  const top = attributes.transpositions(0);
  const own = attributes.transpositions(index);
  const clefs = [...staff.clefs, ...top, ...own].map(({ at }) => {
    const clef = inForce(staff.clefs, at);
    const apart = addIntervals(inForce(own, at).transposition, invert(inForce(top, at).transposition));
    if (inForce(own, at).doubled !== inForce(top, at).doubled) {
      warn(at, "lost-notes", "an octave doubling holds for all the staves of a part as it does for the first");
    }
    if (isUnison(apart) || clef.sign === "percussion") return { at, value: clef };
    const octave = clef.octave + apart.steps / 7;
    if (isWholeOctaves(apart) && Math.abs(octave) <= 3) return { at, value: { ...clef, octave } };
    warn(at, "ambiguous", "the staves of one part have different transpositions; all are written in the first");
    return { at, value: clef };
  });
  return { ...staff, clefs: tidyChanges(clefs, sameClef) };
}

/**
 * Programs also hide a staff while it rests, which is layout, so one that they ever show with notes is printed.
 * MuseScore says so again on each such system, and never says that the staff is back.
 */
function isHidden(
  changes: readonly Change<boolean>[],
  drafts: readonly EventDraft[],
  bars: readonly Bar[],
  { hidesBySystem }: Habits,
): boolean {
  const shown = history(changes, true, Object.is);
  const notes = drafts.filter(({ heads }) => heads.length);
  if (!notes.length || notes.some(({ at }) => inForce(shown, at))) return false;
  const played = new Set(notes.map(({ bar }) => bar));
  const hidings = changes.filter(({ value }) => !value);
  return hidings.some(({ at }) => played.has(indexAt(bars, at))) || (hidings.length === 1 && !hidesBySystem);
}

/** Undefined where they are the bars'. A staff that misses a change of the bars' length is taken to follow it. */
function ownMetres(stated: readonly Change<Metre>[], bars: readonly Bar[]): Change<Metre>[] | undefined {
  const within = stated.filter(({ at }) => at.lt(endOfBars(bars)));
  const byBar = new Map(within.map(({ at, value }) => [barAt(bars, at), value]));
  let own: Metre | undefined;
  let shared: Metre | undefined;
  let differs = false;
  const metres: Change<Metre>[] = [];
  for (const bar of bars) {
    const given = byBar.get(bar);
    if (!given && bar.metre === shared) continue;
    shared = bar.metre;
    own = given ?? (own && metreLength(own).eq(metreLength(shared)) ? own : undefined);
    const apart = own && own.symbol !== "hidden" && own.symbol !== "free" && metreName(own) !== metreName(shared);
    metres.push({ at: bar.at, value: apart && own ? own : shared });
    differs ||= Boolean(apart);
  }
  return differs ? tidyChanges(metres, sameMetre) : undefined;
}
