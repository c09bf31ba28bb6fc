import { z } from "zod";

const controls = {
  shortest: z.literal([4, 8, 16, 32, 64, 128]).optional().describe("The shortest note value: 16 for a sixteenth."),
  tuplets: z
    .array(z.literal([3, 5, 7, 9, 11, 13]))
    .optional()
    .describe("The tuplets allowed; 3 stands for sextuplets too. An empty list allows none."),
  voices: z.int().min(1).max(4).optional().describe("The most voices on a staff."),
  splitPoint: z
    .string()
    .regex(/^[A-G][#b]?\d$/, "expected a pitch such as C4 or F#3")
    .optional()
    .describe("The lowest note of a keyboard's right hand. Middle C is C4."),
  swing: z.boolean().optional().describe("Write swung eighths as straight ones, or with `false` never do."),
  asPlayed: z
    .boolean()
    .optional()
    .describe("Keep the lengths and order in which keys were held: no legato, let ring, arpeggio or glissando."),
  percussionists: z
    .boolean()
    .optional()
    .describe("With `false`, hand percussion stays on the drum set's staff, however many hands it needs."),
  bends: z
    .boolean()
    .optional()
    .describe("With `false`, write the keys that were struck, whatever tuning and bends do."),
  key: z
    .string()
    .regex(/^[A-G][#b]?(m| minor| major)?$/, "expected a key such as Eb, F#m or C minor")
    .optional()
    .describe("The key signature at concert pitch."),
};

const trackControlsSchema = z.strictObject({
  ...controls,
  drop: z.boolean().optional().describe("Leave the track out."),
  separate: z.boolean().optional().describe("Keep the track a player of its own."),
  delay: z.int().optional().describe("By how many ticks the track is late; below zero if it is early."),
  merge: z.string().optional().describe("The name or number of the track whose player also plays this one."),
});

/** How a MIDI file is transcribed: the `midi` entry of a mapping file. Whatever is left out is chosen from the music. */
export const midiControlsSchema = z.strictObject({
  ...controls,
  title: z.string().optional().describe("The title, in place of the file's."),
  metre: z
    .string()
    .regex(/^[1-9]\d?\/(1|2|4|8|16|32)$/, "expected a metre such as 3/4")
    .optional()
    .describe("The metre of the whole piece, in place of the file's."),
  pickup: z
    .string()
    .regex(/^(0|[1-9]\d?\/(1|2|4|8|16|32|64))$/, "expected a length such as 1/4 or 3/8, or 0 for none")
    .optional()
    .describe("The length of the pickup bar as a fraction of a whole note, or 0 for none."),
  offset: z.int().optional().describe("The file's tick at which the first bar line stands; 0 keeps the file's grid."),
  tempo: z
    .number()
    .min(10)
    .max(400)
    .optional()
    .describe("Roughly how many beats a minute were played, where the file's tempo is not the music's."),
  beats: z
    .union([z.string(), z.array(z.number())])
    .optional()
    .describe("Tapped beats: a track's name or number, or times in seconds."),
  downbeats: z.array(z.number()).optional().describe("Those of the tapped times that begin a bar."),
  tracks: z
    .record(z.string(), trackControlsSchema)
    .optional()
    .describe("Controls for single tracks, by name or by the number that `inspect` shows."),
});

export type TrackControls = z.infer<typeof trackControlsSchema>;
export type MidiControls = z.infer<typeof midiControlsSchema>;
