import { parseKey } from "../../instruments/crook.ts";
import type { Registry } from "../../instruments/registry.ts";
import { ROMAN } from "../../instruments/words.ts";
import { groupBy } from "../../model/collections.ts";
import { type Player, stemOf } from "../../model/score.ts";
import type { Chair } from "./chairs.ts";

/** What tells the players of one instrument apart. Chairs with the same place in several movements are one player. */
interface Place {
  readonly number?: number;
  /** From 2 up, for the further staves of a divided section. */
  readonly division?: number;
  readonly solo?: boolean;
}

/** The player of each chair of each movement. */
export function castPlayers(movements: readonly (readonly Chair[])[], registry: Registry): Map<Chair, Player> {
  const places = new Map(movements.flatMap((chairs) => [...groupBy(chairs, baseOf).values()].flatMap(placesOf)));
  const labelFor = (chair: Chair): Player["number"] => labelOf(places.get(chair)!, baseOf(chair));
  const people = [...groupBy(movements.flat(), (chair) => `${baseOf(chair)} ${labelFor(chair)}`).values()];
  const keys = people.map((chairs) => keyOf(chairs, registry));
  const isSolo = (chairs: readonly Chair[]): boolean => Boolean(places.get(chairs[0]!)!.solo);
  const stems = new Set<string>();
  return new Map(
    people.flatMap((chairs, index) => {
      const key = keys[index]!;
      // A soloist is told from the section, and the section needs no number for that.
      const rivals = people.filter((other, place) => keys[place] === key && (isSolo(chairs) || !isSolo(other)));
      const alone = rivals.length === 1 && chairs.every((chair) => chair.number === undefined);
      const number = alone ? undefined : labelFor(chairs[0]!);
      const player = distinct(number === undefined ? { key } : { key, number }, stems);
      return chairs.map((chair): [Chair, Player] => [chair, player]);
    }),
  );
}

function baseOf(chair: Chair): string {
  return chair.match.instrument.base;
}

/** The places of one instrument's chairs in a movement. */
function placesOf(chairs: readonly Chair[]): [Chair, Place][] {
  const { family } = chairs[0]!.match.instrument;
  const divides = family === "strings" || family === "voice";
  // "Flute 1 solo" is still the first flute.
  const isSolo = (chair: Chair): boolean =>
    chair.match.name.solo &&
    (divides || !chair.number || chairs.some((other) => other !== chair && other.number === chair.number));
  const soloists = chairs.filter(isSolo);
  const others = chairs.filter((chair) => !isSolo(chair));
  const solos = numbered(soloists, false).map(([chair, { number }]): [Chair, Place] => {
    return [chair, { solo: true, number: soloists.length > 1 || number !== 1 ? number : undefined }];
  });
  return [...solos, ...numbered(others, divides)];
}

/** Stated numbers stand. The other chairs fill the gaps, divide the section above them, or follow the last. */
function numbered(chairs: readonly Chair[], divides: boolean): [Chair, Place][] {
  const owners = new Map(chairs.map((chair) => [chair.number, chair] as const).reverse());
  const taken = new Set(chairs.map((chair) => chair.number));
  let above: Place | undefined;
  const placeOf = (chair: Chair): Place => {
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
    above = placeOf(chair);
    return [chair, above];
  });
}

function labelOf({ number, division, solo }: Place, base: string): Player["number"] {
  const numeral = base === "violin" && number ? (ROMAN[number - 1] ?? number) : number;
  if (solo) return `Solo${number ?? ""}`;
  return division ? `${numeral}-${division}` : numeral;
}

/** The exact key of a player who never changes, else the base. */
function keyOf(chairs: readonly Chair[], registry: Registry): string {
  const held = new Set(
    chairs.flatMap(({ part }) => part.instruments.map(({ value }) => playerKey(value.key!, registry))),
  );
  return held.size === 1 ? [...held][0]! : baseOf(chairs[0]!);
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
