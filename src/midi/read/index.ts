import type { Report } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import type { MidiOptions } from "../players/index.ts";
import type { Choices } from "../transcribe/choices.ts";
import { transcribe } from "../transcribe/index.ts";
import { readSequence } from "./sequence.ts";

/** A MIDI file as notation, with what was chosen on the way. */
export function transcribeMidi(
  bytes: Uint8Array,
  options: MidiOptions,
  report: Report,
): { score: Score; choices: Choices } {
  const { score, choices } = transcribe(readSequence(bytes, report), options, report);
  return { score, choices: choices() };
}

export function readMidi(bytes: Uint8Array, options: MidiOptions, report: Report): Score {
  return transcribe(readSequence(bytes, report), options, report).score;
}
