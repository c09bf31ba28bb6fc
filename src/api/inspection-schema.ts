import { z } from "zod";
import { choicesSchema } from "../midi/transcribe/choices.ts";

const list = <T extends z.ZodType>(item: T) => z.array(item).readonly();

export const inspectionSchema = z.object({
  format: z.enum(["musicxml", "midi", "lilypond"]),
  title: z.string().optional(),
  composer: z.string().optional(),
  movements: z.int().describe("How many the source has. The other fields describe one of them."),
  bars: z.int(),
  parts: list(
    z.object({
      name: z.string().describe("As the source has it."),
      instrument: z.string().describe("Its instrument id."),
      transposition: z.number().describe("Semitones from written to sounding pitch, at the start."),
      known: z.boolean().describe("False if the registry has no such instrument."),
      reasons: list(z.string()).describe("The evidence for the instrument."),
      players: list(z.string()).describe("The player ids of those who play it."),
    }),
  ).describe("One for each of the source's parts, in its order."),
  groups: list(
    z.object({
      symbol: z.enum(["bracket", "brace", "square", "line", "none"]),
      name: z.string().optional(),
      players: list(z.string()),
    }),
  ).describe("The staff groups; an outer group comes before those inside it."),
  midi: choicesSchema.optional(),
});

export type Inspection = z.infer<typeof inspectionSchema>;
