import { LyscoreError } from "../../model/diagnostic.ts";

const ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];

/** A player's id, such as `horn-in-f1`, and the name that is printed for them. */
export interface NamedPlayer {
  readonly id: string;
  readonly name?: string;
}

/** The id of the player whom a user means by "Violin I", `Horn1`, `violin1` or `violinI.ly`. */
export function playerNamed(text: string, players: readonly NamedPlayer[]): string {
  if (players.some(({ id }) => id === text)) return text;
  const wanted = bare(text.replace(/^.*[/\\](?=.*\.ly$)|\.ly$/gi, ""));
  const idsOf = (found: readonly NamedPlayer[]): string[] => [...new Set(found.map(({ id }) => id))];
  for (const spellings of [fullSpellings, shortSpellings]) {
    const [id, ...others] = idsOf(players.filter((player) => wanted && spellings(player).map(bare).includes(wanted)));
    if (id && others.length === 0) return id;
    if (id)
      throw new LyscoreError(`"${text}" may mean ${[id, ...others].join(" or ")}; give one of those`, {
        code: "bad-option",
      });
  }
  throw new LyscoreError(`no player "${text}" has music; the players are ${idsOf(players).join(", ")}`, {
    code: "bad-option",
  });
}

function bare(text: string): string {
  return text
    .toLowerCase()
    .replaceAll("♭", "flat")
    .replaceAll("♯", "sharp")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The instrument, without and with its crook, and the number in both kinds of numerals. */
function piecesOf(id: string): { base: string; instrument: string; numbers: string[] } {
  const [, instrument = id, number = ""] = /^(.+?)(\d+|[IVX]+)$/.exec(id) ?? [];
  const other = /\d/.test(number) ? ROMAN[Number(number) - 1] : number && `${ROMAN.indexOf(number) + 1}`;
  return { base: instrument.replace(/-in-.*/, ""), instrument, numbers: [number, other || number] };
}

function fullSpellings({ id, name = id }: NamedPlayer): string[] {
  const { instrument, numbers } = piecesOf(id);
  return [name, ...numbers.map((number) => instrument + number)];
}

function shortSpellings({ id, name = id }: NamedPlayer): string[] {
  const { base, instrument, numbers } = piecesOf(id);
  const crook = instrument.slice(base.length);
  return [
    base,
    instrument,
    name.replace(/ in .*/, ""),
    ...numbers.flatMap((number) => [base + number, base + number + crook]),
  ];
}
