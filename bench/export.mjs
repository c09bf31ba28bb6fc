// `lyscore export` of a project, beside engraving its score.
import { join } from "node:path";
import { heading, imported, LYSCORE, measure, options, row, shown } from "./common.mjs";

const args = options("$0 FILE", { needs: 1, runs: 3 });
const project = imported(args._);
// By turns, since a machine's speed drifts.
const turns = Array.from({ length: args.runs }, () => {
  const exported = measure((folder) => [...LYSCORE, "export", project, "-o", join(folder, "out.musicxml")]);
  const engraved = measure((folder) => [...LYSCORE, "build", project, "--score", "-o", join(folder, "out")]);
  return { exported, engraved, ratio: exported.seconds / engraved.seconds };
});
heading("lyscore build --score", "lyscore export", "Ratio");
for (const { engraved, exported, ratio } of turns) row(shown(engraved), shown(exported), ratio.toFixed(3));
