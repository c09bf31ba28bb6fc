import { z } from "zod";

import { midiControlsSchema } from "./midi-controls.ts";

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
