import { ROMAN } from "../../instruments/words.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Figure, FiguredBass, FretDiagram, Numeral } from "../../model/harmony.ts";
import { transposeClass } from "../../model/pitch.ts";
import { inForce } from "../../model/time.ts";
import { accidentalName, FIGURE_STROKES } from "../vocabulary.ts";
import { pitchContent } from "./attributes.ts";
import type { Insert } from "./directions.ts";
import { leaf, tag, type Xml, type XmlContent } from "./tags.ts";
import { staffAt, staffNumber, ticks, type View } from "./view.ts";

export function harmonyInserts(view: View): Insert[] {
  return view.part.harmonies.map((harmony) => {
    const { at, staff, root, kind, degrees, bass, diagram, numeral, inversion, row, text } = harmony;
    const shift = inForce(staffAt(view, staff).shifts, at);
    const content = [
      numeral ? numeralElement(numeral) : tag("root", {}, pitchContent(transposeClass(root, shift), "root-")),
      leaf("kind", kind, { text: kind === "none" && !numeral ? (text ?? "N.C.") : text }),
      leaf("inversion", inversion),
      bass && tag("bass", {}, pitchContent(transposeClass(bass, shift), "bass-")),
      degrees.map(({ action, number, alter }) =>
        // The kind's own text has the degrees in it.
        tag(
          "degree",
          { "print-object": text !== undefined && "no" },
          leaf("degree-value", number),
          leaf("degree-alter", alter),
          leaf("degree-type", action),
        ),
      ),
      numeral?.of !== undefined && [numeralElement(numeralOf(numeral.of)), leaf("kind", "major", { text: "" })],
      diagram && frame(diagram),
    ];
    return {
      at,
      staff,
      write: (offset) =>
        tag(
          "harmony",
          { type: Boolean(row) && "alternate", placement: numeral && "below" },
          content,
          offset,
          leaf("staff", staffNumber(view, staff)),
        ),
    };
  });
}

function numeralElement({ text, degree, alter }: Numeral): Xml {
  if (!degree) return leaf("function", text);
  const root = leaf("numeral-root", degree, { text: alter ? text.replace(/^[♭♯♮𝄫𝄪]+/u, "") : text });
  return tag("numeral", {}, root, leaf("numeral-alter", alter || undefined));
}

/** The "ii" of V7/ii. */
function numeralOf(text: string): Numeral {
  return { text, degree: ROMAN.slice(0, 7).indexOf(text.toUpperCase()) + 1 || undefined };
}

function frame({ strings, frets, dots, barres }: FretDiagram): Xml | undefined {
  const ends = barres.flatMap(({ from, to, fret }) => [
    { string: from, fret, type: "start" },
    { string: to, fret, type: "stop" },
  ]);
  const endAt = (dot: { string: number; fret: number }) => (end: typeof dot) =>
    end.string === dot.string && end.fret === dot.fret;
  const all: FretDiagram["dots"] = [...dots, ...ends.filter((end) => !dots.some(endAt(end)))];
  const notes = all.map((dot) => {
    const barre = ends.find(endAt(dot));
    const content = [leaf("string", dot.string), leaf("fret", dot.fret), leaf("fingering", dot.finger)];
    return tag("frame-note", {}, content, barre && tag("barre", { type: barre.type }));
  });
  const stopped = all.map(({ fret }) => fret).filter((fret) => fret > 0);
  const firstFret = Math.max(...stopped) > frets ? Math.min(...stopped) : undefined;
  const size = [leaf("frame-strings", strings), leaf("frame-frets", frets), leaf("first-fret", firstFret)];
  return notes.length ? tag("frame", {}, size, notes) : undefined;
}

/** The stacks that belong to a note beginning at `from`. They have no offset, so an empty one fills each wait. */
export function figureElements(view: View, stacks: readonly FiguredBass[], from: Fraction): XmlContent {
  let reached = from;
  return stacks.map(({ at, length, figures, parentheses }) => {
    const wait =
      at.gt(reached) && tag("figured-bass", {}, tag("figure"), leaf("duration", ticks(view, at.sub(reached))));
    reached = at.add(length);
    const content = [
      figures.length ? figures.map(figure) : tag("figure"),
      leaf("duration", ticks(view, length) || undefined),
    ];
    return [wait, tag("figured-bass", { parentheses: parentheses && "yes" }, content)];
  });
}

function figure({ number, alter, stroke, extend }: Figure): Xml {
  const prefix = leaf("prefix", alter === undefined ? undefined : accidentalName(alter));
  return tag(
    "figure",
    {},
    prefix,
    leaf("figure-number", number),
    leaf("suffix", stroke && FIGURE_STROKES[stroke]),
    extend && tag("extend"),
  );
}
