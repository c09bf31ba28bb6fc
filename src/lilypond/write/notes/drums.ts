import { DRUMS } from "../../../instruments/drums.ts";
import { best, groupBy, type NonEmpty } from "../../../model/collections.ts";
import type { Note } from "../../../model/event.ts";
import { diatonic } from "../../../model/pitch.ts";
import { DRUM_NAMES, FIRST_DRUM_KEY, HEAD_STYLES } from "../../vocabulary.ts";
import type { PartContext } from "../context.ts";
import { headTweak } from "./marks.ts";

const SNARE = "sna";

/** A staff's drums: the command that gives each its usual line and head, and how to write a note of one. */
export interface StaffKit {
  readonly command?: string;
  text(note: Note): string;
}

/** Steps above the middle line. */
export function drumPosition(note: Note): number {
  return diatonic(note.pitch) - 6;
}

export function kitOf(context: PartContext, staff: number): StaffKit {
  const { part } = context;
  const notes = part.voices.flatMap((voice) =>
    voice.staff === staff ? voice.events.flatMap((event) => event.notes) : [],
  );
  const name = (note: Note): string => drumName(note, context.drum);
  const usual = new Map(
    [...groupBy(notes, name)].map(([drum, played]) => {
      const note = commonest(played, (one) => `${drumPosition(one)} ${one.head}`);
      return [drum, { line: drumPosition(note), head: note.head && HEAD_STYLES[note.head] ? note.head : undefined }];
    }),
  );
  const rows = [...usual].map(([drum, { line, head }]) => `(${drum} ${line}${head ? ` ${HEAD_STYLES[head]}` : ""})`);
  return {
    command: rows.length ? `\\drumKit #'(${rows.join(" ")})` : undefined,
    text(note) {
      const { line, head } = usual.get(name(note)) ?? {};
      const moved = drumPosition(note) === line ? "" : `\\tweak staff-position #${drumPosition(note)} `;
      const reshaped = note.head === head ? "" : headTweak(note.head) || "\\tweak style #'default ";
      return moved + reshaped + name(note);
    },
  };
}

function drumName(note: Note, fallback: number | undefined): string {
  const onItsLine = (): number | undefined =>
    DRUMS.find(({ position, head }) => position === drumPosition(note) && head === note.head)?.key;
  const named = (key: number | undefined): string | undefined => DRUM_NAMES[(key ?? 0) - FIRST_DRUM_KEY];
  return named(note.drum?.key) ?? named(fallback) ?? named(onItsLine()) ?? SNARE;
}

function commonest(notes: NonEmpty<Note>, keyOf: (note: Note) => unknown): Note {
  return (best(groupBy(notes, keyOf).values(), (group) => group.length) ?? notes)[0];
}
