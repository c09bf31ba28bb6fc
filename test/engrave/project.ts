import { engrave } from "../support/lilypond.ts";

export type Run = Awaited<ReturnType<typeof engrave>>;

export const SCORE = "#:include-score? #t";
export const PARTS = "#:include-parts? #t";
export const MIDI = "#:include-midi? #t";

/**
 * The files of a project in the folder `name`, which is also its prefix. `music` maps a stem to what its file holds
 * in the one movement, "m"; a key with a slash names another movement's file.
 */
export function project(name, ensemble, music, { options = SCORE, preamble = "", movements = '("m" ())' } = {}) {
  const files = Object.entries(music).map(([stem, text]) => [
    `${name}/${stem.includes("/") ? "" : "m/"}${stem}.ly`,
    text,
  ]);
  const score = `\\version "2.24.0"
\\include "ly-score.ly"
${preamble}
#(ly-score:process "${name}" '((title "The Work")) '((title "The Part")) '(${movements})
  \`(Parallel "all" ${ensemble}) ${options})
`;
  return { [`${name}/score.ly`]: score, ...Object.fromEntries(files) };
}

/** Several projects through one LilyPond run. */
export function engraveAll(projects, options = {}) {
  const files = Object.assign({}, ...projects);
  return engrave(files, { main: Object.keys(files).filter((path) => path.endsWith("/score.ly")), ...options });
}
