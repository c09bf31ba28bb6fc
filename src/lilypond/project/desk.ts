import type { Seat } from "../../arrange/ensemble/roster.ts";
import type { Instrument, Registry } from "../../instruments/registry.ts";
import type { Clef } from "../../model/clef.ts";
import { isNonEmpty, mapAll, type NonEmpty } from "../../model/collections.ts";
import { atOutset } from "../../model/outset.ts";
import type { Pitch } from "../../model/pitch.ts";
import { stemOf } from "../../model/score.ts";
import type { Notation } from "../write/context.ts";
import { notationOf } from "../write/part.ts";
import { tablaturesOf } from "../write/tablature.ts";

/** How a player's music is laid out in files and on staves, all through the work. */
export interface Desk {
  readonly seat: Seat;
  /** What the player holds until their file says otherwise. */
  readonly instrument: Instrument;
  readonly notation: Notation;
  /** From the top down. A staff's `key` and the player's number make its file's name. */
  readonly staves: NonEmpty<{ readonly key: string; readonly stem: string; readonly clef: Clef }>;
  /** The tuning of each staff that is tablature, by its index. */
  readonly tablatures: ReadonlyMap<number, readonly Pitch[]>;
  /** Set where the music needs other staves than the instrument has by itself. */
  readonly variant?: string;
}

const NOTATIONS = {
  drum: "drums",
  "one-line": "drums",
  tab: "tablature",
  plain: "pitched",
  voice: "pitched",
  keyboard: "pitched",
};

export function deskOf(seat: Seat, registry: Registry): Desk {
  const { key, number } = seat.player;
  const instrument = registry.get(key);
  const parts = seat.parts.filter((part) => part !== undefined);
  const widest = parts.reduce((a, b) => (b.staves.length > a.staves.length ? b : a));
  const count = widest.staves.length;
  const own = instrument.staves ?? [{ suffix: "", clef: instrument.clef }];
  const notation = count > 1 ? "pitched" : notationOf(parts, instrument);
  const tablatures =
    count > 1 || notation === "tablature" ? tablaturesOf(widest, instrument) : new Map<number, readonly Pitch[]>();
  const rows =
    own.length === count
      ? own
      : widest.staves.map(({ clefs }, index) => ({ suffix: suffixOf(index, count), clef: atOutset(clefs) }));
  if (!isNonEmpty(rows)) throw new Error(`${stemOf(seat.player)} has no staff`);
  const staves = mapAll(rows, ({ suffix, clef }) => {
    const staffKey = suffix ? `${key}-${suffix}` : key;
    return { key: staffKey, stem: stemOf({ key: staffKey, number }), clef };
  });
  const usual =
    own.length === count &&
    notation === NOTATIONS[instrument.staff] &&
    JSON.stringify([...tablatures.values()]) === JSON.stringify(instrument.tuning ? [instrument.tuning] : []);
  const variant = usual ? undefined : `${stemOf(seat.player).toLowerCase()}-${count > 1 ? "staves" : "staff"}`;
  const opening = variant && parts[0] && atOutset(parts[0].instruments).key;
  return { seat, instrument: opening ? registry.get(opening) : instrument, notation, staves, tablatures, variant };
}

function suffixOf(index: number, count: number): string {
  if (count === 1) return "";
  if (index === 0 || index === count - 1) return index === 0 ? "upper" : "lower";
  return count === 3
    ? "middle"
    : `middle-${index.toString(36).replace(/\d/, (digit) => "_abcdefghi".charAt(Number(digit)))}`;
}
