import { best } from "../../../model/collections.ts";
import { LyscoreError } from "../../../model/diagnostic.ts";
import { shareKept } from "./bar-map.ts";
import type { Edition } from "./edition.ts";

/** The share of their bars that two versions of one movement have in common, at least. */
const SAME_MUSIC = 0.5;
/** Below this share, they are other music. */
const OTHER_MUSIC = 0.1;
/** How much more of its bars a source must share with one movement than with any other, to be known by them. */
const CLEAR_LEAD = 0.3;

export interface GivenMovement {
  readonly file: string;
  readonly edition: Edition;
}

/** Which of a project's movements, from 0, each source is. One past the last is a new movement. */
export function placeMovements(project: readonly Edition[], given: readonly GivenMovement[], asked?: number): number[] {
  const count = `the project has ${project.length} movement${project.length === 1 ? "" : "s"}`;
  if (asked !== undefined && (given.length > 1 || asked > project.length + 1)) {
    const cause = given.length > 1 ? "one movement takes one file" : `there is no movement ${asked}: ${count}`;
    throw new LyscoreError(cause, { code: "bad-option" });
  }
  const inOrder = given.length >= project.length;
  const places = given.map(({ file, edition }, index) => {
    const meant = asked === undefined ? (inOrder ? index : undefined) : asked - 1;
    const own = meant === undefined ? undefined : project[meant];
    const share = own ? resemblance(own, edition) : 0;
    if (meant !== undefined && share >= SAME_MUSIC) return meant;
    const known = recognised(project, edition);
    if (meant === undefined) return known ?? refuse(file, `${count}, and it is unclear which this is`);
    if (known !== undefined && known !== meant) {
      const message = `${file}: this is the music of movement ${known + 1}, and would take the place of movement ${meant + 1}`;
      throw new LyscoreError(`${message}; nothing was changed`, { code: "conflict", file });
    }
    const replaces = own && asked === undefined && project.length > 1 && isOtherMusic(own, edition);
    return replaces ? refuse(file, `this is other music than movement ${meant + 1}, which it would replace`) : meant;
  });
  const twin = given.find((_, index) => places.some((place, other) => other < index && place === places[index]));
  return twin ? refuse(twin.file, "this is the same movement as a file before it") : places;
}

function refuse(file: string, cause: string): never {
  const remedy = { goal: "To say which movement it is", option: "movement", value: "N" };
  throw new LyscoreError(`${file}: ${cause}`, { code: "conflict", file, remedy });
}

function recognised(project: readonly Edition[], source: Edition): number | undefined {
  const shares = project.map((edition, index) => ({ index, share: resemblance(edition, source) }));
  const first = best(shares, ({ share }) => share);
  const clear = first && shares.every((other) => other === first || other.share <= first.share - CLEAR_LEAD);
  return clear && first.share >= SAME_MUSIC ? first.index : undefined;
}

export function isOtherMusic(old: Edition, now: Edition): boolean {
  return resemblance(old, now) < OTHER_MUSIC && hasNotes(old);
}

/** The share of bars that two movements have in common, whoever plays them. */
function resemblance(a: Edition, b: Edition): number {
  if (a.equals(b)) return 1;
  const bars = (edition: Edition) => edition.staves.flatMap((stem) => edition.bars(stem));
  return Math.min(shareKept(bars(a), bars(b)), shareKept(bars(b), bars(a)));
}

function hasNotes(edition: Edition): boolean {
  return edition.staves.some((stem) => edition.bars(stem).some(({ notes }) => notes.length));
}
