import type { FretDiagram } from "../../../model/harmony.ts";
import type { Mark } from "../../../model/marks.ts";
import { midiKey } from "../../../model/pitch.ts";
import { type Heard, lookUp } from "../account.ts";
import { tuningOf } from "../staff.ts";
import { argsOf, type LyMarkup } from "../text/markup.ts";
import type { NoteColumn } from "./onsets.ts";

const USUAL_FRETS = 4;

/** Gives each note of tablature its fret. From the top down, those with no string take the first that is free. */
export function addFrets({ event, context, step }: NoteColumn): void {
  const strings = tuningOf(context, step).reverse().map(midiKey);
  const lowest = Number(context.get("minimumFret", step) ?? 0);
  const notes = event.notes.toReversed();
  const stated = notes.map(
    (note) => [...(note.marks ?? []), ...event.marks].find((mark) => mark.kind === "string")?.number,
  );
  const taken = new Set(stated);
  notes.forEach((note, index) => {
    const fretOn = (string: number): number => midiKey(note.pitch) - (strings[string - 1] ?? Infinity);
    const string =
      stated[index] ?? 1 + strings.findIndex((_, place) => !taken.has(place + 1) && fretOn(place + 1) >= lowest);
    if (!(fretOn(string) >= 0)) return;
    taken.add(string);
    const marks: Mark[] = [
      ...(stated[index] ? [] : [{ kind: "string" as const, number: string }]),
      { kind: "fret", number: fretOn(string) },
    ];
    if (notes.length === 1) event.marks.push(...marks);
    else note.marks = [...(note.marks ?? []), ...marks];
  });
}

/** The diagram that a FretBoards context shows for a chord. */
export function boardOf({ event, context, step }: Heard): FretDiagram | undefined {
  const places = event.frets as [number | false, number, unknown][] | undefined;
  if (!places) return undefined;
  const dots = places.flatMap(([string, fret, finger]) => (string ? [dot(string, fret, finger)] : []));
  return { strings: tuningOf(context, step).length, frets: USUAL_FRETS, dots, barres: [] };
}

function dot(string: number, fret: number, finger?: unknown): FretDiagram["dots"][number] {
  return { string, fret, ...(typeof finger === "number" && { finger }) };
}

/** An entry of `\fret-diagram-verbose`: its kind, a string, and a fret or a barre's other string. */
type DiagramEntry = readonly [kind: string, string: number, place: number, last?: unknown];

/** Reads "5-3", "4-2-1", "1-o" or the barre "c:6-1-3". */
function rowOf(item: string): DiagramEntry {
  const [string = 0, place = 0, last] = item.match(/\d+/g)?.map(Number) ?? [];
  const kind = /^\s*c:/.test(item)
    ? "barre"
    : /^\s*\d+-\d/.test(item)
      ? "place-fret"
      : /^\s*\d+-o/.test(item)
        ? "open"
        : "other";
  return [kind, string, place, last];
}

export function diagramOf(markup: LyMarkup | undefined): FretDiagram | undefined {
  const [description] = argsOf(markup, "fret-diagram-verbose", "fret-diagram") ?? [];
  if (!description) return undefined;
  const rows = typeof description === "string" ? description.split(";").map(rowOf) : (description as DiagramEntry[]);
  const details = lookUp(argsOf(markup, "override"), "fret-diagram-details");
  const dots = rows.flatMap(([what, string, fret, finger]) => {
    if (what === "open") return [dot(string, 0)];
    return what === "place-fret" ? [dot(string, fret, finger)] : [];
  });
  return {
    strings: Number(lookUp(details, "string-count") ?? 6),
    frets: Number(lookUp(details, "fret-count") ?? USUAL_FRETS),
    dots,
    barres: rows.flatMap(([what, from, to, fret]) => (what === "barre" ? [{ from, to, fret: Number(fret) }] : [])),
  };
}
