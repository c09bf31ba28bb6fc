import { instrumentByPatchID } from "@tonejs/midi/dist/InstrumentMaps.js";
import type { Instrument } from "../../../instruments/instrument.ts";
import { runs } from "../../../model/collections.ts";
import { TECHNIQUES } from "../../players/programs.ts";
import type { PlacedNote } from "../notes.ts";

/** "pizz." and "arco" where the program changes to a way of playing, and else the new sound's name. */
export function programWords(notes: readonly PlacedNote[], instrument: Instrument): { at: number; text: string }[] {
  const techniqueOf = (program?: number) => {
    const technique = TECHNIQUES.get(program);
    return technique?.family === instrument.family && instrument.program !== program ? technique : undefined;
  };
  const onsets = runs(notes, (a, b) => a.at === b.at).map((chord) => chord.at(-1)!);
  return onsets.flatMap(({ at, played: { program } }, index) => {
    const before = onsets[index - 1]?.played.program;
    if (program === before || program === undefined) return [];
    const now = techniqueOf(program);
    const was = techniqueOf(before);
    if (now || was) return now === was ? [] : [{ at, text: now ? now.on : was!.off }];
    return index > 0 ? [{ at, text: instrumentByPatchID[program]! }] : [];
  });
}
