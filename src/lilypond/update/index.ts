import { best } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { playerItem } from "../write/notes/rests.ts";
import { isTacet, movementPath, type ProjectTexts, placeOf } from "./align/edition.ts";
import { likenessOfFiles, playerInStem } from "./align/heirs.ts";
import type { Revision } from "./align/revision.ts";
import { carryLines, carryLyrics, carryMusic } from "./edits/carry.ts";
import { MARKERS, type Merged } from "./edits/merge.ts";
import type { ClashCause } from "./edits/weave.ts";

export interface Conflict {
  readonly file: string;
  /** The file's name without `.ly`, for a file in a movement's folder. */
  readonly player?: string;
  readonly bar?: string;
  readonly line?: number;
  readonly message: string;
}

export interface Update {
  /** The files that change; `undefined` for one to remove. */
  readonly files: Map<string, string | undefined>;
  readonly conflicts: Conflict[];
}

export interface Versions {
  /** What the user has made of `base`, with the files that they added to its movements. */
  readonly edited: ProjectTexts;
  readonly base: ProjectTexts;
  readonly next: ProjectTexts;
}

const CAUSES: Readonly<Record<ClashCause, string>> = {
  both: "you and the source both changed this",
  removed: "you edited music that the source has removed",
  uncertain: "bars were added or removed here, and the place of your edit among them is uncertain",
};

/** Carries the changes from `base` to `next` into the `edited` project. There is a revision for each movement. */
export function updateProject(versions: Versions, revisions: readonly Revision[]): Update {
  const edited = new Map([...versions.edited].map(([path, text]) => [path, text.replaceAll("\r\n", "\n")]));
  const carrier = new Carrier({ ...versions, edited }, revisions);
  const { texts, conflicts } = carrier.run();
  const files = new Map<string, string | undefined>();
  for (const path of new Set([...texts.keys(), ...edited.keys()])) {
    const text = texts.get(path);
    if (text === edited.get(path)) continue;
    refuseIfUnsettled(path, edited.get(path));
    files.set(path, versions.edited.get(path)?.includes("\r\n") ? text?.replaceAll("\n", "\r\n") : text);
  }
  return { files, conflicts };
}

function refuseIfUnsettled(file: string, text: string | undefined): void {
  if (!text?.includes(MARKERS.ours)) return;
  throw new LyscoreError(`${file} still has a conflict from the last update; settle it, and update again`, {
    code: "conflict",
    file,
  });
}

/** Begins with the new project, and lays each edited file over it. */
class Carrier {
  private readonly texts: Map<string, string>;
  private readonly conflicts: Conflict[] = [];

  constructor(
    private readonly versions: Versions,
    private readonly revisions: readonly Revision[],
  ) {
    this.texts = new Map(versions.next);
  }

  run(): { texts: ProjectTexts; conflicts: Conflict[] } {
    const { base, edited } = this.versions;
    const strays: [string, string][] = [];
    const renamed = this.renamedByUser();
    for (const [path, generated] of base) {
      const ours = edited.get(renamed.get(path) ?? path);
      if (ours === undefined) this.removed(path, generated);
      else if (renamed.has(path)) this.carry(path, ours, generated, renamed.get(path));
      else if (ours !== generated && !this.carry(path, ours, generated)) strays.push([path, ours]);
    }
    for (const [path, ours] of edited)
      if (!base.has(path) && ![...renamed.values()].includes(path)) this.keepOwn(path, ours);
    for (const [path, ours] of strays) {
      const message = "the source no longer has this file; your edits to it are not engraved";
      this.keep(this.texts.has(path) ? `${path}.removed` : path, ours, message);
    }
    return { texts: this.texts, conflicts: this.conflicts };
  }

  /** The user's own names for generated files, as after a change of instrument in `score.ly`. */
  private renamedByUser(): Map<string, string> {
    const { base, edited, next } = this.versions;
    const own = new Map([...edited].filter(([path]) => !base.has(path) && !next.has(path)));
    const renamed = new Map<string, string>();
    for (const [path, generated] of base) {
      const old = this.revisionOf(path)?.old;
      if (!old || edited.has(path) || !this.successors(path).some((heir) => next.has(heir))) continue;
      const beside = [...own].filter(([other]) => this.revisionOf(other)?.old === old);
      const [found] = best(beside, ([, text]) => likenessOfFiles(old, generated, text)) ?? [];
      if (found !== undefined && own.delete(found)) renamed.set(path, found);
    }
    return renamed;
  }

  private revisionOf(path: string): Revision | undefined {
    const place = placeOf(path);
    return place && this.revisions[place.movement];
  }

  private successors(path: string): string[] {
    const place = placeOf(path);
    const revision = this.revisionOf(path);
    if (place && revision) return revision.successors(place.stem).map((stem) => movementPath(place.movement, stem));
    const { base, next } = this.versions;
    if (next.has(path) || !path.startsWith("ly-score/")) return [path];
    // The library's files move between its folders.
    const name = path.slice(path.lastIndexOf("/"));
    return [...next.keys()].filter((other) => other.endsWith(name) && !base.has(other)).slice(0, 1);
  }

  private removed(path: string, generated: string): void {
    const theirs = this.versions.next.get(path);
    if (theirs === generated) this.texts.delete(path);
    else if (theirs !== undefined)
      this.conflict(path, "you removed this file and the source changed it, so it is back");
  }

  /** False if there is no file to carry the edits to. The first of those keeps the user's `ownName` for it. */
  private carry(path: string, ours: string, generated: string, ownName?: string): boolean {
    const heirs = this.successors(path).flatMap((file) => {
      const text = this.versions.next.get(file);
      return text === undefined ? [] : [{ file, text }];
    });
    const [first] = heirs;
    if (first && ownName && this.texts.delete(first.file)) first.file = ownName;
    const revision = this.revisionOf(path);
    const own = revision ? withCuesRenamed(ours, revision) : ours;
    const old = revision ? withCuesRenamed(generated, revision) : generated;
    const texts = heirs.map(({ text }) => text);
    const moved = revision?.shifted && !isTacet(old);
    const whole = !moved && texts.every((text) => text === old || text === own);
    if (!whole && !(isTacet(old) && texts.every(isTacet))) refuseIfUnsettled(path, ours);
    const merged = whole
      ? texts.map((): Merged => ({ text: own, conflicts: [] }))
      : merge(path, own, old, texts, revision);
    for (const [index, { text, conflicts }] of merged.entries()) {
      const file = heirs[index]?.file ?? path;
      this.keep(file, text);
      for (const { cause, ...place } of conflicts) this.conflict(file, CAUSES[cause], place);
      if (isTacet(old) && !conflicts.length) this.checkInStep(file, text);
    }
    return heirs.length > 0;
  }

  /** A file that the user made follows its staff. Engraving creates a missing file empty, which is no edit. */
  private keepOwn(path: string, ours: string): void {
    const heirs = this.successors(path);
    for (const file of heirs.length ? heirs : [path]) {
      const theirs = this.texts.get(file);
      const revision = this.revisionOf(path);
      const own = revision ? withCuesRenamed(ours, revision) : ours;
      if (theirs === undefined || theirs === own) {
        this.keep(file, own);
        if (theirs === undefined) this.checkInStep(file, own);
      } else if (own.trim()) {
        const sides = [MARKERS.ours, own.trimEnd(), MARKERS.middle, theirs.trimEnd(), MARKERS.theirs, ""];
        this.keep(file, sides.join("\n"));
        this.conflict(file, "you made this file, and now the source has it too", { line: 1 });
      }
    }
  }

  /** Music that no source gave has no bars that are known, so it cannot be moved. */
  private checkInStep(file: string, text: string): void {
    if (isTacet(text) || !this.revisionOf(file)?.shifted || /-lyrics\d*\.ly$/.test(file)) return;
    this.conflict(file, "the source added or removed bars, and this music is your own; do the same here");
  }

  private keep(file: string, text: string, message?: string): void {
    this.texts.set(file, text);
    if (message) this.conflict(file, message);
  }

  private conflict(file: string, message: string, place: Pick<Conflict, "line" | "bar"> = {}): void {
    const player = placeOf(file)?.stem;
    this.conflicts.push({ file, ...(player && { player }), ...place, message });
  }
}

function merge(path: string, ours: string, base: string, heirs: readonly string[], revision?: Revision): Merged[] {
  if (!revision) return heirs.map((theirs) => carryLines(ours, base, theirs, path === "score.ly"));
  if (/-lyrics\d*\.ly$/.test(path)) return carryLyrics(ours, base, heirs);
  if (isTacet(base) && heirs.every(isTacet)) return heirs.map(() => ({ text: ours, conflicts: [] }));
  return carryMusic(ours, base, heirs, revision);
}

const CUED = /(\\quick\w*Cue\s+#')(?:\(\s*([\w-]+)\s+\.\s+"?([\w-]+)"?\s*\)|([\w-]+))/g;

/** A cue goes on quoting a player whose id has changed. */
function withCuesRenamed(text: string, revision: Revision): string {
  return text.replace(CUED, (cue, command, key, number, plain) => {
    const stem = plain ?? key + number;
    const [heir = stem] = revision.successors(stem);
    return heir === stem ? cue : command + playerItem(playerInStem(heir));
  });
}
