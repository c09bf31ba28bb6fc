// `lyscore diff` of two scores, beside `lyscore import` of one.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { strFromU8, unzipSync } from "fflate";
import { filesIn, heading, LYSCORE, measure, options, row, scratch, shown } from "./common.mjs";

const args = options("$0 FILE|FOLDER…", { needs: 1 });

/** A copy in which every hundredth note with a pitch is an octave higher, so that there is something to find. */
function changedCopy(file) {
  const bytes = readFileSync(file);
  const entries = /\.mxl$/i.test(file) ? Object.values(unzipSync(bytes)) : [bytes];
  const xml = strFromU8(entries.sort((a, b) => b.length - a.length)[0]);
  let count = 0;
  const raise = (element, octave) => (count++ % 100 ? element : `<octave>${Number(octave) + 1}<`);
  const copy = join(scratch(), "changed.musicxml");
  writeFileSync(copy, xml.replace(/<octave>(\d)</g, raise));
  return copy;
}

heading("Score", "lyscore import", "lyscore diff", "Ratio");
for (const file of filesIn(args._, /\.(mxl|musicxml|xml)$/i)) {
  const copy = changedCopy(file);
  const imported = measure((folder) => [...LYSCORE, "import", file, "-o", join(folder, "project")], args);
  const compared = measure(() => [...LYSCORE, "diff", file, copy], { ...args, statuses: [1] });
  row(basename(file), shown(imported), shown(compared), (compared.seconds / imported.seconds).toFixed(2));
}
