import type { Clef } from "../model/clef.ts";
import type { Interval } from "../model/pitch.ts";
import type { Instrument } from "./instrument.ts";
import { defaultRegistry, type Registry } from "./registry.ts";

/** All that a source tells of a part's instrument. */
export interface Clues {
  readonly name: string;
  readonly abbreviation?: string;
  /** The name of the innermost named group around it. */
  readonly group?: string;
  readonly instrumentName?: string;
  readonly sound?: string;
  readonly program?: number;
  /** Only where the source states it. */
  readonly transposition?: Interval;
  readonly clef?: Clef;
  readonly staves?: number;
  /** The lowest and highest MIDI keys that it sounds. */
  readonly range?: readonly [number, number];
  readonly lyrics?: boolean;
  readonly unpitched?: boolean;
}

export interface MatchOptions {
  readonly registry?: Registry;
  /** From a part's name to the key that it must have. */
  readonly map?: ReadonlyMap<string, string>;
}

export interface Match {
  /** With the crook that the clues name, or else its usual one. */
  readonly instrument: Instrument;
  /** False where the key was made from the name. */
  readonly known: boolean;
  readonly reasons: readonly string[];
}

/** The instruments of a score's parts, which are evidence for each other. */
export function matchParts(parts: readonly Clues[], { registry = defaultRegistry }: MatchOptions): Match[] {
  return parts.map(({ name, program, unpitched }) => {
    const rows = registry.instruments;
    const row = unpitched
      ? registry.get("percussion")
      : (rows.find(({ names }) => name.toLowerCase().includes(names.en.toLowerCase())) ??
        rows.find((instrument) => instrument.program === program));
    return { instrument: row ?? registry.get("part"), known: Boolean(row), reasons: [] };
  });
}
