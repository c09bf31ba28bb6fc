import { closest } from "fastest-levenshtein";
import { LyscoreError } from "../model/diagnostic.ts";
import type { Interval } from "../model/pitch.ts";
import { exactKey, parseKey, withCrook } from "./crook.ts";
import brass from "./data/brass.json" with { type: "json" };
import keyboard from "./data/keyboard.json" with { type: "json" };
import other from "./data/other.json" with { type: "json" };
import percussion from "./data/percussion.json" with { type: "json" };
import plucked from "./data/plucked.json" with { type: "json" };
import strings from "./data/strings.json" with { type: "json" };
import voice from "./data/voice.json" with { type: "json" };
import woodwind from "./data/woodwind.json" with { type: "json" };
import { FAMILIES, fromRow, type Instrument, type InstrumentRow } from "./instrument.ts";

export type { Family, Instrument, StaffKind } from "./instrument.ts";

const FILES = { woodwind, brass, percussion, plucked, keyboard, other, voice, strings };

export class Registry {
  /** The rows, in score order. */
  readonly instruments: readonly Instrument[];
  private readonly rows: ReadonlyMap<string, Instrument>;

  constructor(instruments: readonly Instrument[]) {
    this.rows = new Map(instruments.map((instrument) => [instrument.key, instrument]));
    this.instruments = [...this.rows.values()].sort((a, b) => a.order - b.order);
  }

  /** Resolves crooks and octave suffixes. */
  find(key: string): Instrument | undefined {
    const row = this.rows.get(key) ?? this.rows.get(parseKey(key).base);
    return row && (row.key === key ? row : withCrook(row, key));
  }

  /** As `find`; an unknown base stands for a plain instrument at concert pitch, named by its key. */
  get(key: string): Instrument {
    const { base } = parseKey(key);
    return this.find(key) ?? withCrook(fromRow({ key: base, names: { en: base } }, this.lastPlace("other")), key);
  }

  /** The key for that instrument, whatever its present crook, with exactly this transposition. */
  keyFor(key: string, transposition: Interval): string {
    return exactKey(this.get(this.get(key).base), transposition);
  }

  /** With more rows. Each replaces any of the same key, and takes over a General MIDI program that it claims. */
  extend(rows: readonly InstrumentRow[]): Registry {
    const places = new Map(this.instruments.map(({ key, order }) => [key, order]));
    const added = rows.map((row) => {
      const { after, key, family = "other" } = row;
      const above = places.get(after ?? key) ?? (after ? this.placeOf(after) : this.lastPlace(family));
      const place = above + 1 / (rows.length + 1);
      places.set(key, place);
      return fromRow(row, place);
    });
    const claimed = new Set(added.filter((row) => row.generalMidi).map((row) => row.program));
    const ours = this.instruments.map((row) => (claimed.has(row.program) ? { ...row, generalMidi: false } : row));
    return new Registry([...ours, ...added]);
  }

  private placeOf(key: string): number {
    const found = this.find(key);
    if (found) return found.order;
    const nearest = closest(key.toLowerCase(), [...this.rows.keys()]);
    throw new LyscoreError(`"${key}" is no instrument's id; the nearest is "${nearest}"`, { code: "bad-option" });
  }

  private lastPlace(family: Instrument["family"]): number {
    return this.instruments.findLast((instrument) => instrument.family === family)?.order ?? 0;
  }
}

export const defaultRegistry: Registry = new Registry(
  FAMILIES.flatMap((family) => FILES[family].instruments.map((row) => ({ ...row, family }) as InstrumentRow)).map(
    fromRow,
  ),
);
