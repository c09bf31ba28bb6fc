import { LyscoreError } from "../../../model/diagnostic.ts";
import type { PitchClass } from "../../../model/pitch.ts";

interface NoteLanguage {
  readonly steps: string;
  /** From a double flat to a double sharp in quarter tones, with "-" for the natural. */
  readonly endings: string;
  readonly contractions?: Readonly<Record<string, string>>;
}

const SOLFA = "do re mi fa sol la si";
const DUTCH = "eses eseh es eh - ih is isih isis";
const SHORT_FLATS = { ees: "es", eeses: "eses", aes: "as", aeses: "ases" };
const GERMAN: NoteLanguage = {
  steps: "c d e f g a h",
  endings: DUTCH,
  contractions: { ...SHORT_FLATS, eeseh: "eseh", aeseh: "aseh", hes: "b" },
};
const ITALIAN: NoteLanguage = { steps: SOLFA, endings: "bb bsb b sb - sd d dsd dd" };

const LANGUAGES = new Map<string, NoteLanguage>(
  Object.entries<NoteLanguage>({
    nederlands: { steps: "c d e f g a b", endings: DUTCH, contractions: SHORT_FLATS },
    english: { steps: "c d e f g a b", endings: "ff tqf f qf - qs s tqs ss" },
    deutsch: GERMAN,
    italiano: ITALIAN,
    français: ITALIAN,
    español: { steps: SOLFA, endings: "bb tcb b cb - cs s tcs ss" },
    espanol: { steps: SOLFA, endings: "bb tcb b cb - cs s tcs ss" },
    português: { steps: SOLFA, endings: "bb btqt b bqt - sqt s stqt ss" },
    portugues: { steps: SOLFA, endings: "bb btqt b bqt - sqt s stqt ss" },
    catalan: { steps: SOLFA, endings: "bb tqb b qb - qd d tqd dd" },
    vlaams: { steps: SOLFA, endings: "bb bhb b hb - hk k khk kk" },
    suomi: GERMAN,
    norsk: { ...GERMAN, contractions: { ...SHORT_FLATS, hes: "b", heses: "bes", heseh: "beh" } },
    svenska: {
      steps: "c d e f g a h",
      endings: "essess esseh ess eh - ih iss issih ississ",
      contractions: {
        eess: "ess",
        eessess: "essess",
        eesseh: "esseh",
        aess: "ass",
        aessess: "assess",
        aesseh: "asseh",
        hess: "b",
      },
    },
  }),
);

export const DEFAULT_LANGUAGE = "nederlands";

/** Gives nothing for an alteration that the language cannot name. */
export type NoteNames = (pitch: PitchClass) => string | undefined;

export function noteNames(name: string): NoteNames {
  const language = LANGUAGES.get(name);
  if (!language) {
    throw new LyscoreError(`"${name}" is not a note-name language; choose one of ${[...LANGUAGES.keys()].join(", ")}`, {
      code: "bad-option",
    });
  }
  const endings = language.endings.replace("-", "").split(" ");
  const names = language.steps
    .split(" ")
    .map((step) => endings.map((ending) => language.contractions?.[step + ending] ?? step + ending));
  return ({ step, alter }) => names[step]?.[2 * alter + 4];
}
