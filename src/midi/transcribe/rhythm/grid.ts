import type { Timing } from "../../grid/timing.ts";
import { type Frame, frameAt } from "../conductor/bars.ts";
import { mean, type Played, quantile, TOGETHER } from "../notes.ts";
import { bestPath, type Choice } from "../path.ts";
import { canFollow, complexity, type GridPoint, pointsAround, type Vocabulary } from "./points.ts";

/** The notes of one staff, in order of onset. */
export interface StaffRhythm {
  readonly notes: readonly Played[];
  readonly vocabulary: Vocabulary;
  readonly timing: Timing;
}

/** For each time, how many lines begin a note there. */
type Tally = Map<number, number>;

/** Now and then a note is further off than its line's spread allows: what that costs, and such notes' spread. */
const STRAYS = {
  exact: [
    { cost: 4, spread: 7 },
    { cost: 14, spread: 45 },
  ],
  played: [{ cost: 4, spread: 45 }],
};
const SYNCOPATION = 1.2;
const GAP_IN_TUPLET = 1;
/** Two notes that were played one after the other are written at one time. */
const CRUSH = 8;
/** The same, where the first is a mere flick before a long note. */
const GRACE = 2;
/** Two notes that were held together are written one after the other. */
const OVERLAP = 1.5;
const DETACHED = 1;
const COMPANY = 1.5;
/** Points that cost this much more than the nearest plain one are not tried. */
const HOPELESS = { exact: 16, played: 7 };
const IMPOSSIBLE = 1000;

/**
 * A point for every note's onset. Each line is placed by itself first. Those that were played are then placed
 * again, knowing how loosely they were played and where the other lines have their notes.
 */
export function placeOnsets(lines: readonly StaffRhythm[], frames: readonly Frame[]): GridPoint[][] {
  const placed = lines.map((line) => placeLine(line, frames, new Map()));
  const tally: Tally = new Map();
  const count = (points: readonly GridPoint[], by: number): void => {
    for (const at of new Set(points.map((point) => point.at))) tally.set(at, (tally.get(at) ?? 0) + by);
  };
  for (const points of placed) count(points, 1);
  lines.forEach((line, index) => {
    if (line.timing.exact) return;
    count(placed[index]!, -1);
    placed[index] = placeLine({ ...line, timing: measured(line, placed[index]!) }, frames, tally);
    count(placed[index]!, 1);
  });
  return placed;
}

function measured({ notes, timing }: StaffRhythm, points: readonly GridPoint[]): Timing {
  if (notes.length < 16) return timing;
  const errors = notes.map((note, index) => (note.at - points[index]!.at) / note.pace);
  const lag = quantile(errors, 0.5)!;
  const spread = Math.sqrt(mean(errors.map((error) => Math.min(60, Math.abs(error - lag)) ** 2)));
  return { exact: false, lag, spread: Math.max(4, 1.05 * spread) };
}

/** The path that best weighs timing error against rhythmic complexity. */
function placeLine(line: StaffRhythm, frames: readonly Frame[], others: Tally): GridPoint[] {
  const { notes } = line;
  const path = bestPath(
    notes,
    (note, index) => {
      // The notes of a chord have one rhythm, and so look for company once.
      const inChord = note.at - (notes[index - 1]?.at ?? -Infinity) < TOGETHER * note.pace;
      return choicesFor(note, line, frames, inChord ? undefined : others);
    },
    (from, to, index) => {
      if (!from) return complexity(to, -Infinity);
      return rhythmCost(from, to) + touchCost(notes[index - 1]!, notes[index]!, to.at - from.at);
    },
  );
  // The cuts have done their work, and would take most of the memory.
  return path.map((point) => ({ ...point, cut: undefined }));
}

function choicesFor(note: Played, line: StaffRhythm, frames: readonly Frame[], others?: Tally): Choice<GridPoint>[] {
  const { vocabulary, timing } = line;
  const time = Math.max(0, note.at - timing.lag * note.pace);
  const choices = pointsAround(frameAt(frames, time), time, note.pace, vocabulary).map((state) => ({
    state,
    cost: timingCost((time - state.at) / note.pace, timing),
  }));
  // A plain point always stays among them, for when no tuplet agrees with the note before.
  const plain = choices.reduce((least, { state, cost }) => (state.cell ? least : Math.min(least, cost)), Infinity);
  const reach = plain + HOPELESS[timing.exact ? "exact" : "played"];
  const hopeful = choices.filter(
    ({ state, cost }) => cost + (state.cell && !timing.exact ? state.cut!.cost / 3 : 0) <= reach,
  );
  if (others?.size) for (const choice of hopeful) choice.cost -= COMPANY * Math.log1p(others.get(choice.state.at) ?? 0);
  return hopeful;
}

function timingCost(error: number, { exact, spread }: Timing): number {
  let least = (error / spread) ** 2 / 2;
  for (const stray of STRAYS[exact ? "exact" : "played"])
    least = Math.min(least, stray.cost + (error / stray.spread) ** 2 / 2);
  return least;
}

function rhythmCost(from: GridPoint, to: GridPoint): number {
  if (!canFollow(from, to)) return IMPOSSIBLE;
  if (to.at === from.at) return 0;
  // A note off the beat mostly leads to a note on the stronger point that comes next.
  const hanging = from.cut?.cost && to.at > from.at + from.step ? SYNCOPATION : 0;
  const unfilled = to.cell && to.at - to.step > from.at ? GAP_IN_TUPLET : 0;
  return complexity(to, from.at) + hanging + unfilled;
}

/** How well the first note's played length agrees with the written time between the two. */
function touchCost(first: Played, second: Played, between: number): number {
  const length = first.end - first.at;
  if (length === 0) return between <= 0 && second.at > first.at ? CRUSH : 0;
  if (between <= 0) {
    const apart = first.key === second.key || first.end - second.at < length / 2;
    const grace = first.key !== second.key && 4 * length < second.end - second.at && length < TOGETHER * first.pace;
    return apart && second.at > first.at ? (grace ? GRACE : CRUSH) : 0;
  }
  return length > 1.1 * between ? OVERLAP : length < 0.8 * between ? DETACHED : 0;
}
