import { best, runs } from "../model/collections.ts";
import type { PitchClass } from "../model/pitch.ts";
import type { Instrument, Language } from "./instrument.ts";
import type { Lexicon, Sense } from "./lexicon.ts";
import { isFiller, type NamingWords, partsOfCompound, SOLO, subjectOf } from "./phrases.ts";
import { oneLine, type Word, wordsOf } from "./words.ts";

/** What a part's name says. */
export interface NameReading {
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

const COUNTS = [/^(two|due|zwei|deux|dos)$/, /^(three|tre|drei|trois|tres)$/, /^(four|quattro|vier|quatre)$/];
const PLURAL = /([^is]s|[^p]i|en|horner|trombe|tte)$/;
/** A name means an instrument from this strength on. Below it, it only resembles one's name. */
const SURE = 0.8;
const MOST_PLAYERS = 16;
/** A sequencer's count of its tracks, which numbers no player. "Ch. 1" alone is a choir. */
const TRACK_NUMBER =
  /\b(track|trk|sp[uoå]r|spoor|piste|pista|traccia|faixa|staff|chan(nel)?|[ck]anale?|midi(\W*ch)?|ch(?!\.))\W*\d+/gi;
/** In "Bb (alto) Horn" the register is the crook's, and in "Flute 1 (2)" a notation program counts its copies. */
const ASIDE = /\(alto\)(?=\s*horn)|(?<=[\dI] )\(\d\)/i;
const ROLE = /^(melod(y|ie|ia)|lead|rh?ythm|harmony|chords?|arpeggios?|accomp\w*|backing|counter\w*|bridge|riff)\b/i;

/** The name says what a track does in the band, and not who plays it. */
export function isRole(name: NameReading): boolean {
  return ROLE.test(name.text) && name.text.split(" ").length <= 2 && !meansInstrument(name);
}

export function meansInstrument({ instruments }: NameReading): boolean {
  return [...instruments.values()].some((strength) => strength > SURE);
}

export function readName(name: string, lexicon: Lexicon): NameReading {
  const telling = name.replace(TRACK_NUMBER, " ").replace(ASIDE, "");
  const words = wordsOf(telling).flatMap((word) => partsOfCompound(word, lexicon));
  const { head, senses, registerOnly } = subjectOf(words, lexicon);
  const inHead = (index: number): boolean => Boolean(head && index >= head.first && index < head.end);
  const plural = head ? words.slice(head.first, head.end).some((word) => isPlural(word, head)) : false;
  const crook = words.findIndex((word, index) => word.pitch && !inHead(index));
  const named = words.findIndex((word, index) => word.pitch && /^(in|en)$/.test(words[index - 1]?.text ?? ""));
  const crookAt = named >= 0 ? named : crook;
  return {
    text: oneLine(name),
    instruments: strongest(senses),
    language: languageOf(name, senses),
    blank: words.every(isFiller),
    registerOnly,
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

function isPlural({ text, dotted }: Word, { senses }: NamingWords): boolean {
  // "Clarinette" is a French singular and "Fagotte" a German plural: a name as it stands in the registry is singular.
  const listed = senses.some((sense) => sense.language && sense.strength >= 0.99);
  return !listed && (dotted ? /[^s]s$/ : PLURAL).test(text);
}

function strongest(senses: readonly Sense[]): Map<Instrument, number> {
  const rising = senses.toSorted((a, b) => a.strength - b.strength);
  return new Map(rising.map((sense) => [sense.instrument, sense.strength]));
}

type NumberWord = Word & { readonly number: number };

/** A sequencer counts its tracks "01", "02"; a library's name may end in a year. */
function isPlayerNumber(word: Word): word is NumberWord {
  const { number = 0, text } = word;
  return number > 0 && number <= MOST_PLAYERS && !text.startsWith("0");
}

function numbering(words: readonly Word[], plural: boolean): Pick<NameReading, "numbers" | "count"> {
  const divisi = words.findIndex((word) => /^div(isi)?$/.test(word.text));
  const own = divisi < 0 ? words : words.slice(0, divisi);
  const numbered = own.filter(isPlayerNumber);
  const [first, second] = numbered;
  const at = first ? own.indexOf(first) : -1;
  const figure = first && /^[2-8]$/.test(first.text) && own[at + 1] !== (second ?? null);
  const leads = figure && at === 0 && !first.dotted && own.length > 1 && (plural || own.at(-1)?.dotted);
  const count = leads || (figure && own[at - 1]?.text === "a" && !own[at - 1]?.pitch) ? first.number : undefined;
  const spelled = COUNTS.findIndex((pattern) => pattern.test(own[0]?.text ?? ""));
  // In "Flute 3, Piccolo 1" the second number is not a second player, as it is in "Horn 1, Horn 2".
  const joined = (a: NumberWord, b: NumberWord): boolean => {
    const before = own.slice(0, own.indexOf(a));
    const between = own.slice(own.indexOf(a) + 1, own.indexOf(b));
    return (
      a.number < b.number && between.every((word) => isFiller(word) || before.some(({ text }) => text === word.text))
    );
  };
  const numbers = runs(numbered.slice(count ? 1 : 0), joined)[0]?.map((word) => word.number) ?? [];
  return { numbers, count: count ?? (spelled < 0 ? undefined : spelled + 2) };
}
