import { zip } from "../../model/collections.ts";

/** The winds that play in pairs: English, Italian, German and French. */
const PLURALS = new Map(
  [
    ..."Flute Piccolo Recorder Oboe Clarinet Bassoon Contrabassoon Saxophone Horn Trumpet Cornet Flugelhorn Trombone Tuba Euphonium Flûte Clarinette Basson Cor Trompette"
      .split(" ")
      .map((noun) => `${noun} ${noun}s`),
    ..."Flauto Flauti,Clarinetto Clarinetti,Fagotto Fagotti,Corno Corni,Tromba Trombe,Clarino Clarini".split(","),
    ..."Flöte Flöten,Hoboe Hoboen,Klarinette Klarinetten,Fagott Fagotte,Trompete Trompeten,Posaune Posaunen".split(","),
  ].map((entry): [string, string] => [entry.slice(0, entry.indexOf(" ")), entry.slice(entry.indexOf(" ") + 1)]),
);
/** The same word has another plural where the score's other names show another language. */
const FOREIGN_PLURALS: readonly { sign: RegExp; plurals: Readonly<Record<string, string>> }[] = [
  {
    sign: /\b(Flaut|Clarinett|Fagott|Corn|Violin)[oi]\b/,
    plurals: { Oboe: "Oboi", Trombone: "Tromboni", Tuba: "Tube" },
  },
  {
    sign: /Flöte|Klarinette|Trompete|Posaune|Pauke|Violine/,
    plurals: { Oboe: "Oboen", Horn: "Hörner", Tuba: "Tuben" },
  },
];
const NUMBER = /^(\d+|[IVX]+)\.?$/;

/**
 * "Clarinets 1, 2 in B♭", where two names differ in their numbers alone. `others` are the score's names, which show
 * its language; without them, the noun is left as it is.
 */
export function pairName(upper: string, lower: string, others?: readonly string[]): string | undefined {
  const lowers = lower.trim().split(/\s+/);
  // A source may number the second player alone.
  const numbered = lowers.filter((word) => word !== "2").join(" ") === upper.trim();
  const uppers = numbered ? lowers.map((word) => (word === "2" ? "1" : word)) : upper.trim().split(/\s+/);
  const words = zip(uppers, lowers);
  const unlike = words.filter(([a, b]) => a !== b);
  if (uppers.length !== lowers.length || unlike.length !== 1 || !unlike.flat().every((word) => NUMBER.test(word)))
    return undefined;
  const foreign = FOREIGN_PLURALS.find(({ sign }) => others?.some((name) => sign.test(name)))?.plurals ?? {};
  const plural = (word: string): string =>
    (others && (Object.hasOwn(foreign, word) ? foreign[word] : PLURALS.get(word))) || word;
  // Where an adjective follows the noun, as in "Corno inglese", it would have to agree.
  const qualified = words.some(
    ([word], index) => index > 0 && /^\p{Ll}/u.test(word) && !/^(in|en|flat|sharp)$/.test(word),
  );
  return words.map(([a, b]) => (a === b ? (qualified ? a : plural(a)) : `${a}, ${b}`)).join(" ");
}
