import { isNonEmpty, lastOf, type NonEmpty } from "../model/collections.ts";
import type { Instrument } from "./instrument.ts";
import { type Lexicon, type Sense, weaker } from "./lexicon.ts";
import type { Word } from "./words.ts";

/** Words from `first` up to `end` that name an instrument. */
export interface NamingWords {
  readonly first: number;
  readonly end: number;
  readonly opening: Word;
  readonly senses: readonly Sense[];
}

interface Subject {
  /** The words that name it. */
  readonly head?: NamingWords;
  readonly senses: readonly Sense[];
  readonly registerOnly: boolean;
}

/** Words that choose among the sizes and kinds of an instrument, by the start of that one's key. */
const REGISTERS = Object.entries({
  piccolo: /^(picc(ol[oaie])?)$/,
  sopranino: /^sopranin[oi]$/,
  soprano: /^(s|sopr?|sopran[oie]?s?|descant)$/,
  alto: /^(a|alt[oi]?s?|contralt[oi])$/,
  tenor: /^(t|ten|tenor[eis]?)$/,
  baritone: /^(bari?|bar[iy]ton[eoi]?s?)$/,
  bass: /^(b|bs|bas|bass[aeio]?s?|bajo)$/,
  contrabass: /^([ck]b|[ck]ontr[aeo](bb?ass[eio]?s?)?)$/,
  electric: /^(el|elec|electric)$/,
  acoustic: /^(ac|acoustic)$/,
});
const FILLER =
  /^(part|partie|p|music|xml|musicxml|track|trk|spur|piste|staff|stave|inst|instr|instrument|untitled|unnamed|channel|midi|new|default|smart|soft|player|in|en|and|und|et|e|y|a|tutti|ripieno|div|divisi)$/;
export const SOLO = /^(sol[oaie]s?|soloist|solist|principal|principale|concertante|concertato|concertino)$/;
/** A track's task, which is no misspelling of an instrument. */
const TASK = /^(chords?|melod(y|ie)|rh?ythm|harmony|lead|accomp)$/;
const LONGEST_PHRASE = 5;

/** The instrument that a name's words speak of. */
export function subjectOf(words: readonly Word[], lexicon: Lexicon): Subject {
  const phrases = phrasesOf(words, lexicon);
  const heads = phrases.filter((phrase, index) => isHead(phrase, phrases[index + 1], words));
  const head = heads[0] ?? phrases.find((phrase) => isRegister(phrase, words)) ?? phrases[0];
  return {
    head,
    senses: isNonEmpty(heads) ? heads.flatMap((phrase) => sized(phrase, heads, words, lexicon)) : within(head, phrases),
    registerOnly: phrases.length > 0 && phrases.every((phrase) => isRegister(phrase, words)),
  };
}

export function isFiller(word: Word): boolean {
  return word.number !== undefined || Boolean(word.pitch) || FILLER.test(word.text) || SOLO.test(word.text);
}

function registerOf(word: Word | undefined): string | undefined {
  // The "a" of "Flauti a 2" is no alto.
  if (!word || (word.text === "a" && !word.dotted && !word.pitch)) return undefined;
  return REGISTERS.find(([, pattern]) => pattern.test(word.text))?.[0];
}

/** Whether it names the instrument, and is not a register, an ensemble, or the "Fr." of "Fr. Horn". */
function isHead(phrase: NamingWords, next: NamingWords | undefined, words: readonly Word[]): boolean {
  const prefix = phrase.end === phrase.first + 1 && phrase.opening.text.length <= 2 && next?.first === phrase.end;
  const yields = prefix && !isRegister(next, words) && next.senses.some((sense) => !sense.abbreviated);
  return !yields && !isRegister(phrase, words) && !namesEnsemble(phrase);
}

/** The first sense is of the words as they are spelled: "Coro" is a choir before it is a kind of "Cor". */
function namesEnsemble({ senses }: NamingWords): boolean {
  return senses.slice(0, 1).some(({ instrument }) => isEnsemble(instrument));
}

export function isEnsemble({ key }: Instrument): boolean {
  return /^(strings|brass|choir|voice)$/.test(key);
}

/** The "Bass" of a chorus is a voice. */
function within(head: NamingWords | undefined, phrases: readonly NamingWords[]): readonly Sense[] {
  const ensemble = phrases.find((phrase) => phrase !== head && namesEnsemble(phrase));
  const members = head?.senses.filter(({ instrument }) => instrument.family === ensemble?.senses[0]?.instrument.family);
  return members?.length ? members : (head?.senses ?? []);
}

/** A piccolo is a flute before it is a size. */
function isRegister({ first, end }: NamingWords, words: readonly Word[]): boolean {
  const register = end - first === 1 ? registerOf(words[first]) : undefined;
  const sizes = register === "piccolo" || register === "contrabass";
  const next = words[end];
  return sizes ? next !== undefined && !isFiller(next) && !registerOf(next) : Boolean(register);
}

/** German joins what other languages keep apart: "Solovioline", "Altsax". */
export function partsOfCompound(word: Word, lexicon: Lexicon): Word[] {
  const [, first, text] = /^(solo|sopran|alt|tenor|bariton|kontrabass|bass)(.{3,})$/.exec(word.text) ?? [];
  if (
    !first ||
    !text ||
    lexicon.senses([word]).length ||
    !(text === "solo" || lexicon.senses([{ ...word, text }]).length)
  )
    return [word];
  return [
    { text: first, dotted: false },
    { ...word, text },
  ];
}

/** The longest phrases that the lexicon knows, from left to right; failing those, its guesses. */
function phrasesOf(words: readonly Word[], lexicon: Lexicon): NamingWords[] {
  const phrases: NamingWords[] = [];
  for (let first = 0; first < words.length; first++) {
    const phrase = longestPhrase(words, first, lexicon);
    if (!phrase) continue;
    phrases.push(phrase);
    // "B Cl." may be a bass clarinet or a clarinet in B♭.
    if (!phrase.opening.pitch) first = phrase.end - 1;
  }
  if (phrases.some((phrase) => !isRegister(phrase, words))) return phrases;
  const guesses = words.map((word, first) => {
    const open = !isFiller(word) && !registerOf(word) && !TASK.test(word.text);
    return { first, end: first + 1, opening: word, senses: open ? lexicon.guesses(word) : [] };
  });
  return [...phrases, ...guesses.filter((phrase) => phrase.senses.length)];
}

function longestPhrase(words: readonly Word[], first: number, lexicon: Lexicon): NamingWords | undefined {
  for (let end = Math.min(words.length, first + LONGEST_PHRASE); end > first; end--) {
    const phrase = words.slice(first, end);
    if (!isNonEmpty(phrase)) break;
    const [opening] = phrase;
    const closing = lastOf(phrase);
    // The "in" of "Tromba in D" is no part of a "Trombino".
    const trails = phrase.length > 1 && isFiller(closing) && !closing.dotted && opening.text.length > 1;
    if (trails || phrase.some((word) => word.number !== undefined)) continue;
    const alone = words.every((word, index) => (index >= first && index < end) || (isFiller(word) && !word.pitch));
    if (phrase.every(isFiller) && !(alone && /^([ab]|db|principale)$/.test(opening.text))) continue;
    // Among other words, a few letters without a full stop are an abbreviation only near the start.
    const doubtful = !alone && first > 1 && !closing.dotted && !words.slice(1, first).every(isFiller);
    const initial = !alone && phrase.length === 1 && opening.text.length === 1;
    const short = phrase.length === 1 && opening.text.length <= 3;
    const senses = lexicon.senses(phrase).filter((sense) => !((sense.abbreviated || short) && (doubtful || initial)));
    if (senses.length) return { first, end, opening, senses };
  }
  return undefined;
}

/** A phrase's senses in the register that stands beside it. A second instrument in a name is a doubling, and counts less. */
function sized(phrase: NamingWords, heads: NonEmpty<NamingWords>, words: readonly Word[], lexicon: Lexicon): Sense[] {
  const skipped = (word: Word): boolean => word.number !== undefined || (Boolean(word.pitch) && word.text.length > 1);
  const before = words.slice(0, phrase.first).findLast((word) => !skipped(word));
  const next = heads.find(({ first }) => first >= phrase.end);
  const after = words.slice(phrase.end, next?.first).find((word) => !skipped(word));
  const [head] = heads;
  return phrase.senses.map((sense) => {
    const { key, crooks, keyless } = sense.instrument;
    // A letter may be a crook, and "Bass Clarinet" has its size already.
    const open = !key.includes("-") || (key.endsWith("-saxophone") && /^s(ax|ass|x)/.test(phrase.opening.text));
    const neighbours = [before, after].filter(
      (word) => open && !(word?.pitch && (crooks || keyless || word === after)),
    );
    const variants = neighbours.map((word) => lexicon.registry.find(`${registerOf(word)}-${key.split("-").at(-1)}`));
    const instrument = variants.find(Boolean) ?? sense.instrument;
    return weaker(
      { ...sense, instrument },
      phrase === head || (phrase.first < head.end && (crooks || keyless)) ? 1 : 0.45,
    );
  });
}
