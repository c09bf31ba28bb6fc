import type { Instrument } from "../../../instruments/instrument.ts";
import type { Mark } from "../../../model/marks.ts";
import type { Glide } from "../../read/bends.ts";

/** In semitones: a string is pushed no further. */
const WIDEST_BEND = 4;

/** Whether a player's notes can slide, so that a sign means something. */
function slides({ family, staves }: Instrument): boolean {
  return family !== "percussion" && (!staves || family === "other");
}

/** Whether signs can show all that the pitch does. */
export function isWritable(glide: Glide, instrument: Instrument): boolean {
  return slides(instrument) && !glide.wavers;
}

/** The sign for a slide into a note. */
export function entryMarks(glide: Glide, instrument: Instrument): Mark[] {
  if (glide.from === 0 || !isWritable(glide, instrument)) return [];
  return [{ kind: "sign", name: glide.from < 0 ? "scoop" : "plop" }];
}

/** The sign for a slide away from it. */
export function exitMarks(glide: Glide, instrument: Instrument): Mark[] {
  const { to } = glide;
  if (to === 0 || !isWritable(glide, instrument)) return [];
  if (instrument.family === "plucked" && to > 0 && to <= WIDEST_BEND) return [{ kind: "bend", semitones: to }];
  return [{ kind: "sign", name: to < 0 ? "falloff" : "doit" }];
}
