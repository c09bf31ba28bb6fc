import { sum } from "../../../model/collections.ts";
import { checkLimit } from "../../../model/limits.ts";
import { type Metre, type MetreTerm, metreLength, simpleMetre } from "../../../model/metre.ts";
import { child, children, type Element, isPrinted, oneOf, toNumber } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import type { Warn } from "../warn.ts";

const MOST_TERMS = 64;

/** Undefined if the time signature makes no sense. */
export function readMetre(time: Element, warn: Warn): Metre | undefined {
  if (child(time, "senza-misura")) return { ...simpleMetre(4, 4), symbol: "free" };
  const terms = readTerms(time, warn);
  if (!terms) return undefined;
  const stated = time.attributes.symbol;
  const symbol = isPrinted(time) ? oneOf(stated, "common", "cut", "single-number") : "hidden";
  const signFits = terms.flatMap(({ beats }) => beats).length === 1 && metreLength({ terms }).d === 1;
  const other = child(time, "interchangeable");
  return defined({
    terms,
    symbol: signFits || (symbol !== "common" && symbol !== "cut") ? symbol : undefined,
    alternative: other && readTerms(other, warn),
  });
}

function readTerms(time: Element, warn: Warn): MetreTerm[] | undefined {
  const units = children(time, "beat-type");
  const terms = children(time, "beats").map(({ text }, index) => readTerm(text, units[index]?.text));
  if (!terms.length || terms.length > MOST_TERMS || !terms.every((term) => term !== undefined)) {
    warn("unsupported", "a time signature that cannot be read was left out");
    return undefined;
  }
  checkLimit("barLength", sum(terms.map(({ beats, unit }) => sum(beats) / unit)));
  return terms;
}

/** A half beat, as in 2.5/4, is counted in the next smaller unit. */
function readTerm(beatsText: string, unitText: string | undefined): MetreTerm | undefined {
  const counts = beatsText.split("+").map((count) => toNumber(count) ?? 0);
  const scale = counts.every(Number.isInteger) ? 1 : 2;
  const beats = counts.map((count) => count * scale);
  const unit = (toNumber(unitText) ?? 0) * scale;
  const sound = [...beats, unit].every((count) => Number.isInteger(count) && count > 0);
  return sound && unit <= 1024 && (sum(beats) <= 1024 || sum(beats) / unit > 1000) ? { beats, unit } : undefined;
}
