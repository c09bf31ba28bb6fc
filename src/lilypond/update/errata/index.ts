import { best, groupBy } from "../../../model/collections.ts";
import { stemOf } from "../../../model/score.ts";
import { type Edition, isTacet, type ProjectTexts, placeOf, staffOf } from "../align/edition.ts";
import { playerInStem } from "../align/heirs.ts";
import type { Revision } from "../align/revision.ts";
import type { ProjectRecord } from "../record.ts";
import { TIMELINE } from "../text/ruler.ts";
import { STRING } from "../text/tokens.ts";
import type { Correction, PrintedBars } from "./corrections.ts";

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
  /** `score.ly`, as the user has it. */
  score: string | undefined,
): ErrataSheet[] {
  const seats = seatsOf(next, score);
  const oldSeats = seatsOf(base, base.files.get("score.ly"));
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

const NAME_ROW = new RegExp(String.raw`^ *'?\(+([\w-]+) (${STRING}) ${STRING}\)`, "gm");

/** The players' names by their ids, in score order: as `score.ly` has them, or else as the source does. */
function seatsOf({ movements }: ProjectRecord, score = ""): Map<string, string> {
  const parts = movements.flatMap((movement) => movement?.lineup.parts ?? []);
  const rows = [...score.matchAll(NAME_ROW)].map(
    ([, id = "", name = ""]) => [id, name.slice(1, -1).replace(/\\(.)/g, "$1")] as const,
  );
  const others = parts.flatMap(({ player, name }) => (player ? [[stemOf(player), name] as const] : []));
  return new Map([...rows, ...others, ...rows]);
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
  const { old, now, heirs } = revision;
  const oldStaves = [...heirs].flatMap(([from, own]) => (own.some((heir) => staves.includes(heir)) ? [from] : []));
  return neighbourhoods(corrections, now).map(({ together, span }) => {
    if (span.last - span.first >= MOST_BARS_SHOWN) return { corrections: together };
    const replaced = together.flatMap(({ kind, oldBars }) =>
      oldBars && kind !== "removed" ? [indicesOf(old, oldBars)] : [],
    );
    const [oldId] = replaced.length ? oldStaves.map(idOf) : [];
    return {
      corrections: together,
      now: { player: id, ...shown(now, staves, span) },
      was: oldId === undefined ? undefined : { player: oldId, ...shown(old, oldStaves, replaced.reduce(covering)) },
    };
  });
}

interface BarIndices {
  readonly first: number;
  readonly last: number;
}

function covering(a: BarIndices, b: BarIndices): BarIndices {
  return { first: Math.min(a.first, b.first), last: Math.max(a.last, b.last) };
}

/** Corrections with no more than a bar between them are shown together. */
function neighbourhoods(corrections: readonly Correction[], edition: Edition) {
  const placed = corrections.flatMap((one) =>
    one.bars ? [{ together: [one], span: indicesOf(edition, one.bars) }] : [],
  );
  const groups: typeof placed = [];
  for (const next of placed.sort((a, b) => a.span.first - b.span.first)) {
    const last = groups.at(-1);
    if (!last || next.span.first > last.span.last + 2) groups.push(next);
    else Object.assign(last, { together: [...last.together, ...next.together], span: covering(last.span, next.span) });
  }
  return groups;
}

function indicesOf({ ruler }: Edition, { first, last }: PrintedBars): BarIndices {
  const from = ruler.findIndex(({ number }) => number === first);
  return { first: from, last: ruler.findIndex(({ number }, index) => index >= from && number === last) };
}

/** With a bar on either side, by which to find the place. A rest is shown whole, since the player counts it. */
function shown(edition: Edition, staves: readonly string[], span: BarIndices): PrintedBars {
  const { ruler } = edition;
  const rests = (index: number): boolean =>
    index in ruler &&
    staves.every((staff) => !edition.bars(staff)[index]?.notes.length && !edition.bars(staff)[index]?.cue);
  let { first, last } = span;
  while (rests(first) && rests(first - 1)) first--;
  while (rests(last) && rests(last + 1)) last++;
  const numberAt = (index: number, otherwise: number): string => (ruler[index] ?? ruler[otherwise])?.number ?? "";
  return { first: numberAt(first - 1, first), last: numberAt(last + 1, last) };
}
