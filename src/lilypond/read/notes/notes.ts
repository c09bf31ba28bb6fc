import { drumOf } from "../../../instruments/drums.ts";
import { inverse } from "../../../model/collections.ts";
import type { HeadShape, Note } from "../../../model/event.ts";
import { diatonic, midiKey, type Pitch, pitchAt, transpose } from "../../../model/pitch.ts";
import { HEAD_STYLES } from "../../vocabulary.ts";
import { isInvisible, type LyEvent, layout } from "../account.ts";
import { entryOf } from "../notation.ts";
import { type PartReading, toSounding } from "../reading.ts";
import { type OnStaff, staffAt } from "../seating.ts";
import { clefAt } from "../staff.ts";

const SHAPES = new Map<unknown, HeadShape>([
  ...inverse(HEAD_STYLES),
  ["harmonic", "diamond"],
  ["harmonic-black", "diamond"],
  ["diamond", "diamond"],
  ["cross-style", "cross"],
]);

/** How far the model's unpitched notes stand above LilyPond's, which have middle C on the middle line. */
const MIDDLE_LINE = 6;

/** A note without its ties and marks. */
export function noteOf(reading: PartReading, heard: OnStaff): Note {
  const { event, context, step } = heard;
  const [drumHead, , drumLine] = (event["drum-style"] || []) as unknown[];
  const shape = entryOf(event, "slash") ? "slash" : (layout(heard, "NoteHead.details.shape") as HeadShape | undefined);
  const head = isInvisible(heard, "NoteHead")
    ? "none"
    : (shape ?? SHAPES.get(layout(heard, "NoteHead.style") ?? drumHead));
  const accidental = accidentalOf(event, context.get("suggestAccidentals", step));
  const [headText] = entryOf(event, "head-text") ?? [];
  const passes = entryOf(event, "passes") as number[] | undefined;
  const colour = colourOf(layout(heard, "NoteHead.color"));
  return {
    ...soundOf(reading, heard, drumLine as number | undefined),
    ...(accidental && { accidental }),
    ...(head && { head }),
    ...(layout(heard, "NoteHead.parenthesized") === true && { parentheses: true }),
    ...(colour && { colour }),
    ...(typeof headText === "string" && { headText }),
    ...(passes && { passes }),
  };
}

function soundOf({ seat }: PartReading, heard: OnStaff, drumLine: number | undefined): Pick<Note, "pitch" | "drum"> {
  const { event, context, step } = heard;
  const staff = staffAt(seat, heard.staff);
  if (event.pitch && clefAt(staff, step).sign !== "percussion")
    return { pitch: transpose(event.pitch, toSounding(context, step)) };
  const key = event["drum-key"] as number | undefined;
  const drum = drumOf(key ?? 0);
  const own = staff.is("RhythmicStaff") ? 0 : event.pitch ? diatonic(event.pitch) : (drumLine ?? drum?.position ?? 0);
  const position = Math.round(Number(layout(heard, "NoteHead.staff-position") ?? own));
  return { pitch: pitchAt(position + MIDDLE_LINE), drum: drum ? { key, name: drum.name } : {} };
}

function accidentalOf(event: LyEvent, suggested: unknown): Note["accidental"] {
  if (event.cautionary) return suggested ? "editorial" : "cautionary";
  if (!event["force-accidental"]) return undefined;
  return suggested === true ? "editorial" : "forced";
}

function colourOf(colour: unknown): string | undefined {
  if (typeof colour === "string") return /^#[\da-f]{6}/i.exec(colour)?.[0].toLowerCase();
  if (!Array.isArray(colour) || !colour.some(Boolean)) return undefined;
  const components = colour.slice(0, 3).map((share) =>
    Math.round(255 * share)
      .toString(16)
      .padStart(2, "0"),
  );
  return `#${components.join("")}`;
}

export function byPitch(a: { pitch: Pitch }, b: { pitch: Pitch }): number {
  return diatonic(a.pitch) - diatonic(b.pitch) || midiKey(a.pitch) - midiKey(b.pitch);
}
