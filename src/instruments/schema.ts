import { z } from "zod";
import { CLEFS } from "../model/clef.ts";
import { FAMILIES, type InstrumentRow, STAFF_KINDS } from "./instrument.ts";

/** What every JSON file of ours may begin with. */
export const fileFields = {
  $schema: z.string().optional(),
  format: z.literal(1).optional().describe("The version of this file's format. Left out, it is 1."),
};

const pitch = z.string().regex(/^[A-G](#|b)?\d$/, "expected a pitch such as C4, Bb3 or F#5");
const clef = z
  .string()
  .regex(
    new RegExp(`^(${Object.keys(CLEFS).join("|")})([_^](8|15))?$`),
    "expected a clef such as treble, bass or treble_8",
  );
const text = z.string().min(1);
const translations = z.strictObject({ en: text, it: text.optional(), de: text.optional(), fr: text.optional() });
const soundId = z.string().regex(/^[\w.-]+$/, "expected a sound id such as wind.flutes.flute");

const rowSchema = z
  .strictObject({
    key: z
      .string()
      .max(60)
      .regex(/^[a-z]+(-[a-z]+)*$/, "expected lower-case words joined by hyphens")
      .regex(/^(?!.*-(in-[a-g](-flat|-sharp)*|alto|basso)$)/, "expected a key without a crook: give `sounds` instead")
      .describe("Names the instrument in projects and its players' files. A key of the registry is replaced."),
    names: translations.describe("Its name in English, Italian, German and French."),
    abbreviations: translations.optional(),
    aliases: z
      .array(text)
      .optional()
      .describe("Other names that parts go by. One with a full stop is an abbreviation."),
    sound: soundId.optional().describe("The MusicXML sound id."),
    program: z.int().min(0).max(127).optional().describe("The General MIDI program, counted from 0."),
    generalMidi: z.boolean().optional().describe("A nameless part with that program is this instrument."),
    drum: z.int().min(0).max(127).optional().describe("The General MIDI percussion key of an unpitched instrument."),
    sounds: pitch.optional().describe("What its written middle C (C4) sounds: Bb3 for a clarinet in B♭."),
    lowestCrook: z
      .int()
      .min(-48)
      .max(48)
      .optional()
      .describe("KEY-in-PITCH lies in the twelve semitones from this transposition up. Left out, 9 below its own."),
    crooks: z
      .record(z.string(), soundId)
      .optional()
      .describe(
        "The sound ids of its usual crooks, by pitch (b-flat). With them, its exact key always says the pitch.",
      ),
    clef: clef.optional().describe("Its clef in a score in C."),
    transposedClef: clef.optional().describe("The clef that its player reads, where that differs."),
    range: z.tuple([pitch, pitch]).optional().describe("The lowest and highest pitches that it sounds."),
    family: z.enum(FAMILIES).optional().describe("Decides its staff group, and its place in score order."),
    after: text.optional().describe("The key that it follows in score order. Left out, it ends its family."),
    staff: z.enum(STAFF_KINDS).optional(),
    staves: z
      .record(z.string().regex(/^[a-z]+$/), clef)
      .optional()
      .describe("A keyboard's staves from the top down: the end of each file's name, and its clef."),
    tuning: z.array(pitch).min(1).optional().describe("For tablature: the open strings from the lowest line up."),
    keyless: z.boolean().optional().describe("By tradition it may be written without a key signature."),
  })
  .refine((row) => row.staff !== "tab" || row.tuning, {
    path: ["tuning"],
    message: "tablature needs a tuning",
  }) satisfies z.ZodType<InstrumentRow>;

/** The registry's own files, and those that `--instruments` reads. */
export const instrumentsSchema = z.strictObject({ ...fileFields, instruments: z.array(rowSchema).max(10_000) });
