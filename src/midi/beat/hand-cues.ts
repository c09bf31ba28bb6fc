// What the hands network hears of each key. After any change here, train again.
import { lastOf } from "../../model/collections.ts";
import { gapAfter, logTime } from "./cues.ts";
import type { Attack, PlayedKey } from "./playing.ts";
import { clamp } from "./vectors.ts";

/** Over how many attacks on either side the compass of the music is taken. */
const REACHES = [1, 3, 10];
const MOST_HELD = 12;

/** A row for each key, attack by attack and from the lowest up. */
export function handCuesOf(attacks: readonly Attack[]): number[][] {
  let held: PlayedKey[] = [];
  return attacks.flatMap((attack, index) => {
    const { time, strokes } = attack;
    held = [...held.filter(({ release }) => release > time + 0.05).slice(-MOST_HELD), ...strokes.slice(-MOST_HELD)];
    const compasses = [
      compass(held),
      ...REACHES.map((reach) =>
        compass(attacks.slice(Math.max(0, index - reach), index + reach + 1).flatMap(({ low, high }) => [low, high])),
      ),
    ];
    const before = attacks[index - 1] ?? attack;
    const after = attacks[index + 1] ?? attack;
    return strokes.map((stroke, place) => {
      const { key, release } = stroke;
      const beside = (other: PlayedKey | undefined): number[] =>
        other
          ? [
              1,
              distance(other.key - key),
              Math.min(2, Math.abs(logTime(other.release - time) - logTime(release - time))),
            ]
          : [0, 0, 0];
      const nearest = (other: Attack): number[] => {
        const below = other.strokes.findLast((one) => one.key <= key) ?? other.strokes[0];
        const above = other.strokes.find((one) => one.key >= key) ?? lastOf(other.strokes);
        return [distance(below.key - key), distance(above.key - key)];
      };
      return [
        (key - 62) / 10,
        logTime(release - time),
        logTime(gapAfter(attacks, index - 1)),
        logTime(gapAfter(attacks, index)),
        Math.min(4, place) / 2,
        Math.min(4, strokes.length - 1 - place) / 2,
      ].concat(
        beside(strokes[place - 1]),
        beside(strokes[place + 1]),
        nearest(before),
        nearest(after),
        compasses.flatMap(({ low, high }) => [distance(key - low) - 1, distance(high - key) - 1]),
      );
    });
  });
}

function distance(semitones: number): number {
  return clamp(semitones / 9, 3.5);
}

function compass(strokes: readonly PlayedKey[]): { low: number; high: number } {
  const keys = strokes.map(({ key }) => key);
  return { low: Math.min(...keys), high: Math.max(...keys) };
}
