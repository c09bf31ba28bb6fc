import { findInstruments, type ListedInstrument } from "../../api/index.ts";
import type { InstrumentChoice } from "../job.ts";

/** The keys in which these are commonly built. Any other can be typed: "horn in B". */
const USUAL_CROOKS = new Map([
  ["clarinet", ["b-flat", "a", "c", "e-flat", "d"]],
  ["horn", ["f", "e-flat", "e", "d", "c", "g"]],
  ["trumpet", ["b-flat", "c", "d", "e-flat", "f"]],
  ["cornet", ["b-flat", "a"]],
]);

export function instrumentChoices(text: string): InstrumentChoice[] {
  const withCrooks = findInstruments(text).flatMap((instrument) => {
    const crooks = USUAL_CROOKS.get(instrument.key);
    return crooks?.flatMap((crook) => findInstruments(`${instrument.key}-in-${crook}`).slice(0, 1)) ?? [instrument];
  });
  const byId = new Map(withCrooks.map((instrument) => [instrument.key, instrument]));
  return [...byId].map(([id, instrument]) => ({ id, name: instrumentName(instrument), family: instrument.family }));
}

/** "Horn in E♭". */
export function instrumentName({ key, names }: ListedInstrument): string {
  const [, step, signs = "", octave = ""] = /-in-([a-g])((?:-flat|-sharp)*)(.*)$/.exec(key) ?? [];
  if (!step || / in /.test(names.en)) return names.en;
  const pitch = step.toUpperCase() + signs.replaceAll("-flat", "♭").replaceAll("-sharp", "♯");
  return `${names.en} in ${pitch}${octave.replaceAll("-", " ")}`;
}
