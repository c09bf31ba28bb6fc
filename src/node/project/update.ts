import { projectFiles } from "../../api/formats.ts";
import type { Options } from "../../api/options.ts";
import { editionsOf } from "../../lilypond/update/align/edition.ts";
import { isOtherMusic, placeMovements } from "../../lilypond/update/align/movements.ts";
import { type Revision, revisionsOf } from "../../lilypond/update/align/revision.ts";
import { withTheirSide } from "../../lilypond/update/edits/merge.ts";
import { type Correction, correctionsOf, headingCorrections } from "../../lilypond/update/errata/corrections.ts";
import { type Update, updateProject } from "../../lilypond/update/index.ts";
import { recast, withMovements } from "../../lilypond/update/partial.ts";
import { movementRecord, type ProjectRecord, RECORD_FILE, recordOf, recordText } from "../../lilypond/update/record.ts";
import { stepsIn } from "../../lilypond/update/text/hanging.ts";
import { DEFAULT_LANGUAGE } from "../../lilypond/write/text/note-names.ts";
import { zip } from "../../model/collections.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import type { Imported } from "../commands/import.ts";
import { statOf } from "../files/input.ts";
import type { Saved } from "../files/output.ts";
import { changeProject } from "./change.ts";
import { readEdited } from "./edited.ts";
import { readBase } from "./save.ts";

type Recorded = ProjectRecord<Options>;

/** An update that has been worked out, and not yet made. */
export interface PlannedUpdate extends Update {
  readonly base: Recorded;
  readonly next: Recorded;
  /** The movement, from 0, that each source is. */
  readonly places: readonly number[];
  readonly corrections: readonly Correction[];
  readonly revisions: readonly Revision[];
}

export function requireBase(folder: string): Recorded {
  const base = readBase(folder);
  if (base) return base;
  throw new LyscoreError(
    statOf(folder)
      ? `${folder}: ${RECORD_FILE} is missing or damaged, so your edits cannot be told from the source's changes; import the old source into another folder, and copy that file from there`
      : `${folder}: there is no project to update`,
    { code: "not-found", file: folder },
  );
}

/** Merges a new import into an edited project, in memory. `movement` counts from 1. */
export async function planUpdate(
  folder: string,
  base: Recorded,
  imported: Imported,
  movement: number | undefined,
  report: Report,
): Promise<PlannedUpdate> {
  checkOptions(base.options, imported.options);
  const { next, places } = await regenerate(base, imported, movement);
  const revisions = revisionsBetween(base, next);
  for (const [file, place] of zip(imported.paths, places)) {
    const revision = revisions[place];
    const message = `this has almost nothing in common with the music of movement ${place + 1}, which it replaces`;
    if (revision && isOtherMusic(revision.old, revision.now)) report({ code: "ambiguous", message, file });
  }
  const before = readEdited(folder, [...base.files.keys(), ...next.files.keys()]);
  const update = updateProject({ edited: before, base: base.files, next: next.files }, revisions);
  const after = new Map(before);
  for (const [path, text] of update.files) {
    if (text === undefined) after.delete(path);
    else after.set(path, withTheirSide(text));
  }
  const staves = [...new Set(revisions.flatMap(({ now }) => now.staves))];
  const corrections = [
    ...headingCorrections(base.files.get("score.ly") ?? "", next.files.get("score.ly") ?? "", staves),
    ...places
      .toSorted((a, b) => a - b)
      .flatMap((index): Correction[] => {
        const revision = revisions[index];
        return revision ? correctionsOf(revision, index, after) : [{ movement: index + 1, kind: "added" }];
      }),
  ];
  return { ...update, base, next, places, corrections, revisions };
}

/** Every file that changes is kept in a backup. */
export async function saveUpdate(
  folder: string,
  { files, next }: PlannedUpdate,
  inputs: readonly string[],
): Promise<Saved> {
  const all = new Map([...files, [RECORD_FILE, recordText(next)]]);
  return { ...(await changeProject(folder, all, "update", { force: true, inputs })), changed: [...files.keys()] };
}

export function revisionsBetween(base: Recorded, next: Recorded): Revision[] {
  const restyled = (index: number): boolean => base.movements[index]?.style !== next.movements[index]?.style;
  return revisionsOf(base.files, next.files, base.options.language ?? DEFAULT_LANGUAGE, restyled);
}

function checkOptions(old: Options, now: Options): void {
  const refusal = (what: string): string =>
    `${what} cannot change in an update, since your edits are written the old way`;
  const { language = DEFAULT_LANGUAGE } = old;
  if (language !== (now.language ?? DEFAULT_LANGUAGE)) {
    const remedy = { goal: "To keep it", option: "language", value: language };
    throw new LyscoreError(refusal("the language of the note names"), { code: "bad-option", remedy });
  }
  if (Boolean(old.absolute) !== Boolean(now.absolute)) {
    throw new LyscoreError(refusal("whether octaves are absolute"), { code: "bad-option" });
  }
}

/** The project as it would be generated now, with the sources in the places of the movements that they are. */
async function regenerate(
  base: Recorded,
  imported: Imported,
  movement?: number,
): Promise<{ next: Recorded; places: number[] }> {
  const { options, paths } = imported;
  const stepOf = stepsIn(options.language ?? DEFAULT_LANGUAGE);
  const editions = editionsOf(base.files, stepOf);
  const given = zip(paths, editionsOf(imported.files, stepOf)).map(([file, edition]) => ({ file, edition }));
  const places = placeMovements(editions, given, movement);
  const others = editions.filter((_, index) => !places.includes(index));
  if (!others.length) return { next: recordOf(imported), places };
  const placed = new Map(zip(places, recast(imported.movements, others)));
  // The import has given the warnings already.
  const files = await withMovements(base, placed, (work) => projectFiles(work, options, () => {}));
  const movements = [...base.movements];
  for (const [index, score] of placed) movements[index] = movementRecord(score, options);
  return { next: { options, movements, files }, places };
}
