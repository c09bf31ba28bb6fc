import type { InstrumentRow } from "../instruments/instrument.ts";
import type { MidiControls } from "../instruments/midi-controls.ts";
import { defaultRegistry, type Registry } from "../instruments/registry.ts";

/** How a source's parts are understood. All options are plain data, so they can be stored, or sent to a worker. */
export interface ReadOptions {
  /** Instrument ids by part name, which overrule the match. */
  readonly map?: Readonly<Record<string, string>>;
  /** More rows for the registry. */
  readonly instruments?: readonly InstrumentRow[];
  /** Give each player on a shared staff a part. On unless false. */
  readonly split?: boolean;
  /** How MIDI is transcribed. */
  readonly midi?: MidiControls;
}

/** How scores are written. */
export interface WriteOptions {
  /** A score in C. Parts are transposed all the same. */
  readonly concert?: boolean;
  /** Wind and brass pairs share a staff in the score. */
  readonly combine?: boolean;
  /** A cue before each entry that follows a long rest. */
  readonly cues?: boolean;
  /** LilyPond: absolute octaves instead of `\relative`. */
  readonly absolute?: boolean;
  /** LilyPond: the language of note names, such as "english". */
  readonly language?: string;
  /** LilyPond: the paper size, such as "letter". */
  readonly paper?: string;
  /** LilyPond: the score's paper size, where it is not `paper`. */
  readonly scorePaper?: string;
  /** LilyPond: the parts' paper size, where it is not `paper`. */
  readonly partPaper?: string;
  /** LilyPond: beams as the source has them, or as LilyPond would set them. */
  readonly beams?: "source" | "auto";
  /** Add rehearsal marks to a score that has none. */
  readonly marks?: boolean;
  /** LilyPond: what the engraved files' names begin with. The default comes from the title. */
  readonly name?: string;
}

export type Options = ReadOptions & WriteOptions;

/** The options as the readers, the arranger and the writers take them. */
export type Resolved<T extends ReadOptions = Options> = Omit<T, "map"> & {
  readonly registry: Registry;
  readonly map: ReadonlyMap<string, string>;
};

export function resolve<T extends ReadOptions>(options: T): Resolved<T> {
  return { ...options, registry: registryWith(options.instruments), map: new Map(Object.entries(options.map ?? {})) };
}

const registries = new WeakMap<readonly InstrumentRow[], Registry>();

/** One list of rows gives one registry, and so one lexicon, however many steps of a conversion ask for it. */
export function registryWith(rows: readonly InstrumentRow[] | undefined): Registry {
  if (!rows) return defaultRegistry;
  const registry = registries.get(rows) ?? defaultRegistry.extend(rows);
  registries.set(rows, registry);
  return registry;
}
