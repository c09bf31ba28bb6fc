import { groupBy } from "../../model/collections.ts";
import { STEPS } from "./answers.ts";
import type { Attack, PlayedKey } from "./playing.ts";

/** An attack, and how many beats from the first it lies. */
export interface CountedAttack {
  readonly attack: Attack;
  readonly beat: number;
}

/** What happens in one beat. */
export interface BeatSound {
  /** In seconds. */
  readonly time: number;
  readonly length: number;
  readonly attacks: readonly CountedAttack[];
  /** The keys that are struck on the beat, from the lowest up; and those that are held over from before. */
  readonly opening: readonly PlayedKey[];
  readonly held: readonly PlayedKey[];
  /** The lowest and highest keys that sound; those of the beat before, where none does. */
  readonly bass: number;
  readonly top: number;
  /** How long each pitch class sounds, and how many keys are struck on each step of the beat. */
  readonly harmony: Float64Array;
  readonly rhythm: Float64Array;
}

const MOST_HELD = 16;

/** `times` are those of the beats, and of the end of the last. */
export function soundsOf(attacks: readonly CountedAttack[], times: readonly number[]): BeatSound[] {
  const byBeat = groupBy(attacks, ({ beat }) => Math.floor(beat));
  let sounding: PlayedKey[] = [];
  let compass = [60];
  return times.slice(0, -1).map((time, index) => {
    const length = (times[index + 1] ?? time) - time;
    const own = byBeat.get(index) ?? [];
    const held = sounding.filter(({ release }) => release > time + length / 4).slice(-MOST_HELD);
    sounding = held.concat(own.flatMap(({ attack }) => attack.strokes));
    if (sounding.length) compass = sounding.map(({ key }) => key).sort((a, b) => a - b);
    return {
      time,
      length,
      attacks: own,
      opening: own.flatMap(({ attack, beat }) => (beat === index ? attack.strokes : [])).sort((a, b) => a.key - b.key),
      held,
      bass: compass[0] ?? 0,
      top: compass.at(-1) ?? 0,
      harmony: harmonyOf(sounding, time, length),
      rhythm: rhythmOf(own),
    };
  });
}

function harmonyOf(sounding: readonly PlayedKey[], start: number, length: number): Float64Array {
  const harmony = new Float64Array(12);
  for (const { key, time, release } of sounding) {
    harmony[key % 12]! += 0.15 + Math.max(0, Math.min(release, start + length) - Math.max(time, start)) / length;
  }
  return harmony;
}

function rhythmOf(attacks: readonly CountedAttack[]): Float64Array {
  const rhythm = new Float64Array(STEPS);
  for (const { attack, beat } of attacks) rhythm[Math.round(STEPS * beat) % STEPS]! += attack.strokes.length;
  return rhythm;
}
