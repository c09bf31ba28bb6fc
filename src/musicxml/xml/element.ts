/** A parsed XML element. Elements whose source text is the same may be one object. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  /** Untrimmed. */
  readonly text: string;
}

export function child(parent: Element | undefined, name: string): Element | undefined {
  return parent?.children.find((element) => element.name === name);
}

export function children(parent: Element | undefined, name: string): Element[] {
  return parent?.children.filter((element) => element.name === name) ?? [];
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
