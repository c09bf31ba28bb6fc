// `lyscore --help` beside a Node process that does nothing.
import { heading, LYSCORE, measure, options, row, shown } from "./common.mjs";

const args = options("$0", { runs: 31 });
const bare = measure(() => [process.execPath, "-e", ""], args);
const help = measure(() => [...LYSCORE, "--help"], args);
heading("Bare node", "lyscore --help", "Ratio");
row(shown(bare), shown(help), (help.seconds / bare.seconds).toFixed(2));
