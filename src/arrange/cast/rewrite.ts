import { inPitch, pitchOf } from "../../instruments/crook.ts";
import { type Instrument, isUnpitched } from "../../instruments/instrument.ts";
import type { Registry } from "../../instruments/registry.ts";
import { type Clef, sameClef } from "../../model/clef.ts";
import { best, groupBy } from "../../model/collections.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { type Key, respelling, transposeKey } from "../../model/key.ts";
import { atOutset, playerOf, topStaff } from "../../model/outset.ts";
import { isWholeOctaves } from "../../model/pitch.ts";
import type { Change, Part, Score, Staff } from "../../model/score.ts";
import { fromStart } from "../../model/time.ts";
import { playerNames } from "./names.ts";
import { handTo } from "./transpose.ts";

/** The score with one player's music written for another instrument. It sounds at the same pitches. */
export function rewriteFor(score: Score, index: number, to: Instrument, registry: Registry, report: Report): Score {
  const parts = score.parts.map((part, place): Part => {
    const { sharesStaff: _sharesStaff, sharedNames: _sharedNames, ...alone } = part;
    if (place !== index) return place === index - 1 ? alone : part;
    const instrument = registry.get(registry.keyFor(to.key, to.transposition));
    const own = registry.get(atOutset(part.instruments).key ?? playerOf(part).key);
    refuseOtherKind(part, own, instrument);
    // A horn in F is a plain "Horn", but beside the part in E♭ it must say which it is.
    const transposes = !isWholeOctaves(instrument.transposition) && instrument.keyless;
    const crook = transposes ? inPitch(pitchOf(instrument.transposition), "en") : undefined;
    const staves = part.staves.map((staff): Staff => {
      const clefs = part.staves.length > 1 ? staff.clefs : clefsFor(staff, own, instrument);
      return { ...staff, clefs, keys: keysFor(staff, instrument, score) };
    });
    const { evidence: _evidence, ...renamed } = {
      ...alone,
      ...playerNames(instrument, playerOf(part), registry, "en", crook),
    };
    return handTo({ ...renamed, staves }, instrument, score.bars, ({ remedy: _remedy, ...warning }) => report(warning));
  });
  return { ...score, parts };
}

function refuseOtherKind({ name }: Part, own: Instrument, other: Instrument): void {
  if (isUnpitched(own) === isUnpitched(other) && (own.staff === "tab") === (other.staff === "tab")) return;
  const message = `${name} cannot be written for the ${other.names.en}, which has another kind of staff`;
  throw new LyscoreError(message, { code: "bad-option", part: name });
}

/** Changes of clef are kept only for an instrument that reads the same one. */
function clefsFor({ clefs }: Staff, own: Instrument, other: Instrument): readonly Change<Clef>[] {
  return own.base === other.base && sameClef(own.transposedClef, other.transposedClef)
    ? clefs
    : fromStart(other.transposedClef);
}

/** A horn that had no signature gives way to the piece's own, unless the new instrument may do without too. */
function keysFor({ keys }: Staff, instrument: Instrument, { parts }: Score): readonly Change<Key>[] {
  if (instrument.keyless || keys.some(({ value }) => value.kind !== "open")) return keys;
  const signed = parts.map((part) => topStaff(part).keys).filter((other) => atOutset(other).kind === "fifths");
  const [usual = keys] = best(groupBy(signed, (other) => JSON.stringify(other)).values(), (same) => same.length) ?? [];
  return usual.map(({ at, value }) => ({ at, value: transposeKey(value, respelling(value)) }));
}
