import { drumOf } from "../../instruments/drums.ts";
import { groupBy, type NonEmpty } from "../../model/collections.ts";
import { midiKey, pitchName, samePitch } from "../../model/pitch.ts";
import { type Both, both, type Difference, pairUp, SIDES } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { lengthName } from "../words.ts";
import { beamChanges } from "./beams.ts";
import { type Fact, factsAt, identity } from "./facts.ts";
import { type ComparedNote, distinct, pitchKey } from "./heads.ts";

/** Notes are paired by the least that must have changed, and then what is attached to each pair is compared. */
export function noteDifferences(
  heads: Both<readonly ComparedNote[]>,
  timeline: Timeline,
  sharedStaff: boolean,
): { differences: Difference[]; pairs: Both<ComparedNote>[]; lone: Both<ComparedNote[]> } {
  const exact = (head: ComparedNote): string => `${head.onset} ${pitchKey(head)} ${head.length}`;
  const whole = (head: ComparedNote): string =>
    `${exact(head)} ${head.note.drum?.key} ${factsOf(head).map(identity).sort()}`;
  const beamed = (head: ComparedNote): string => `${whole(head)} ${head.beaming?.beams} ${head.beaming?.reach}`;
  const { pairs: alike, left } = pairUp(heads, [beamed, whole]);
  const { pairs, left: lone } = pairUp(
    both((side) =>
      left[side].sort((a, b) => a.spot.row - b.spot.row || a.spot.offset.cmp(b.spot.offset) || height(a) - height(b)),
    ),
    [
      exact,
      (head) => `${timeKey(head)} ${pitchKey(head)}`,
      (head) => `${head.onset} ${head.length}`,
      (head) => `${head.spot.row} ${head.grace} ${pitchKey(head)}`,
      (head) => head.onset,
    ],
    (a, b) => Math.abs(height(a) - height(b)) + Math.abs(a.spot.offset.toNumber() - b.spot.offset.toNumber()),
  );
  // Where a grace note comes or goes, the others of its group change places, which is no news.
  const regrouped = new Set(lone.flat().map(timeKey));
  const changes = pairs.flatMap(([a, b]) => [
    ...changeOf(a, b, timeline, regrouped.has(timeKey(a))),
    ...factsAt([factsOf(a), factsOf(b)], a.spot, timeline, [a.note, b.note]),
  ]);
  const all = [...alike, ...pairs];
  // A note that became a rest may leave its beam over that rest, which is no news.
  const thinned = new Set(lone.flat().flatMap(({ spot: { row } }) => [row - 1, row, row + 1]));
  const beams = all.flatMap(([a, b]) =>
    (a.length.eq(b.length) ? beamChanges(a.beaming, b.beaming, !sharedStaff && !thinned.has(a.spot.row)) : []).map(
      (message): Difference => ({
        category: "beams",
        change: "changed",
        message,
        spot: a.spot,
        notes: [a.note, b.note],
      }),
    ),
  );
  return {
    lone,
    pairs: all,
    differences: [...changes, ...beams, ...SIDES.flatMap((side) => chords(lone[side], side ? "added" : "removed"))],
  };
}

function factsOf({ shared, own }: ComparedNote): readonly Fact[] {
  return shared.length + own.length ? distinct([...shared, ...own]) : own;
}

function height(head: ComparedNote): number {
  return midiKey(head.pitch);
}

function timeKey({ spot, grace }: ComparedNote): string {
  return `${spot.row} ${spot.offset} ${grace}`;
}

function changeOf(a: ComparedNote, b: ComparedNote, timeline: Timeline, regrouped: boolean): Difference[] {
  const found = { change: "changed", spot: a.spot, notes: [a.note, b.note] } as const;
  const was = lengthName(a.length);
  const is = lengthName(b.length);
  const resized = !a.length.eq(b.length);
  if (pitchKey(a) !== pitchKey(b) || drumsDiffer(a, b)) {
    const message = resized
      ? `${subject([a])} (${was}) became ${nameOf(b)} (${is})`
      : `${subject([a])} became ${nameOf(b)}${soundingOf(a, b)}`;
    return [{ ...found, category: "notes", also: resized ? "rhythm" : undefined, message, ...unprinted([a, b]) }];
  }
  const moved = !a.spot.offset.eq(b.spot.offset) && `moved to ${timeline.beatName(b.spot)}`;
  const reordered = !moved && a.onset !== b.onset && !regrouped && "changed places in its group";
  const changes = [moved, reordered, resized && `changed from ${was} to ${is}`].filter(Boolean);
  const message = `${subject([a])} ${changes.join(" and ")}`;
  return changes.length ? [{ ...found, category: "rhythm", message, ...unprinted([a, b]) }] : [];
}

/** What befalls notes that no page shows is a category of its own. */
function unprinted(heads: readonly ComparedNote[]): Pick<Difference, "category" | "also"> | undefined {
  return heads.every((head) => head.hidden) ? { category: "hidden", also: undefined } : undefined;
}

/** A source need not say which drum a note is. */
function drumsDiffer({ note: a }: ComparedNote, { note: b }: ComparedNote): boolean {
  return a.drum?.key !== undefined && b.drum?.key !== undefined && a.drum.key !== b.drum.key;
}

/** Where the transpositions differ too, the written names alone would mislead. */
function soundingOf(a: ComparedNote, b: ComparedNote): string {
  const alike = height(a) - midiKey(a.written) === height(b) - midiKey(b.written);
  return alike ? "" : ` (sounding ${pitchName(a.pitch)} became ${pitchName(b.pitch)})`;
}

function chords(heads: readonly ComparedNote[], change: "added" | "removed"): Difference[] {
  return [...groupBy(heads, (head) => `${head.onset} ${head.length} ${head.hidden}`).values()].map((chord) => {
    const { spot, length } = chord[0];
    const message = `${subject(chord)} (${lengthName(length)}) was ${change}`;
    return { category: "notes", change, message, spot, notes: chord.map((head) => head.note), ...unprinted(chord) };
  });
}

/** "written F♯5", "grace note D4", "C4+E4". */
function subject(chord: NonEmpty<ComparedNote>): string {
  const { hidden, grace, pitch, written } = chord[0];
  return `${hidden ? "hidden " : ""}${grace ? "grace note " : ""}${samePitch(pitch, written) ? "" : "written "}${chord.map(nameOf).join("+")}`;
}

function nameOf({ note, written }: ComparedNote): string {
  if (!note.drum) return pitchName(written);
  return `${drumOf(note.drum.key ?? 0)?.name ?? `unpitched note${note.drum.key ? ` ${note.drum.key}` : ""}`} on ${pitchName(written)}`;
}
