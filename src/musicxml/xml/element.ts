/** A parsed XML element. Elements whose source text is the same may be one object. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  /** Untrimmed. */
  readonly text: string;
}

const NONE: readonly Element[] = [];

// These two run for every question about every element, mostly before the code is optimised, so they are plain loops.

export function child(parent: Element | undefined, name: string): Element | undefined {
  const all = parent?.children ?? NONE;
  for (let index = 0; index < all.length; index++) if (all[index]?.name === name) return all[index];
  return undefined;
}

export function children(parent: Element | undefined, name: string): Element[] {
  const all = parent?.children ?? NONE;
  const found: Element[] = [];
  for (let index = 0; index < all.length; index++) {
    const element = all[index];
    if (element?.name === name) found.push(element);
  }
  return found;
}

/** The trimmed text of a child; undefined if that is missing or blank. */
export function textOf(parent: Element | undefined, name: string): string | undefined {
  return child(parent, name)?.text.trim() || undefined;
}

export function numberOf(parent: Element | undefined, name: string): number | undefined {
  return toNumber(textOf(parent, name));
}

/** Reads a decimal, also one that a program has written with its country's comma. */
export function toNumber(text: string | undefined): number | undefined {
  const value = text?.trim() ? Number(text.replace(",", ".").replace("−", "-")) : Number.NaN;
  return Number.isFinite(value) ? value || 0 : undefined;
}

export function toInteger(text: string | undefined): number | undefined {
  const value = toNumber(text);
  return value === undefined ? undefined : Math.round(value) || 0;
}

export function integerOf(parent: Element | undefined, name: string): number | undefined {
  return toInteger(textOf(parent, name));
}

export function isPrinted(element: Element | undefined): boolean {
  return element?.attributes["print-object"] !== "no";
}

export function oneOf<const T extends string>(value: string | undefined, ...choices: T[]): T | undefined {
  return choices.find((choice) => choice === value);
}
