import { CLEFS, middleC } from "../../model/clef.ts";
import type { FiguredBass, Harmony } from "../../model/harmony.ts";
import { diatonic, type Interval, pitchAt, transpose, transposeClass } from "../../model/pitch.ts";
import type { Bar, Change, Part, Staff } from "../../model/score.ts";
import { barAt, barEnd, byTime, endOfBars, indexAt, inForce } from "../../model/time.ts";
import { settleBeams } from "./beams.ts";
import { defined, type Head, type Lane, type Run, type WarnAt } from "./draft.ts";
import { centreDrums } from "./drum-lines.ts";
import { settleAccidentals, toEvent, verseNumbers } from "./events.ts";
import { toLanes } from "./lanes.ts";
import type { ListedPart } from "./part-list.ts";
import { fitToBars, padWithRests } from "./rests.ts";
import { settleRhythm } from "./rhythm.ts";
import { type Surroundings, settleDirections, timeOf } from "./settle-directions.ts";
import { settleSpans } from "./spans.ts";
import { settleTies } from "./ties.ts";
import type { PartWalk } from "./walk.ts";

/** How the program that wrote the file goes about it. */
export interface Habits {
  /** It stops an octave line before its last note. */
  readonly stopsEarly: boolean;
  /** It states beams, so that a note without one has a flag. */
  readonly beamed: boolean;
}

/** Makes a well-formed part of what the walk has gathered. */
export function toPart(
  listed: ListedPart,
  walk: PartWalk,
  bars: readonly Bar[],
  { stopsEarly, beamed }: Habits,
  warn: WarnAt,
): Part {
  const { attributes } = walk;
  const end = endOfBars(bars);
  const shifts = attributes.soundingShifts();
  const drums = walk.runs.some(({ drafts }) => drafts.some(({ sources }) => sources[0]!.kind === "unpitched"));
  const staves = Array.from({ length: attributes.staves }, (_, staff) =>
    attributes.staff(staff, end, drums ? CLEFS.percussion : CLEFS.treble),
  );
  settlePitches(walk.runs, listed, staves, shifts);
  centreDrums(walk.runs, staves);
  const lanes = settleLanes(walk, bars, warn);
  if (beamed) settleBeams(lanes);
  const verses = verseNumbers(lanes);
  const voices = lanes.map((lane) => ({
    staff: lane.staff,
    events: lane.drafts.map((draft) => toEvent(draft, lanes, verses)).filter((event) => event !== undefined),
    ...(lane.cue && { cue: true }),
  }));
  const kept = voices.map(({ events }) => events.length > 0);
  const around = { bars, lanes: lanes.filter((_, index) => kept[index]), staves: staves.length, stopsEarly, warn };
  return defined({
    name: walk.names.find(({ at }) => at.isZero())?.value ?? listed.name,
    abbreviation: listed.abbreviation,
    evidence: defined({ ...listed.evidence, transpositionStated: attributes.transpositionStated || undefined }),
    instruments: attributes.holdings(instrumentNames(listed, walk, shifts), end),
    staves,
    voices: kept.includes(true) ? voices.filter((_, index) => kept[index]) : [{ staff: 0, events: [] }],
    directions: settleDirections(walk.directions, around),
    harmonies: harmoniesOf(walk, shifts, around),
    figures: figuresOf(walk, bars),
  });
}

function settleLanes(walk: PartWalk, bars: readonly Bar[], warn: WarnAt): Lane[] {
  const { runs, attributes, reaches } = walk;
  let lastId = 0;
  const newId = (): number => ++lastId;
  fitToBars(runs, bars, reaches, warn);
  const lanes = toLanes(runs).sort(fromTheTop);
  padWithRests(lanes, attributes.staves, bars, reaches, warn);
  for (const { drafts } of lanes) settleRhythm(drafts, newId, warn);
  settleTies(lanes, bars, warn);
  settleSpans(lanes, newId, warn);
  const keys = Array.from({ length: attributes.staves }, (_, staff) => attributes.writtenKeys(staff));
  settleAccidentals(lanes, keys);
  return lanes.sort(fromTheTop);
}

function fromTheTop(a: Lane, b: Lane): number {
  return a.staff - b.staff || Number(a.cue) - Number(b.cue) || Number(a.voice) - Number(b.voice) || 0;
}

/** Turns written pitches into sounding ones, and notes on a percussion staff into drums. */
function settlePitches(
  runs: readonly Run[],
  listed: ListedPart,
  staves: readonly Staff[],
  shifts: Change<Interval>[],
): void {
  const [only, another] = listed.instruments.values();
  const drumOf = ({ source }: Head): Head["drum"] => {
    const instrument = listed.instruments.get(source.instrument ?? "") ?? (another ? undefined : only);
    return defined({ key: instrument?.drumKey, name: instrument?.name });
  };
  for (const { drafts } of runs) {
    for (const { heads, at, staff } of drafts) {
      if (!heads.length) continue;
      const clef = inForce(staves[staff]!.clefs, at);
      const shift = inForce(shifts, at);
      for (const head of heads) {
        if (head.source.kind === "pitched" && clef.sign !== "percussion") head.pitch = transpose(head.pitch, shift);
        else {
          head.drum = drumOf(head);
          head.pitch = pitchAt(diatonic(head.pitch) + middleC(clef) - middleC(CLEFS.treble));
        }
      }
    }
  }
}

/** Where the part names another instrument: by a new name on the staff, or else by its notes. */
function instrumentNames(listed: ListedPart, { names, runs }: PartWalk, shifts: Change<Interval>[]): Change<string>[] {
  const renamed = names.filter(
    ({ at, value }, index) => !at.isZero() && value !== (names[index - 1]?.value ?? listed.name),
  );
  return renamed.length || listed.instruments.size < 2 ? renamed : namesByNotes(listed, runs, shifts);
}

/** Programs also give a player several instruments for playback, so only another sound or transposition is a change. */
function namesByNotes({ instruments }: ListedPart, runs: readonly Run[], shifts: Change<Interval>[]): Change<string>[] {
  const drafts = runs.filter(({ voice }) => voice === runs[0]!.voice).flatMap((run) => run.drafts);
  const played = drafts.flatMap(({ at, heads: [head] }) => {
    const instrument = head && !head.drum && instruments.get(head.source.instrument ?? "");
    return instrument ? [{ at, instrument, shift: shifts[indexAt(shifts, at)]! }] : [];
  });
  return played.flatMap(({ at, instrument, shift }, index) => {
    const before = played[index - 1];
    if (!before || before.instrument === instrument || !instrument.name) return [];
    if (shift !== before.shift) return [{ at: shift.at, value: instrument.name }];
    const from = before.instrument.sound;
    const to = instrument.sound;
    return from && to && from !== to ? [{ at, value: instrument.name }] : [];
  });
}

function harmoniesOf(walk: PartWalk, shifts: Change<Interval>[], around: Surroundings): Harmony[] {
  const harmonies = walk.harmonies.map((placed): Harmony => {
    const { root, bass } = placed.value;
    const at = timeOf(placed, around);
    const shift = inForce(shifts, at);
    const staff = Math.min(placed.staff, around.staves - 1);
    return defined({
      ...placed.value,
      at,
      staff,
      root: transposeClass(root, shift),
      bass: bass && transposeClass(bass, shift),
    });
  });
  const seen = new Set<string>();
  return harmonies.sort(byTime).filter((harmony) => seen.size < seen.add(JSON.stringify(harmony)).size);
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
