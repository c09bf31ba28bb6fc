import { availableParallelism, freemem, totalmem } from "node:os";

const MB = 2 ** 20;
/** What LilyPond needs to start, and for each byte of the music files in a book. */
const BASE_MEMORY = 250 * MB;
const MEMORY_PER_BYTE = 9_000;

/** Only Linux counts memory that it could free as free. */
export function availableMemory(): number {
  const machine = process.platform === "linux" ? freemem() : totalmem() * 0.75;
  return Math.min(machine, process.constrainedMemory() || Infinity);
}

/** How many processes can run at once, even if they all take the heaviest books. At least one. */
export function workersFor(weights: readonly number[], memory: number, jobs = availableParallelism()): number {
  let left = memory;
  const fitting = weights
    .toSorted((a, b) => b - a)
    .slice(0, jobs)
    .filter((weight) => {
      left -= BASE_MEMORY + weight * MEMORY_PER_BYTE;
      return left >= 0;
    });
  return Math.max(1, fitting.length);
}
