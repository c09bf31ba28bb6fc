import { cluesOf } from "../../arrange/cast/clues.ts";
import { labelOf } from "../../arrange/staves/split/labels.ts";
import { isNonEmpty, mapAll, type NonEmpty, zip } from "../../model/collections.ts";
import { midiKey, transpose, UNISON } from "../../model/pitch.ts";
import type { Part, Score } from "../../model/score.ts";
import { eventsByBar, indexAt, toWritten } from "../../model/time.ts";
import { type Both, both, type Difference, otherSide } from "../difference.ts";
import { barDifferences, frameOf, lonePart, type SharedFrame } from "../frame.ts";
import type { PartPair } from "../match-parts.ts";
import { type Onset, type Outline, stepOf } from "../outline.ts";
import type { Timeline } from "../timeline.ts";
import { plain, quoted } from "../words.ts";
import { commonDifferences } from "./bars.ts";
import { partFacts } from "./directions.ts";
import { factDifferences, factsAt, type PlacedFact, placedIdentity } from "./facts.ts";
import { type ComparedNote, distinct, headsOf, onOneStaff } from "./heads.ts";
import { barLook, nameLook, noteLook, partLook, scoreLook } from "./look.ts";
import { noteDifferences } from "./notes.ts";
import { staffDifferences } from "./staves.ts";
import { compareTranspositions } from "./transposition.ts";

const STEPS_A_WHOLE = 3840;

/** Compares two scores as they are written, and `withLook`, as they are set. */
export function compareNotation(
  scores: Both<Score>,
  withLook: boolean,
): { frame: SharedFrame; differences: Difference[] } {
  const frame = frameOf(both((side) => outlineOf(scores[side])));
  const inParts = frame.pairs.flatMap((indices, pair) => {
    const [a, b] = both((side) => scores[side].parts.filter((_, index) => indices[side].includes(index)));
    if (!isNonEmpty(a) || !isNonEmpty(b)) return [lonePart(frame, pair)];
    const differences = [...instrumentDifference(frame, indices), ...partDifferences([a, b], frame.timeline, withLook)];
    return differences.map((difference) => ({ ...difference, pair }));
  });
  const { timeline } = frame;
  const look = withLook
    ? [
        ...scoreLook(scores),
        ...factDifferences(
          both((side) => barLook(timeline, side)),
          timeline,
        ),
      ]
    : [];
  return { frame, differences: [...barDifferences(frame), ...commonDifferences(timeline), ...look, ...inParts] };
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
    for (const [index, [bar, events]] of zip(bars, eventsByBar(bars, voice.events)).entries()) {
      for (const { at, notes } of events) {
        for (const { pitch } of notes) {
          const step = stepOf(bar, at, STEPS_A_WHOLE);
          const sounding = midiKey(pitch);
          onsets.push({ bar: index, step, sounding, written: sounding + toWritten(part, at).semitones });
        }
      }
    }
  }
  return onsets;
}

/** Another name for the same instrument is no difference. */
function instrumentDifference({ outlines, instrument }: SharedFrame, indices: PartPair): Difference[] {
  const first = both((side) => Math.min(...indices[side]));
  const [was, is] = both((side) => plain(outlines[side].parts[first[side]]?.clues.name ?? ""));
  if (!was || !is || was === is || indices.flat().length > 2) return [];
  const [before, after] = both((side) => instrument(side, first[side]));
  if (!before || !after || before === after) return [];
  return [
    {
      category: "parts",
      change: "changed",
      message: `the instrument changed from ${before} to ${after}, ${quoted(is)}`,
    },
  ];
}

function partDifferences(parts: Both<NonEmpty<Part>>, timeline: Timeline, withLook: boolean): Difference[] {
  const played = both((side) => parts[side].map((part) => headsOf(part, side, timeline)));
  const sharedStaff = parts.flat().length > 2;
  const heads = both((side) => {
    const all = played[side].flatMap(({ heads }) => heads);
    return sharedStaff ? onOneStaff(all) : all;
  });
  const transposed = mapAll(parts[0], (a) => mapAll(parts[1], (b) => compareTranspositions([a, b], heads, timeline)));
  const [[{ retune, differences }]] = transposed;
  const leaders = both((side) => parts[side][0]);
  const retuned = heads[1].map((head) =>
    !differences.length || head.note.drum
      ? head
      : { ...head, pitch: transpose(head.pitch, retune(timeline.timeOf(head.spot))) },
  );
  const notes = noteDifferences([heads[0], retuned], timeline, sharedStaff);
  const facts = both((side) => {
    // A rest's mark is no news where the note that it replaces had it, or on a shared staff the other player's note.
    const marked = sharedStaff ? heads.flat() : notes.lone[otherSide(side)];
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
    ...transposed.flat().flatMap(({ differences }) => differences),
    ...staffDifferences(parts, timeline),
    ...notes.differences,
    ...factDifferences(facts, timeline),
    ...doublingDifferences(leaders, timeline),
    ...(withLook && !sharedStaff ? lookDifferences(leaders, notes.pairs, timeline) : []),
  ];
}

function doublingDifferences(parts: Both<Part>, timeline: Timeline): Difference[] {
  const doublings = both((side) =>
    parts[side].instruments.map(({ at, value }) => ({ at, value: value.doubled ?? "none" })),
  );
  return timeline.changes("transpositions", "doubling at the octave", doublings, String);
}

function lookDifferences(parts: Both<Part>, notes: readonly Both<ComparedNote>[], timeline: Timeline): Difference[] {
  return [
    ...nameLook(parts),
    ...factDifferences(
      both((side) => partLook(parts[side], side, timeline)),
      timeline,
    ),
    ...notes.flatMap((pair) => {
      const facts = both((side) => noteLook(pair[side].event, pair[side].voice, pair[side].note));
      return factsAt(
        facts,
        pair[0].spot,
        timeline,
        pair.map(({ note }) => note),
      );
    }),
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

function once(facts: readonly PlacedFact[]): PlacedFact[] {
  return distinct(facts, placedIdentity);
}
