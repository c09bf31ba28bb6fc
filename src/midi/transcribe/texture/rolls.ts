import { lastOf, type NonEmpty, neighbours, runs } from "../../../model/collections.ts";
import { byOnset, EIGHTH, type Played } from "../notes.ts";

/** In milliseconds: the longest time from one note of a roll to the next, and the shortest roll that is heard as one. */
const SLOWEST_STEP = 85;
const SHORTEST_ROLL = 50;
/** Notes that are nearer than this, in milliseconds, are struck together. */
const QUICKEST_STEP = 6;
/** A strum that is held for less than this, in milliseconds, needs no sign. */
const BRIEFEST_MARKED = 400;
const FEWEST_NOTES = 3;

/** Moves the notes of each rolled chord to one time. The notes are in order of onset. */
export function joinRolls(notes: readonly Played[]): readonly Played[] {
  const moved = new Map<Played, Played>();
  const near = (a: Played, b: Played): boolean => b.at - a.at <= SLOWEST_STEP * a.pace && a.end > b.at;
  if (!notes.some((note, index) => index > 0 && near(notes[index - 1] ?? note, note))) return notes;
  for (const run of runs(notes, near)) {
    if (run.length < FEWEST_NOTES || !isRolled(run)) continue;
    const [first] = run;
    const last = lastOf(run);
    // Pianists roll towards the beat as often as from it.
    const offGrid = ({ at }: Played): number => Math.abs(at - EIGHTH * Math.round(at / EIGHTH));
    const { at } = run.reduce((nearest, note) => (offGrid(note) < offGrid(nearest) ? note : nearest));
    const marked = last.end - first.at >= BRIEFEST_MARKED * first.pace;
    const roll = marked ? { downwards: last.key < first.key } : undefined;
    for (const note of run) moved.set(note, { ...note, at, roll });
  }
  return moved.size === 0 ? notes : notes.map((note) => moved.get(note) ?? note).sort(byOnset);
}

/** The notes go one way, one after another, and are then held together for longer than that took. */
function isRolled(run: NonEmpty<Played>): boolean {
  const [{ at, pace }] = run;
  const spread = lastOf(run).at - at;
  if (spread < SHORTEST_ROLL * pace || run.some(({ end }) => end - at < 2 * spread)) return false;
  const steps = neighbours(run).filter(([a, b]) => b.at - a.at >= QUICKEST_STEP * pace);
  const rising = steps.filter(([a, b]) => b.key > a.key).length;
  const falling = steps.filter(([a, b]) => b.key < a.key).length;
  // Two hands may roll side by side.
  const oneWay = Math.max(rising, falling) >= (steps.length > 4 ? steps.length - 1 : steps.length);
  return steps.length >= FEWEST_NOTES - 1 && oneWay;
}
