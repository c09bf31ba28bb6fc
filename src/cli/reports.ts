// What `--json` prints. Commands import only the types, which keeps zod off their path.
import { z } from "zod";
import { choicesSchema } from "../midi/transcribe/choices.ts";

const list = <T extends z.ZodType>(item: T) => z.array(item).readonly();

const warningsSchema = list(
  z.object({
    code: z.string().describe("The kind of warning, such as lost-notes, unsupported or repaired."),
    message: z.string(),
    file: z.string().optional(),
    part: z.string().optional(),
    bar: z.string().optional().describe("The bar's number, as printed."),
  }),
);

export const importReportSchema = z.object({
  project: z.string().describe("The project's folder."),
  movements: z.int(),
  parts: z.int(),
  changed: list(z.string()).describe("The project's files that were written or removed."),
  backup: z.string().optional().describe("The folder that keeps the replaced files."),
  conflicts: list(
    z.object({
      file: z.string(),
      line: z.int().optional(),
      player: z.string().optional(),
      bar: z.string().optional(),
      message: z.string(),
    }),
  ).describe("Where --update could not merge."),
  identical: z.boolean().optional().describe("With --verify: the project holds exactly the source's music."),
  warnings: warningsSchema,
});

export const convertReportSchema = z.object({
  converted: z.int(),
  skipped: z.int().describe("Scores whose outputs were up to date."),
  failed: z.int(),
  files: list(
    z.object({
      input: z.string(),
      output: z.string(),
      status: z.enum(["converted", "skipped", "failed"]),
      warnings: z.int().optional(),
      error: z.string().optional(),
    }),
  ),
});

export const inspectReportSchema = z.object({
  format: z.enum(["musicxml", "midi", "lilypond"]),
  title: z.string().optional(),
  composer: z.string().optional(),
  movements: z.int().describe("How many the source has. The other fields describe one of them."),
  bars: z.int(),
  parts: list(
    z.object({
      name: z.string().describe("As the source has it."),
      instrument: z.string().describe("The registry's key."),
      transposition: z.number().describe("Semitones from written to sounding pitch, at the start."),
      known: z.boolean().describe("False if the registry has no such instrument."),
      reasons: list(z.string()).describe("The evidence for the instrument."),
      players: list(z.string()).describe("The keys of those who play it."),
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
  warnings: warningsSchema,
});

export type ImportReport = z.infer<typeof importReportSchema>;
export type ConvertReport = z.infer<typeof convertReportSchema>;
export type InspectReport = z.infer<typeof inspectReportSchema>;
