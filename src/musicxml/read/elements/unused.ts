import type { Element } from "../../xml/element.ts";
import type { Warn } from "../warn.ts";

const ANY = /./;
const YES = /^yes$/;
const BROKEN = /^(dashed|dotted|wavy)$/;

/** What means something to a player and has no place in the model: by element, attributes and their values. */
const UNUSED = new Map(
  Object.entries<Readonly<Record<string, RegExp>>>({
    measure: { "non-controlling": YES },
    tie: { "time-only": ANY },
    lyric: { "time-only": ANY },
    beam: { repeater: YES },
    tied: { "line-type": BROKEN },
    wedge: { "line-type": BROKEN },
    bracket: { "line-end": /^arrow$/ },
    turn: { slash: YES },
    "delayed-turn": { slash: YES },
    "inverted-turn": { slash: YES },
    "delayed-inverted-turn": { slash: YES },
    mordent: { approach: ANY, departure: ANY },
    "inverted-mordent": { approach: ANY, departure: ANY },
    fingering: { substitution: YES, alternate: YES },
    heel: { substitution: YES },
    toe: { substitution: YES },
    tap: { hand: ANY },
    stick: { parentheses: YES, "dashed-circle": YES },
    time: { symbol: /note$/ },
    "staff-details": { "show-frets": /^letters$/ },
  }),
);

/** The same for an element's text. */
const UNUSED_TEXT = new Map(
  Object.entries({
    stem: /^double$/,
    fermata: /^curlew$/,
    "hole-type": ANY,
    "hole-shape": ANY,
    "key-accidental": /slash|arrow|-(up|down|\d)$|sori|koron|other/,
  }),
);

/** Warns of what the element, or one inside it, says in vain. */
export function warnOfUnused({ name, attributes, children, text }: Element, warn: Warn): void {
  if (attributes["print-object"] === "no") return;
  const unused = UNUSED.get(name);
  for (const attribute in unused) {
    const value = attributes[attribute];
    if (value && unused[attribute]?.test(value)) {
      warn("unsupported", `${attribute}="${value}" on <${name}> is not supported, and was left out`);
    }
  }
  if (UNUSED_TEXT.get(name)?.test(text.trim())) {
    warn("unsupported", `"${text.trim()}" in <${name}> is not supported, and was left out`);
  }
  for (const inner of children) warnOfUnused(inner, warn);
}
