import type { Instrument } from "../../../instruments/instrument.ts";
import type { Mark } from "../../../model/marks.ts";
import type { Copyist } from "../events.ts";
import type { PlacedNote, Roll } from "../notes.ts";
import { entryMarks, exitMarks } from "./glides.ts";

const NONE: readonly Mark[] = [];
const STACCATO: readonly Mark[] = [{ kind: "sign", name: "staccato" }];

function hasSign({ staccato, played }: PlacedNote): boolean {
  return staccato || played.roll !== undefined || played.glide !== undefined || played.glissando !== undefined;
}

/** The ends that a line can join, since they follow each other in the voice. The word "gliss." stands over all. */
function glissandoEnds(voice: readonly PlacedNote[]): PlacedNote[] {
  return voice
    .filter(({ played }) => played.glissando)
    .flatMap((note, index, ends) => {
      const next = ends[index + 1];
      return note.played.glissando === "start" && next?.played.glissando === "stop" && next.at === note.end
        ? [note, next]
        : [];
    });
}

/** Staccatos, arpeggios, glissandos and slides, for a player whose staves have these voices. */
export function signWriter(
  staves: readonly (readonly (readonly PlacedNote[])[])[],
  instrument: Instrument,
): Copyist["signsOf"] {
  const voices = new Map<Roll, Set<unknown>>();
  for (const voice of staves.flat()) {
    for (const {
      played: { roll },
    } of voice)
      if (roll) voices.set(roll, (voices.get(roll) ?? new Set()).add(voice));
  }
  const joined = new Set(staves.flat().flatMap(glissandoEnds));
  return (notes, at, end) => {
    if (!notes.some(hasSign)) return NONE;
    const short = notes.some((note) => note.staccato && note.at === at && note.end === end) ? STACCATO : NONE;
    if (!notes.some(({ played }) => played.roll || played.glide || played.glissando)) return short;
    const struck = notes.filter((note) => note.at === at).map(({ played }) => played);
    const roll = struck.find((played) => played.roll)?.roll;
    const across = roll && (voices.get(roll)?.size ?? 0) > 1;
    const entry = struck.find(({ glide }) => glide)?.glide;
    const exit = notes.find((note) => note.end === end && note.played.glide)?.played.glide;
    const marks = [
      ...short,
      ...(entry ? entryMarks(entry, instrument) : []),
      ...(exit ? exitMarks(exit, instrument) : []),
    ];
    for (const note of notes.filter((one) => joined.has(one))) {
      const { glissando: edge } = note.played;
      if (edge && (edge === "start" ? note.end === end : note.at === at))
        marks.push({ kind: "glissando", edge, id: 1 });
    }
    if (roll && notes.length > 1)
      marks.push({ kind: "arpeggio", style: roll.downwards ? "down" : "plain", ...(across && { across }) });
    return marks;
  };
}
