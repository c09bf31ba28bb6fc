import { flagsOf, isFlagged } from "../../../model/beams.ts";
import { neighbours } from "../../../model/collections.ts";
import { isInvisible, layout, starts, tweak } from "../account.ts";
import type { BeamedStem } from "../context.ts";
import type { PartReading } from "../reading.ts";
import type { Targets } from "./attach.ts";
import type { NoteColumn } from "./onsets.ts";

type Beamed = BeamedStem & { readonly onset: NoteColumn };

/** Gives the notes the beams that LilyPond's engravers made, and flags to the rest. */
export function attachBeams({ seat }: PartReading, targets: Targets, onsets: readonly NoteColumn[]): void {
  const showsBeams = ({ event, heard: [own] }: NoteColumn): boolean =>
    !event.hidden && event.stem !== "none" && !event.tremolo?.pair && !isInvisible(own, "Stem");
  for (const onset of onsets) if (isFlagged(onset.event) && showsBeams(onset)) onset.event.beam = "flag";
  for (const context of new Set(onsets.map((onset) => onset.context))) {
    for (const stems of context.beams) {
      const beamed = stems.flatMap((stem): Beamed[] => {
        const [onset] = targets.own({ step: stem.step, context });
        return onset && !onset.event.barRest ? [{ ...stem, onset }] : [];
      });
      if (beamed.some(({ onset }) => onset.event.beam)) join(beamed);
    }
  }
  for (const item of seat.heard) {
    const first = item.event.class === "beam-event" && starts(item.event) && targets.own(item)[0]?.event;
    const growth = first && layout(item, "Beam.grow-direction");
    if (growth && first.beam === "begin") first.feather = growth === 1 ? "accelerando" : "ritardando";
  }
}

function join(beamed: readonly Beamed[]): void {
  for (const [index, { onset }] of beamed.entries()) {
    onset.event.beam = index === 0 ? "begin" : index === beamed.length - 1 ? "end" : "continue";
  }
  for (const [before, after] of neighbours(beamed)) {
    const { event } = before.onset;
    const stated = after.onset.heard.map((own) => tweak(own.event, "Stem.details.beams-before")).find(Boolean);
    // A rest's stem takes what its neighbours have.
    const drawn = event.notes.length && after.onset.event.notes.length ? Math.min(before.right, after.left) : Infinity;
    const count = Math.max(1, Number(stated ?? drawn));
    if (count < Math.min(flagsOf(event.value), flagsOf(after.onset.event.value))) event.beamsAfter = count;
  }
}
