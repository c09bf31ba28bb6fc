import { closest } from "fastest-levenshtein";
import { LyscoreError } from "../model/diagnostic.ts";
import { parseKey } from "./crook.ts";
import { Lexicon } from "./lexicon.ts";
import { readName } from "./name.ts";
import type { Registry } from "./registry.ts";

/** Refuses a key that the registry lacks, and names the nearest. */
export function checkedKey(key: string, registry: Registry): string {
  if (registry.find(key)) return key;
  const { base } = parseKey(key);
  const [named] = [...readName(key, Lexicon.of(registry)).instruments].sort((a, b) => b[1] - a[1]);
  const keys = registry.instruments.map((row) => row.key);
  const nearest = named?.[0].key ?? closest(base.toLowerCase(), keys);
  const suggestion = nearest + key.slice(base.length);
  throw new LyscoreError(`"${key}" is no instrument's id; the nearest is "${suggestion}"`, {
    code: "bad-option",
    remedy: { goal: "To add an instrument", option: "instruments" },
  });
}

/** Whether a map's entry is for the part: it gives the name, in any case and spacing, or "#3" for the third part. */
export function refersTo(entry: string, name: string, index: number): boolean {
  const plain = (text: string): string => text.normalize().trim().replace(/\s+/g, " ").toLowerCase();
  return plain(entry) === plain(name) || plain(entry) === `#${index + 1}`;
}

/** The last entry for the part wins. */
export function mappedKey(
  map: ReadonlyMap<string, string> | undefined,
  name: string,
  index: number,
): string | undefined {
  return [...(map ?? [])].findLast(([entry]) => refersTo(entry, name, index))?.[1];
}
