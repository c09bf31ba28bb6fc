import type { Row } from "../instruments/instrument.ts";
import type { MidiControls } from "../instruments/midi-controls.ts";
import { defaultRegistry } from "../instruments/registry.ts";

/** How a source's parts are understood. All options are plain data, so they can be stored, or sent to a worker. */
export interface ReadOptions {
  /** Instrument keys by part name, which overrule the match. */
  readonly map?: Readonly<Record<string, string>>;
  /** More rows for the registry. */
  readonly instruments?: readonly Row[];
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
export function resolve<T extends ReadOptions>(options: T) {
  const { instruments, map = {} } = options;
  const registry = instruments ? defaultRegistry.extend(instruments) : defaultRegistry;
  return { ...options, registry, map: new Map(Object.entries(map)) };
}
