import { distance } from "fastest-levenshtein";
import { type Instrument, LANGUAGES, type Language } from "./instrument.ts";
import type { Registry } from "./registry.ts";
import { fold, stem, type Word } from "./words.ts";

/** An instrument that some words may mean. */
export interface Sense {
  readonly instrument: Instrument;
  /** From 0 to 1. */
  readonly strength: number;
  readonly language?: Language;
  readonly abbreviated: boolean;
}

type Index = Map<string, Sense[]>;

const lexicons = new WeakMap<Registry, Lexicon>();

/** Every name, alias and abbreviation of a registry, with spaces and punctuation ignored. */
export class Lexicon {
  private readonly spellings: Index = new Map();
  private readonly stems: Index = new Map();

  private constructor(readonly registry: Registry) {
    for (const instrument of registry.instruments) {
      const { names, abbreviations, aliases } = instrument;
      for (const language of LANGUAGES) {
        this.add(names[language], instrument, language === "en" ? 1 : 0.99, language);
        if (abbreviations[language].includes(".")) this.add(abbreviations[language], instrument, 0.99, language);
      }
      for (const alias of [...aliases, instrument.key]) this.add(alias, instrument, 0.97);
    }
  }

  static of(registry: Registry): Lexicon {
    const lexicon = lexicons.get(registry) ?? new Lexicon(registry);
    lexicons.set(registry, lexicon);
    return lexicon;
  }

  /** What the words mean together, as they are or in the plural. */
  senses(words: readonly Word[]): Sense[] {
    const texts = words.map((word) => word.text);
    const dotted = words.some((word) => word.dotted);
    const inflected = stemsOf(texts).flatMap((key) => this.stems.get(key) ?? []);
    const senses = [...(this.spellings.get(texts.join("")) ?? []), ...inflected.map((sense) => weaker(sense, 0.9))];
    return senses.map((sense) => (sense.abbreviated === dotted ? sense : weaker(sense, 0.87)));
  }

  /** The names that a word may be a shortening, a compound ("Ventiltrompete") or a misspelling of. */
  guesses({ text, dotted }: Word): Sense[] {
    const shortens = (spelling: string): boolean =>
      text.length >= (dotted ? 3 : Math.max(5, 0.6 * spelling.length)) && spelling.startsWith(text);
    return [...this.spellings].flatMap(([spelling, senses]) => {
      const compound = spelling.length >= 6 && stem(text).endsWith(stem(spelling));
      const strength = shortens(spelling) || compound ? 0.7 : isMisspelling(text, spelling) ? 0.65 : 0;
      const names = strength ? senses.filter((sense) => !sense.abbreviated) : [];
      return names.map((sense) => weaker(sense, strength - Math.abs(spelling.length - text.length) / 100));
    });
  }

  private add(name: string, instrument: Instrument, strength: number, language?: Language): void {
    const texts = fold(name).split(/[ .,'’()-]+/);
    const sense = { instrument, strength, language, abbreviated: name.includes(".") };
    file(this.spellings, texts.join(""), sense);
    for (const key of stemsOf(texts)) file(this.stems, key, sense);
  }
}

export function weaker(sense: Sense, factor: number): Sense {
  return { ...sense, strength: sense.strength * factor };
}

/** Word by word for "Corni inglesi", and as a whole for "Contre-basses". */
function stemsOf(texts: readonly string[]): string[] {
  return texts.length > 1 ? [texts.map(stem).join(""), stem(texts.join(""))] : texts.map(stem);
}

function file(index: Index, key: string, sense: Sense): void {
  const senses = index.get(key);
  if (senses) senses.push(sense);
  else index.set(key, [sense]);
}

function isMisspelling(text: string, spelling: string): boolean {
  const length = Math.max(text.length, spelling.length);
  if (length < 5 || text[0] !== spelling[0] || Math.abs(text.length - spelling.length) > 2) return false;
  const edits = distance(text, spelling);
  const sorted = (letters: string): string => [...letters].sort().join("");
  return edits <= 1 || (edits === 2 && (length >= 9 || sorted(text) === sorted(spelling)));
}
