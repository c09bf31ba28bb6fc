// `lyscore build` on all cores, beside plain `lilypond score.ly`.
import { join } from "node:path";
import { heading, imported, LYSCORE, measure, options, row, shown } from "./common.mjs";

const args = options("$0 FILE...\n\nThe files are the movements of one work.", { needs: 1, runs: 1 });
const cwd = imported(args._);
const ours = measure((folder) => [...LYSCORE, "build", ".", "-o", join(folder, "out")], { ...args, cwd });
const plain = measure(() => [process.env.LILYPOND ?? "lilypond", "score.ly"], { ...args, cwd });
heading("lilypond score.ly", "lyscore build", "Ratio");
row(shown(plain), shown(ours), (ours.seconds / plain.seconds).toFixed(2));
