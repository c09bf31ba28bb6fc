import { createHash } from "node:crypto";
import { join } from "node:path";
import { LIBRARY } from "../../generated/library.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { statOf } from "../files/input.ts";
import { storedText } from "../project/change.ts";
import { readBase } from "../project/save.ts";
import { upgradeLibrary } from "../project/upgrade-library.ts";

export interface Upgrade {
  /** The paths that were written or removed. */
  readonly changed: readonly string[];
  readonly backup?: string | undefined;
  /** What became of a house style that the user had edited: merged with today's, or left as it was. */
  readonly style?: "merged" | "kept" | undefined;
}

const STYLE = "ly-score/ly-score-style.ly";
/** SHA-256 of the house style of release 1. */
const FIRST_STYLE = "3d050a3ed27191f408ae5334418b72280a623de21d67811edbaecceb771a7215";

/** Renews a project's copy of the library, so that the change can be undone. The music is not touched. */
export async function upgradeProject(folder: string, dryRun: boolean, report: Report): Promise<Upgrade> {
  if (!statOf(join(folder, "ly-score/ly-score.ly"))) {
    throw new LyscoreError("this is no project with a copy of the library in ly-score, so there is nothing to renew", {
      code: "not-found",
    });
  }
  const library = new Map(Object.entries(LIBRARY).map(([name, text]) => [`ly-score/${name}`, text]));
  const recorded = readBase(folder)?.files.get(STYLE);
  const own = storedText(folder, STYLE)?.replaceAll("\r\n", "\n");
  const edited = own !== undefined && own !== library.get(STYLE) && !isOriginal(own, recorded);
  const clashes = async (): Promise<boolean> =>
    (await upgradeLibrary(folder, library, { dryRun: true })).conflicts.some(({ file }) => file === STYLE);
  // An older house style works with today's library, so one that cannot be merged stays whole.
  const kept = edited && (recorded === undefined || (await clashes()));
  if (kept) library.set(STYLE, recorded ?? own);
  const { changed, backup, conflicts } = await upgradeLibrary(folder, library, { dryRun });
  for (const { file, line } of conflicts) {
    const message = line
      ? `your edit and the new library both changed line ${line}; settle it between the markers`
      : "you had changed this file of the library, and that is no longer in effect";
    report({ code: "unsupported", file: join(folder, file), message });
  }
  return { changed, backup, style: kept ? "kept" : edited ? "merged" : undefined };
}

function isOriginal(style: string, recorded: string | undefined): boolean {
  return recorded === undefined ? createHash("sha256").update(style).digest("hex") === FIRST_STYLE : style === recorded;
}
