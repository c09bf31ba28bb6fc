import { rosterOf } from "../../arrange/ensemble/roster.ts";
import { LIBRARY } from "../../generated/library.ts";
import { defaultRegistry, type Registry } from "../../instruments/registry.ts";
import type { Report } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import { movementContext, type NoteOptions } from "../write/part.ts";
import { fileText, type Lines } from "../write/text/layout.ts";
import { writeTimeline } from "../write/timeline/index.ts";
import { deskOf } from "./desk.ts";
import { playerFiles } from "./player-files.ts";
import { movementFolder, scoreFile } from "./score-file.ts";

export interface ProjectOptions extends NoteOptions {
  /** The start of the names of the engraved files. */
  readonly name: string;
  readonly registry?: Registry;
  /** The score is in C. */
  readonly concert?: boolean;
  readonly paper?: string;
  readonly scorePaper?: string;
  readonly partPaper?: string;
}

/** A project's files by their paths, from movements that have been arranged. */
export function generateProject(
  movements: readonly Score[],
  options: ProjectOptions,
  report: Report,
): Map<string, string> {
  const registry = options.registry ?? defaultRegistry;
  const { seats, groups } = rosterOf(movements);
  const desks = seats.map((seat) => deskOf(seat, registry));
  const files = new Map([["score.ly", fileText(scoreFile({ ...options, movements, desks, groups, registry }))]]);
  movements.forEach((score, index) => {
    const context = movementContext(score, options, report);
    const add = ([stem, lines]: [string, Lines]): unknown =>
      files.set(`${movementFolder(index)}/${stem}.ly`, fileText(lines));
    add([
      "time_signature",
      ["% What all staves share", ...writeTimeline(score.bars, context.graces, context.beaming.habits)],
    ]);
    for (const desk of desks) playerFiles(context, desk, desk.seat.parts[index]).forEach(add);
  });
  for (const [name, text] of Object.entries(LIBRARY)) files.set(`ly-score/${name}`, text);
  return files;
}
