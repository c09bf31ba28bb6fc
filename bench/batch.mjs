// A folder of scores converted on one core, and on more.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { filesIn, heading, installed, LYSCORE, measure, options, row, shown } from "./common.mjs";

const args = options("$0 DIR", {
  needs: 1,
  flags: {
    to: { type: "string", default: "project", describe: "the format to write" },
    jobs: { type: "number", default: availableParallelism(), describe: "the most cores to use" },
  },
});
const scores = filesIn(args._, /\.(musicxml|xml|mxl|midi?)$/i).length;

/** Node compiles and collects garbage on spare cores, so a run is held to its share where the system can do that. */
function onCores(count) {
  const taskset = installed("taskset");
  const held = taskset && count < availableParallelism() ? [taskset, "-c", `0-${count - 1}`] : [];
  const words = ["convert", args._[0], "--to", args.to, "--jobs", `${count}`, "--quiet"];
  return measure((folder) => [...held, ...LYSCORE, ...words, "-o", join(folder, "out")], args);
}

heading("Cores", `${scores} scores`, "Scores a minute", "Hours for 100,000", "Times one core");
const alone = onCores(1);
for (const count of new Set([1, Math.min(2, args.jobs), args.jobs])) {
  const run = count === 1 ? alone : onCores(count);
  const rate = scores / run.seconds;
  row(
    count,
    shown(run),
    Math.round(60 * rate),
    (1e5 / rate / 3600).toFixed(1),
    (alone.seconds / run.seconds).toFixed(2),
  );
}
