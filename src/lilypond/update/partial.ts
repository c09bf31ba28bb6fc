// An update of some movements, while the sources of the others are not at hand.
import { LyscoreError } from "../../model/diagnostic.ts";
import { playerOf } from "../../model/outset.ts";
import { type Player, type Score, stemOf } from "../../model/score.ts";
import { comment } from "../quote.ts";
import { type Edition, isTacet, movementPath, type ProjectTexts, placeOf, staffOf } from "./align/edition.ts";
import { instrumentIn, playerInStem } from "./align/heirs.ts";
import { standIn } from "./lineup.ts";
import type { ProjectRecord } from "./record.ts";

/** Gives the players of newly arranged movements the ids that they have in the project's `others`. */
export function recast(movements: readonly Score[], others: readonly Edition[]): Score[] {
  const sounding = others.flatMap((edition) =>
    edition.staves.filter((stem) => !isTacet(edition.texts.get(stem) ?? "")),
  );
  const own = new Set(movements.flatMap(({ parts }) => parts.map((part) => stemOf(playerOf(part)))));
  const free = new Set(sounding.filter((stem) => !own.has(stem)));
  const seats = new Map<string, Player>();
  for (const stem of own) {
    const seat = sounding.includes(stem) ? undefined : [...free].find((other) => chairOf(other) === chairOf(stem));
    if (seat && free.delete(seat)) seats.set(stem, playerInStem(seat));
  }
  const seated = (player: Player): Player => seats.get(stemOf(player)) ?? player;
  return movements.map((score) => ({
    ...score,
    parts: score.parts.map((part) => ({
      ...part,
      player: seated(playerOf(part)),
      cues: part.cues?.map((cue) => ({ ...cue, source: seated(cue.source) })),
    })),
  }));
}

/** A player who is alone is the first. */
function chairOf(stem: string): string {
  const { number = 1 } = playerInStem(stem);
  return `${instrumentIn(stem)} ${number === "I" ? 1 : number}`;
}

/** The project as it would be generated with these movements, by their indices, in place of its own. */
export async function withMovements(
  base: ProjectRecord,
  placed: ReadonlyMap<number, Score>,
  generate: (movements: readonly Score[]) => Promise<ProjectTexts>,
): Promise<Map<string, string>> {
  const indices = [...new Set([...base.movements.keys(), ...placed.keys()])];
  const work = indices.flatMap((index) => {
    const lineup = base.movements[index]?.lineup;
    const score = placed.get(index) ?? (lineup && standIn(lineup));
    return score ? [{ index, score }] : [];
  });
  const generated = new Map<string, string>();
  for (const [path, text] of await generate(work.map(({ score }) => score))) {
    const place = placeOf(path);
    generated.set(place ? movementPath(work[place.movement]?.index ?? 0, place.stem) : path, text);
  }
  return work.length === indices.length
    ? reseated(base.files, generated, placed)
    : asSeated(base.files, generated, placed);
}

/** `score.ly` is new. The other movements keep their music, and are tacet for a newcomer. */
function reseated(
  base: ProjectTexts,
  generated: ProjectTexts,
  placed: ReadonlyMap<number, Score>,
): Map<string, string> {
  const isOther = (path: string): boolean => {
    const place = placeOf(path);
    return place !== undefined && !placed.has(place.movement);
  };
  const files = new Map(generated);
  for (const [path, text] of generated) if (isOther(path) && !isTacet(text) && !base.has(path)) refuse();
  for (const [path, text] of base) if (isOther(path) && !isTacet(text)) files.set(path, text);
  return files;
}

/** Release 1 recorded too little to write `score.ly` anew, so the players must be those that it has. */
function asSeated(
  base: ProjectTexts,
  generated: ProjectTexts,
  placed: ReadonlyMap<number, Score>,
): Map<string, string> {
  const files = new Map<string, string>();
  for (const [path, text] of base) {
    const place = placeOf(path);
    if (place && placed.has(place.movement)) {
      if (staffOf(place.stem) === place.stem)
        files.set(path, isTacet(text) ? text : `${comment(`${place.stem}: tacet`)}\n`);
    } else if (place || path === "score.ly") files.set(path, text);
  }
  for (const [path, text] of generated) {
    const place = placeOf(path);
    if (place && !base.has(movementPath(place.movement, staffOf(place.stem)))) refuse();
    if (place ? placed.has(place.movement) : path !== "score.ly") files.set(path, text);
  }
  return files;
}

function refuse(): never {
  const message = "this source changes the staves of the whole work; update with the files of all movements, in order";
  throw new LyscoreError(message, { code: "conflict" });
}
