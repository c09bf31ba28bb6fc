// The library's functions about instruments, and about the files that steer a conversion.
import { rewriteFor } from "../arrange/cast/rewrite.ts";
import { instrumentNamed, instrumentToWriteFor } from "../instruments/choose.ts";
import type { Listing } from "../instruments/listing-schema.ts";
import { mappingSchema } from "../instruments/mapping.ts";
import { listed, search } from "../instruments/search.ts";
import { readTaps } from "../midi/beat/taps.ts";
import { decodeText } from "../model/decode.ts";
import { LyscoreError, restated } from "../model/diagnostic.ts";
import { checked, type LibraryOptions } from "./check.ts";
import { type ArrangedScore, bytesOf, type FileContent, isArranged, itemAt, scoreOf } from "./entry.ts";
import { parseJson, pathName } from "./json.ts";
import { registryWith } from "./options.ts";

export type ListedInstrument = Listing["instruments"][number];

/** The registry in score order; or the instruments that a text may mean, the likeliest first. */
export function findInstruments(text = "", options?: LibraryOptions): ListedInstrument[] {
  const registry = registryWith(checked(options).options.instruments);
  return (text.trim() ? search(text, registry) : registry.instruments).map(listed);
}

/** The options that a mapping file holds. A mistake in it is an error, as on the command line. */
export async function readMapping(
  input: FileContent,
  options?: LibraryOptions,
): Promise<Pick<LibraryOptions, "map" | "midi">> {
  const registry = registryWith(checked(options).options.instruments);
  const { parts = {}, midi } = parseJson(await bytesOf(input), mappingSchema);
  const map = Object.entries(parts).map(([name, id]) => {
    try {
      return [name, instrumentNamed(id, registry)];
    } catch (error) {
      if (!(error instanceof LyscoreError)) throw error;
      throw restated(error, `at ${pathName(["parts", name])}: ${error.message}`, {});
    }
  });
  return { map: Object.fromEntries(map), midi };
}

/** The times in a file of tapped beats, for the option `midi.beats`. */
export async function readBeats(input: FileContent): Promise<number[]> {
  return readTaps(decodeText(await bytesOf(input)));
}

/** The score with one part written for another instrument, given by its id or name. It sounds as before. */
export function rewritePart(
  given: ArrangedScore,
  index: number,
  instrument: string,
  options?: LibraryOptions,
): ArrangedScore {
  const score = scoreOf(given);
  if (!isArranged(score)) throw new LyscoreError("arrange the score first", { code: "bad-option" });
  itemAt(score.parts, index, "part");
  const { options: settings, report } = checked(options);
  const registry = registryWith(settings.instruments);
  // Every part keeps its player.
  return rewriteFor(
    score,
    index,
    registry.get(instrumentToWriteFor(instrument, registry)),
    registry,
    report,
  ) as ArrangedScore;
}
