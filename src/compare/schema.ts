// What `diff --json` and `roundtrip --json` print. Commands import only the types, which keeps zod off their path.
import { z } from "zod";
import { ALL_CATEGORIES } from "./categories.ts";
import type { Diff } from "./result.ts";
import { ROUTES, type Via } from "./routes.ts";

const category = z.enum(ALL_CATEGORIES);

const size = z.object({ parts: z.int(), bars: z.int(), notes: z.int() });

const finding = z.object({
  category,
  change: z.enum(["changed", "added", "removed", "lost"]).describe("lost: reported as left out on the way."),
  movement: z.int().optional().describe("Counted from 1, where there are several."),
  part: z.string().optional().describe("Absent where it concerns all parts."),
  bar: z.string().optional().describe("The bar's number in the first score; for an inserted bar, in the second."),
  beat: z.number().optional().describe("Counted from 1; 2.5 is halfway through the second beat."),
  message: z.string().describe("For people: its wording may change."),
  text: z.string().describe("The place and the message in one line."),
});

export const diffSchema = z.object({
  identical: z.boolean(),
  compared: z.enum(["notation", "sound"]).describe("sound: one side is MIDI, so only what MIDI can hold."),
  categories: z.array(category).readonly().describe("Those that were compared."),
  a: size.describe("The first score. Against MIDI, repeats are played out and tied notes count once."),
  b: size.describe("The second score."),
  findings: z.array(finding).readonly(),
}) satisfies z.ZodType<Diff>;

export const roundtripSchema = z.object({
  via: z.enum(Object.keys(ROUTES) as Via[]),
  identical: z.int().describe("How many files came back unchanged."),
  different: z.int(),
  failed: z.int(),
  files: z
    .array(
      z.object({
        file: z.string(),
        diff: diffSchema.optional().describe("The source against what came back."),
        error: z.string().optional().describe("Why there is no diff."),
      }),
    )
    .readonly(),
});

export type RoundtripReport = z.infer<typeof roundtripSchema>;
