import type { Choices, Ground } from "../midi/transcribe/choices.ts";
import { columns } from "./text.ts";

const SOURCES: Record<Ground, string> = {
  file: "as the file states",
  music: "judged from the notes",
  option: "as you asked",
  default: "the file states none",
};
const TIMINGS: Record<Choices["timing"], string> = {
  exact: "the notes stand on the grid",
  played: "the notes were moved to the grid",
  free: "the notes do not follow the file's beat",
};

/** What `inspect` shows of a MIDI file's transcription. */
export function choiceLines({ metre, pickup, key, timing, parts }: Choices): string[] {
  const overall = Object.entries({ Metre: metre, Pickup: pickup, Key: key });
  return [
    ...columns([
      ...overall.map(([what, { value, from }]) => [what, value, SOURCES[from]]),
      ["Timing", timing, TIMINGS[timing]],
    ]),
    "",
    ...columns([
      ["Tracks", "Part", "Notes", "Key", "Shortest", "Tuplets", "Voices", ""],
      ...parts.map((part) => [
        part.tracks.join(" + "),
        part.name,
        `${part.notes}`,
        part.key,
        `1/${part.shortest}`,
        part.tuplets.join(",") || "none",
        `${part.voices}`,
        [part.hands && `hands ${part.hands}`, part.swing && "swing"].filter(Boolean).join(", "),
      ]),
    ]),
  ];
}
