import { z } from "zod";
import { checkedKey } from "./map.ts";
import { midiControlsSchema } from "./midi-controls.ts";
import type { Registry } from "./registry.ts";
import { fileFields } from "./schema.ts";

/** The file that `--mapping` reads. */
export const mappingSchema = z.strictObject({
  ...fileFields,
  parts: z
    .record(z.string(), z.string())
    .optional()
    .describe(`From a part's name, or "#3" for the third part, to the key of its instrument.`),
  midi: midiControlsSchema.optional(),
});

export function mapOf(mapping: z.infer<typeof mappingSchema>, registry: Registry): Map<string, string> {
  return new Map(Object.entries(mapping.parts ?? {}).map(([name, key]) => [name, checkedKey(key, registry)]));
}
