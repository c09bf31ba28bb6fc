// Run as a process of its own, so that killing lyscore cannot stop it between two files.
import { finishPending } from "./journal.ts";

for (const folder of process.argv.slice(2)) finishPending(folder);
