import { instrumentByPatchID } from "@tonejs/midi/dist/InstrumentMaps.js";
import type { Instrument } from "../../../instruments/instrument.ts";
import { TECHNIQUES } from "../../players/programs.ts";
import type { PlacedNote } from "../notes.ts";

/** "pizz." and "arco" where the program changes to a way of playing, and else the new sound's name. */
export function programWords(notes: readonly PlacedNote[], instrument: Instrument): { at: number; text: string }[] {
  const techniqueOf = (program?: number) => {
    const technique = TECHNIQUES.get(program);
    return technique?.family === instrument.family && instrument.program !== program ? technique : undefined;
  };
  const words: { at: number; text: string }[] = [];
  let before: number | undefined;
  notes.forEach(({ at, played: { program } }, index) => {
    if (program === before || notes[index + 1]?.at === at) return;
    const now = techniqueOf(program);
    const was = techniqueOf(before);
    const sound = program !== undefined && at !== notes[0]?.at ? instrumentByPatchID[program] : undefined;
    const text = now === was ? !now && sound : (now?.on ?? was?.off);
    if (text && program !== undefined) words.push({ at, text });
    before = program;
  });
  return words;
}
