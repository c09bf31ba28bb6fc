import { drumOf } from "../../../instruments/drums.ts";
import { runs } from "../../../model/collections.ts";
import { handPercussionOf, isKitPiece } from "../../players/kit.ts";
import { beginTogether, type PlacedNote, WHOLE } from "../notes.ts";

/** After so long, a player is told the instrument again. */
const FORGOTTEN = 8 * WHOLE;

/** Names what has no usual place on a drum staff where it enters, unless it has the staff to itself. */
export function drumWords(notes: readonly PlacedNote[]): { at: number; text: string }[] {
  if (new Set(notes.map(({ key }) => nameOf(key))).size < 2) return [];
  const heard = new Map<string, number>();
  return runs(notes, beginTogether).flatMap((chord) => {
    const names = chord.flatMap(({ at, key }) => {
      const instrument = nameOf(key);
      if (!instrument) return [];
      const silence = at - (heard.get(instrument) ?? -Infinity);
      heard.set(instrument, at);
      return silence > FORGOTTEN ? instrument : [];
    });
    return names.length > 0 ? [{ at: chord[0].at, text: names.join(", ") }] : [];
  });
}

/** Nothing for the pieces of a drum set. */
function nameOf(key: number): string | undefined {
  const instrument = handPercussionOf(key)?.replace("-", " ");
  return instrument ?? (isKitPiece(key) ? undefined : drumOf(key)?.name.toLowerCase());
}
