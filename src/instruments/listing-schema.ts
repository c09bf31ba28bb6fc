import { z } from "zod";
import { FAMILIES, LANGUAGES, STAFF_KINDS } from "./instrument.ts";

const translations = z.record(z.enum(LANGUAGES), z.string());

/** What `instruments --json` prints. */
export const listingSchema = z.object({
  instruments: z.array(
    z.object({
      key: z.string(),
      names: translations,
      abbreviations: translations,
      aliases: z.array(z.string()).readonly(),
      family: z.enum(FAMILIES),
      sound: z.string().optional().describe("The MusicXML sound id."),
      program: z.int().describe("The General MIDI program, counted from 0."),
      transposition: z.int().describe("In semitones from written to sounding pitch."),
      clef: z.string().describe("In a score in C."),
      transposedClef: z.string().describe("As the player reads it."),
      range: z.tuple([z.int(), z.int()]).readonly().describe("The lowest and highest MIDI keys that it sounds."),
      staff: z.enum(STAFF_KINDS),
    }),
  ),
});

export type Listing = z.infer<typeof listingSchema>;
