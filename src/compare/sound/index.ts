import { frac } from "../../model/fraction.ts";
import { metreLength, metreName } from "../../model/metre.ts";
import { mod } from "../../model/pitch.ts";
import type { Score } from "../../model/score.ts";
import { barAt, indexAt } from "../../model/time.ts";
import { type Both, both, type Difference, otherSide, SIDES } from "../difference.ts";
import { barDifferences, frameOf, lonePart, type SharedFrame } from "../frame.ts";
import { type Outline, stepOf } from "../outline.ts";
import type { Timeline } from "../timeline.ts";
import { fifthsName } from "../words.ts";
import { type Performance, performanceOf } from "./performance.ts";
import { type Recording, recordedPerformance } from "./recording.ts";
import { toneDifferences } from "./tones.ts";

/** Coarse, so that a note that is a little early or late keeps its step. */
const STEPS_A_WHOLE = 48;
const HALF_A_STEP = frac(1, 2 * STEPS_A_WHOLE);

type Value<Field extends "metres" | "keys"> = Performance[Field][number]["value"];

/** Compares what is heard, where one side at least is a MIDI file. */
export function compareSound(pieces: Both<Score | Recording>): {
  frame: SharedFrame;
  differences: Difference[];
  performances: Both<Performance>;
} {
  const written = both((side) => {
    const piece = pieces[side];
    return "bars" in piece ? performanceOf(piece) : piece;
  });
  const performances = both((side) => {
    const own = written[side];
    const other = written[otherSide(side)];
    return "bars" in own ? own : recordedPerformance(own, "bars" in other ? other : undefined);
  });
  const frame = frameOf(both((side) => outlineOf(performances[side])));
  const inParts = frame.pairs.flatMap((indices, pair) => {
    const tones = both((side) => indices[side].flatMap((index) => performances[side].parts[index]?.tones ?? []));
    // A part that never plays leaves no trace in MIDI.
    if (!indices[0].length || !indices[1].length) return tones.flat().length ? [lonePart(frame, pair)] : [];
    return toneDifferences(tones, "bars" in written[1] ? 1 : 0, frame.timeline).map((difference) => ({
      ...difference,
      pair,
    }));
  });
  const bars = barDifferences(frame).filter((difference) => !isClosingSilence(difference, frame));
  return { frame, performances, differences: [...bars, ...mapDifferences(performances, frame.timeline), ...inParts] };
}

function outlineOf({ bars, parts }: Performance): Outline {
  return {
    bars,
    landmarks: [],
    parts: parts.map(({ clues, tones }) => ({
      clues,
      notes: tones.map(({ at, key, drum }) => {
        const late = at.add(HALF_A_STEP);
        const bar = Math.max(0, indexAt(bars, late));
        const sounding = drum ? -1 : key;
        return { bar, step: stepOf(barAt(bars, late), at, STEPS_A_WHOLE), sounding, written: sounding };
      }),
    })),
  };
}

/** A MIDI file need not last beyond its last note. */
function isClosingSilence({ also, spot }: Difference, { outlines, timeline }: SharedFrame): boolean {
  return (
    !also &&
    SIDES.some((side) => {
      const first = spot && timeline.rows[spot.row]?.[side];
      return first !== undefined && outlines[side].parts.every(({ notes }) => notes.every(({ bar }) => bar < first));
    })
  );
}

function mapDifferences([a, b]: Both<Performance>, timeline: Timeline): Difference[] {
  const tempoName = (tempo: number | undefined): string => (tempo ? `${Math.round(tempo)}` : "none");
  return [
    ...timeline.changes("metres", "metre", [a.metres, b.metres], ({ metre }) => metreName(metre), sameMetre),
    ...timeline.changes(
      "keys",
      "key signature",
      [a.keys, b.keys],
      (key) => [...key.sounding, ...key.written].slice(0, 1).map(fifthsName).join(),
      sameKey,
    ),
    ...timeline.changes(
      "tempos",
      "quarters a minute",
      [a.tempos, b.tempos],
      tempoName,
      (x, y) => !x || !y || Math.abs(x - y) < 1,
    ),
  ];
}

/** A pickup, or a metre that MIDI cannot state, may have any signature of about its length. */
function sameMetre(a: Value<"metres">, b: Value<"metres">): boolean {
  const fills = (x: Value<"metres">, y: Value<"metres">): boolean =>
    x.odd !== undefined && Math.abs(x.odd.sub(metreLength(y.metre)).toNumber()) < 1 / 128;
  return metreName(a.metre) === metreName(b.metre) || fills(a, b) || fills(b, a);
}

/** MIDI has one key for all, which must be some staff's. One that stands in a player's track may be the written key. */
function sameKey(a: Value<"keys">, b: Value<"keys">): boolean {
  const either = [a, b].some((key) => !key.sounding.length);
  const [x, y] = both((side) => {
    const key = side ? b : a;
    return [...key.sounding, ...(either ? key.written : [])].map((fifths) => mod(fifths, 12));
  });
  return !x.length || !y.length || x.some((fifths) => y.includes(fifths));
}
