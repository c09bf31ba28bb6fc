import { CLEFS } from "../../../model/clef.ts";
import { countLeading, groupBy } from "../../../model/collections.ts";
import type { Event } from "../../../model/event.ts";
import { ZERO } from "../../../model/fraction.ts";
import type { FiguredBass, Harmony } from "../../../model/harmony.ts";
import type { Direction } from "../../../model/marks.ts";
import { atOutset } from "../../../model/outset.ts";
import { transposeClass } from "../../../model/pitch.ts";
import type { Bar, Part } from "../../../model/score.ts";
import { barAt, barEnd, byTime, endOfBars, indexAt, inForce } from "../../../model/time.ts";
import { defined } from "../defined.ts";
import type { EventDraft, VoiceDraft } from "../draft.ts";
import type { Habits } from "../elements/habits.ts";
import { numeralRoot } from "../elements/harmony.ts";
import type { StyledStretch } from "../elements/measure-style.ts";
import type { ListedPart } from "../elements/part-list.ts";
import type { PartWalk } from "../walk/walk.ts";
import type { WarnInPart } from "../warn.ts";
import { settleBeams } from "./beams.ts";
import { type PartSoFar, settleDirections, timeOf } from "./directions.ts";
import { centreDrums } from "./drum-lines.ts";
import { settleAccidentals, toEvent, verseNumbers } from "./events.ts";
import { holdingsOf } from "./holdings.ts";
import { toLanes } from "./lanes.ts";
import { fitToBars, padWithRests } from "./rests.ts";
import { settleRhythm } from "./rhythm.ts";
import { settleSimiles } from "./similes.ts";
import { markSlashes, toSlashes } from "./slashes.ts";
import { settleSpans } from "./spans.ts";
import { settleStaves } from "./staves.ts";
import { settleTies } from "./ties.ts";

/** Makes a well-formed part of what the walk has gathered. */
export function toPart(
  listed: ListedPart,
  walk: PartWalk,
  bars: readonly Bar[],
  habits: Habits,
  warn: WarnInPart,
): Part {
  const { attributes } = walk;
  countOctaveOnce(listed, walk, habits, warn);
  const drafts: EventDraft[] = [];
  for (const run of walk.runs) drafts.push(...run.drafts);
  const staves = settleStaves(drafts, listed, attributes, bars, habits, warn);
  centreDrums(walk.runs, staves);
  const instruments = holdingsOf(listed, walk, endOfBars(bars));
  const { lanes, similes } = settleLanes(walk, bars, warn);
  if (habits.beamed) settleBeams(lanes);
  const verses = verseNumbers(lanes);
  const voices = lanes.map((lane) => {
    const events: Event[] = [];
    for (const draft of lane.drafts) {
      const event = toEvent(draft, lanes, verses);
      const staff = draft.slashed && !draft.heads.length ? staves[draft.staff] : undefined;
      if (event && staff) events.push(...toSlashes(event, draft.slashed?.beat, staff, instruments, bars));
      else if (event) events.push(event);
    }
    return { staff: lane.staff, events, ...(lane.cue && { cue: true }) };
  });
  const kept = voices.map(({ events }) => events.length > 0);
  const { stopsEarly } = habits;
  const around = { bars, lanes: lanes.filter((_, index) => kept[index]), staves: staves.length, stopsEarly, warn };
  return defined({
    name: walk.names.find(({ at }) => at.isZero())?.value ?? listed.name,
    abbreviation: listed.abbreviation,
    evidence: defined({ ...listed.evidence, transpositionStated: attributes.transpositionStated || undefined }),
    instruments,
    staves,
    voices: kept.includes(true) ? voices.filter((_, index) => kept[index]) : [{ staff: 0, events: [] }],
    directions: [...settleDirections(walk.directions, around), ...similes].sort(byTime),
    harmonies: harmoniesOf(walk, around),
    figures: figuresOf(walk, bars),
  });
}

/** A tenor with an octave clef and an octave transposition too would sing below any bass. */
function countOctaveOnce(listed: ListedPart, walk: PartWalk, { doublesOctaves }: Habits, warn: WarnInPart): void {
  const { attributes, runs } = walk;
  if (!attributes.transpositionStated || !atOutset(attributes.clefsOf(0, CLEFS.treble)).octave) return;
  const sings =
    /^voice\./.test(listed.evidence.sound ?? "") ||
    /^t(enor[ei]?s?|\.)?[\s\dI.]*$/i.test(listed.name) ||
    runs.some(({ drafts }) => drafts.some(({ sources }) => sources[0]?.lyrics.length));
  if ((sings || doublesOctaves) && attributes.dropClefOctaves() && !doublesOctaves) {
    warn(ZERO, "ambiguous", "the clef and the transposition both move by an octave, which was counted once");
  }
}

function settleLanes(
  walk: PartWalk,
  bars: readonly Bar[],
  warn: WarnInPart,
): { lanes: VoiceDraft[]; similes: Direction[] } {
  const { runs, attributes, reaches } = walk;
  const staves = Array.from({ length: attributes.staves }, (_, staff) => staff);
  const slashed = attributes.stretches.filter(({ style }) => style === "slash");
  const repeated = attributes.stretches.filter(({ style }) => style !== "slash");
  let lastId = 0;
  const newId = (): number => ++lastId;
  fitToBars(runs, bars, reaches, warn);
  const lanes = toLanes(runs).sort(fromTheTop);
  const similes = repeated.flatMap((stretch) =>
    staves.flatMap((staff) =>
      (stretch.staff ?? staff) === staff ? settleSimiles(stretch, staff, lanes, bars, warn) : [],
    ),
  );
  const counted = new Set([...walk.resting, ...attributes.stretches.flatMap((stretch) => barsOf(stretch, bars))]);
  padWithRests(lanes, attributes.staves, bars, reaches, counted, warn);
  markSlashes(slashed, lanes);
  for (const { drafts } of lanes) settleRhythm(drafts, newId, warn);
  settleTies(lanes, bars, warn);
  settleSpans(lanes, newId, warn);
  settleAccidentals(lanes, attributes);
  return { lanes: lanes.sort(fromTheTop), similes };
}

/** The indices of the bars that a stretch reaches into. */
function barsOf({ at, end }: StyledStretch, bars: readonly Bar[]): number[] {
  const first = indexAt(bars, at);
  const after = end ? countLeading(bars, (bar) => bar.at.lt(end)) : bars.length;
  return Array.from({ length: after - first }, (_, index) => first + index);
}

function fromTheTop(a: VoiceDraft, b: VoiceDraft): number {
  return a.staff - b.staff || Number(a.cue) - Number(b.cue) || Number(a.voice) - Number(b.voice) || 0;
}

function harmoniesOf({ harmonies, attributes }: PartWalk, around: PartSoFar): Harmony[] {
  if (!harmonies.length) return [];
  const staves = Array.from({ length: around.staves }, (_, staff) => ({
    shifts: attributes.soundingShifts(staff),
    keys: attributes.writtenKeys(staff),
  }));
  const mainFirst = harmonies.toSorted((a, b) => Number(a.value.alternate ?? 0) - Number(b.value.alternate ?? 0));
  const all = mainFirst.flatMap((placed): Harmony[] => {
    const { key, alternate, ...harmony } = placed.value;
    const at = timeOf(placed, around);
    const staff = Math.min(placed.staff, around.staves - 1);
    const under = staves[staff];
    if (!under) return [];
    const shift = inForce(under.shifts, at);
    const root = harmony.numeral ? numeralRoot(harmony.numeral, key ?? inForce(under.keys, at)) : harmony.root;
    const bass = harmony.bass && transposeClass(harmony.bass, shift);
    return [defined({ ...harmony, at, staff, root: transposeClass(root, shift), bass })];
  });
  const seen = new Set<string>();
  const distinct = all.sort(byTime).filter((harmony) => seen.size < seen.add(JSON.stringify(harmony)).size);
  const stacks = groupBy(distinct, ({ at, staff, numeral }) => `${at} ${staff} ${!numeral}`);
  return [...stacks.values()].flatMap((stack) => stack.map((harmony, row) => (row ? { ...harmony, row } : harmony)));
}

/** A stack of figures lasts no longer than to the next one, and to the bar line if it has no note. */
function figuresOf(walk: PartWalk, bars: readonly Bar[]): FiguredBass[] {
  const sorted = walk.figures.toSorted(byTime);
  return sorted.flatMap((figures, index) => {
    const { at, length, staff } = figures;
    const next = sorted[index + 1];
    const end = length.n > 0 ? at.add(length).min(endOfBars(bars)) : barEnd(barAt(bars, at));
    const limit = next?.staff === staff && next.at.gt(at) ? end.min(next.at) : end;
    return limit.gt(at) ? [{ ...figures, length: limit.sub(at) }] : [];
  });
}
