import type { Choices, Ground, PartChoices } from "../midi/transcribe/choices.ts";
import { counted } from "../model/text.ts";
import { flagOf } from "./advice.ts";
import { columns } from "./text.ts";

const GROUNDS: Record<Ground, string> = {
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

/** Why a value was judged from the notes, where there is more to say than that. */
const REASONS: Record<string, string> = {
  Tempo: "the notes keep this beat, and not the file's",
  Offset: "the notes keep to a grid that begins at this tick",
  Swing: "most off-beats come late",
};
/** How each control for one track is overruled. */
const OVERRULED: Record<string, string> = {
  bends: "--no-bends",
  delay: '"delay" in a mapping file',
  percussionists: '"percussionists" in a mapping file',
};

/** What `inspect` shows of a MIDI file's transcription. */
export function choiceLines(choices: Choices): string[] {
  const { timing, runnerUp, parts } = choices;
  const guesses = parts.flatMap(({ tracks, guesses = [] }) =>
    guesses.map(({ what, why, control }) => [trackList(tracks), what, why, OVERRULED[control] ?? flagOf(control)]),
  );
  return [
    ...columns([
      ...overallRows(choices),
      ["Timing", timing, TIMINGS[timing]],
      ...(runnerUp ? [["Runner-up", `${runnerUp.metre}, ${runnerUp.tempo}`, "the next best reading"]] : []),
    ]),
    "",
    ...columns([["Tracks", "Part", "Notes", "Key", "Shortest", "Tuplets", "Voices", ""], ...parts.map(partRow)]),
    ...(guesses.length > 0 ? ["", ...columns([["Tracks", "Guess", "Why", "To overrule"], ...guesses])] : []),
  ];
}

function overallRows({ metre, pickup, key, tempo, offset, swing }: Choices): string[][] {
  const rows = { Metre: metre, Pickup: pickup, Key: key, Tempo: tempo, Offset: offset, Swing: swing };
  return Object.entries(rows).flatMap(([what, choice]) => {
    if (!choice) return [];
    const { value, from } = choice;
    const reason = from === "music" && value !== "0" && value !== "none" ? REASONS[what] : undefined;
    const later = "changes" in choice && choice.changes ? `, with ${counted(choice.changes, "change")} later` : "";
    return [[what, value, (reason ?? GROUNDS[from]) + later]];
  });
}

function trackList(tracks: readonly string[]): string {
  return tracks.length > 4 ? `${tracks[0]} + … + ${tracks.at(-1)}` : tracks.join(" + ");
}

function partRow(part: PartChoices): string[] {
  return [
    trackList(part.tracks),
    part.name,
    `${part.notes}`,
    part.key,
    `1/${part.shortest}`,
    part.tuplets.join(",") || "none",
    `${part.voices}`,
    [part.hands && `hands ${part.hands}`, part.swing && "swing"].filter(Boolean).join(", "),
  ];
}
