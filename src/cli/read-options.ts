import { type Options, type ReadOptions, resolve, type WriteOptions } from "../api/options.ts";
import { checkedKey } from "../instruments/map.ts";
import type { Registry } from "../instruments/registry.ts";
import { LyscoreError } from "../model/diagnostic.ts";
import { type MidiFlags, midiOptions } from "./midi-options.ts";

export interface ReadFlags extends MidiFlags {
  readonly map?: readonly string[];
  readonly mapping?: string;
  readonly instruments?: string;
  readonly split?: boolean;
}

/** What the flags and their files say, laid over any `earlier` options. */
export async function readOptions(flags: ReadFlags, earlier: ReadOptions = {}): Promise<ReadOptions> {
  const instruments = flags.instruments ? await readInstruments(flags.instruments) : earlier.instruments;
  const { registry } = resolve({ instruments });
  const mapping = flags.mapping ? await readMapping(flags.mapping, registry) : undefined;
  const map = [
    ...Object.entries(earlier.map ?? {}),
    ...(mapping?.map ?? []),
    ...parseMapFlags(flags.map ?? [], registry),
  ];
  return {
    instruments,
    map: map.length ? Object.fromEntries(map) : undefined,
    split: flags.split ?? earlier.split,
    midi: await midiOptions(flags, mapping?.midi ?? earlier.midi),
  };
}

/** The same, with the options for writing. */
export async function allOptions(flags: ReadFlags & WriteOptions, earlier: Options = {}): Promise<Options> {
  const { concert, combine, cues, absolute, language, paper, name } = { ...earlier, ...flags };
  return { ...(await readOptions(flags, earlier)), concert, combine, cues, absolute, language, paper, name };
}

/** All the files that a command reads, none of which it may overwrite. */
export function inputFiles(scores: readonly string[], flags: ReadFlags): string[] {
  return [...scores, flags.mapping ?? [], flags.instruments ?? []].flat();
}

/** Reads the values of `--map`, each "Part name=instrument". */
export function parseMapFlags(flags: readonly string[], registry: Registry): Map<string, string> {
  return new Map(
    flags.map((flag) => {
      const cut = flag.lastIndexOf("=");
      if (cut < 0) {
        throw new LyscoreError(`--map "${flag}" has no "=". Write --map "Part name=instrument".`, {
          code: "bad-option",
        });
      }
      return [flag.slice(0, cut), checkedKey(flag.slice(cut + 1).trim(), registry)];
    }),
  );
}

async function readInstruments(file: string) {
  const [{ readJson }, { instrumentsSchema }] = await Promise.all([
    import("../node/files/json.ts"),
    import("../instruments/schema.ts"),
  ]);
  return (await readJson(file, instrumentsSchema)).instruments;
}

async function readMapping(file: string, registry: Registry) {
  const [{ readJson, atPath }, { mappingSchema }] = await Promise.all([
    import("../node/files/json.ts"),
    import("../instruments/mapping.ts"),
  ]);
  const { parts = {}, midi } = await readJson(file, mappingSchema);
  const map = Object.entries(parts);
  for (const [name, key] of map) await atPath(file, ["parts", name], () => checkedKey(key, registry));
  return { map, midi };
}
