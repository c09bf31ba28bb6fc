import type { Instrument } from "../../instruments/instrument.ts";
import { type Match, matchParts } from "../../instruments/match.ts";
import type { Registry } from "../../instruments/registry.ts";
import { best, groupBy, zip } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import type { Fraction } from "../../model/fraction.ts";
import { type Key, OPEN_KEY } from "../../model/key.ts";
import { topStaff } from "../../model/outset.ts";
import { intervalFifths, isUnison, isWholeOctaves, mod, sameInterval } from "../../model/pitch.ts";
import type { Change, Holding, Part, Score } from "../../model/score.ts";
import { fromStart, inForce, toWritten } from "../../model/time.ts";
import { statesTransposition } from "./clues.ts";
import { firstFifths, withTranspositions } from "./unstated.ts";

/** The instruments among which a player changes, so that a transposition tells which is in their hands. */
const DOUBLINGS = [
  ["flute", "piccolo", "alto-flute", "bass-flute"],
  ["oboe", "english-horn", "oboe-d-amore"],
  ["clarinet", "bass-clarinet", "basset-horn", "alto-clarinet", "contrabass-clarinet"],
  ["bassoon", "contrabassoon"],
  ["alto-saxophone", "soprano-saxophone", "tenor-saxophone", "baritone-saxophone"],
];

/** The score with each part's transposition settled, and each holding's key. No printed note changes. */
export function withHoldings(source: Score, matches: readonly Match[], registry: Registry, report: Report): Score {
  const signatures = concertSignatures(source, matches);
  const score = withTranspositions(source, matches, signatures, report);
  const parts = zip(score.parts, matches).map(([part, match]) => {
    // In a score in C, the signature that a horn shows is a real one, even where its player reads none.
    const signed = score.concert && topStaff(part).keys.some(({ value }) => value.kind === "fifths" && value.fifths);
    return withKeys(signed ? part : withoutSignature(part, match.instrument, signatures), match, registry);
  });
  return { ...score, parts };
}

/** The keys of the piece: those that most of its non-transposing parts begin with. */
function concertSignatures(score: Score, matches: readonly Match[]): readonly Change<Key>[] | undefined {
  const witnesses = zip(score.parts, matches).flatMap(([part, { instrument }]) => {
    const trusted = statesTransposition(part) || isWholeOctaves(instrument.transposition);
    const keyed = !instrument.keyless && instrument.clef.sign !== "percussion" && firstFifths(part) !== undefined;
    return trusted && keyed ? [part] : [];
  });
  const most = best(groupBy(witnesses, firstFifths).values(), (parts) => parts.length);
  return most && topStaff(most[0]).keys;
}

/** Horns, trumpets and timpani that show no signature keep none, in a score in C too. */
function withoutSignature(part: Part, instrument: Instrument, signatures: readonly Change<Key>[] | undefined): Part {
  const { keys } = topStaff(part);
  if (!instrument.keyless || !signatures || part.staves.length > 1) return part;
  const written = (key: Key, at: Fraction): number =>
    key.kind === "fifths" ? key.fifths + intervalFifths(toWritten(part, at)) : 0;
  const times = [...keys, ...signatures, ...part.instruments].map(({ at }) => at);
  const bare = times.every((at) => inForce(keys, at).kind !== "custom" && written(inForce(keys, at), at) === 0);
  const called = times.some((at) => written(inForce(signatures, at), at) !== 0);
  // The empty signature of a B♭ trumpet, in a band that plays in B♭, is a real one.
  const natural = part.instruments.some(
    ({ value: { transposition } }) =>
      !isWholeOctaves(transposition) && (instrument.base === "horn" || transposition.semitones !== -2),
  );
  return bare && (called || natural) ? { ...part, staves: [{ ...topStaff(part), keys: fromStart(OPEN_KEY) }] } : part;
}

function withKeys(part: Part, match: Match, registry: Registry): Part {
  const instruments = part.instruments.map(({ at, value }, index) => {
    const row = index === 0 && match.mapped ? match.instrument : held(value, index === 0, match.instrument, registry);
    return { at, value: { ...value, key: value.key ?? registry.keyFor(row.key, value.transposition) } };
  });
  return { ...part, instruments };
}

/** The player's own instrument, unless a change names another or the transposition is that of one they double on. */
function held(
  { name, transposition, evidence }: Holding,
  first: boolean,
  own: Instrument,
  registry: Registry,
): Instrument {
  const { instrumentName, sound, program } = evidence ?? {};
  const clues = { name: name ?? "", transposition, instrumentName, sound, program };
  const [named] = (name || evidence) && !first ? matchParts([clues], { registry }) : [];
  const row = named && (named.name.instruments.size || (named.known && sound)) ? named.instrument : own;
  if (sameInterval(row.transposition, transposition) || (first && isUnison(transposition))) return row;
  const others = DOUBLINGS.find((keys) => keys.includes(row.base))?.map((key) => registry.get(key)) ?? [];
  const exact = others.find((other) => sameInterval(other.transposition, transposition));
  // A bass clarinet in the bass clef has a clarinet's transposition, and a piccolo may be written where it sounds.
  const octave = mod(row.transposition.semitones - transposition.semitones, 12) === 0;
  return exact && !(first && octave && row.base !== others[0]?.key) ? exact : row;
}
