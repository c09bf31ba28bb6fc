// `lyscore import` beside the other converters that are installed, each as a whole process.
import { basename, join } from "node:path";
import { filesIn, heading, installed, LYSCORE, measure, options, row, shown } from "./common.mjs";

const PEERS = [
  { name: "musicxml2ly", programs: ["musicxml2ly"], reads: /\.(musicxml|xml|mxl)$/i, output: "out.ly" },
  { name: "midi2ly", programs: ["midi2ly"], reads: /\.midi?$/i, output: "out.ly" },
  {
    name: "MuseScore",
    programs: ["mscore4", "mscore3", "musescore3", "mscore", "musescore"],
    reads: /./,
    output: "out.mscz",
    flags: ["-f"],
  },
];

const args = options("$0 FILE|DIR...", {
  needs: 1,
  runs: 5,
  flags: {
    "peer-runs": { type: "number", default: 1, describe: "runs of each other converter" },
    peers: {
      type: "string",
      default: PEERS.map(({ name }) => name).join(),
      describe: "which to run, with commas between",
    },
  },
});
const files = filesIn(args._, /\.(musicxml|xml|mxl|midi?)$/i);
const peers = PEERS.map((peer) => ({ ...peer, program: installed(...peer.programs) })).filter(
  ({ name, program, reads }) =>
    program && args.peers.split(",").includes(name) && files.some((file) => reads.test(file)),
);

function beside(ours, { program, reads, output, flags = [] }, file) {
  if (!reads.test(file)) return ["", ""];
  const settings = { runs: args.peerRuns, env: { QT_QPA_PLATFORM: "offscreen" } };
  try {
    const theirs = measure((folder) => [program, ...flags, "-o", join(folder, output), file], settings);
    return [shown(theirs), (theirs.seconds / ours.seconds).toFixed(1)];
  } catch {
    return ["failed", ""];
  }
}

heading("Score", "lyscore", ...peers.flatMap(({ name }) => [name, "Times ours"]));
for (const file of files) {
  const ours = measure((folder) => [...LYSCORE, "import", file, "-o", join(folder, "project")], args);
  row(basename(file), shown(ours), ...peers.flatMap((peer) => beside(ours, peer, file)));
}
