import { LyscoreError } from "../../model/diagnostic.ts";

const NAMES = /^([ab][2-6]|letter|legal|tabloid|ledger|executive|folio|quarto|11x17|9x12|c[3-5])(landscape)?$/;
const MEASURES = /^(\d+(?:\.\d+)?)(mm|cm|in)?x(\d+(?:\.\d+)?)(mm|cm|in)(landscape)?$/;
const MILLIMETRES: Readonly<Record<string, number>> = { mm: 1, cm: 10, in: 25.4 };
/** Less has no room for a staff between the margins, and more is beyond what PDF allows. */
const SHORTEST_SIDE_MM = 70;
const LONGEST_SIDE_MM = 5000;

/** The command for a paper size: one that LilyPond knows by name, or width by height, as "250x353mm". */
export function paperSize(text: string): string {
  const size = text
    .toLowerCase()
    .replace(/(?<=\d)\s*(inch(es)?|["″])/g, "in")
    .replace(/[\s_]|(?<!x)-/g, "")
    .replaceAll("×", "x")
    .replaceAll(",", ".");
  if (NAMES.test(size)) return `#(set-paper-size "${size.replace("9x12", "arch a")}")`;
  const [, width, widthUnit, height, unit, landscape] = MEASURES.exec(size) ?? [];
  if (!unit) {
    throw refusal(
      `"${text}" is not a paper size; choose one such as a4, a3, b4, letter, 9x12, tabloid or a4landscape, or give width and height, as in 250x353mm or 9.5x12.5in`,
    );
  }
  const sides = [
    { length: Number(width), unit: widthUnit ?? unit },
    { length: Number(height), unit },
  ];
  const inMillimetres = sides.map((side) => side.length * (MILLIMETRES[side.unit] ?? Number.NaN));
  if (!inMillimetres.every((length) => SHORTEST_SIDE_MM <= length && length <= LONGEST_SIDE_MM)) {
    throw refusal(
      `"${text}" is no size for paper: each side must be from ${SHORTEST_SIDE_MM} to ${LONGEST_SIDE_MM} mm`,
    );
  }
  const measures = (landscape ? sides.reverse() : sides).map((side) => `(* ${side.length} ${side.unit})`);
  return `#(set-paper-size '(cons ${measures.join(" ")}))`;
}

function refusal(message: string): LyscoreError {
  return new LyscoreError(message, { code: "bad-option" });
}
