import { type PitchClass, STEP_NAMES } from "../model/pitch.ts";

export interface Word {
  /** In lower case, without accents. */
  readonly text: string;
  /** A full stop follows, as after an abbreviation. */
  readonly dotted: boolean;
  /** The player's number that it spells: "2", "II", "secondo". */
  readonly number?: number;
  /** The crook that it may spell: "F", "Bb", "Es", "Sib". */
  readonly pitch?: PitchClass;
}

export const ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"];

const ORDINALS = [
  /^(first|prim[oaie]|erste[rs]?|premiere?s?|primer[oa]?s?)$/,
  /^(second[oaie]?s?|zweite[rs]?|deuxiemes?|segund[oa]s?)$/,
  /^(third|terz[oaie]|dritte[rs]?|troisiemes?)$/,
  /^(fourth|quart[oaie]|vierte[rs]?|quatriemes?)$/,
];
const SOLFEGE = ["do", "re", "mi", "fa", "sol", "la", "si"];
/** No instrument's name is longer, and the work on a name grows with the square of its words. */
const LONGEST_NAME = 200;

export function oneLine(text: string): string {
  return text.trim().replace(/\s+/g, " ");
}

/** Without accents, and in lower case. */
export function fold(text: string): string {
  return unaccented(text).toLowerCase();
}

function unaccented(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("ß", "ss").replaceAll("œ", "oe");
}

/** What a word's singular and plural have in common, in the languages of scores. */
export function stem(word: string): string {
  // Every name of the registry passes through here at each start, so it takes no pattern.
  const plural = word.length > 1 && (word.endsWith("en") || (word.endsWith("s") && !word.endsWith("ss")));
  const singular = plural ? word.slice(0, -1) : word;
  return singular.length > 3 && "aeio".includes(singular.slice(-1)) ? singular.slice(0, -1) : singular;
}

export function wordsOf(name: string): Word[] {
  const text = unaccented(name.slice(0, LONGEST_NAME))
    .replace(/\b([a-h]|do|re|mi|fa|sol|la|si)[ -]?(?:♭|flat\b|bemol(?:le)?\b|bem\b\.?)/gi, "$1b ")
    .replace(/\b([a-h]|do|re|mi|fa|sol|la|si)[ -]?(?:♯|#|sharp\b|dies(?:is|e)\b)/gi, "$1# ")
    .replace(/\b(Si|Mi|La|Re|B|E) b\b(?!\.)/g, "$1b")
    .replace(/(\d|\bI+)(?:st|nd|rd|th|[mdzt][oa]|ere?s?|res?|e?mes?|de?s?|es?|o)\b/g, "$1.")
    .replace(/(?<=[a-z]{2})(?=[A-Z])/g, " ")
    .replace(
      /\b([1-7]) ?[-–] ?([3-8])\b/g,
      (range, from, to) => "12345678".slice(from - 1, to).replace(/./g, "$& ") || range,
    );
  // Letters are listed by range, since a pattern with \p{L} takes milliseconds to compile.
  const found = [...text.matchAll(/([a-zA-Z\u00c0-\u1fff\u3040-\ud7ff]+#?|\d+)(\.?)/g)];
  return found.map(([, spelling = "", dot], index) => {
    const text = spelling.toLowerCase();
    const dotted = Boolean(dot);
    const named = /^(in|en)$/i.test(found[index - 1]?.[1] ?? "");
    // "V." and "Vi." at the head of a name are violins.
    const number = index === 0 && /^vi?$/.test(text) && (dotted || found.length > 1) ? undefined : numberOf(text);
    return { text, dotted, number, pitch: named || (!dotted && isPitchLike(spelling)) ? pitchOf(text) : undefined };
  });
}

function numberOf(text: string): number | undefined {
  if (/^\d/.test(text)) return Number(text);
  return ROMAN.indexOf(text.toUpperCase()) + 1 || ORDINALS.findIndex((ordinal) => ordinal.test(text)) + 1 || undefined;
}

/** Leaves out the "e" and "a" of Italian, and "Cb", which is a bass. */
function isPitchLike(spelling: string): boolean {
  return /^([A-H]|Es|As|Des|Fis|Do|Ut|Re|Fa|La|Mi)$/.test(spelling) || /^(.#|[abde]b|(si|mi|la|re)b)$/i.test(spelling);
}

function pitchOf(text: string): PitchClass | undefined {
  // A plain B is the German one: instruments in B natural are all but unknown.
  if (text === "b") return { step: 6, alter: -1 };
  const [, name, sign = ""] = /^(do|ut|re|mi|fa|sol|la|si|[a-h])(b|#|e?s|is)?$/.exec(text) ?? [];
  if (!name) return undefined;
  const letter = STEP_NAMES.indexOf(name.replace("h", "b").toUpperCase());
  const step = name.length > 1 ? SOLFEGE.indexOf(name.replace("ut", "do")) : letter;
  return { step, alter: sign === "#" || sign === "is" ? 1 : sign ? -1 : 0 };
}
