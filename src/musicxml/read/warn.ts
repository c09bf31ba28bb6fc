import type { DiagnosticCode } from "../../model/diagnostic.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Element } from "../xml/element.ts";

export type Warn = (code: DiagnosticCode, message: string) => void;

/** Warns of something at a time in a part. */
export type WarnInPart = (at: Fraction, code: DiagnosticCode, message: string) => void;

export function unsupported(element: Element, warn: Warn): void {
  warn("unsupported", `<${element.name}> is not supported, and was left out`);
}

/** Reads each distinct element once, and repeats its warnings whenever it is met. */
export function remembering<T>(read: (element: Element, warn: Warn) => T): (element: Element, warn: Warn) => T {
  const known = new WeakMap<Element, { value: T; warnings: Parameters<Warn>[] }>();
  return (element, warn) => {
    let entry = known.get(element);
    if (!entry) {
      const warnings: Parameters<Warn>[] = [];
      entry = { value: read(element, (...warning) => warnings.push(warning)), warnings };
      known.set(element, entry);
    }
    for (const warning of entry.warnings) warn(...warning);
    return entry.value;
  };
}
