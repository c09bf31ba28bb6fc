// Run as a process of its own, so that killing lyscore cannot stop it between two files.
import { finishPending } from "./journal.ts";

finishPending(process.argv[2]!);
