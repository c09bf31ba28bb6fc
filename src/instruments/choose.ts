import { closest } from "fastest-levenshtein";
import { LyscoreError } from "../model/diagnostic.ts";
import { parseKey } from "./crook.ts";
import { Lexicon } from "./lexicon.ts";
import { matchParts } from "./match.ts";
import { readName } from "./name.ts";
import type { Registry } from "./registry.ts";
import { fold } from "./words.ts";

/** The strength of a name as it is spelled, or in the plural. A shortening or a misspelling is weaker. */
const SPELLED = 0.85;
/** Meanings whose strengths are this near are rivals. */
const CLOSE = 0.05;

/** The id of the instrument that a user means by an id, or by a name such as "Alto Flute" or "Corno in Es". */
export function instrumentNamed(text: string, registry: Registry): string {
  const slug = fold(text.trim().replaceAll("♭", "-flat").replaceAll("♯", "-sharp")).replace(/[\s_'’]+/g, "-");
  const id = [text.trim(), slug].find((key) => registry.find(key));
  // Typed as a name, "Horn in B" is the German B flat; typed as an id, it is B natural.
  if (id && !(/\s/.test(text.trim()) && /-in-b$/.test(id))) return id;
  const meanings = [...readName(text, Lexicon.of(registry)).instruments].sort((a, b) => b[1] - a[1]);
  const [likeliest, strength = 0] = meanings[0] ?? [];
  const [match] = matchParts([{ name: text }], { registry });
  const rivals = meanings.filter(([, other]) => other > strength - CLOSE).map(([{ key }]) => key);
  if (match && strength >= SPELLED && rivals.length === 1) {
    return match.crookNamed ? match.instrument.key : match.instrument.base;
  }
  if (strength >= SPELLED) {
    throw new LyscoreError(`"${text}" may mean ${rivals.join(" or ")}; give one of those`, { code: "bad-option" });
  }
  const { base } = parseKey(slug);
  const keys = registry.instruments.map((row) => row.key);
  const nearest = (likeliest?.key ?? closest(base, keys)) + slug.slice(base.length);
  throw new LyscoreError(`"${text}" is no instrument's id or name; the nearest is "${nearest}"`, {
    code: "bad-option",
    remedy: { goal: "To add an instrument", option: "instruments" },
  });
}

/** The same, for a part that is to be written anew. A euphonium that transposes reads the treble clef. */
export function instrumentToWriteFor(text: string, registry: Registry): string {
  const id = instrumentNamed(text, registry);
  return id === "euphonium-in-b-flat" ? "euphonium-treble" : id;
}
