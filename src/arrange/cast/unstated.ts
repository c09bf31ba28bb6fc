import type { Match } from "../../instruments/match.ts";
import type { Instrument } from "../../instruments/registry.ts";
import { sameClef } from "../../model/clef.ts";
import { zip } from "../../model/collections.ts";
import type { Remedy, Report } from "../../model/diagnostic.ts";
import type { Key } from "../../model/key.ts";
import { atOutset, topStaff } from "../../model/outset.ts";
import { fifthsOf, intervalFifths, isWholeOctaves, mod } from "../../model/pitch.ts";
import type { Change, Part, Score } from "../../model/score.ts";
import { fromStart, inForce } from "../../model/time.ts";
import { statesTransposition } from "./clues.ts";
import { transposePart } from "./transpose.ts";

type Signatures = readonly Change<Key>[] | undefined;
/** The pitch that a part is seen to be written at. */
type Shown = "concert" | "written" | undefined;

/** By this share of a part's notes, one reading must fit the piece's key better than the other. */
const CLEARLY_BETTER = 0.1;

/**
 * Supplies the transpositions that a file leaves out. Its notes print as they stand either way: in a score in C,
 * from which the parts are transposed, or as the player's own notes, which then sound transposed.
 */
export function withTranspositions(
  score: Score,
  matches: readonly Match[],
  signatures: Signatures,
  report: Report,
): Score {
  const lacking = zip(score.parts, matches).flatMap(([part, match], index) => {
    const lacks =
      !statesTransposition(part) && !atOutset(part.instruments).key && !isWholeOctaves(match.instrument.transposition);
    return lacks && isNamed(part, match) ? [{ index, part, match, shown: pitchShown(part, match, signatures) }] : [];
  });
  const transposed =
    // A part that stands alone under the name of its crook is the player's own.
    (score.parts.length === 1 && lacking.some(({ match }) => match.crookNamed)) ||
    lacking.some(({ shown }) => shown === "written") ||
    score.parts.some((part) => part.instruments.some(({ value }) => !isWholeOctaves(value.transposition)));
  const concert = score.concert || (!transposed && lacking.some(({ match, shown }) => cannotBeInC(match, shown)));
  const certain = score.concert || lacking.some(({ shown }) => shown === "concert");
  const parts = [...score.parts];
  for (const { index, part, match, shown } of lacking) {
    const { transposition, names } = match.instrument;
    const instruments = fromStart({ transposition });
    const warn = (taken: string, remedy?: Remedy): void =>
      report({
        remedy,
        code: "ambiguous",
        part: part.name,
        message: `the file gives no transposition for the ${names.en}; ${taken}`,
      });
    if (concert || (match.mapped && shown === "concert")) {
      const remedy = { goal: "If it is not, give it an instrument in C: for that", option: "map" };
      if (!certain) warn("it is taken to be at concert pitch, and its part is transposed", remedy);
      parts[index] = { ...inPlayersClef(part, match.instrument), instruments };
    } else if (shown === "written" || (!shown && (match.crookNamed || match.mapped))) {
      warn("it is taken to be written for the player, so it prints as it stands and sounds transposed");
      parts[index] = { ...transposePart(part, () => transposition), instruments };
    } else if (cannotBeInC(match, undefined)) warn("it prints and sounds as it stands");
  }
  return { ...score, parts, ...(concert && { concert }) };
}

/** A MIDI program alone may have been chosen for its sound, and is no reason to transpose. */
function isNamed({ abbreviation, evidence }: Part, { mapped, name }: Match): boolean {
  return Boolean(mapped || name.instruments.size || abbreviation || evidence?.instrumentName || evidence?.sound);
}

/** A bass clarinet stands in the bass clef in a score in C, and its player reads the treble. */
function inPlayersClef(part: Part, { clef, transposedClef }: Instrument): Part {
  const usual = part.staves.length === 1 && topStaff(part).clefs.every(({ value }) => sameClef(value, clef));
  return usual ? { ...part, staves: [{ ...topStaff(part), clefs: fromStart(transposedClef) }] } : part;
}

/** A "Trumpet" without a transposition is simply in C, and so may a horn be. */
function cannotBeInC({ instrument, crookNamed, mapped }: Match, shown: Shown): boolean {
  return crookNamed || mapped || !instrument.keyless || (shown === "concert" && instrument.base !== "trumpet");
}

export function firstFifths(part: Part): number | undefined {
  return fifthsIn(atOutset(topStaff(part).keys));
}

function fifthsIn(key: Key): number | undefined {
  return key.kind === "fifths" ? key.fifths : undefined;
}

/** By its key signature, or where it has none, by its notes. */
function pitchShown(part: Part, { instrument, crookNamed }: Match, signatures: Signatures): Shown {
  if (!signatures) return undefined;
  const own = firstFifths(part);
  const piece = fifthsIn(atOutset(signatures)) ?? 0;
  const shift = intervalFifths(instrument.transposition);
  if (own !== undefined && (own !== 0 || !instrument.keyless)) {
    return own === piece ? "concert" : mod(own + shift - piece, 12) === 0 ? "written" : undefined;
  }
  if (instrument.keyless && !crookNamed) return undefined;
  const gain = shareInKey(part, signatures, shift) - shareInKey(part, signatures, 0);
  return gain > CLEARLY_BETTER ? "written" : gain < -CLEARLY_BETTER ? "concert" : undefined;
}

/** The share of its notes that belong to the piece's scale, once they are moved by so many fifths. */
function shareInKey(part: Part, signatures: readonly Change<Key>[], shift: number): number {
  const degrees = part.voices.flatMap(({ events }) =>
    events.flatMap(({ at, notes }) =>
      notes.map(({ pitch }) => fifthsOf(pitch) + shift - (fifthsIn(inForce(signatures, at)) ?? 0)),
    ),
  );
  return degrees.filter((degree) => degree >= -1 && degree <= 5).length / (degrees.length || 1);
}
