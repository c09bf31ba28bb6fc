import { best, runs } from "../model/collections.ts";
import type { PitchClass } from "../model/pitch.ts";
import type { Instrument, Language } from "./instrument.ts";
import { type Lexicon, type Sense, weaker } from "./lexicon.ts";
import { oneLine, type Word, wordsOf } from "./words.ts";

/** What a part's name says. */
export interface Reading {
  /** On one line. */
  readonly text: string;
  /** The instruments that it may mean, each with a strength from 0 to 1. */
  readonly instruments: ReadonlyMap<Instrument, number>;
  readonly language?: Language;
  /** It holds only numbers, a crook, or words such as "Track". */
  readonly blank: boolean;
  /** It names a register, such as "Alto", and no instrument beside it. */
  readonly registerOnly: boolean;
  /** The players' numbers: [3, 4] for "Corni III, IV". */
  readonly numbers: readonly number[];
  /** The 2 of "2 Clarinets". */
  readonly count?: number;
  readonly plural: boolean;
  readonly solo: boolean;
  readonly crook?: PitchClass;
  /** The crook is said to be the low one: "in B basso". */
  readonly basso: boolean;
}

/** Words from `first` up to `end` that name an instrument. */
interface Phrase {
  readonly first: number;
  readonly end: number;
  readonly senses: readonly Sense[];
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
  /^(part|partie|p|music|xml|musicxml|track|trk|spur|piste|staff|stave|inst|instr|instrument|untitled|unnamed|channel|midi|new|default|smart|soft|player|in|en|and|und|et|e|y|tutti|ripieno|div|divisi)$/;
const SOLO = /^(sol[oaie]s?|soloist|solist|principal|principale|concertante|concertato|concertino)$/;
const COUNTS = [/^(two|due|zwei|deux|dos)$/, /^(three|tre|drei|trois|tres)$/, /^(four|quattro|vier|quatre)$/];
const PLURAL = /([^is]s|[^p]i|en|horner|trombe|tte)$/;
const LONGEST_PHRASE = 5;
const MOST_PLAYERS = 16;

export function readName(name: string, lexicon: Lexicon): Reading {
  // In "Bb (alto) Horn" the register is the crook's, and in "Flute 1 (2)" a notation program counts its copies.
  const words = wordsOf(name.replace(/\(alto\)(?=\s*horn)|(?<=[\dI] )\(\d\)/i, "")).flatMap((word) =>
    partsOfCompound(word, lexicon),
  );
  const phrases = phrasesOf(words, lexicon);
  const heads = phrases.filter((phrase, index) => isHead(phrase, phrases[index + 1], words));
  const head = heads[0] ?? phrases.find((phrase) => isRegister(phrase, words)) ?? phrases[0];
  const senses = heads.length ? heads.flatMap((phrase) => sized(phrase, heads, words, lexicon)) : within(head, phrases);
  const inHead = (index: number): boolean => Boolean(head && index >= head.first && index < head.end);
  const plural = words.some((word, index) => inHead(index) && isPlural(word, head!));
  const crook = words.findIndex((word, index) => word.pitch && !inHead(index));
  const named = words.findIndex((word, index) => word.pitch && /^(in|en)$/.test(words[index - 1]?.text ?? ""));
  const crookAt = named >= 0 ? named : crook;
  return {
    text: oneLine(name),
    instruments: strongest(senses),
    language: languageOf(name, senses),
    blank: words.every(isFiller),
    registerOnly: heads.length === 0 && phrases.length > 0 && phrases.every((phrase) => isRegister(phrase, words)),
    ...numbering(words, plural),
    plural,
    solo: words.some((word, index) => SOLO.test(word.text) && !inHead(index)),
    crook: words[crookAt]?.pitch,
    basso: crookAt >= 0 && /^(basso|tief|grave)$/.test(words[crookAt + 1]?.text ?? ""),
  };
}

/** "Fagotte" and "Fagotti" have one stem, and only the first is a German name with a plural's ending. */
function languageOf(name: string, senses: readonly Sense[]): Language | undefined {
  const spelled = (singular: string): boolean => ["s", "e", "n"].some((ending) => name.includes(singular + ending));
  return best(senses, ({ language, strength, instrument }) =>
    language ? strength + Number(spelled(instrument.names[language])) : 0,
  )?.language;
}

function isFiller(word: Word): boolean {
  return word.number !== undefined || Boolean(word.pitch) || FILLER.test(word.text) || SOLO.test(word.text);
}

function registerOf(word: Word | undefined): string | undefined {
  return word && REGISTERS.find(([, pattern]) => pattern.test(word.text))?.[0];
}

/** Whether it names the instrument, and is not a register, an ensemble, or the "Fr." of "Fr. Horn". */
function isHead(phrase: Phrase, next: Phrase | undefined, words: readonly Word[]): boolean {
  const prefix = phrase.end === phrase.first + 1 && words[phrase.first]!.text.length <= 2 && next?.first === phrase.end;
  const yields = prefix && !isRegister(next, words) && next.senses.some((sense) => !sense.abbreviated);
  return !yields && !isRegister(phrase, words) && !phrase.senses.every(({ instrument }) => isEnsemble(instrument));
}

export function isEnsemble({ key }: Instrument): boolean {
  return /^(strings|brass|choir|voice)$/.test(key);
}

/** The "Bass" of a chorus is a voice. */
function within(head: Phrase | undefined, phrases: readonly Phrase[]): readonly Sense[] {
  const ensemble = phrases.find((phrase) => phrase !== head && isEnsemble(phrase.senses[0]!.instrument));
  const members = head?.senses.filter(({ instrument }) => instrument.family === ensemble?.senses[0]?.instrument.family);
  return members?.length ? members : (head?.senses ?? []);
}

/** A piccolo is a flute before it is a size. */
function isRegister({ first, end }: Phrase, words: readonly Word[]): boolean {
  const register = end - first === 1 ? registerOf(words[first]) : undefined;
  const sizes = register === "piccolo" || register === "contrabass";
  return sizes ? end < words.length && !isFiller(words[end]!) && !registerOf(words[end]) : Boolean(register);
}

function isPlural({ text, dotted }: Word, { senses }: Phrase): boolean {
  // "Clarinette" is a French singular and "Fagotte" a German plural: a name as it stands in the registry is singular.
  const listed = senses.some((sense) => sense.language && sense.strength >= 0.99);
  return !listed && (dotted ? /[^s]s$/ : PLURAL).test(text);
}

/** German joins what other languages keep apart: "Solovioline", "Altsax". */
function partsOfCompound(word: Word, lexicon: Lexicon): Word[] {
  const [, first, text] = /^(solo|sopran|alt|tenor|bariton|kontrabass|bass)(.{3,})$/.exec(word.text) ?? [];
  if (!first || !text || lexicon.senses([word]).length || !lexicon.senses([{ ...word, text }]).length) return [word];
  return [
    { text: first, dotted: false },
    { ...word, text },
  ];
}

/** The longest phrases that the lexicon knows, from left to right; failing those, its guesses. */
function phrasesOf(words: readonly Word[], lexicon: Lexicon): Phrase[] {
  const phrases: Phrase[] = [];
  for (let first = 0; first < words.length; first++) {
    const phrase = longestPhrase(words, first, lexicon);
    if (!phrase) continue;
    phrases.push(phrase);
    // "B Cl." may be a bass clarinet or a clarinet in B♭.
    if (!words[first]!.pitch) first = phrase.end - 1;
  }
  if (phrases.some((phrase) => !isRegister(phrase, words))) return phrases;
  const guesses = words.map((word, first) => {
    const open = !isFiller(word) && !registerOf(word);
    return { first, end: first + 1, senses: open ? lexicon.guesses(word) : [] };
  });
  return [...phrases, ...guesses.filter((phrase) => phrase.senses.length)];
}

function longestPhrase(words: readonly Word[], first: number, lexicon: Lexicon): Phrase | undefined {
  for (let end = Math.min(words.length, first + LONGEST_PHRASE); end > first; end--) {
    const phrase = words.slice(first, end);
    // The "in" of "Tromba in D" is no part of a "Trombino".
    const trails =
      phrase.length > 1 && isFiller(phrase.at(-1)!) && !phrase.at(-1)!.dotted && phrase[0]!.text.length > 1;
    if (trails || phrase.some((word) => word.number !== undefined)) continue;
    const alone = words.every((word, index) => (index >= first && index < end) || (isFiller(word) && !word.pitch));
    if (phrase.every(isFiller) && !(alone && /^([ab]|db|principale)$/.test(phrase[0]!.text))) continue;
    // Among other words, a few letters without a full stop are an abbreviation only near the start.
    const doubtful = !alone && first > 1 && !phrase.at(-1)!.dotted && !words.slice(1, first).every(isFiller);
    const initial = !alone && phrase.length === 1 && phrase[0]!.text.length === 1;
    const short = phrase.length === 1 && phrase[0]!.text.length <= 3;
    const senses = lexicon.senses(phrase).filter((sense) => !((sense.abbreviated || short) && (doubtful || initial)));
    if (senses.length) return { first, end, senses };
  }
  return undefined;
}

/** A phrase's senses in the register that stands beside it. A second instrument in a name is a doubling, and counts less. */
function sized(phrase: Phrase, heads: readonly Phrase[], words: readonly Word[], lexicon: Lexicon): Sense[] {
  const skipped = (word: Word): boolean => word.number !== undefined || (Boolean(word.pitch) && word.text.length > 1);
  const before = words.slice(0, phrase.first).findLast((word) => !skipped(word));
  const next = heads.find(({ first }) => first >= phrase.end);
  const after = words.slice(phrase.end, next?.first).find((word) => !skipped(word));
  const head = heads[0]!;
  return phrase.senses.map((sense) => {
    const { key, crooks, keyless } = sense.instrument;
    // A letter may be a crook, and "Bass Clarinet" has its size already.
    const open = !key.includes("-") || (key.endsWith("-saxophone") && /^s(ax|ass|x)/.test(words[phrase.first]!.text));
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

function strongest(senses: readonly Sense[]): Map<Instrument, number> {
  const rising = senses.toSorted((a, b) => a.strength - b.strength);
  return new Map(rising.map((sense) => [sense.instrument, sense.strength]));
}

function numbering(words: readonly Word[], plural: boolean): Pick<Reading, "numbers" | "count"> {
  const divisi = words.findIndex((word) => /^div(isi)?$/.test(word.text));
  const own = divisi < 0 ? words : words.slice(0, divisi);
  // A sequencer counts its tracks "01", "02"; a library's name may end in a year.
  const numbered = own.filter(({ number = 0, text }) => number > 0 && number <= MOST_PLAYERS && !text.startsWith("0"));
  const [first, second] = numbered;
  const at = first ? own.indexOf(first) : -1;
  const figure = first && /^[2-8]$/.test(first.text) && own[at + 1] !== (second ?? null);
  const leads = figure && at === 0 && !first.dotted && own.length > 1 && (plural || own.at(-1)!.dotted);
  const count = leads || (figure && own[at - 1]?.text === "a" && !own[at - 1]!.pitch) ? first.number : undefined;
  const spelled = COUNTS.findIndex((pattern) => pattern.test(own[0]?.text ?? ""));
  // In "Flute 3, Piccolo 1" the second number is not a second player, as it is in "Horn 1, Horn 2".
  const joined = (a: Word, b: Word): boolean => {
    const [before, between] = [own.slice(0, own.indexOf(a)), own.slice(own.indexOf(a) + 1, own.indexOf(b))];
    return (
      a.number! < b.number! && between.every((word) => isFiller(word) || before.some(({ text }) => text === word.text))
    );
  };
  const numbers = runs(numbered.slice(count ? 1 : 0), joined)[0]?.map((word) => word.number!) ?? [];
  return { numbers, count: count ?? (spelled < 0 ? undefined : spelled + 2) };
}
