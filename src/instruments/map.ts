import { closest } from "fastest-levenshtein";
import { LyscoreError } from "../model/diagnostic.ts";
import { parseKey } from "./crook.ts";
import { Lexicon } from "./lexicon.ts";
import { readName } from "./name.ts";
import type { Registry } from "./registry.ts";

/** Reads the values of `--map`, each "Part name=key". */
export function parseMapFlags(flags: readonly string[], registry: Registry): Map<string, string> {
  return new Map(
    flags.map((flag) => {
      const cut = flag.lastIndexOf("=");
      if (cut < 0)
        throw new LyscoreError(`--map "${flag}" has no "=". Write --map "Part name=key".`, { code: "bad-option" });
      return [flag.slice(0, cut), checkedKey(flag.slice(cut + 1).trim(), registry)];
    }),
  );
}

/** Refuses a key that the registry lacks, and names the nearest. */
export function checkedKey(key: string, registry: Registry): string {
  if (registry.find(key)) return key;
  const { base } = parseKey(key);
  const [named] = [...readName(key, Lexicon.of(registry)).instruments].sort((a, b) => b[1] - a[1]);
  const keys = registry.instruments.map((row) => row.key);
  const nearest = named?.[0].key ?? closest(base.toLowerCase(), keys);
  const suggestion = nearest + key.slice(base.length);
  throw new LyscoreError(
    `"${key}" is no instrument's key; the nearest is "${suggestion}". "lyscore instruments" lists them, and --instruments adds more.`,
    { code: "bad-option" },
  );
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
