// The library's view of the registry, and of mapping files.
import type { Listing } from "../instruments/listing-schema.ts";
import { checkedKey } from "../instruments/map.ts";
import { mappingSchema } from "../instruments/mapping.ts";
import { listed, search } from "../instruments/search.ts";
import { LyscoreError, restated } from "../model/diagnostic.ts";
import { checked, type Options } from "./check.ts";
import { bytesOf, type Input } from "./entry.ts";
import { parseJson, pathName } from "./json.ts";
import { registryWith } from "./options.ts";

export type ListedInstrument = Listing["instruments"][number];

/** The registry in score order; or the instruments that a text may mean, the likeliest first. */
export function findInstruments(text = "", options?: Options): ListedInstrument[] {
  const registry = registryWith(checked(options).options.instruments);
  return (text.trim() ? search(text, registry) : registry.instruments).map(listed);
}

/** The options that a mapping file holds. A mistake in it is an error, as on the command line. */
export async function readMapping(input: Input, options?: Options): Promise<Pick<Options, "map" | "midi">> {
  const registry = registryWith(checked(options).options.instruments);
  const { parts = {}, midi } = parseJson(await bytesOf(input), mappingSchema);
  const map = Object.entries(parts).map(([name, id]) => {
    try {
      return [name, checkedKey(id, registry)];
    } catch (error) {
      if (!(error instanceof LyscoreError)) throw error;
      throw restated(error, `at ${pathName(["parts", name])}: ${error.message}`, {});
    }
  });
  return { map: Object.fromEntries(map), midi };
}
