// What `--json` prints. Commands import only the types, which keeps zod off their path.
import { z } from "zod";
import { inspectionSchema } from "../api/inspection-schema.ts";
import { CORRECTION_WORDS, type CorrectionKind } from "../lilypond/update/errata/correction-kinds.ts";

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

const barsSchema = z.object({ first: z.string(), last: z.string() });

const correctionSchema = z.object({
  movement: z.int().optional().describe("From 1. Left out for the title and the names."),
  player: z.string().optional().describe("The staff's file without .ly. Left out for what all players have."),
  kind: z.enum(Object.keys(CORRECTION_WORDS) as CorrectionKind[]),
  bars: barsSchema.optional().describe("In the new source. For removed bars, those on either side."),
  oldBars: barsSchema.optional().describe("In the old source."),
  oldPlayer: z.string().optional().describe("The file that the player had before, if it was another."),
});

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
  corrections: list(correctionSchema).optional().describe("With --update: what the new source changes."),
  dryRun: z.boolean().optional().describe("The project was left as it is; the rest says what would change."),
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

export const inspectReportSchema = inspectionSchema.extend({ warnings: warningsSchema });

export type ImportReport = z.infer<typeof importReportSchema>;
export type ConvertReport = z.infer<typeof convertReportSchema>;
export type InspectReport = z.infer<typeof inspectReportSchema>;
