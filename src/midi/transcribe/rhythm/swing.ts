// Swung pairs of eighths or sixteenths, which are written straight under the word "Swing".
import { lastOf, runs, sum, zip } from "../../../model/collections.ts";
import type { Swing } from "../../../model/marks.ts";
import { beatAt, byBar, type Frames, frameAt } from "../conductor/bars.ts";
import { byOnset, concatenated, EIGHTH, type Extent, lastBy, type Played, QUARTER, quantile } from "../notes.ts";
import { bestPath } from "../path.ts";
import { isDotted } from "./span.ts";

export interface SwungPassage extends Extent {
  /** The length of a pair. */
  readonly pair: number;
  /** The share of a pair after which its second note comes. */
  readonly late: number;
  readonly ratio: Pick<Swing, "first" | "second">;
}

/** A line's notes in the time of one pair, but for those at its start. */
interface DividedPair {
  readonly at: number;
  /** Their onsets, as shares of the pair. */
  readonly phases: number[];
}

type PairRhythm = "swung" | "straight" | "dotted" | "triplet";

/** Where in a pair each kind of onset begins. Before the first and from the last on, a note is on a beat. */
const PHASES = { quick: 0.14, triplet: 0.29, straight: 0.42, swung: 0.555, dotted: 0.71, beat: 0.87 };
/** What each figure says for swing. */
const EVIDENCE: Record<PairRhythm, number> = { swung: 1, straight: -2, dotted: -0.5, triplet: -0.3 };
/** In bars that swing throughout. */
const CHANGE = 1.6;
/** A piece swings only with so many swung pairs, and this share of all that are divided. */
const LEAST = { pairs: 8, share: 0.3 };
/** Inside a swung passage, an onset this near the usual place is a pair's second note. */
const NEAR = 0.075;
/** Onsets that are further apart in a pair are no chord. */
const CHORD = 0.11;
/** An onset this near the middle of a pair was meant to be straight. */
const DEAD_STRAIGHT = 0.03;
const TRIPLET_FEEL = 2 / 3;
/** Below this, the pairs are nearer to 3:2 than to 2:1. */
const LIGHT = 0.63;

function pairsOf(notes: readonly Played[], pair: number, frames: Frames): DividedPair[] {
  const pairs: DividedPair[] = [];
  let frame = frames[0];
  for (const { at } of notes) {
    if (at >= frame.end) frame = frameAt(frames, at);
    const place = (at - frame.span.at) / pair;
    const phase = place - Math.floor(place);
    if (phase < PHASES.quick || phase >= PHASES.beat) continue;
    const start = frame.span.at + pair * Math.floor(place);
    const last = pairs[pairs.length - 1];
    if (last?.at === start) last.phases.push(phase);
    else pairs.push({ at: start, phases: [phase] });
  }
  return pairs;
}

/** Whether a pair can swing at all: it lies in a beat that divides in halves. */
function isEven(at: number, pair: number, frames: Frames): boolean {
  const { length } = beatAt(frames, at);
  return length >= pair && !isDotted(length);
}

function figureOf({ phases }: DividedPair): PairRhythm {
  const first = phases[0] ?? 0;
  if (first >= PHASES.dotted) return "dotted";
  if (first >= PHASES.swung) return "swung";
  return first >= PHASES.triplet && first < PHASES.straight ? "triplet" : "straight";
}

/** The passages in which the players swing. If they do in none, and it is `asked` for, the whole piece. */
export function findSwing(lines: readonly (readonly Played[])[], frames: Frames, asked: boolean): SwungPassage[] {
  const feels = [QUARTER, EIGHTH].flatMap((pair) => {
    const divided = concatenated(lines.map((notes) => withoutBroadTriplets(notes, pair, frames)));
    const enough = Math.max(LEAST.pairs, LEAST.share * divided.length);
    const late = divided.filter((one) => figureOf(one) === "swung");
    const swung = late.length < enough ? [] : late.filter(({ at }) => isEven(at, pair, frames));
    if (swung.length < enough) return [];
    const evidence = byBar(divided, frames).map(
      (bar) => sum(bar.map((one) => (isEven(one.at, pair, frames) ? EVIDENCE[figureOf(one)] : -1))) / (bar.length || 1),
    );
    return [
      {
        pair,
        evidence,
        late:
          quantile(
            swung.flatMap(({ phases }) => phases),
            0.5,
          ) ?? TRIPLET_FEEL,
      },
    ];
  });
  const path = feels.length
    ? bestPath(
        frames,
        (_, bar) => [null, ...feels].map((state) => ({ state, cost: -(state?.evidence[bar] ?? 0) })),
        (from, to) => (from === undefined || from === to ? 0 : CHANGE),
      )
    : [];
  const found = runs(zip(frames, path), ([, a], [, b]) => a === b).flatMap((run) => {
    const [[{ at }, feel]] = run;
    return feel ? [passage({ at, end: lastOf(run)[0].end }, feel.pair, feel.late)] : [];
  });
  if (found.length > 0 || !asked) return found;
  const offBeats = lines
    .flatMap((notes) => pairsOf(notes, QUARTER, frames))
    .flatMap(({ phases }) => phases.slice(0, 1));
  const late =
    quantile(
      offBeats.filter((phase) => phase >= PHASES.swung),
      0.5,
    ) ?? TRIPLET_FEEL;
  return [passage({ at: frames[0].at, end: lastOf(frames).end }, QUARTER, late)];
}

function withoutBroadTriplets(notes: readonly Played[], pair: number, frames: Frames): DividedPair[] {
  return pairsOf(notes, pair, frames).filter((one, index, all) => !isBroadTriplet(one, all[index + 1], pair, notes));
}

function passage(extent: Extent, pair: number, late: number): SwungPassage {
  return { ...extent, pair, late, ratio: late < LIGHT ? { first: 3, second: 2 } : { first: 2, second: 1 } };
}

/**
 * Moves a line's swung off-beats to the middle of their pairs. True triplets stay. So do straight notes, which are
 * returned as `unswung`, since the page no longer tells them apart.
 */
export function straighten(
  notes: readonly Played[],
  passages: readonly SwungPassage[],
  frames: Frames,
): { notes: readonly Played[]; unswung: number[] } {
  const unswung: number[] = [];
  if (passages.length === 0) return { notes, unswung };
  const passageAt = (time: number): SwungPassage | undefined => {
    const found = passages[lastBy(passages, time)];
    return found && time < found.end ? found : undefined;
  };
  const kept = new Set<number>();
  for (const own of runs(notes, (a, b) => passageAt(a.at) === passageAt(b.at))) {
    const swung = passageAt(own[0].at);
    if (!swung) continue;
    const pairs = pairsOf(own, swung.pair, frames);
    pairs.forEach((one, index) => {
      if (!isSwung(one, swung) || isBroadTriplet(one, pairs[index + 1], swung.pair, own)) kept.add(one.at);
      if (one.phases.every((phase) => Math.abs(phase - 0.5) < DEAD_STRAIGHT) && swung.late >= LIGHT)
        unswung.push(one.at);
    });
  }
  const straight = (time: number, isOnset: boolean): number => {
    const swung = passageAt(time);
    if (!swung) return time;
    const { pair, late } = swung;
    const origin = frameAt(frames, time).span.at;
    const at = origin + pair * Math.floor((time - origin) / pair);
    const phase = (time - at) / pair;
    if (kept.has(at) || !isEven(at, pair, frames)) return time;
    if (isOnset) return phase < PHASES.quick || phase >= PHASES.beat ? time : at + pair / 2;
    return at + pair * (phase < late ? phase / late / 2 : 1 - (1 - phase) / (1 - late) / 2);
  };
  const moved = notes.map((note) => {
    const at = straight(note.at, true);
    return {
      ...note,
      at,
      end: note.end > note.at ? Math.max(straight(note.end, false), at + (note.end - note.at) / 2) : at,
    };
  });
  return { notes: moved.sort(byOnset), unswung };
}

function isSwung({ phases }: DividedPair, { late }: SwungPassage): boolean {
  const [first = 0] = phases;
  const last = phases.at(-1) ?? first;
  return (
    first >= Math.min(PHASES.swung, late - NEAR) && last <= Math.max(PHASES.dotted, late + NEAR) && last - first < CHORD
  );
}

/** Three notes in the time of two pairs: the second looks swung, and the third follows with no note on the beat. */
function isBroadTriplet(
  { at }: DividedPair,
  next: DividedPair | undefined,
  pair: number,
  notes: readonly Played[],
): boolean {
  if (next?.at !== at + pair || figureOf(next) !== "triplet" || next.phases.some((phase) => phase >= PHASES.straight))
    return false;
  const before = notes[lastBy(notes, next.at + PHASES.quick * pair)];
  return before !== undefined && before.at < at + PHASES.beat * pair;
}
