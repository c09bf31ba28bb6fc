import { defaultRegistry } from "../../instruments/registry.ts";
import type { Report } from "../../model/diagnostic.ts";
import { type Score, stemOf } from "../../model/score.ts";
import { type ArrangeOptions, arrangeWork } from "../index.ts";
import { playerKey } from "./players.ts";

/** What became of one of the source's parts. */
interface PartAccount {
  readonly name: string;
  /** The key of the instrument that it begins on. */
  readonly instrument: string;
  /** In semitones from written to sounding pitch, at the start. */
  readonly transposition: number;
  readonly known: boolean;
  readonly reasons: readonly string[];
  /** The stems of its players' files. */
  readonly players: readonly string[];
}

/** Arranges a score as it was read, and accounts for each of its parts. */
export function explain(
  source: Score,
  options: ArrangeOptions,
  report: Report,
): { score: Score; parts: PartAccount[] } {
  const { registry = defaultRegistry } = options;
  const { score, chairs } = arrangeWork([source], options, report)[0]!;
  const parts = source.parts.map(({ name }, index): PartAccount => {
    const own = score.parts.filter((_, place) => (chairs[place]?.source ?? place) === index);
    const { key = own[0]!.player!.key, transposition } = own[0]!.instruments[0]!.value;
    const match = chairs.find((chair) => chair.source === index)?.match;
    return {
      name,
      instrument: playerKey(key, registry),
      transposition: transposition.semitones,
      known: match?.known ?? Boolean(registry.find(key)),
      reasons: match?.reasons ?? ["the project"],
      players: own.map((part) => stemOf(part.player!)),
    };
  });
  return { score, parts };
}
