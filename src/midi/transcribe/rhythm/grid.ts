import { type Frame, type Frames, frameAt } from "../conductor/bars.ts";
import { meanOf, type Played, quantile, SIXTEENTH, TOGETHER } from "../notes.ts";
import { insertByCost } from "../path.ts";
import { Company } from "./company.ts";
import {
  type BarSpot,
  type Cell,
  canFollow,
  complexity,
  easeAt,
  type GridPoint,
  type Grids,
  isPlayable,
  sameCell,
} from "./points.ts";
import type { Timing } from "./timing.ts";

/** The notes of one staff, in order of onset. */
export interface StaffRhythm {
  readonly notes: readonly Played[];
  readonly grids: Grids;
  readonly timing: Timing;
}

/** A spot for one note, and the cheapest way to it. */
interface Placing extends BarSpot {
  readonly total: number;
  readonly before: Placing | undefined;
}

/** Now and then a note is further off than its line's spread allows: what that costs, and such notes' spread in ms. */
const NEAR_STRAY = { cost: 4, exact: 7, played: 45 };
const FAR_STRAY = { cost: 14, spread: 45 };
const SYNCOPATION = 1.2;
const GAP_IN_TUPLET = 1;
/** Two notes that were played one after the other are written at one time. */
const CRUSH = 8;
/** The same, where the first is a mere flick before a note so many times as long. */
const GRACE = { cost: 2, times: 4 };
/** A note is held for more than this share of the time to the next, or for less. */
const OVERLAP = { cost: 1.5, share: 1.1 };
const DETACHED = { exact: 1, played: 1.6, share: 0.8 };
/** For each doubling of the lines that have a note at the same time, roughly. */
const COMPANY = 1.5;
const MOST_COMPANY = 4.5;
/** Points that cost this much more than the nearest plain one are not tried. */
const HOPELESS = { exact: 16, played: 7 };
/** A tuplet begins only with a note that fits it no more than this much worse than a sixteenth: a member, or part of one. */
const OPENING = { member: 3, part: -0.5 };
/** Only so many paths go on, and none that is so far behind the best. A first sketch of a played line needs fewer. */
const BEAMS = { full: { paths: 5, cost: 10 }, sketch: { paths: 2, cost: 5 } };
/** A tuplet that is rarer than a triplet has a note for at least this share of its members. */
const FILLED = 0.7;
const IMPOSSIBLE = 1000;
/** A line's own timing is measured from so many notes on. In ms: an error counts up to `most`, a spread from `least`. */
const MEASURED = { notes: 16, most: 60, least: 4, margin: 1.05 };
/** Thirty-seconds at least this long, in milliseconds, are plainly no grace notes. */
const DELIBERATE = 50;

/**
 * A spot for every note's onset. Each line is placed by itself first. Those that were played are then placed
 * again, knowing how loosely they were played and where the other lines have their notes.
 */
export function placeOnsets<Line extends StaffRhythm>(lines: readonly Line[], frames: Frames): [Line, BarSpot[]][] {
  const placed = lines.map((line): [Line, BarSpot[]] => [line, placeLine(line, line.timing, frames)]);
  if (lines.every(({ timing }) => timing.exact)) return placed;
  const company = new Company();
  for (const [, spots] of placed) company.count(spots, 1);
  for (const entry of placed) {
    const [line, first] = entry;
    if (line.timing.exact) continue;
    company.count(first, -1);
    entry[1] = placeLine(line, measured(line, first), frames, company);
    company.count(entry[1], 1);
  }
  return placed;
}

function measured({ notes, timing }: StaffRhythm, spots: readonly BarSpot[]): Timing {
  if (notes.length < MEASURED.notes) return timing;
  const errors = notes.map(({ at, pace }, index) => (at - (spots[index]?.at ?? at)) / pace);
  const lag = quantile(errors, 0.5) ?? 0;
  const spread = Math.sqrt(meanOf(errors, (error) => Math.min(MEASURED.most, Math.abs(error - lag)) ** 2));
  return { exact: false, spread: Math.max(MEASURED.least, MEASURED.margin * spread), lag };
}

/** The path that best weighs timing error against rhythmic complexity. */
function placeLine(line: StaffRhythm, timing: Timing, frames: Frames, company?: Company): BarSpot[] {
  const { notes, grids } = line;
  let paths: Placing[] = [];
  let frame: Frame | undefined;
  let settled = false;
  notes.forEach((note, index) => {
    if (index > 0 && note.at === notes[index - 1]?.at) return;
    const time = Math.max(0, note.at - timing.lag * note.pace);
    if (!frame || time >= frame.end || time < frame.at) {
      frame = frameAt(frames, time);
      settled = timing.exact && isSettled(line, index, frame);
    }
    const origin = frame.span.at;
    const point = settled && grids.around(frame, time).plain.find(({ at }) => origin + at === time);
    const before = point && paths.find((path) => canFollow(path, origin, point));
    if (before) paths = [{ at: time, origin, point, total: before.total, before }];
    else paths = extend(paths, { notes, grids, timing, index, note, time, frame, company });
  });
  const spots: BarSpot[] = Array(notes.length);
  for (let index = notes.length - 1, path = paths[0]; path; index--) {
    spots[index] = path;
    if (notes[index]?.at !== notes[index - 1]?.at) path = path.before;
  }
  return spots;
}

/** Whether all of a bar's notes, from this one on, stand exactly on plain values, so that there is nothing to weigh. */
function isSettled({ notes, grids }: StaffRhythm, first: number, { span, end }: Frame): boolean {
  for (let index = first, note = notes[index]; note && note.at < end; note = notes[++index]) {
    const step = Math.max(grids.vocabulary.shortest, SIXTEENTH / (SIXTEENTH / 2 >= DELIBERATE * note.pace ? 2 : 1));
    if (!Number.isInteger((note.at - span.at) / step)) return false;
  }
  return true;
}

interface NextNote extends StaffRhythm {
  readonly index: number;
  readonly note: Played;
  /** Its onset without the line's lag. */
  readonly time: number;
  readonly frame: Frame;
  readonly company: Company | undefined;
}

/** The best paths after one more note. One that ends outside a tuplet stays among them, for when no tuplet goes on. */
function extend(paths: readonly Placing[], next: NextNote): Placing[] {
  const { notes, timing, grids, index, note, time, frame } = next;
  const { plain, inTuplets } = grids.around(frame, time);
  const origin = frame.span.at;
  const { pace } = note;
  const place = time - origin;
  const previous = index > 0 ? notes[index - 1] : undefined;
  const ease = easeAt(pace);
  const quickest = grids.vocabulary.quickest * pace;
  // The notes of a chord have one rhythm, and so look for company once.
  const company = previous && note.at - previous.at < TOGETHER * pace ? undefined : next.company;
  const beam = timing.exact || next.company ? BEAMS.full : BEAMS.sketch;
  const found: Placing[] = [];
  const cheapest = paths[0]?.total ?? 0;
  let limit = Infinity;

  const tryPoint = (point: GridPoint): void => {
    const misfit = timingCost(Math.abs(place - point.at) / pace, timing);
    if (cheapest + misfit - (company ? MOST_COMPANY : 0) >= limit) return;
    const at = origin + point.at;
    const others = company?.at(at);
    const own = others ? misfit - Math.min(MOST_COMPANY, COMPANY * Math.log1p(others)) : misfit;
    let least = previous ? limit - own : complexity(point, ease, -Infinity);
    let before: Placing | undefined;
    for (const path of paths) {
      // The paths are in order of cost, so the rest cannot win.
      if (path.total >= least || !previous) break;
      const rhythm = path.total + rhythmCost(path, origin, point, ease);
      const total = rhythm < least ? rhythm + touchCost(previous, note, at - path.at, timing) : rhythm;
      if (total >= least) continue;
      before = path;
      least = total;
    }
    if (previous && !before) return;
    insertByCost(found, { at, origin, point, total: least + own, before });
    limit = Math.min(limit, least + own + beam.cost);
  };

  // The distance to the nearest plain point, and to the nearest that is no finer than a sixteenth.
  let nearest = Infinity;
  let simple = Infinity;
  for (const point of plain) {
    if (!isPlayable(point, quickest)) continue;
    const distance = Math.abs(place - point.at);
    nearest = Math.min(nearest, distance);
    if (point.step >= SIXTEENTH) simple = Math.min(simple, distance);
  }
  const hopeless = timingCost(nearest / pace, timing) + (timing.exact ? HOPELESS.exact : HOPELESS.played);
  const reach = pace * errorAt(hopeless, timing);
  for (const point of plain) {
    if (Math.abs(place - point.at) <= reach && isPlayable(point, quickest)) tryPoint(point);
  }
  const plainest = found[0];
  const inTuplet = paths.some(({ point }) => point.cell);
  const rival = timingCost(simple / pace, timing);
  const forMember = Math.min(reach, pace * errorAt(rival + OPENING.member, timing));
  const forPart = pace * errorAt(rival + OPENING.part, timing);
  for (const point of inTuplets) {
    const distance = Math.abs(place - point.at);
    if (distance > (inTuplet ? reach : forMember)) continue;
    const { cell, cut, step } = point;
    if (step < quickest || !cell || !cut) continue;
    const near = distance < (cut.at === cell.at && cut.end === cell.end ? forMember : forPart);
    const opens = near && (cell.actual === 3 || isFilled(cell, next));
    if (opens || (inTuplet && goesOn(paths, origin, cell))) tryPoint(point);
  }
  while (found.length > beam.paths || (found.at(-1)?.total ?? limit) > limit) found.pop();
  if (plainest && !found.includes(plainest)) found.push(plainest);
  return found;
}

function goesOn(paths: readonly Placing[], origin: number, cell: Cell): boolean {
  for (const path of paths) if (sameCell(path.point.cell, cell) && path.origin === origin) return true;
  return false;
}

/** Whether enough notes were played in a cell for a tuplet that is rarer than a triplet. */
function isFilled({ at, end, actual }: Cell, { notes, index, frame }: NextNote): boolean {
  const start = frame.span.at + at - (end - at) / actual / 2;
  const enough = Math.ceil(FILLED * actual);
  let first = index;
  while (first > 0 && first > index - actual && (notes[first - 1]?.at ?? 0) >= start) first--;
  return (notes[first + enough - 1]?.at ?? Infinity) < start + end - at;
}

/** `error` is in milliseconds. */
function timingCost(error: number, { exact, spread }: Timing): number {
  const half = (error * error) / 2;
  const near = exact ? NEAR_STRAY.exact : NEAR_STRAY.played;
  const least = Math.min(half / (spread * spread), NEAR_STRAY.cost + half / (near * near));
  return exact ? Math.min(least, FAR_STRAY.cost + half / (FAR_STRAY.spread * FAR_STRAY.spread)) : least;
}

/** The inverse of `timingCost`. */
function errorAt(cost: number, { exact, spread }: Timing): number {
  const near = exact ? NEAR_STRAY.exact : NEAR_STRAY.played;
  const far = exact ? (cost - FAR_STRAY.cost) * FAR_STRAY.spread ** 2 : 0;
  return Math.sqrt(2 * Math.max(cost * spread * spread, (cost - NEAR_STRAY.cost) * near * near, far, 0));
}

function rhythmCost(from: BarSpot, origin: number, to: GridPoint, ease: number): number {
  if (!canFollow(from, origin, to)) return IMPOSSIBLE;
  const between = origin + to.at - from.at;
  if (between === 0) return 0;
  // A note off the beat mostly leads to a note on the stronger point that comes next.
  const hanging = from.point.cut?.cost && between > from.point.step ? SYNCOPATION : 0;
  const unfilled = to.cell && between > to.step ? GAP_IN_TUPLET : 0;
  return complexity(to, ease, from.at - origin) + hanging + unfilled;
}

/** How well the first note's played length agrees with the written time between the two. */
function touchCost(first: Played, second: Played, between: number, { exact }: Timing): number {
  const length = first.end - first.at;
  if (length === 0) return between <= 0 ? CRUSH : 0;
  if (between <= 0) {
    const apart = first.key === second.key || first.end - second.at < length / 2;
    const flick = GRACE.times * length < second.end - second.at && length < TOGETHER * first.pace;
    return apart ? (flick && first.key !== second.key ? GRACE.cost : CRUSH) : 0;
  }
  if (length > OVERLAP.share * between) return OVERLAP.cost;
  return length >= DETACHED.share * between ? 0 : exact ? DETACHED.exact : DETACHED.played;
}
