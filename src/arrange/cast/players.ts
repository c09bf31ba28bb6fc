import { parseKey } from "../../instruments/crook.ts";
import type { Registry } from "../../instruments/registry.ts";
import { ROMAN } from "../../instruments/words.ts";
import { groupBy, mapAll, type NonEmpty } from "../../model/collections.ts";
import { type Player, stemOf } from "../../model/score.ts";
import type { Chair } from "./chairs.ts";

/** What tells the players of one instrument apart. Chairs with the same rank in several movements are one player. */
interface Rank {
  readonly number?: number;
  /** From 2 up, for the further staves of a divided section. */
  readonly division?: number;
  readonly solo?: boolean;
}

/** The player of each chair of each movement. */
export function castPlayers(movements: readonly (readonly Chair[])[], registry: Registry): Player[][] {
  const ranked = movements.flatMap((chairs) => [...groupBy(chairs, baseOf).values()].flatMap(ranksOf));
  const order = movements.flat();
  const seats = ranked
    .map(([chair, rank]) => ({ chair, solo: Boolean(rank.solo), label: labelOf(rank, baseOf(chair)) }))
    .sort((a, b) => order.indexOf(a.chair) - order.indexOf(b.chair));
  const people = [...groupBy(seats, ({ chair, label }) => `${baseOf(chair)} ${label}`).values()].map((own) => {
    const chairs = mapAll(own, ({ chair }) => chair);
    return { ...own[0], chairs, key: keyOf(chairs, registry) };
  });
  const stems = new Set<string>();
  const players = people.map(({ chairs, key, solo, label }) => {
    // A soloist is told from the section, and the section needs no number for that.
    const rivals = people.filter((other) => other.key === key && (solo || !other.solo));
    const alone = rivals.length === 1 && chairs.every((chair) => chair.number === undefined);
    const number = alone ? undefined : label;
    return { chairs, player: distinct(number === undefined ? { key } : { key, number }, stems) };
  });
  return movements.map((chairs) =>
    chairs.flatMap((chair) => players.find((found) => found.chairs.includes(chair))?.player ?? []),
  );
}

function baseOf(chair: Chair): string {
  return chair.match.instrument.base;
}

/** The ranks of one instrument's chairs in a movement. */
function ranksOf(chairs: NonEmpty<Chair>): [Chair, Rank][] {
  const { family } = chairs[0].match.instrument;
  const divides = family === "strings" || family === "voice";
  // "Flute 1 solo" is still the first flute.
  const isSolo = (chair: Chair): boolean =>
    chair.match.name.solo &&
    (divides || !chair.number || chairs.some((other) => other !== chair && other.number === chair.number));
  const soloists = chairs.filter(isSolo);
  const others = chairs.filter((chair) => !isSolo(chair));
  const solos = numbered(soloists, false).map(([chair, { number }]): [Chair, Rank] => {
    return [chair, { solo: true, number: soloists.length > 1 || number !== 1 ? number : undefined }];
  });
  return [...solos, ...numbered(others, divides)];
}

/** Stated numbers stand. The other chairs fill the gaps, divide the section above them, or follow the last. */
function numbered(chairs: readonly Chair[], divides: boolean): [Chair, Rank][] {
  const owners = new Map(chairs.map((chair) => [chair.number, chair] as const).reverse());
  const taken = new Set(chairs.map((chair) => chair.number));
  let above: Rank | undefined;
  const rankOf = (chair: Chair): Rank => {
    if (chair.number && owners.get(chair.number) === chair) return { number: chair.number };
    let free = (above?.number ?? 0) + 1;
    if (!above && taken.has(free)) return {};
    const section = chairs.find((other) => other.number) && above?.number;
    const gap = !chair.number && !taken.has(free) && taken.has(free + 1);
    if (divides && section && !gap) return { number: section, division: (above?.division ?? 1) + 1 };
    while (taken.has(free)) free++;
    taken.add(free);
    return { number: free };
  };
  return chairs.map((chair) => {
    above = rankOf(chair);
    return [chair, above];
  });
}

function labelOf({ number, division, solo }: Rank, base: string): Player["number"] {
  const numeral = base === "violin" && number ? (ROMAN[number - 1] ?? number) : number;
  if (solo) return `Solo${number ?? ""}`;
  return division ? `${numeral}-${division}` : numeral;
}

/** The exact key of a player who never changes, else the base. */
function keyOf(chairs: NonEmpty<Chair>, registry: Registry): string {
  const keys = chairs.flatMap(({ part }) => part.instruments.flatMap(({ value }) => value.key ?? []));
  const [held, other] = new Set(keys.map((key) => playerKey(key, registry)));
  return held && !other ? held : baseOf(chairs[0]);
}

/** A holding's key without the suffixes that only record an odd octave. A horn's low B♭ crook is no odd octave. */
export function playerKey(key: string, registry: Registry): string {
  const { base, octaves } = parseKey(key);
  const lowCrook = base === "horn" && octaves === -1 && registry.get(key).transposition.semitones > -17;
  return lowCrook ? key : key.replace(/(-alto|-basso)+$/, "");
}

/** No two players' files may have one name, even on a disk that ignores case. */
function distinct(player: Player, stems: Set<string>): Player {
  let unique = player;
  for (let count = 2; stems.has(stemOf(unique).toLowerCase()); count++) {
    unique = { key: player.key, number: player.number === undefined ? count : `${player.number}-${count}` };
  }
  stems.add(stemOf(unique).toLowerCase());
  return unique;
}
