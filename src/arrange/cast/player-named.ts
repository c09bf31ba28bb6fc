import { closest } from "fastest-levenshtein";
import { LyscoreError } from "../../model/diagnostic.ts";

/** A player as a user can know them: by the name of their file, or by the one that is printed. */
export interface NamedPlayer {
  readonly id: string;
  readonly name?: string | undefined;
}

/** A name's words, apart from its number. */
interface Wording {
  readonly words: readonly string[];
  readonly number: string | undefined;
}

const NUMBER_WORDS = [
  ["i", "first"],
  ["ii", "second"],
  ["iii", "third"],
  ["iv", "fourth"],
  ["v", "fifth"],
  ["vi", "sixth"],
  ["vii", "seventh"],
  ["viii", "eighth"],
];

/** The id of the one player that "Violin I", `Horn1`, `violin1` or `violinI.ly` can mean. */
export function playerNamed(text: string, players: readonly NamedPlayer[]): string {
  const bare = text.trim().replace(/^.*[/\\](?=[^/\\]*\.ly$)|\.ly$/gi, "");
  const typed = wordingOf(bare);
  const wordings = ({ id, name }: NamedPlayer): Wording[] => [id, name ?? id].map(wordingOf);
  const tests: ((player: NamedPlayer) => boolean)[] = [
    ({ id }) => id === bare,
    ({ id }) => id.toLowerCase() === bare.toLowerCase(),
    (player) => wordings(player).some((own) => sameWording(typed, own)),
    ({ id }) => sameWording(typed, wordingOf(id.replace(/-in-[a-g](-flat|-sharp)*/, ""))),
    // A part for another instrument is meant only where it is named.
    (player) => !player.id.includes("-as-") && wordings(player).some((own) => isWithin(typed, own)),
    // One of a player's several files.
    ({ id }) => bare !== text.trim() && isWithin(wordingOf(id), typed),
  ];
  for (const test of tests) {
    const [meant, ...others] = new Set(players.filter(test).map(({ id }) => id));
    if (meant && !others.length) return meant;
    if (meant) throw refusal(`"${text}" may mean ${[meant, ...others].join(" or ")}; give one of those`);
  }
  const ids = [...new Set(players.map(({ id }) => id))];
  const hint = ids.length
    ? `did you mean ${closest(bare.toLowerCase(), ids)}? The players are ${ids.join(", ")}`
    : "this file has no parts";
  throw refusal(`there is no player "${text}"; ${hint}`);
}

function refusal(message: string): LyscoreError {
  return new LyscoreError(message, { code: "bad-option" });
}

function sameWording(a: Wording, b: Wording): boolean {
  return isWithin(a, b) && isWithin(b, a);
}

function isWithin(some: Wording, all: Wording): boolean {
  const sameNumber = some.number === undefined || some.number === all.number;
  return sameNumber && some.words.length > 0 && some.words.every((word) => all.words.includes(word));
}

function wordingOf(name: string): Wording {
  const tokens =
    name
      .replace(/(?<=\p{Ll})(?=[IV]+$)/u, " ")
      .replace(/♭|(?<=\b[A-G])b\b/g, " flat")
      .replace(/[♯#]/g, " sharp")
      .replace(/(?<=\d)(st|nd|rd|th)\b/gi, "")
      .toLowerCase()
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .match(/\p{L}+|\d+/gu) ?? [];
  const numberOf = (token: string): string | undefined => {
    const place = NUMBER_WORDS.findIndex((words) => words.includes(token));
    return place >= 0 ? `${place + 1}` : /^\d/.test(token) ? token : undefined;
  };
  const words = tokens.filter((token) => !numberOf(token) && token !== "in");
  return {
    words: words.map((word) => word.replace(/(?<=...)s$/, "")),
    number: tokens.flatMap((token) => numberOf(token) ?? []).join() || undefined,
  };
}
