// Words become everyone's tempo, or a jump, only on strong evidence. All others stay plain text in their own part.
import type { Jump } from "../../../model/marks.ts";
import { typedSpeed } from "./tempo.ts";

function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** These may come before a tempo: "un poco più mosso", "sehr langsam". */
const QUALIFIERS = wordSet(`un poco pochiss pochissimo piu meno molto assai sempre a al in non quasi ancora subito
  sehr etwas ziemlich nicht zu immer noch wieder viel im ein wenig tres assez plus moins peu pas trop en au
  very quite rather not too little much gradually slightly l'istesso lo stesso istesso medium doppio erstes 1er`);

/** These speak of nothing but the tempo, whatever follows. */
const TEMPOS = wordSet(`larghetto adagio adagietto andante andantino moderato allegretto allegro vivace vivacissimo
  prestissimo tempo mosso mouvement mouvt mvt movimento rit ritard ritardando riten ritenuto ritenente rall rallent
  rallentando accel accelerando stringendo allarg allargando slentando affrettando cedez retenu ralenti ralentissez
  pressez serrez animez zeitmass zeitmaß zuruckhaltend`);

/** These may also tell how to do something else: "slow roll", "lento gliss.", "schnell abdämpfen". */
const SPEEDS = wordSet(`grave largo lento lent lentement moderately modere vivo vif vite presto moto string
  langsam langsamer schnell schneller rasch rascher lebhaft lebhafter massig maßig bewegt bewegter
  slow slower slowly fast faster quickly`);

/** In lower case and alone, in a player's line, these tell the speed of a trill, a roll or a slide. */
const PLAIN_SPEEDS = wordSet("slow fast");

/** These are a tempo at the head of a score, and an expression in a player's line. */
const CHARACTERS = wordSet(`maestoso sostenuto tranquillo animato agitato largamente rubato stretto brio marcia
  menuetto minuetto scherzo trio finale recitativo recit breit ruhig feierlich anime swing`);

/** These may go with a tempo, and are none by themselves. */
const COMPANIONS = wordSet(`e ed ma con alla di troppo tanto primo i cantabile espressivo espress dolce grazioso
  fuoco spirito anima cresc dim und aber doch werden werdend als et mais and but than down`);

/** Words about the playing of an instrument. */
const TECHNIQUE =
  /^(bow|arco|pizz|vib|gliss|port(am|$)|trem|tr$|trill|roll|arp|slide|bend|fall|scoop|shake|strum|motor|mallet|stick|beater|brush|mute|sord|ped|damp|abdampf|dampf|wirbel|change|air|attack|release|decay|strings?$)/;

function wordsOf(text: string): string[] {
  const plain = text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace("’", "'")
    .toLowerCase();
  return plain.match(/[\p{L}\d']+|[𝄋𝄌]/gu) ?? [];
}

/** Whether words speak of the tempo. `heading` is for words above the top staff. */
export function isTempoText(text: string, heading: boolean): boolean {
  if (/(♩|♪|𝅗𝅥|𝅝)[. ]*=/u.test(text) || typedSpeed(text)) return true;
  const words = wordsOf(text);
  const start = words.findIndex((word) => !QUALIFIERS.has(word) && word !== "con" && word !== "alla");
  const [first = "", ...rest] = start < 0 ? [] : words.slice(start);
  if (TEMPOS.has(first)) return !TECHNIQUE.test(rest[0] ?? "");
  if (rest.some((word) => TECHNIQUE.test(word))) return false;
  if (first === "string" && !/string\./i.test(text)) return false;
  const capital = /^[[(]?\p{Lu}/u.test(text);
  if (heading && capital) return SPEEDS.has(first) || CHARACTERS.has(first);
  const known = (word: string): boolean =>
    [QUALIFIERS, TEMPOS, SPEEDS, CHARACTERS, COMPANIONS].some((set) => set.has(word));
  return SPEEDS.has(first) && rest.every(known) && (capital || !PLAIN_SPEEDS.has(first));
}

/** The section to be played again may be named first: "Menuetto da capo". */
const SECTION =
  "(?:(?:menuett?o?|minuett?o?|men|scherzo|gavott[ea]|bourree|passepied|marcia|march|aria|allegro|allegretto|presto|trio|polka|valse|walzer|e|poi|then|i|1|1mo|primo) )*";
/** What may follow: "(with repeats)", "e poi la Coda", and anything that begins like "al Fine" or "senza replica". */
const ROUTE =
  "(?: (?:al|alla|all'|a|ad|ma|la|il|lo|sin|sino|sin'al|fin|fino|fine|coda|segno|𝄋|𝄌|e|poi|segue|dal|del|senza|con|rep\\w*|rip\\w*|ritornell[oi]|with|without|w|o|no|take|to|the|then|and|end|ending|bis|zum|ohne|mit|wiederholung|trio|menuett?o|minuetto|scherzo|lib|i+|\\d\\w*))*(?: (?:al (?:fine|coda)|senza) .*)?";

const JUMPS: readonly [RegExp, Jump][] = [
  [new RegExp(`^${SECTION}(?:d ?s|dal (?:segno|𝄋)|(?:d ?c|da ?capo) dal segno)${ROUTE}$`, "u"), "dal-segno"],
  [new RegExp(`^${SECTION}(?:d ?c|da ?capo)${ROUTE}$`, "u"), "da-capo"],
  [/^(to|al|alla|zur) (coda( 𝄌)?|𝄌)( (i+|\d))?$/u, "to-coda"],
  [/^fine$/, "fine"],
];

/** The jump that the words call for. Words that only mention one, as "Play on D.S. only" does, call for none. */
export function jumpInText(text: string): Jump | undefined {
  const words = wordsOf(text.slice(0, 200)).join(" ");
  if (/\b(only|tacet)\b/.test(words)) return undefined;
  return JUMPS.find(([pattern]) => pattern.test(words))?.[1];
}
