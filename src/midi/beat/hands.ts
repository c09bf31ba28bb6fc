import { zip } from "../../model/collections.ts";
import type { Played } from "../transcribe/notes.ts";
import { handCuesOf } from "./hand-cues.ts";
import { opinionsOf } from "./opinion.ts";
import { attacksOf, type PlayedKey } from "./playing.ts";
import HANDS_NETWORK from "./weights/hands.json" with { type: "json" };

const LEFT = 1;

/** The right hand's notes and the left's, in playing whose lengths and chords are too loose for rules. */
export function handsByEar(notes: readonly Played[]): [Played[], Played[]] {
  const noteOf = new Map<PlayedKey, Played>();
  let time = 0;
  notes.forEach((note, index) => {
    const before = notes[index - 1] ?? note;
    time += (note.at - before.at) / before.pace / 1000;
    noteOf.set(
      { time, release: time + (note.end - note.at) / note.pace / 1000, key: note.key, velocity: note.velocity },
      note,
    );
  });
  const attacks = attacksOf([...noteOf.keys()]);
  const opinions = opinionsOf(HANDS_NETWORK, { hand: 2 }, handCuesOf(attacks));
  const judged = zip(
    attacks.flatMap(({ strokes }) => strokes),
    opinions,
  );
  const left = new Set(
    judged.flatMap(([stroke, opinion]) => (opinion.chance("hand", LEFT) > 0.5 ? noteOf.get(stroke) : [])),
  );
  return [notes.filter((note) => !left.has(note)), notes.filter((note) => left.has(note))];
}
