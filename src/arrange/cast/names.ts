import { inPitch, parseKey } from "../../instruments/crook.ts";
import type { Instrument, Language } from "../../instruments/instrument.ts";
import { isRole } from "../../instruments/name.ts";
import type { Registry } from "../../instruments/registry.ts";
import { oneLine } from "../../instruments/words.ts";
import { atOutset } from "../../model/outset.ts";
import type { Names, Part, Player } from "../../model/score.ts";
import type { Chair } from "./chairs.ts";

/** A player's name from the registry, such as "Clarinet 2 in A". `crook` is the source's own wording of it. */
export function playerNames(
  instrument: Instrument,
  player: Player,
  registry: Registry,
  language: Language = "en",
  crook?: string,
): Names {
  const { names, abbreviations } = registry.get(instrument.base);
  const { pitch } = parseKey(instrument.key);
  const join = (...words: unknown[]): string => words.filter(Boolean).join(" ");
  return {
    name: join(names[language], player.number, crook ?? (pitch && inPitch(pitch, language))),
    abbreviation: join(abbreviations[language], player.number),
  };
}

/**
 * The chair's part under the source's own name, unless that does not name this one player.
 * `tracks` are all the chairs, where they come from a MIDI file.
 */
export function named(chair: Chair, player: Player, registry: Registry, tracks?: readonly Chair[]): Part {
  const { part, match, sharers } = chair;
  const { text, blank, language, numbers } = match.name;
  const instrument = registry.get(atOutset(part.instruments).key ?? match.instrument.key);
  const crook = /\b(in|en) [A-Z][a-zé]*(?:[ -]?(?:♭|♯|#|flat|sharp|b\b))?(?: (?:alto|basso))?/.exec(text)?.[0];
  const own = match.known
    ? playerNames(instrument, player, registry, language, crook)
    : { name: part.name, abbreviation: part.abbreviation };
  const completed = text !== oneLine(part.name);
  const abbreviation = /[^\dIV\s.,/&+-]/.test(part.abbreviation ?? "") ? part.abbreviation : undefined;
  const staff = { name: withCommas(text), abbreviation };
  if (sharers > 1) {
    const shortName = abbreviation ?? `${own.abbreviation}, ${Number(player.number) + 1}`;
    return {
      ...part,
      ...own,
      ...(sharers === 2 && part.sharesStaff && { sharedNames: { ...staff, abbreviation: shortName } }),
    };
  }
  if (completed) return { ...part, ...own, ...(numbers.length > 1 && staff) };
  const nameless = tracks ? blank : !text && !part.evidence?.nameHidden;
  if (nameless && (instrument.base !== "instrument" || tracks)) return { ...part, ...own };
  return tracks ? { ...part, abbreviation: own.abbreviation, name: trackName(chair, player, own, tracks) } : part;
}

/** A role such as "Melody" is followed by the instrument, and a name that several tracks have by the number. */
function trackName(chair: Chair, { number }: Player, own: Names, tracks: readonly Chair[]): string {
  const { part, match } = chair;
  if (match.known && !match.mapped && isRole(match.name)) return `${part.name} (${own.name})`;
  const shared = tracks.some((other) => other !== chair && other.part.name === part.name);
  return shared && number !== undefined && !chair.number && !match.name.solo ? `${part.name} ${number}` : part.name;
}

/** "Horns in F 1 2" with a comma between its numbers. */
function withCommas(name: string): string {
  return name.replace(/(?<=\b(?:\d|[IV]+)\.?) (?=\d|[IV]+\b)/g, ", ");
}
