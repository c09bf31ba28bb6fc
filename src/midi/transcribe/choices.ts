import { z } from "zod";

const partChoicesSchema = z.strictObject({
  name: z.string(),
  tracks: z.array(z.string()).describe("The tracks that it was made from, by the numbers that the controls take."),
  notes: z.int(),
  key: z.string().describe("The first key at concert pitch, or `none`."),
  shortest: z.int().describe("The shortest note value written: 16 for a sixteenth."),
  tuplets: z.array(z.int()),
  voices: z.int().describe("The most voices on one of its staves."),
  hands: z.string().optional().describe("How a keyboard's notes were shared between its staves."),
  swing: z.boolean(),
});

const source = z.enum(["file", "music", "option", "default"]);

/** What transcription chose, for `inspect`. */
export const choicesSchema = z.strictObject({
  metre: z.strictObject({ value: z.string(), from: source }),
  pickup: z.strictObject({ value: z.string(), from: source }),
  key: z.strictObject({ value: z.string(), from: source }),
  timing: z.enum(["exact", "played", "free"]).describe("How closely the notes keep to the file's beat."),
  parts: z.array(partChoicesSchema),
});

export type Choices = z.infer<typeof choicesSchema>;
export type Ground = z.infer<typeof source>;
