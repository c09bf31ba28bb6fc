import { defaultRegistry } from "../../instruments/registry.ts";
import { groupBy, zip } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { atOutset, playerOf } from "../../model/outset.ts";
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
  const bySource = groupBy(score.parts.entries(), ([place]) => chairs[place]?.source ?? place);
  const inSourceOrder = [...bySource].sort(([a], [b]) => a - b);
  const parts = zip(source.parts, inSourceOrder).map(([{ name }, [index, own]]): PartAccount => {
    const [[, first]] = own;
    const { key = playerOf(first).key, transposition } = atOutset(first.instruments);
    const match = chairs.find((chair) => chair.source === index)?.match;
    return {
      name,
      instrument: playerKey(key, registry),
      transposition: transposition.semitones,
      known: match?.known ?? Boolean(registry.find(key)),
      reasons: match?.reasons ?? ["the project"],
      players: own.map(([, part]) => stemOf(playerOf(part))),
    };
  });
  return { score, parts };
}
