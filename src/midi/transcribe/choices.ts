import { z } from "zod";

const partChoicesSchema = z.strictObject({
  name: z.string(),
  tracks: z.array(z.string()).describe("The tracks that it was made from, by the numbers that the controls take."),
  notes: z.int(),
  key: z.string().describe("The first key signature at concert pitch, or `none`."),
  shortest: z.int().describe("The shortest note value written: 16 for a sixteenth."),
  tuplets: z.array(z.int()),
  voices: z.int().describe("The most voices on one of its staves."),
  hands: z.string().optional().describe("How a keyboard's notes were shared between its staves."),
  swing: z.boolean(),
  guesses: z
    .array(z.strictObject({ what: z.string(), why: z.string(), control: z.string() }))
    .optional()
    .describe("What else was judged from its notes, each with its reason and the control that overrules it."),
});

const ground = z.enum(["file", "music", "option", "default"]);
const choice = z.strictObject({ value: z.string(), from: ground });
const changing = choice.extend({ changes: z.int().optional().describe("How often it changes later, if it does.") });

/** What transcription chose, for `inspect`. */
export const choicesSchema = z.strictObject({
  metre: changing,
  pickup: choice,
  key: changing,
  tempo: choice.optional().describe("At the start, in beats a minute."),
  offset: choice.optional().describe("The file's tick at which the first bar line stands."),
  swing: choice.optional().describe("`eighths`, `sixteenths` or `none`."),
  timing: z.enum(["exact", "played", "free"]).describe("How closely the notes keep to the file's beat."),
  runnerUp: z
    .strictObject({ metre: z.string(), tempo: z.string() })
    .optional()
    .describe("For playing without a click, the reading that came second."),
  parts: z.array(partChoicesSchema),
});

export type Choices = z.infer<typeof choicesSchema>;
export type PartChoices = z.infer<typeof partChoicesSchema>;
export type Ground = z.infer<typeof ground>;
