import { Fraction } from "../model/fraction.ts";
import type { Score } from "../model/score.ts";

/** A copy in which every time is a `Fraction` again, after `structuredClone` or JSON has made it a plain object. */
export function revive<T>(data: T): T {
  const copies = new Map<object, unknown>();
  const copy = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null || value instanceof Fraction) return value;
    if (!copies.has(value)) copies.set(value, Array.isArray(value) ? value.map(copy) : copyObject(value));
    return copies.get(value);
  };
  const copyObject = (value: object): object => {
    if ("n" in value && "d" in value && typeof value.n === "number" && typeof value.d === "number") {
      return new Fraction(value.n, value.d);
    }
    return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, copy(field)]));
  };
  return copy(data) as T;
}

/** The score itself, unless it or one of its parts has been cloned. */
export function alive<T extends Score>(score: T): T {
  const lists = [
    score.bars,
    ...score.parts.flatMap((part) => [part.instruments, ...part.voices.map((it) => it.events)]),
  ];
  return lists.every(([first]) => !first || first.at instanceof Fraction) ? score : revive(score);
}
