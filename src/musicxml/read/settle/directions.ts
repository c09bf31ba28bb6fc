import { best, groupBy, runs } from "../../../model/collections.ts";
import { type Fraction, frac, ONE, ZERO } from "../../../model/fraction.ts";
import type { Direction } from "../../../model/marks.ts";
import type { Bar } from "../../../model/score.ts";
import { barAt, barEnd, byTime, endOfBars, indexAt } from "../../../model/time.ts";
import { defined } from "../defined.ts";
import { type BetweenNotes, type EventDraft, endOfDraft, type VoiceDraft } from "../draft.ts";
import type { SourceDirection, SourceLine } from "../elements/direction.ts";
import type { WarnInPart } from "../warn.ts";
import { draftsAt, firstFrom } from "./lanes.ts";
import { type LineEnd, type LinePair, pairEnds } from "./line-ends.ts";

export interface PartSoFar {
  readonly bars: readonly Bar[];
  /** In the order of the part's voices. */
  readonly lanes: readonly VoiceDraft[];
  readonly staves: number;
  /** The program that wrote the file stops an octave line before its last note. */
  readonly stopsEarly: boolean;
  readonly warn: WarnInPart;
}

const NEAR = frac(1, 16);
const LINE_NAMES = {
  hairpin: "a hairpin",
  ottava: "an octave line",
  pedal: "a pedal mark",
  line: "a dashed line or bracket",
  "principal-voice": "a principal voice's bracket",
  simile: "a repeat sign",
};

/** The part's directions in time order, each once, and every line closed. */
export function settleDirections(sources: readonly BetweenNotes<SourceDirection>[], around: PartSoFar): Direction[] {
  const points = sources.flatMap((placed) =>
    placed.value.points.map((point): Direction => ({ ...point, ...anchor(placed, timeOf(placed, around), around) })),
  );
  const ends = sources.flatMap((placed) => placed.value.edges.map((edge): LineEnd => ({ ...edge, placed })));
  const dynamics = points.filter(({ kind }) => kind === "dynamic").sort(byTime);
  const lines = [...groupBy(ends, ({ name }) => name).values()].flatMap((some) => linesOf(some, dynamics, around));
  const own = points.filter((point) => !isSaidToAll(point, around.bars));
  const all = [...textsOnNotes(around), ...own, ...lines].sort(byTime);
  return runs(all, (a, b) => a.at.eq(b.at)).flatMap(once);
}

/** Words that the bar has as its tempo already, from another part. */
function isSaidToAll(direction: Direction, bars: readonly Bar[]): boolean {
  if (direction.kind !== "words") return false;
  const bar = barAt(bars, direction.at);
  return bar.marks.some(
    (mark) => mark.kind === "tempo" && mark.text === direction.text && bar.at.add(mark.offset).eq(direction.at),
  );
}

function textsOnNotes(around: PartSoFar): Direction[] {
  const found: Direction[] = [];
  for (const { drafts } of around.lanes) {
    for (const before of drafts) {
      for (const { notations, voice } of before.sources) {
        for (const text of notations.texts) {
          const own = before.lane === around.lanes.find(({ staff }) => staff === before.staff) ? undefined : voice;
          found.push({ ...text, ...anchor({ staff: before.staff, voice: own, before }, before.at, around) });
        }
      }
    }
  }
  return found;
}

/** Drops repeats among the directions of one time. One that two voices have is for the staff. */
function once(directions: Direction[]): Direction[] {
  if (directions.length === 1) return directions;
  const groups = groupBy(directions, ({ voice, placement, ...rest }) => JSON.stringify(rest));
  return [...groups.values()].map(([first, ...others]) => {
    return others.every(({ voice }) => voice === first.voice) ? first : defined({ ...first, voice: undefined });
  });
}

type Foothold = Pick<Direction, "at" | "staff" | "voice" | "grace">;

function anchor(
  placed: Pick<BetweenNotes<unknown>, "staff" | "voice" | "before">,
  at: Fraction,
  around: PartSoFar,
): Foothold {
  const { before } = placed;
  const staff = Math.min(placed.staff, around.staves - 1);
  const { lanes } = around;
  if (before?.grace && before.grace !== "after" && before.at.eq(at) && lanes.includes(before.lane)) {
    const graces = draftsAt(before.lane, at).filter(({ grace }) => grace && grace !== "after");
    return { at, staff, voice: lanes.indexOf(before.lane), grace: graces.indexOf(before) };
  }
  if (lanes.length <= around.staves) return { at, staff };
  const bar = barAt(around.bars, at);
  const busy = lanes.filter((lane) => lane.staff === staff && lastBefore(lane, barEnd(bar))?.at.ge(bar.at));
  const named = placed.voice === undefined ? undefined : busy.find(({ voice }) => voice === placed.voice);
  // One that names no voice is for the whole staff, unless it stands among the notes of a lower voice.
  const lane = named ?? busy.slice(1).find((other) => other === before?.lane);
  return lane && busy.length > 1 ? { at, staff, voice: lanes.indexOf(lane) } : { at, staff };
}

function lastBefore(lane: VoiceDraft, time: Fraction): EventDraft | undefined {
  return lane.drafts[firstFrom(lane, time) - 1];
}

/** An offset on the page that lands beside a note, or beside its end, means that place. */
export function timeOf(placed: BetweenNotes<unknown>, around: PartSoFar, reach = NEAR): Fraction {
  const time = placed.at.add(placed.offset).max(ZERO).min(endOfBars(around.bars));
  if (placed.exact || placed.offset.isZero()) return time;
  const places = sounding(placed.staff, time, around).flatMap((draft) => [draft.at, endOfDraft(draft)]);
  const distance = (place: Fraction): number => Math.abs(place.sub(time).toNumber());
  const nearest = best([placed.at, ...places], (place) => -distance(place)) ?? placed.at;
  if (distance(nearest) < reach.toNumber()) return nearest.min(endOfBars(around.bars));
  const bar = barAt(around.bars, time);
  return bar.at.add(frac(Math.round(time.sub(bar.at).toNumber() * 32), 32).min(bar.length));
}

/** The notes and rests on a staff that last beyond the time. */
function sounding(staff: number, time: Fraction, { lanes }: PartSoFar): EventDraft[] {
  const drafts = lanes.flatMap((lane) => lane.drafts[indexAt(lane.drafts, time)] ?? []);
  return drafts.filter((draft) => draft.staff === staff && endOfDraft(draft).gt(time));
}

/** The first time after this one at which something on the staff ends. */
function endOfNote(staff: number, time: Fraction, around: PartSoFar): Fraction {
  const ends = sounding(staff, time, around).map(endOfDraft);
  return ends.reduce((a, b) => a.min(b), barEnd(barAt(around.bars, time)));
}

function linesOf(ends: LineEnd[], dynamics: readonly Direction[], around: PartSoFar): Direction[] {
  const { pairs, strays } = pairEnds(ends);
  // A principal voice without a sign is an analyst's, and only its end comes here.
  for (const { placed, line } of strays.filter((end) => end.line.kind !== "principal-voice")) {
    around.warn(placed.at, "repaired", `the end of ${LINE_NAMES[line.kind]} that never began was left out`);
  }
  return pairs.flatMap((pair) => toDirection(pair, dynamics, around));
}

function toDirection(pair: LinePair, dynamics: readonly Direction[], around: PartSoFar): Direction[] {
  const {
    start: { line, placed },
    stop,
    next,
  } = pair;
  const at = timeOf(placed, around, line.kind === "ottava" ? ONE : NEAR);
  const given = stop ? endAt(stop, around) : unstatedEnd(pair, at, dynamics, around);
  const end = given.gt(at) ? given : endOfNote(placed.staff, at, around);
  if (end.le(at)) {
    around.warn(at, "unsupported", `${LINE_NAMES[line.kind]} after the last note was left out`);
    return [];
  }
  const changed = line.kind === "pedal" && next;
  if (!stop && !changed) around.warn(at, "repaired", `${LINE_NAMES[line.kind]} that never ends was closed`);
  return [{ ...withEnding(line, stop?.line), ...anchor(placed, at, around), end }];
}

/** A pedal lasts until the next. Any other line ends with its bar, or before that at the next line or dynamic. */
function unstatedEnd(
  { start, next }: LinePair,
  at: Fraction,
  dynamics: readonly Direction[],
  around: PartSoFar,
): Fraction {
  const following = next ? timeOf(next.placed, around) : endOfBars(around.bars);
  if (start.line.kind === "pedal" && next) return following;
  const dynamic = start.line.kind === "hairpin" ? dynamics[indexAt(dynamics, at) + 1]?.at : undefined;
  return barEnd(barAt(around.bars, at))
    .min(following)
    .min(dynamic ?? following);
}

/** The circle of a diminuendo and the hook of a bracket are stated at the stop. */
function withEnding(line: SourceLine, stop: SourceLine | undefined): SourceLine {
  if (line.kind === "hairpin" && stop?.kind === "hairpin" && stop.niente) return { ...line, niente: true };
  return line.kind === "line" && stop?.kind === "line" && stop.hook ? { ...line, hook: true } : line;
}

function endAt({ placed, line }: LineEnd, around: PartSoFar): Fraction {
  if (line.kind !== "ottava") return timeOf(placed, around);
  const onNote = around.stopsEarly && !placed.exact && (placed.before || placed.offset.lt(ZERO));
  return onNote ? endOfNote(placed.staff, placed.at.add(placed.offset).max(ZERO), around) : timeOf(placed, around, ONE);
}
