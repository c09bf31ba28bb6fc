// What every well-formed score has from the start. Its public types leave these lists open, so it is asserted here, once.
import type { Change, Part, Player, Staff } from "./score.ts";

/** The first of a list of changes, which is at time zero. */
export function atOutset<T>(changes: readonly Change<T>[]): T {
  return changes[0]!.value;
}

export function topStaff(part: Part): Staff {
  return part.staves[0]!;
}

/** For a part that has been cast. */
export function playerOf(part: Part): Player {
  return part.player!;
}
