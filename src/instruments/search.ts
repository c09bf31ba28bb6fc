import { clefName } from "../model/clef.ts";
import type { Instrument } from "./instrument.ts";
import type { Listing } from "./listing-schema.ts";
import { matchParts } from "./match.ts";
import type { Registry } from "./registry.ts";
import { fold } from "./words.ts";

/** First the instrument that a part of this name would be, then all whose key, names or family hold the text. */
export function search(text: string, registry: Registry): Instrument[] {
  const wanted = fold(text).trim();
  const [match] = matchParts([{ name: text }], { registry });
  const meant = registry.find(wanted) ?? (match?.name.instruments.size ? match.instrument : undefined);
  const holding = registry.instruments.filter(({ key, family, names, aliases }) =>
    [key, family, ...Object.values(names), ...aliases].some((name) => fold(name).includes(wanted)),
  );
  return meant ? [meant, ...holding.filter(({ key }) => key !== meant.key)] : holding;
}

export function listed(instrument: Instrument): Listing["instruments"][number] {
  const { key, names, abbreviations, aliases, family, sound, program, range, staff } = instrument;
  return {
    key,
    names,
    abbreviations,
    aliases,
    family,
    sound,
    program,
    transposition: instrument.transposition.semitones,
    clef: clefName(instrument.clef)!,
    transposedClef: clefName(instrument.transposedClef)!,
    range,
    staff,
  };
}
