import { readFileSync } from "node:fs";
import { join } from "node:path";
import { LIBRARY } from "../../generated/library.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { build } from "../build/index.ts";
import { asRefusal } from "../errors.ts";
import { withScratch } from "../files/cleanup.ts";
import { saveFolder } from "../files/output.ts";
import { type Installation, installedLilyPond } from "../lilypond/find.ts";
import { readLilyPond } from "../lilypond/hear.ts";
import { formatMessage, isError } from "../lilypond/run.ts";

export interface Trial {
  readonly name: "engrave" | "export";
  /** None if it worked. */
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

const SAMPLE = {
  "score.ly": `\\version "2.24.0"
\\include "ly-score/ly-score.ly"
#(ly-score:process "trial" '((title "Trial in B♭")) '() '(("music" ()))
  '(StaffGroup "winds" (clarinet-in-b-flat . (1 . 2))) #:transpose? #t #:include-score? #t)
`,
  "music/time_signature.ly": '{ \\time 3/4 \\tempo "Andante" 4 = 80 s2.*2 \\bar "|." }\n',
  "music/clarinet-in-b-flat1.ly": "{ \\key bes \\major bes'4\\p( c'' d'') | f''2. | }\n",
  "music/clarinet-in-b-flat2.ly": "{ \\key bes \\major R2. | d''2. | }\n",
};
const SAMPLE_NOTES = "4,1";

/** Finds LilyPond, and proves on a few bars that it engraves and exports. Throws if there is none to try. */
export function examineLilyPond(): Promise<Installation & { readonly trials: readonly Trial[] }> {
  const installation = installedLilyPond();
  return withScratch(async (scratch) => {
    const project = join(scratch, "trial");
    const library = Object.entries(LIBRARY).map(([name, text]): [string, string] => [`ly-score/${name}`, text]);
    await saveFolder(project, new Map([...Object.entries(SAMPLE), ...library]), {});
    return {
      ...installation,
      trials: [await trial("engrave", project, engrave), await trial("export", project, hear)],
    };
  });
}

type Findings = Omit<Trial, "name">;

async function trial(
  name: Trial["name"],
  project: string,
  work: (project: string) => Promise<Findings>,
): Promise<Trial> {
  const findings = await work(project).catch((error) => ({ errors: [asRefusal(error).message], warnings: [] }));
  return { name, ...findings };
}

async function engrave(project: string): Promise<Findings> {
  const out = join(project, "out");
  const { messages, outcomes } = await build(join(project, "score.ly"), { out, format: "pdf" });
  const all = [...messages, ...outcomes.flatMap((outcome) => outcome.messages)];
  const errors = all.filter(isError).map(formatMessage);
  const [file] = outcomes.flatMap(({ files }) => files);
  const made = file && readFileSync(join(out, file), "latin1").startsWith("%PDF");
  return {
    errors: made || errors.length ? errors : ["LilyPond made no PDF"],
    warnings: all.filter((message) => !isError(message)).map(formatMessage),
  };
}

async function hear(project: string): Promise<Findings> {
  const warnings: Diagnostic[] = [];
  const [[score] = []] = await readLilyPond([project], {}, (warning) => warnings.push(warning));
  const notes = score?.parts.map(
    ({ voices }) => voices.flatMap(({ events }) => events).filter(({ notes }) => notes.length).length,
  );
  return {
    errors: `${notes}` === SAMPLE_NOTES ? [] : ["other notes came back than were written"],
    warnings: warnings.map(({ message }) => message),
  };
}
