import { setFlagsFromString } from "node:v8";

/** The young heap would else be collected a hundred times in a score, and the old one grow to be mostly garbage. */
const HEAP = "--semi-space-growth-factor=16 --heap-growing-percent=30";
/** In a run of about a second, the optimising compiler would else take as much processor time as the work. */
const COMPILER = "--max-inlined-bytecode-size-cumulative=100";
/** How long code runs before it is optimised. A pool leaves no core free for the compiler, so its workers wait longer. */
const PATIENCE = { command: 400_000, worker: 2_000_000 };
/** The V8 of later releases of Node has other compilers, and complains of flags that it does not know. */
const TUNED_V8 = process.versions.v8.startsWith("11.");

/** A pool keeps every core busy, so a worker's garbage collector would only wait for its helpers. */
export function workerFlags(heapMegabytes: number): string[] {
  return [`--max-old-space-size=${heapMegabytes}`, ...(TUNED_V8 ? ["--single-threaded-gc"] : [])];
}

/** Sets this process up for short runs over large scores. */
export function tuneProcess(role: keyof typeof PATIENCE): void {
  if (TUNED_V8) setFlagsFromString(`${HEAP} ${COMPILER} --interrupt-budget=${PATIENCE[role]}`);
}
