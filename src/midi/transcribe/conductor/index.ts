import { DEFAULT_TEMPO } from "../../../arrange/play/tempo.ts";
import { groupBy, isNonEmpty, lastOf, mapAll, type NonEmpty } from "../../../model/collections.ts";
import type { BarMark, Swing } from "../../../model/marks.ts";
import { simpleMetre } from "../../../model/metre.ts";
import { intervalFifths } from "../../../model/pitch.ts";
import type { Bar } from "../../../model/score.ts";
import { concertKeys, type MidiPlayer, tracksOf } from "../../players/index.ts";
import type { Sequence } from "../../read/sequence.ts";
import type { Ground } from "../choices.ts";
import { type Extent, type PlacedNote, toFraction, unitsOf, WHOLE } from "../notes.ts";
import { estimateKeys, foreignShare, isFalseC, type KeyChange, parseKey } from "../pitch/keys.ts";
import type { SwungPassage } from "../rhythm/swing.ts";
import { type Frames, frameAt, isPickup, type MetreChange, nearestBeat } from "./bars.ts";
import { type Speed, type TempoMark, thinTempos } from "./tempo.ts";

export function metresOf(sequence: Sequence): MetreChange[] {
  return sequence.metres.map(({ tick, value }) => ({
    at: unitsOf(sequence, tick),
    metre: simpleMetre(value.beats, value.unit),
  }));
}

/** The score's bars, with tempos, swing and markers. `marks` stand in place of the sequence's own tempos. */
export function barsOf(
  sequence: Sequence,
  frames: Frames,
  swung: readonly SwungPassage[],
  marks?: readonly TempoMark[],
): Bar[] {
  const origin = frames[0].at;
  const finish = lastOf(frames).end;
  const speeds = marks ?? thinTempos(speedsOf(sequence, origin, finish), frames);
  const inside = speeds.filter(({ at }) => at < finish).map((mark) => ({ ...mark, at: Math.max(origin, mark.at) }));
  const tempos = withFeels(inside, swung, { at: origin, end: finish });
  const markers = sequence.markers.map(({ tick, value }) => ({
    at: nearestBeat(frames, unitsOf(sequence, tick)),
    mark: { kind: "rehearsal", text: value } as const,
  }));
  const timed = [...tempos.map(({ at, ...tempo }) => ({ at, mark: { kind: "tempo", ...tempo } as const })), ...markers];
  const byBar = groupBy(
    timed.sort((a, b) => a.at - b.at),
    ({ at }) => frameAt(frames, at),
  );
  const first = isPickup(frames[0]) ? 0 : 1;
  return frames.map((frame, index) => ({
    at: toFraction(frame.at - origin),
    length: toFraction(frame.end - frame.at),
    metre: frame.metre,
    number: `${index + first}`,
    marks: (byBar.get(frame) ?? []).map(({ at, mark }): BarMark => ({ ...mark, offset: toFraction(at - frame.at) })),
    ...(frame.end === finish && { barline: "final" }),
  }));
}

type FeelMark = Partial<TempoMark> & { readonly at: number; readonly swing?: Swing };

/** Adds "Swing" and "Straight", as words of a tempo mark that stands at the same time. */
function withFeels(tempos: readonly TempoMark[], swung: readonly SwungPassage[], music: Extent): FeelMark[] {
  const marks = new Map<number, FeelMark>(tempos.map((mark) => [mark.at, mark]));
  const add = (at: number, words: string, swing: Swing): void => {
    const mark = marks.get(at);
    if (at < music.end) marks.set(at, { ...mark, at, swing, text: mark?.text ? `${words}, ${mark.text}` : words });
  };
  swung.forEach(({ at, end, pair, ratio }, index) => {
    const unit = (2 * WHOLE) / pair;
    add(Math.max(at, music.at), unit === 8 ? "Swing" : "Swing 16ths", { ...ratio, unit });
    if (swung[index + 1]?.at !== end) add(end, "Straight", { first: 1, second: 1, unit });
  });
  return [...marks.values()];
}

function speedsOf(sequence: Sequence, origin: number, finish: number): Speed[] {
  if (sequence.tempos.length === 0) return [];
  const changes = [{ tick: 0, value: DEFAULT_TEMPO }, ...sequence.tempos];
  const time = (tick = Infinity): number => Math.min(finish, Math.max(origin, unitsOf(sequence, tick)));
  const speeds = changes.map(({ tick, value }, index) => ({
    at: time(tick),
    end: time(changes[index + 1]?.tick),
    tempo: value,
  }));
  return speeds.filter(({ at, end }) => at < end);
}

/** The concert keys: the user's, the file's, or else those that fit the notes. */
export function scoreKeys(
  sequence: Sequence,
  players: readonly MidiPlayer[],
  { notes, frames, asked }: { notes: readonly PlacedNote[]; frames: Frames; asked?: string },
): { keys: NonEmpty<KeyChange>; from: Ground } {
  if (asked) return { keys: [{ at: frames[0].at, ...parseKey(asked) }], from: "option" };
  const settings = concertKeys(sequence, players);
  const timed = settings.map(({ tick, value }, index) => ({
    at: index ? nearestBeat(frames, unitsOf(sequence, tick)) : frames[0].at,
    ...value,
  }));
  const stated = timed
    .filter(({ at }, index) => at < lastOf(frames).end && timed[index + 1]?.at !== at)
    .filter(({ fifths, minor }, index, all) => all[index - 1]?.fifths !== fifths || all[index - 1]?.minor !== minor);
  if (!isNonEmpty(stated) || isFalseC(stated, notes)) return { keys: estimateKeys(notes, frames), from: "music" };
  // Where only a transposing player's track has a signature, it may be the one that the player reads.
  const owner = players.find((player) => tracksOf(player)[0].keys === settings);
  const shift = owner ? intervalFifths(owner.instrument.transposition) : 0;
  const opening = shift === 0 ? [] : notes.filter(({ at }) => at < (stated[1]?.at ?? Infinity));
  const written =
    shift !== 0 && foreignShare(opening, stated[0].fifths + shift) < foreignShare(opening, stated[0].fifths);
  return { keys: written ? mapAll(stated, (key) => ({ ...key, fifths: key.fifths + shift })) : stated, from: "file" };
}
