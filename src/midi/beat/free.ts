import type { Sequence, Track } from "../read/sequence.ts";

/** The parts into which a grid may cut the quarter. */
const GRIDS = [4, 2, 3, 1, 6, 8, 12, 5, 16];
const FEWEST_ONSETS = 12;
/** So many onsets of a track settle it. */
const ENOUGH_ONSETS = 4000;
/** Notes within this share of a quarter are one onset. */
const CHORD = 1 / 14;
/** How closely onsets must gather on a grid, from 0 to 1; and how far chance may take a single one. */
const LEAST_PULL = 0.25;
const CHANCE_PULL = 2.2;
const SURE_PULL = 0.6;

/** Whether no track that is long enough to tell keeps to the file's beat. */
export function isPlayedFreely({ tracks, ticksPerQuarter }: Sequence): boolean {
  let told = false;
  for (const track of tracks) {
    const onsets = onsetsOf(track, ticksPerQuarter);
    if (onsets.length < FEWEST_ONSETS) continue;
    const enough = Math.max(LEAST_PULL, Math.min(SURE_PULL, CHANCE_PULL / Math.sqrt(onsets.length)));
    if (GRIDS.some((parts) => pull(onsets, parts) >= enough)) return false;
    told = true;
  }
  return told;
}

/** In quarters. */
function onsetsOf({ notes }: Track, ticksPerQuarter: number): number[] {
  const onsets: number[] = [];
  for (const { tick } of notes) {
    const onset = tick / ticksPerQuarter;
    if (onset - (onsets.at(-1) ?? -Infinity) > CHORD && onsets.push(onset) === ENOUGH_ONSETS) break;
  }
  return onsets;
}

/** 1 where all onsets have the same place between two lines of the grid, and near 0 where they favour none. */
function pull(onsets: readonly number[], parts: number): number {
  let across = 0;
  let along = 0;
  for (const onset of onsets) {
    across += Math.cos(2 * Math.PI * parts * onset);
    along += Math.sin(2 * Math.PI * parts * onset);
  }
  return Math.hypot(across, along) / onsets.length;
}
