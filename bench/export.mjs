// `lyscore export` of a project, beside engraving its score.
import { join } from "node:path";
import { heading, imported, LYSCORE, measure, options, row, shown } from "./common.mjs";

const args = options("$0 FILE", { needs: 1, runs: 1 });
const project = imported(args._);
const exported = measure((folder) => [...LYSCORE, "export", project, "-o", join(folder, "out.musicxml")], args);
const engraved = measure((folder) => [...LYSCORE, "build", project, "--score", "-o", join(folder, "out")], args);
heading("lyscore build --score", "lyscore export", "Ratio");
row(shown(engraved), shown(exported), (exported.seconds / engraved.seconds).toFixed(2));
