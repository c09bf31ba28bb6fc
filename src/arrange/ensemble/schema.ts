import { z } from "zod";
import { fileFields } from "../../instruments/schema.ts";

const desk = z.strictObject({
  instrument: z.string().describe("A key of the registry, such as horn-in-e-flat."),
  count: z.int().min(1).max(16).optional().describe("How many players there are, each with a part. Left out, one."),
  combine: z.boolean().optional().describe("They share staves in pairs in the score."),
  name: z.string().optional().describe("What to print in place of the registry's name."),
});
const players = z
  .array(z.union([z.string(), desk]))
  .min(1)
  .max(100);

const group = z.strictObject({
  group: z.enum(["bracket", "choir", "brace", "square", "line"]).describe("What joins its staves."),
  name: z.string().optional(),
  players,
});

const movement = z.strictObject({
  title: z.string().optional(),
  metre: z
    .string()
    .regex(/^[1-9]\d?\/(1|2|4|8|16|32)$/, "expected a metre such as 3/4")
    .optional()
    .describe("Left out, 4/4."),
  key: z
    .string()
    .regex(/^[A-G][#b]?(m| minor| major)?$/, "expected a key such as Eb, F#m or C minor")
    .optional()
    .describe("At concert pitch. Left out, C major."),
  tempo: z.string().optional().describe("A tempo mark, such as Allegro."),
  bars: z.int().min(1).max(2000).optional().describe("The bars of rest to begin with. Left out, 8."),
});

/** The file that `new` reads. */
export const ensembleSchema = z.strictObject({
  ...fileFields,
  title: z.string().optional(),
  subtitle: z.string().optional(),
  composer: z.string().optional(),
  players: z
    .array(z.union([z.string(), desk, group]))
    .min(1)
    .max(100)
    .describe("From the top of the score down: keys, instruments or groups. Without groups, families are bracketed."),
  movements: z.array(movement).min(1).max(50).optional().describe("Left out, there is one."),
});

export type Ensemble = z.infer<typeof ensembleSchema>;
