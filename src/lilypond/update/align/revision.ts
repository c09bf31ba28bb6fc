import { zip } from "../../../model/collections.ts";
import { stepsIn } from "../text/hanging.ts";
import { TIMELINE } from "../text/ruler.ts";
import { type BarMap, mapBars } from "./bar-map.ts";
import { type Edition, editionsOf, type ProjectTexts, staffOf } from "./edition.ts";
import { type Heirs, heirsOf } from "./heirs.ts";

/** How one version of a movement became the next: who is who, and where each bar went. It serves all files alike. */
export class Revision {
  private found: { heirs?: Heirs; map?: BarMap } = {};

  constructor(
    readonly old: Edition,
    readonly now: Edition,
    /** The two were written in different ways, so their text may differ where their music does not. */
    readonly restyled: boolean,
  ) {}

  get heirs(): Heirs {
    this.found.heirs ??= heirsOf(this.old, this.now);
    return this.found.heirs;
  }

  get map(): BarMap {
    this.found.map ??= mapBars(
      this.old,
      this.now,
      [...this.heirs].flatMap(([from, heirs]) => heirs.slice(0, 1).map((to) => [from, to] as const)),
    );
    return this.found.map;
  }

  /** Bars were added or removed. */
  get shifted(): boolean {
    return (
      this.old.ruler.length !== this.now.ruler.length || this.map.some((to, from) => to !== undefined && to !== from)
    );
  }

  /** The files that a file becomes. Lyrics and chords go with their staff; a file that the user made stays. */
  successors(stem: string): readonly string[] {
    const staff = staffOf(stem);
    if (stem === TIMELINE || !this.old.texts.has(staff)) return [stem];
    return (this.heirs.get(staff) ?? []).map((heir) => heir + stem.slice(staff.length));
  }
}

/** For the movements that both versions of a generated project have. */
export function revisionsOf(
  base: ProjectTexts,
  next: ProjectTexts,
  language: string,
  restyled: (movement: number) => boolean = () => false,
): Revision[] {
  const stepOf = stepsIn(language);
  return zip(editionsOf(base, stepOf), editionsOf(next, stepOf)).map(
    ([old, now], index) => new Revision(old, now, restyled(index)),
  );
}
