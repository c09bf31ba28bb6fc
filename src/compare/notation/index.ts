import { cluesOf } from "../../arrange/cast/clues.ts";
import { labelOf } from "../../arrange/staves/split/labels.ts";
import { midiKey, transpose, UNISON } from "../../model/pitch.ts";
import type { Part, Score } from "../../model/score.ts";
import { eventsByBar, indexAt, toWritten } from "../../model/time.ts";
import { type Both, both, type Difference } from "../difference.ts";
import { barDifferences, type Frame, frameOf, lonePart } from "../frame.ts";
import { type Onset, type Outline, stepOf } from "../outline.ts";
import type { Timeline } from "../timeline.ts";
import { plain, quoted } from "../words.ts";
import { commonDifferences } from "./bars.ts";
import { partFacts } from "./directions.ts";
import { factDifferences, type Placed, placedIdentity } from "./facts.ts";
import { distinct, headsOf, onOneStaff } from "./heads.ts";
import { noteDifferences } from "./notes.ts";
import { staffDifferences } from "./staves.ts";
import { compareTranspositions } from "./transposition.ts";

const STEPS_A_WHOLE = 3840;

/** Compares two scores as they are written. */
export function compareNotation(scores: Both<Score>): { frame: Frame; differences: Difference[] } {
  const frame = frameOf(both((side) => outlineOf(scores[side])));
  const inParts = frame.pairs.flatMap((indices, pair) => {
    if (!indices[0].length || !indices[1].length) return [lonePart(frame, pair)];
    const parts = both((side) => indices[side].map((index) => scores[side].parts[index]!));
    const differences = [...instrumentDifference(frame, pair), ...partDifferences(parts, frame.timeline)];
    return differences.map((difference) => ({ ...difference, pair }));
  });
  return { frame, differences: [...barDifferences(frame), ...commonDifferences(frame.timeline), ...inParts] };
}

function outlineOf(score: Score): Outline {
  const { bars, parts } = score;
  const directions = parts.flatMap((part) => part.directions);
  return {
    bars,
    parts: parts.map((part, index) => ({ clues: cluesOf(score, index), notes: onsetsOf(part, bars) })),
    landmarks: [
      ...directions.map(({ at, kind }) => ({ bar: Math.max(0, indexAt(bars, at)), text: kind })),
      ...bars.flatMap(({ marks, barline, repeatStart, repeatEnd, ending }, bar) => {
        const signs = [
          barline,
          repeatStart && "|:",
          repeatEnd && ":|",
          ending && "ending",
          ...marks.map(({ kind }) => kind),
        ];
        return signs.flatMap((text) => (text ? [{ bar, text }] : []));
      }),
    ],
  };
}

function onsetsOf(part: Part, bars: Score["bars"]): Onset[] {
  const onsets: Onset[] = [];
  for (const voice of part.voices.filter(({ cue }) => !cue)) {
    for (const [bar, events] of eventsByBar(bars, voice.events).entries()) {
      for (const { at, notes } of events) {
        for (const { pitch } of notes) {
          const step = stepOf(bars[bar]!, at, STEPS_A_WHOLE);
          const sounding = midiKey(pitch);
          onsets.push({ bar, step, sounding, written: sounding + toWritten(part, at).semitones });
        }
      }
    }
  }
  return onsets;
}

/** Another name for the same instrument is no difference. */
function instrumentDifference({ outlines, pairs, instrument }: Frame, pair: number): Difference[] {
  const indices = pairs[pair]!;
  const [was, is] = both((side) => plain(outlines[side].parts[indices[side][0]!]!.clues.name));
  if (!was || !is || was === is || indices.flat().length > 2) return [];
  const [before, after] = both((side) => instrument(side, indices[side][0]!));
  if (!before || !after || before === after) return [];
  return [
    {
      category: "parts",
      change: "changed",
      message: `the instrument changed from ${before} to ${after}, ${quoted(is)}`,
    },
  ];
}

function partDifferences(parts: Both<readonly Part[]>, timeline: Timeline): Difference[] {
  const played = both((side) => parts[side].map((part) => headsOf(part, side, timeline)));
  const sharedStaff = parts.flat().length > 2;
  const heads = both((side) => {
    const all = played[side].flatMap(({ heads }) => heads);
    return sharedStaff ? onOneStaff(all) : all;
  });
  const transposed = parts[0].flatMap((a) => parts[1].map((b) => compareTranspositions([a, b], heads, timeline)));
  const { retune, differences } = transposed[0]!;
  const retuned = heads[1].map((head) =>
    !differences.length || head.note.drum
      ? head
      : { ...head, pitch: transpose(head.pitch, retune(timeline.timeOf(head.spot))) },
  );
  const notes = noteDifferences([heads[0], retuned], timeline);
  const facts = both((side) => {
    // A rest's mark is no news where the note that it replaces had it, or on a shared staff the other player's note.
    const marked = sharedStaff ? heads.flat() : notes.lone[1 - side]!;
    const stayed = new Set(
      marked.flatMap(({ shared, spot }) => shared.map((fact) => placedIdentity({ ...fact, spot }))),
    );
    const onRests = once(played[side].flatMap(({ onRests }) => onRests)).filter(
      (fact) => !stayed.has(placedIdentity(fact)),
    );
    const directions = parts[side].flatMap((part) =>
      partFacts(sharedStaff ? withoutLabels(part) : part, side, timeline, side ? retune : () => UNISON),
    );
    const all = [...directions, ...onRests];
    return sharedStaff ? once(all) : all;
  });
  return [
    ...transposed.flatMap(({ differences }) => differences),
    ...staffDifferences(parts, timeline),
    ...notes.differences,
    ...factDifferences(facts, timeline),
  ];
}

/** "a 2" and "1." only say who plays on a shared staff. */
function withoutLabels(part: Part): Part {
  const directions = part.directions.map((direction) => {
    const label = labelOf(direction);
    return label ? { ...direction, text: label.rest } : direction;
  });
  return { ...part, directions };
}

function once(facts: readonly Placed[]): Placed[] {
  return distinct(facts, placedIdentity);
}
