import { type Options, type ReadOptions, resolve, type WriteOptions } from "../api/options.ts";
import { instrumentNamed } from "../instruments/choose.ts";
import type { Registry } from "../instruments/registry.ts";
import { LyscoreError } from "../model/diagnostic.ts";
import type { LoadOptions } from "../node/commands/load.ts";
import { type MidiFlags, midiOptions } from "./midi-options.ts";

export interface ReadFlags extends MidiFlags {
  readonly map?: readonly string[];
  readonly mapping?: string;
  readonly instruments?: string;
  readonly split?: boolean;
  readonly include?: readonly string[];
}

/** What the flags and their files say, laid over any `earlier` options. */
export async function readOptions(flags: ReadFlags, earlier: ReadOptions = {}): Promise<LoadOptions> {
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
    ...(flags.include && { include: flags.include }),
    midi: await midiOptions(flags, mapping?.midi ?? earlier.midi),
  };
}

/** The same, with the options for writing. */
export async function allOptions(flags: ReadFlags & WriteOptions, earlier: Options = {}): Promise<Options> {
  const given = { ...earlier, ...flags };
  const { concert, combine, cues, marks, beams, absolute, language, paper, scorePaper, partPaper, name } = given;
  const layout = { concert, combine, cues, absolute, language, paper, name, marks, beams, scorePaper, partPaper };
  return { ...(await readOptions(flags, earlier)), ...layout };
}

/** All the files that a command reads, none of which it may overwrite. */
export function inputFiles(scores: readonly string[], flags: ReadFlags): string[] {
  return [...scores, flags.mapping ?? [], flags.instruments ?? [], flags.beats ?? []].flat();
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
      return [flag.slice(0, cut), instrumentNamed(flag.slice(cut + 1), registry)];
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
  const map: [string, string][] = [];
  for (const [name, text] of Object.entries(parts)) {
    map.push([name, await atPath(file, ["parts", name], () => instrumentNamed(text, registry))]);
  }
  return { map, midi };
}
