import type { Instrument } from "../instruments/instrument.ts";
import { type Match, matchParts } from "../instruments/match.ts";
import type { Registry } from "../instruments/registry.ts";
import { best, groupBy } from "../model/collections.ts";
import type { Report } from "../model/diagnostic.ts";
import type { Fraction } from "../model/fraction.ts";
import { type Key, OPEN_KEY } from "../model/key.ts";
import { intervalFifths, isUnison, isWholeOctaves, mod, sameInterval } from "../model/pitch.ts";
import type { Change, Holding, Part, Score } from "../model/score.ts";
import { fromStart, inForce, toWritten } from "../model/time.ts";
import { statesTransposition } from "./clues.ts";
import { transposePart } from "./transpose.ts";

/** The instruments among which a player changes, so that a transposition tells which is in their hands. */
const DOUBLINGS = [
  ["flute", "piccolo", "alto-flute", "bass-flute"],
  ["oboe", "english-horn", "oboe-d-amore"],
  ["clarinet", "bass-clarinet", "basset-horn", "alto-clarinet", "contrabass-clarinet"],
  ["bassoon", "contrabassoon"],
  ["alto-saxophone", "soprano-saxophone", "tenor-saxophone", "baritone-saxophone"],
];

/** The score with each part's transposition settled, and each holding's key. No printed note changes. */
export function withHoldings(score: Score, matches: readonly Match[], registry: Registry, report: Report): Score {
  const signatures = concertSignatures(score, matches);
  const silent = score.parts.flatMap((part, index) => (lacksTransposition(part, matches[index]!) ? [index] : []));
  const pitches = new Map(silent.map((index) => [index, pitchShown(score.parts[index]!, matches[index]!, signatures)]));
  const transposed =
    [...pitches.values()].includes("written") ||
    score.parts.some((part) => part.instruments.some(({ value }) => !isWholeOctaves(value.transposition)));
  const concert =
    score.concert || (!transposed && silent.some((index) => cannotBeInC(matches[index]!, pitches.get(index))));
  const parts = score.parts.map((source, index) => {
    const match = matches[index]!;
    const part = pitches.has(index) ? supplied(source, match, pitches.get(index), concert, report) : source;
    return withKeys(withoutSignature(part, match.instrument, signatures), match, registry);
  });
  return { ...score, parts, ...(concert && { concert }) };
}

function lacksTransposition(part: Part, { instrument }: Match): boolean {
  return !statesTransposition(part) && !part.instruments[0]!.value.key && !isWholeOctaves(instrument.transposition);
}

/** The keys of the piece: those that most of its non-transposing parts begin with. */
function concertSignatures(score: Score, matches: readonly Match[]): readonly Change<Key>[] | undefined {
  const witnesses = score.parts.filter((part, index) => {
    const { instrument } = matches[index]!;
    const trusted = statesTransposition(part) || isWholeOctaves(instrument.transposition);
    return trusted && !instrument.keyless && instrument.clef.sign !== "percussion" && firstFifths(part) !== undefined;
  });
  return best(groupBy(witnesses, firstFifths).values(), (parts) => parts.length)?.[0]?.staves[0]?.keys;
}

function fifthsIn(key: Key): number | undefined {
  return key.kind === "fifths" ? key.fifths : undefined;
}

function firstFifths(part: Part): number | undefined {
  return fifthsIn(part.staves[0]!.keys[0]!.value);
}

type Shown = "concert" | "written" | undefined;

/** What its key signature tells of a part that states no transposition. */
function pitchShown(part: Part, { instrument }: Match, signatures: readonly Change<Key>[] | undefined): Shown {
  const [own, piece] = [firstFifths(part), signatures && fifthsIn(signatures[0]!.value)];
  if (own === undefined || piece === undefined || (instrument.keyless && own === 0)) return undefined;
  if (own === piece) return "concert";
  return mod(own + intervalFifths(instrument.transposition) - piece, 12) === 0 ? "written" : undefined;
}

/** A "Trumpet" without a transposition is simply in C, and so may a horn be. */
function cannotBeInC({ instrument, crookNamed, mapped }: Match, shown: Shown): boolean {
  return crookNamed || mapped || !instrument.keyless || (shown === "concert" && instrument.base !== "trumpet");
}

/** Gives a part the transposition that its source left out, where the score shows which pitch it is written at. */
function supplied(part: Part, match: Match, shown: Shown, concert: boolean | undefined, report: Report): Part {
  const { transposition, names } = match.instrument;
  const instruments = fromStart({ transposition });
  const warn = (taken: string): void =>
    report({
      code: "ambiguous",
      part: part.name,
      message: `the file gives no transposition for the ${names.en}; ${taken}`,
    });
  if (concert) {
    if (shown !== "concert" && !match.mapped)
      warn(`its notes are taken to be at concert pitch. If they are not, use --map with a key in C`);
    return { ...part, instruments };
  }
  if (shown === "written" || (!shown && (match.crookNamed || match.mapped))) {
    warn("it is taken to be written for the player, so it prints as it stands and sounds transposed");
    return { ...transposePart(part, () => transposition), instruments };
  }
  if (cannotBeInC(match, undefined)) warn("it is printed and sounds as it stands");
  return part;
}

/** Horns, trumpets and timpani that show no signature, where the piece's key would give them one, keep none. */
function withoutSignature(part: Part, instrument: Instrument, signatures: readonly Change<Key>[] | undefined): Part {
  const { keys } = part.staves[0]!;
  if (!instrument.keyless || !signatures || part.staves.length > 1) return part;
  const written = (key: Key, at: Fraction): number =>
    key.kind === "fifths" ? key.fifths + intervalFifths(toWritten(part, at)) : 0;
  const times = [...keys, ...signatures, ...part.instruments].map(({ at }) => at);
  const bare = times.every((at) => inForce(keys, at).kind !== "custom" && written(inForce(keys, at), at) === 0);
  const called = times.some((at) => written(inForce(signatures, at), at) !== 0);
  return bare && called ? { ...part, staves: [{ ...part.staves[0]!, keys: fromStart(OPEN_KEY) }] } : part;
}

function withKeys(part: Part, match: Match, registry: Registry): Part {
  const instruments = part.instruments.map(({ at, value }, index) => {
    const row = index === 0 && match.mapped ? match.instrument : held(value, index === 0, match.instrument, registry);
    return { at, value: { ...value, key: value.key ?? registry.keyFor(row.key, value.transposition) } };
  });
  return { ...part, instruments };
}

/** The player's own instrument, unless a change names another or the transposition is that of one they double on. */
function held({ name, transposition }: Holding, first: boolean, own: Instrument, registry: Registry): Instrument {
  const [named] = name && !first ? matchParts([{ name, transposition }], { registry }) : [];
  const row = named?.name.instruments.size ? named.instrument : own;
  if (sameInterval(row.transposition, transposition) || (first && isUnison(transposition))) return row;
  const others = DOUBLINGS.find((keys) => keys.includes(row.base))?.map((key) => registry.get(key)) ?? [];
  const exact = others.find((other) => sameInterval(other.transposition, transposition));
  // A bass clarinet in the bass clef has a clarinet's transposition, and a piccolo may be written where it sounds.
  const octave = mod(row.transposition.semitones - transposition.semitones, 12) === 0;
  return exact && !(first && octave && row.base !== others[0]!.key) ? exact : row;
}
