import { best, groupBy, type NonEmpty, runs } from "../../model/collections.ts";
import { stemOf } from "../../model/score.ts";
import type { Correction, PrintedBars } from "./corrections.ts";
import { type Edition, isTacet, type ProjectTexts, placeOf, staffOf } from "./edition.ts";
import { playerInStem } from "./heirs.ts";
import type { ProjectRecord } from "./record.ts";
import type { Revision } from "./revision.ts";
import { TIMELINE } from "./ruler.ts";

/** What one player must change in their part. With no entries, it needs no reprint. */
export interface ErrataSheet {
  readonly id: string;
  readonly name: string;
  readonly entries: readonly ErrataEntry[];
}

/** Corrections that lie together, and the bars that show them. */
export interface ErrataEntry {
  readonly movement?: number;
  readonly corrections: readonly Correction[];
  readonly now?: PlayerBars;
  readonly was?: PlayerBars;
}

export interface PlayerBars extends PrintedBars {
  readonly player: string;
}

/** More corrected bars than this in a row are not pencilled in, but reprinted. */
const MOST_BARS_SHOWN = 24;

export function errataSheets(
  corrections: readonly Correction[],
  revisions: readonly Revision[],
  { base, next }: Readonly<Record<"base" | "next", ProjectRecord>>,
): ErrataSheet[] {
  const seats = seatsOf(next);
  const oldSeats = seatsOf(base);
  const staves = new Set([...stavesIn(next.files), ...corrections.flatMap(({ player }) => player ?? [])]);
  const idOf = (staff: string): string => ownerOf(staff, [...seats.keys(), ...oldSeats.keys()]);
  const players = groupBy(staves, idOf);
  return [...new Set([...seats.keys(), ...players.keys()])].map((id) => {
    const own = players.get(id) ?? [id];
    const concerns = ({ player, movement, kind }: Correction): boolean => {
      const texts = movement === undefined ? undefined : revisions[movement - 1]?.now.texts;
      if (player !== undefined) return own.includes(player) && kind !== "renamed";
      return !texts || own.some((staff) => !isTacet(texts.get(staff) ?? ""));
    };
    const entries = [...groupBy(corrections.filter(concerns), ({ movement }) => movement)].flatMap(
      ([movement, all]) => {
        const revision = movement === undefined ? undefined : revisions[movement - 1];
        const barless = all.filter(({ bars }) => !bars);
        const passages = revision ? passagesOf(all, revision, id, own, idOf) : [];
        return [...(barless.length ? [{ corrections: barless }] : []), ...passages].map((entry) => ({
          movement,
          ...entry,
        }));
      },
    );
    return { id, name: seats.get(id) || oldSeats.get(id) || id, entries };
  });
}

/** The players' names by their ids, in the order of the fullest movement. */
function seatsOf({ movements }: ProjectRecord): Map<string, string> {
  const lineups = movements
    .flatMap((movement) => movement?.lineup ?? [])
    .sort((a, b) => b.parts.length - a.parts.length);
  const parts = lineups
    .flatMap((lineup) => lineup.parts)
    .flatMap(({ player, name }) => (player ? [{ id: stemOf(player), name }] : []));
  // "E♭ Horn 1" and "C Horn 1" are "Horn 1".
  const shared = (names: NonEmpty<{ name: string }>): string =>
    names[0].name
      .split(" ")
      .filter((word) => names.every(({ name }) => name.split(" ").includes(word)))
      .join(" ")
      .replace(/ in$/, "");
  return new Map([...groupBy(parts, ({ id }) => id)].map(([id, names]) => [id, shared(names)]));
}

function stavesIn(files: ProjectTexts): string[] {
  return [...files.keys()]
    .flatMap((path) => placeOf(path)?.stem ?? [])
    .filter((stem) => stem !== TIMELINE && staffOf(stem) === stem);
}

/** `piano-left` is a staff of `piano`. */
function ownerOf(staff: string, ids: readonly string[]): string {
  const { key, number } = playerInStem(staff);
  const owners = ids.filter(
    (id) => id === staff || (key.startsWith(`${playerInStem(id).key}-`) && playerInStem(id).number === number),
  );
  return best(owners, ({ length }) => length) ?? staff;
}

function passagesOf(
  corrections: readonly Correction[],
  revision: Revision,
  id: string,
  staves: readonly string[],
  idOf: (staff: string) => string,
): ErrataEntry[] {
  const { old, now } = revision;
  const placed = corrections
    .flatMap((correction) => (correction.bars ? [{ correction, ...indicesOf(now, correction.bars) }] : []))
    .sort((a, b) => a.first - b.first);
  let reach = 0;
  const close = (a: (typeof placed)[number], b: (typeof placed)[number]): boolean => {
    reach = Math.max(reach, a.last);
    return b.first <= reach + 2;
  };
  return runs(placed, close).map((run) => {
    const own = run.map(({ correction }) => correction);
    const first = run[0].first;
    const last = Math.max(...run.map((span) => span.last));
    if (last - first >= MOST_BARS_SHOWN) return { corrections: own };
    const oldStaves = [...revision.heirs].flatMap(([from, heirs]) =>
      heirs.some((heir) => staves.includes(heir)) ? [from] : [],
    );
    const replaced = own.flatMap(({ kind, oldBars }) =>
      oldBars && kind !== "removed" ? [indicesOf(old, oldBars)] : [],
    );
    const [before] = oldStaves;
    const was =
      before && replaced.length
        ? shown(
            old,
            oldStaves,
            Math.min(...replaced.map((span) => span.first)),
            Math.max(...replaced.map((span) => span.last)),
          )
        : undefined;
    return {
      corrections: own,
      now: { player: id, ...shown(now, staves, first, last) },
      was: was && before ? { player: idOf(before), ...was } : undefined,
    };
  });
}

function indicesOf({ ruler }: Edition, { first, last }: PrintedBars): { first: number; last: number } {
  const from = ruler.findIndex(({ number }) => number === first);
  return { first: from, last: ruler.findIndex(({ number }, index) => index >= from && number === last) };
}

/** With a bar on either side, by which to find the place. A rest is shown whole, since the player counts it. */
function shown(edition: Edition, staves: readonly string[], from: number, to: number): PrintedBars {
  const { ruler } = edition;
  const rests = (index: number): boolean =>
    index in ruler && staves.every((staff) => !edition.bars(staff)[index]?.notes.length);
  let first = from;
  let last = to;
  while (rests(first) && rests(first - 1)) first--;
  while (rests(last) && rests(last + 1)) last++;
  const numberAt = (index: number, otherwise: number): string => (ruler[index] ?? ruler[otherwise])?.number ?? "";
  return { first: numberAt(first - 1, first), last: numberAt(last + 1, last) };
}
