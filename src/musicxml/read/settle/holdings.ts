import { neighbours } from "../../../model/collections.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Change, Evidence, Holding } from "../../../model/score.ts";
import { indexAt, inForce, tidyChanges } from "../../../model/time.ts";
import { defined } from "../defined.ts";
import type { ListedPart, SourceInstrument } from "../elements/part-list.ts";
import type { PartWalk } from "../walk/walk.ts";

type Naming = Change<Pick<Holding, "name" | "evidence">>;

/** The player's transpositions, and the instruments that the file names where it changes to them. */
export function holdingsOf(listed: ListedPart, walk: PartWalk, end: Fraction): Change<Holding>[] {
  const shifts = walk.attributes.transpositions(0);
  const renamed = byNewNames(listed, walk);
  const named = renamed.length ? renamed : [...bySounds(listed, walk), ...byNotes(listed, walk)];
  const changes = [...shifts, ...named.map(({ at, value }) => ({ at, value: { ...inForce(shifts, at), ...value } }))];
  return tidyChanges<Holding>(changes, () => false).filter(({ at }) => at.lt(end));
}

function byNewNames(listed: ListedPart, { names }: PartWalk): Naming[] {
  return names
    .filter(({ at, value }, index) => !at.isZero() && value !== (names[index - 1]?.value ?? listed.name))
    .map(({ at, value }) => ({ at, value: { name: value } }));
}

/** A sound that only refines another, as "brass.trumpet.bflat" does "brass.trumpet", is the same instrument. */
function isOtherSound(from: string | undefined, to: string | undefined): boolean {
  return from !== undefined && to !== undefined && !`${from}.`.startsWith(`${to}.`) && !to.startsWith(`${from}.`);
}

function bySounds(listed: ListedPart, { sounds }: PartWalk): Naming[] {
  return sounds
    .filter(
      ({ at, value }, index) => !at.isZero() && isOtherSound(sounds[index - 1]?.value ?? listed.evidence.sound, value),
    )
    .map(({ at, value }) => ({ at, value: { evidence: { sound: value } } }));
}

/**
 * Programs also give a player several instruments for playback, and a drummer has many at once. So only another
 * sound or transposition is a change, or a step between drums and a pitched instrument.
 */
function byNotes({ instruments }: ListedPart, { runs, attributes }: PartWalk): Naming[] {
  if (instruments.size < 2) return [];
  const shifts = attributes.soundingShifts(0);
  const drafts = runs.filter(({ voice }) => voice === runs[0]?.voice).flatMap((run) => run.drafts);
  const played = drafts.flatMap(({ at, heads: [head] }) => {
    const instrument = head && instruments.get(head.source.instruments[0] ?? "");
    return instrument ? [{ at, instrument, drum: head.drum !== undefined, shift: shifts[indexAt(shifts, at)] }] : [];
  });
  return neighbours(played).flatMap(([before, { at, instrument, drum, shift }]) => {
    if (before.instrument === instrument || !instrument.name || (drum && before.drum)) return [];
    const value = defined({ name: instrument.name, evidence: evidenceOf(instrument, drum) });
    if (shift && shift !== before.shift) return [{ at: shift.at, value }];
    return drum !== before.drum || isOtherSound(before.instrument.sound, instrument.sound) ? [{ at, value }] : [];
  });
}

/** A drum's program is its kit, and says nothing of it. */
function evidenceOf({ sound, program }: SourceInstrument, drum: boolean): Evidence | undefined {
  const evidence = defined({ sound, program: drum ? undefined : program });
  return Object.keys(evidence).length ? evidence : undefined;
}
