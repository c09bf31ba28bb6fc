// The source's beams in as few marks as will do: a habit for each metre, and `[ ]` or `\noBeam` for the exceptions.
import { isFlagged } from "../../../model/beams.ts";
import { lastOf, type NonEmpty, neighbours, runs, sum } from "../../../model/collections.ts";
import { type Event, isRest } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { metreName } from "../../../model/metre.ts";
import type { Bar, Score, Voice } from "../../../model/score.ts";
import { indexAt } from "../../../model/time.ts";
import { type BeamEnds, beamEnds, defaultRules, groupSizes } from "../../auto-beam.ts";
import { type BeamFigure, type BeamRun, FigureTable, type VoiceBeams } from "./figures.ts";
import { type BeamHabits, beamHabits, wrongGroups } from "./habit.ts";

export interface MovementBeaming {
  readonly habits: BeamHabits;
  of(voice: Voice): VoiceBeaming;
}

export interface VoiceBeaming {
  /** Commands for the start of the voice. */
  readonly opening: readonly string[];
  /** Automatic beams are off, as in a song with a flag for each syllable. Then LilyPond takes a beam for a melisma. */
  readonly byHand: boolean;
  /** The post-event of each event that needs one. */
  readonly marks: ReadonlyMap<Event, string>;
  /** For an event after a break in the secondary beams: how many beams join it to the one before. */
  readonly joints: ReadonlyMap<Event, number>;
}

const LEFT_TO_LILYPOND: VoiceBeaming = { opening: [], byHand: false, marks: new Map(), joints: new Map() };
export const AUTOMATIC: MovementBeaming = { habits: new Map(), of: () => LEFT_TO_LILYPOND };

const NO_BEAM = "\\noBeam";
const BY_HAND = "\\autoBeamOff";
/** What turning automatic beams off must save. It is usual in a song; elsewhere new notes should still get beams. */
const LETTERS_SAVED = { sung: 12, played: 80 };
const FEATHERS = { accelerando: "-\\tweak grow-direction #RIGHT ", ritardando: "-\\tweak grow-direction #LEFT " };

export function beamingOf({ bars, parts }: Score, pickup: boolean): MovementBeaming {
  const table = new FigureTable(bars, pickup);
  const voices = new Map<Voice, VoiceBeams>();
  for (const part of parts) {
    for (const voice of part.voices) {
      if (voice.events.some(({ beam }) => beam)) voices.set(voice, table.add(voice, part.staves[voice.staff]));
    }
  }
  const habits = beamHabits(table.figures.values());
  const rules = new Map<string, BeamEnds>();
  const exceptions = new Map<BeamFigure, ReadonlySet<number>>();
  for (const figure of table.figures.values()) {
    const name = metreName(figure.metre);
    const ends = rules.get(name) ?? beamEnds(habits.get(name) ?? defaultRules(figure.metre));
    rules.set(name, ends);
    exceptions.set(figure, exceptionsIn(figure, ends));
  }
  const marked = ({ groups, figure }: BeamRun): NonEmpty<Event>[] =>
    groups.filter((group, index) =>
      figure ? exceptions.get(figure)?.has(index) : group.length > 1 || standsApart(groups, index),
    );
  return {
    habits,
    of(voice) {
      const beams = voices.get(voice);
      return beams ? voiceBeaming(voice, beams, beams.runs.flatMap(marked), { bars, pickup }) : LEFT_TO_LILYPOND;
    },
  };
}

/** The groups to mark, so that every version of LilyPond gets the rest right. A bracket reads better than `\noBeam`. */
function exceptionsIn({ stems, sizes }: BeamFigure, ends: BeamEnds): Set<number> {
  const marked = new Set<number>();
  const groups = sizes.map((size, index) => ({ index, size, first: sum(sizes.slice(0, index)) }));
  for (;;) {
    const free = groups.filter(({ index }) => !marked.has(index));
    const wrong = runs(free, (a, b) => b.index === a.index + 1).flatMap((stretch) => {
      const notes = stems.slice(stretch[0].first, lastOf(stretch).first + lastOf(stretch).size);
      const wanted = stretch.map(({ size }) => size);
      const missed = [false, true].flatMap((astray) => wrongGroups(wanted, groupSizes(notes, ends, astray)));
      return stretch.filter((_, place) => missed.includes(place));
    });
    const [first] = wrong;
    if (!first) return marked;
    const beams = wrong.filter(({ size }) => size > 1);
    for (const { index } of beams.length ? beams : [first]) marked.add(index);
  }
}

/** Whether a flag must be kept from a neighbour that has no bracket. */
function standsApart(groups: readonly NonEmpty<Event>[], index: number): boolean {
  const before = groups[index - 1];
  const loose = groups[index + 1]?.length === 1 || (before?.length === 1 && !before[0].beam);
  return groups[index]?.[0].beam !== undefined && loose;
}

function voiceBeaming(
  { events }: Voice,
  { runs: found, manual }: VoiceBeams,
  exceptions: readonly NonEmpty<Event>[],
  { bars, pickup }: { bars: readonly Bar[]; pickup: boolean },
): VoiceBeaming {
  const plain = found.flatMap(({ groups }) => groups.filter((group) => group.length > 1));
  const stated = (): boolean => events.every((event) => event.beam || !isFlagged(event));
  const saved = letters(exceptions) - letters(plain);
  const enough = saved > LETTERS_SAVED.played || (saved > LETTERS_SAVED.sung && events.some(({ lyrics }) => lyrics));
  const byHand = enough && stated();
  const marks = new Map<Event, string>(
    byHand ? [] : flaggedGraces(events, pickup ? bars[1]?.at : undefined).map((grace) => [grace, NO_BEAM]),
  );
  for (const group of [...manual, ...(byHand ? plain : exceptions)]) {
    const [first] = group;
    marks.set(first, group.length > 1 ? `${first.feather ? FEATHERS[first.feather] : ""}[` : NO_BEAM);
    if (group.length > 1) marks.set(lastOf(group), "]");
  }
  const joints = new Map<Event, number>();
  for (const beam of [...manual, ...plain].filter((group) => group.some(({ beamsAfter }) => beamsAfter))) {
    for (const [{ beamsAfter }, next] of neighbours(beam)) if (beamsAfter) joints.set(next, beamsAfter);
  }
  const opening = [
    ...(byHand ? [BY_HAND] : []),
    ...(mayBreak(manual, bars) ? ["\\override Beam.breakable = ##t"] : []),
  ];
  return { opening, byHand, marks, joints };
}

/** Lines should break inside beams that cross bar lines, unless that could leave a piece of one with rests alone. */
function mayBreak(beams: readonly NonEmpty<Event>[], bars: readonly Bar[]): boolean {
  const pieces = beams.map((beam) => runs(beam, (a, b) => indexAt(bars, a.at) === indexAt(bars, b.at)));
  const crossing = pieces.filter((own) => own.length > 1).flat();
  return crossing.length > 0 && !crossing.some((piece) => piece.every(isRest));
}

function letters(groups: readonly NonEmpty<Event>[]): number {
  return sum(groups.map((group) => (group.length > 1 ? "[]" : NO_BEAM).length));
}

/** LilyPond beams a run of grace notes from its first, or not at all. In a pickup, 2.26 beams even one to its main note. */
function flaggedGraces(events: readonly Event[], pickupEnd?: Fraction): Event[] {
  const graces = events.filter(({ grace }) => grace);
  return runs(graces, (a, b) => a.at.eq(b.at) && (a.grace === "after") === (b.grace === "after")).flatMap(
    ([first, second]) => (first.beam === "flag" && (second?.beam === "flag" || pickupEnd?.gt(first.at)) ? [first] : []),
  );
}
