import type { Jump } from "../../model/marks.ts";

function anyOf(words: string): string {
  return `(?:${words.trim().split(/\s+/).join("|")})`;
}

/** Words that may come before a tempo: "un poco più mosso", "sehr langsam". */
const QUALIFIER = anyOf(`un poco pochiss\\.? pochissimo piu meno molto assai sempre a al in non quasi ancora subito
  sehr etwas ziemlich nicht zu immer noch wieder viel im ein wenig tres assez plus moins peu pas trop en au
  very quite rather not too a little much gradually slightly l'istesso lo stesso`);

const SPEED = anyOf(`grave largo larghetto lento lent lentement adagio adagietto andante andantino moderato moderately
  modere allegretto allegro vivace vivacissimo vivo vif vite presto prestissimo tempo mosso moto mouvement mouvt mvt
  rit ritard ritardando riten ritenuto ritenente rall rallent rallentando accel accelerando string stringendo
  allarg allargando slentando affrettando cedez retenu ralenti ralentissez pressez serrez animez
  langsam langsamer schnell schneller rasch rascher lebhaft lebhafter massig maßig bewegt bewegter zeitmass zeitmaß
  zuruckhaltend slow slower slowly fast faster quickly`);

/** These are a tempo at the head of a score, and an expression in a player's line. */
const CHARACTER = anyOf(`maestoso sostenuto tranquillo animato agitato largamente rubato stretto con brio alla marcia
  menuetto minuetto scherzo trio finale recitativo recit breit ruhig feierlich anime swing`);

const BEGINS_WITH = (words: string): RegExp => new RegExp(`^[[(]?(?:${QUALIFIER} ){0,5}${words}(?![\\p{L}'-])`, "u");
const SPEED_TEXT = BEGINS_WITH(SPEED);
const CHARACTER_TEXT = BEGINS_WITH(CHARACTER);
const METRONOME_TEXT = /(♩|♪|𝅗𝅥|𝅝|\bm\.? ?m\b)[. ]*=|\bbpm\b/u;
/** Not tempos, although they begin like one. */
const TECHNIQUE = /^(string(?!\.|endo|$)|(slow|fast)(er)? (bow|vib|gliss|trem|roll|arp|trill|motor))/;

/** Whether words speak of the tempo. `heading` is for words above the top staff. */
export function isTempoText(text: string, heading: boolean): boolean {
  const plain = text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/\s+/g, " ")
    .replace("’", "'")
    .toLowerCase();
  if (TECHNIQUE.test(plain)) return false;
  const titled = heading && /^\p{Lu}/u.test(text) && CHARACTER_TEXT.test(plain);
  return titled || SPEED_TEXT.test(plain) || METRONOME_TEXT.test(plain);
}

const JUMPS: readonly [RegExp, Jump][] = [
  [/(^|\s)(D\. ?C\.|D\.?C\b|[Dd]a [Cc]apo\b)/, "da-capo"],
  [/(^|\s)(D\. ?S\.|D\.?S\b|[Dd]al [Ss]egno\b)/, "dal-segno"],
  [/^(to|al|alla|zur) (coda\b|𝄌)/iu, "to-coda"],
  [/^\(?fine\)?\.?$/i, "fine"],
];

export function jumpInText(text: string): Jump | undefined {
  return JUMPS.find(([pattern]) => pattern.test(text))?.[1];
}
