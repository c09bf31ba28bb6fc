import { DEFAULT_TEMPO } from "../../../arrange/play/tempo.ts";
import { groupBy } from "../../../model/collections.ts";
import type { BarMark } from "../../../model/marks.ts";
import { simpleMetre } from "../../../model/metre.ts";
import { intervalFifths } from "../../../model/pitch.ts";
import type { Bar } from "../../../model/score.ts";
import { concertKeys, type MidiPlayer, tracksOf } from "../../players/index.ts";
import type { Sequence } from "../../read/sequence.ts";
import type { Ground } from "../choices.ts";
import { type PlacedNote, toFraction } from "../notes.ts";
import { estimateKeys, foreignShare, isFalseC, type KeyChange, parseKey } from "../pitch/keys.ts";
import { unitsOf } from "../texture/layers.ts";
import { type Frame, frameAt, isPickup, type MetreChange, nearestBeat } from "./bars.ts";
import { type Speed, type TempoMark, thinTempos } from "./tempo.ts";

export function metresOf(sequence: Sequence): MetreChange[] {
  return sequence.metres.map(({ tick, value }) => ({
    at: unitsOf(sequence, tick),
    metre: simpleMetre(value.beats, value.unit),
  }));
}

/** The score's bars, with tempos and markers. */
export function barsOf(sequence: Sequence, frames: readonly Frame[], swing: boolean): Bar[] {
  const origin = frames[0]!.at;
  const finish = frames.at(-1)!.end;
  const tempos: Partial<TempoMark>[] = thinTempos(speedsOf(sequence, origin, finish), frames);
  if (swing) tempos[0] = { ...tempos[0], text: "Swing" };
  const markers = sequence.markers.map(({ tick, value }) => ({
    at: nearestBeat(frames, unitsOf(sequence, tick)),
    mark: { kind: "rehearsal", text: value } as const,
  }));
  const timed = [
    ...tempos.map(({ at = origin, ...tempo }) => ({ at, mark: { kind: "tempo", ...tempo } as const })),
    ...markers,
  ];
  const byBar = groupBy(
    timed.sort((a, b) => a.at - b.at),
    ({ at }) => frameAt(frames, at),
  );
  const first = isPickup(frames[0]!) ? 0 : 1;
  return frames.map((frame, index) => ({
    at: toFraction(frame.at - origin),
    length: toFraction(frame.end - frame.at),
    metre: frame.metre,
    number: `${index + first}`,
    marks: (byBar.get(frame) ?? []).map(({ at, mark }): BarMark => ({ ...mark, offset: toFraction(at - frame.at) })),
    ...(frame.end === finish && { barline: "final" }),
  }));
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
  { notes, frames, asked }: { notes: readonly PlacedNote[]; frames: readonly Frame[]; asked?: string },
): { keys: KeyChange[]; from: Ground } {
  if (asked) return { keys: [{ at: 0, ...parseKey(asked) }], from: "option" };
  const settings = concertKeys(sequence, players);
  const timed = settings.map(({ tick, value }, index) => ({
    at: index ? nearestBeat(frames, unitsOf(sequence, tick)) : frames[0]!.at,
    ...value,
  }));
  const stated = timed
    .filter(({ at }, index) => at < frames.at(-1)!.end && timed[index + 1]?.at !== at)
    .filter(({ fifths, minor }, index, all) => all[index - 1]?.fifths !== fifths || all[index - 1]?.minor !== minor);
  if (stated.length === 0 || isFalseC(stated, notes)) return { keys: estimateKeys(notes, frames), from: "music" };
  // Where only a transposing player's track has a signature, it may be the one that the player reads.
  const owner = players.find((player) => tracksOf(player)[0]!.keys === settings);
  const shift = owner ? intervalFifths(owner.instrument.transposition) : 0;
  const opening = notes.filter(({ at }) => at < (stated[1]?.at ?? Infinity));
  const written =
    shift !== 0 && foreignShare(opening, stated[0]!.fifths + shift) < foreignShare(opening, stated[0]!.fifths);
  return { keys: written ? stated.map((key) => ({ ...key, fifths: key.fifths + shift })) : stated, from: "file" };
}
