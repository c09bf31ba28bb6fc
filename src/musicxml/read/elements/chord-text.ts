import { degreeName, isSpelt, KIND_SUFFIXES, withDegrees } from "../../../model/chord-names.ts";
import type { ChordKind, Degree } from "../../../model/harmony.ts";
import { child, type Element, isPrinted } from "../../xml/element.ts";
import type { Warn } from "../warn.ts";
import { joinedText } from "./text.ts";

export interface SourceDegree extends Degree {
  readonly element: Element;
}

/** With `use-symbols`: a kind's sign, and what follows it unless the file says. A plain major chord has none. */
const SYMBOLS: readonly [kind: RegExp, sign: string, rest?: string][] = [
  [/^major-minor$/, "−", "Δ7"],
  [/^major-(seventh|ninth|1)/, "Δ"],
  [/^minor/, "−"],
  [/^augmented/, "+"],
  [/^diminished/, "°"],
  [/^half-diminished$/, "ø", "7"],
];
const DEGREE_SYMBOLS = new Map(
  Object.entries({ major: "Δ", minor: "−", augmented: "+", diminished: "°", "half-diminished": "ø" }),
);

/** An attribute's text, with flats and sharps for the letters that stand for them. */
export function spelling(element: Element | undefined, warn: Warn): string | undefined {
  const text = element?.attributes.text;
  if (!element || text === undefined) return undefined;
  return joinedText([{ ...element, text }], warn)
    .replace(/b(?=\d)/g, "♭")
    .replace(/#(?=\d)/g, "♯");
}

/**
 * What the file prints after the root, if it says. An empty text counts for none: programs write it for any kind,
 * and a minor chord must not print as a major one.
 */
export function printedSuffix(
  kind: ChordKind,
  element: Element | undefined,
  degrees: readonly SourceDegree[],
  warn: Warn,
): string {
  const text = spelling(element, warn) || undefined;
  const [, sign, rest] =
    (element?.attributes["use-symbols"] === "yes" && SYMBOLS.find(([kinds]) => kinds.test(kind))) || [];
  const usual = KIND_SUFFIXES[kind];
  const base = sign ? (text?.includes(sign) ? "" : sign) + (text ?? rest ?? usual.replace(/\D/g, "")) : (text ?? usual);
  const shown = degrees
    .filter(isSpelt)
    .filter((degree) => !text || (isPrinted(degree.element) && !isNamed(degree, text)));
  const names = shown.map((degree) => printedDegree(degree, kind, warn));
  if (!names.length) return base;
  if (element?.attributes["parentheses-degrees"] === "yes") return `${base}(${names.join(",")})`;
  return element?.attributes["bracket-degrees"] === "yes" ? `${base}[${names.join(",")}]` : withDegrees(base, names);
}

/** Programs spell a degree in the kind's text, and do not always hide the degree itself. */
function isNamed({ number, alter, action }: Degree, text: string): boolean {
  if (/alt/.test(text) && (alter || action === "subtract")) return true;
  if (/sus/.test(text) && (action === "subtract" ? number === 3 : !/sus\d/.test(text) && number === 4)) return true;
  if (action === "subtract") return new RegExp(`(no|omit) ?${number}`).test(text);
  // A ninth, an eleventh or a thirteenth includes the thirds below it.
  const highest = Number(/^\D*(9|11|13)/.exec(/^\D*add/.test(text) ? "" : text)?.[1] ?? 0);
  if (number % 2 && number >= 7 && number <= highest && (!alter || number === 7)) return true;
  const sign = number === 7 || !alter ? "" : alter < 0 ? "[♭−-]" : "[♯+]";
  return new RegExp(`${sign}(?<!1)${number}`).test(text);
}

function printedDegree(degree: SourceDegree, kind: ChordKind, warn: Warn): string {
  const value = child(degree.element, "degree-value");
  const word = spelling(child(degree.element, "degree-type"), warn);
  const symbol = DEGREE_SYMBOLS.get(value?.attributes.symbol ?? "");
  const number = spelling(value, warn);
  if (symbol) return symbol + (number ?? degree.number);
  const [, usualWord = "", sign = ""] = /^([a-z]*)([♭♯]*)/.exec(degreeName(degree, kind)) ?? [];
  const plain = child(degree.element, "degree-alter")?.attributes["plus-minus"] === "yes";
  return (word ?? usualWord) + (plain ? sign.replace(/♭/g, "−").replace(/♯/g, "+") : sign) + (number ?? degree.number);
}
