import { type MatchOptions, matchParts } from "../instruments/match.ts";
import { defaultRegistry } from "../instruments/registry.ts";
import type { Report } from "../model/diagnostic.ts";
import type { Score } from "../model/score.ts";

export interface ArrangeOptions extends MatchOptions {
  /** Give each player on a shared staff a part. On unless false. */
  readonly split?: boolean;
  /** Pair wind and brass players on shared staves in the score. */
  readonly combine?: boolean;
  /** Put a cue before each entry that follows a long rest. */
  readonly cues?: boolean;
}

/** Casts the movements of one work: every part gets a player, and every holding its exact key. */
export function arrange(movements: readonly Score[], options: ArrangeOptions, _report: Report): Score[] {
  const { registry = defaultRegistry } = options;
  return movements.map((score) => {
    const keys = matchParts(
      score.parts.map(({ name }) => ({ name })),
      options,
    ).map(({ instrument }) => instrument.base);
    const parts = score.parts.map((part, index) => {
      const key = keys[index]!;
      const alone = keys.indexOf(key) === keys.lastIndexOf(key);
      const number = alone ? undefined : keys.slice(0, index + 1).filter((other) => other === key).length;
      const instruments = part.instruments.map(({ at, value }) => ({
        at,
        value: { ...value, key: registry.keyFor(key, value.transposition) },
      }));
      return part.player ? part : { ...part, player: { key, number }, instruments };
    });
    return { ...score, parts };
  });
}
