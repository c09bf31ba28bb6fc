import { DYNAMIC } from "../../vocabulary.ts";
import { child, type Element } from "../../xml/element.ts";
import type { Warn } from "../warn.ts";

const NOTES = ["𝅝", "𝅗𝅥", "𝅗𝅥", "♩", "♩", "♪", "♪", "𝅘𝅥𝅯", "𝅘𝅥𝅯", "𝅘𝅥𝅰", "𝅘𝅥𝅰"];
const DYNAMICS =
  "p m f r s z n pppppp ppppp pppp ppp pp mp mf pf ff fff ffff fffff ffffff fp fz sf sfp sfpp sfz sfzp sffz rf rfz";

/** Ranges of the Standard Music Font Layout, by their first code point. */
const SMUFL_RANGES: readonly [number, readonly string[]][] = [
  [0xe045, ["D.S.", "D.C.", "𝄋", "𝄌", "𝄌"]],
  [0xe080, [..."0123456789"]],
  [0xe1d2, NOTES],
  [0xe1e7, ["."]],
  [0xe260, ["♭", "♮", "♯", "𝄪", "𝄫"]],
  [0xe4c0, ["𝄐", "𝄑"]],
  [0xe4ce, [","]],
  [0xe520, DYNAMICS.split(" ")],
  [0xe550, ["‿", "‿", "‿"]],
  [0xe566, ["tr"]],
  [0xe650, ["Ped."]],
  [0xe655, ["*"]],
  [0xe870, ["°", "ø", "+", "Δ", "−"]],
  [0xea50, "0 1 2 2+ 3 4 4+ 5 5+ 5+ 5+ 6 6+ 7 7+ 7+ 8 9 9+ 𝄫 ♭ ♮ ♯ 𝄪 [ ] ( ) +".split(" ")],
  [0xeca2, NOTES],
  [0xecb7, ["."]],
  [0xed60, ["♭", "♮", "♯", "𝄪", "𝄫"]],
];
const SMUFL = new Map(SMUFL_RANGES.flatMap(([first, signs]) => signs.map((sign, index) => [first + index, sign])));

/** Signs by their name in `<symbol>` and `<accidental-text>`. */
const NAMED_SIGNS: readonly [RegExp, string][] = [
  [/^(accidental)?(double-?sharp|sharp-sharp)$/i, "𝄪"],
  [/^(accidental)?(double-?flat|flat-flat)$/i, "𝄫"],
  [/^(accidental)?flat$/i, "♭"],
  [/^(accidental)?sharp$/i, "♯"],
  [/^(accidental)?natural$/i, "♮"],
  [/^(metN|n)oteWhole/, "𝅝"],
  [/^(metN|n)oteHalf/, "𝅗𝅥"],
  [/^(metN|n)oteQuarter/, "♩"],
  [/^(metN|n)ote8th/, "♪"],
  [/^(metN|n)ote16th/, "𝅘𝅥𝅯"],
  [/^(metA|a)ugmentationDot/, "."],
  [/^segno/, "𝄋"],
  [/^coda/, "𝄌"],
  [/^fermata/, "𝄐"],
];

/** Fonts from before SMuFL put their signs on letters. Their "Text" companions keep digits and most letters. */
const LEGACY_FONT =
  /^(maestro|petrucci|engraver|opus|inkpen|helsinki|reprise|jazz|sonata|broadway ?copyist|norfolk|metronome)/i;
const LEGACY_NOTES = { w: "𝅝", h: "𝅗𝅥", q: "♩", e: "♪", x: "𝅘𝅥𝅯" };
const LEGACY_SIGNS = new Map(
  Object.entries({ ...LEGACY_NOTES, b: "♭", n: "♮", "#": "♯", "%": "𝄋", Þ: "𝄌", ﬁ: "𝄌", U: "𝄐", Ÿ: "tr" })
    .concat(Object.entries({ P: "mp", F: "mf", S: "sf", Z: "fz", π: "pp", "¹": "pp", "∏": "ppp", "¸": "ppp" }))
    .concat(Object.entries({ ƒ: "ff", Ä: "ff", Ï: "fff", ì: "fff", ß: "sfz", "§": "sfz", Í: "fp", ê: "fp" })),
);

export function isMusicFont(element: Element): boolean {
  return LEGACY_FONT.test(element.attributes["font-family"] ?? "") || /[\ue520-\ue53d]/.test(element.text);
}

/** An element's text, untrimmed, with the signs of music fonts as the characters that they stand for. */
export function rawText(element: Element, warn: Warn): string {
  if (element.name === "symbol" || element.name === "credit-symbol" || element.name === "accidental-text") {
    const name = element.text.trim();
    const sign = NAMED_SIGNS.find(([pattern]) => pattern.test(name))?.[1];
    if (!sign) warn("unsupported", `the sign "${name}" in a text is not supported, and was left out`);
    return sign ?? "";
  }
  return legacySigns(element).replace(/[\ue000-\uf8ff]/g, (glyph) => {
    const sign = SMUFL.get(glyph.charCodeAt(0));
    if (!sign) warn("unsupported", "a music font's sign in a text is not supported, and was left out");
    return sign ?? "";
  });
}

function legacySigns({ text, attributes }: Element): string {
  const font = attributes["font-family"] ?? "";
  if (!LEGACY_FONT.test(font)) return text;
  // Windows moves the letters of a symbol font to U+F000.
  const letters = text.replace(/[\uf020-\uf0ff]/g, (glyph) => String.fromCharCode(glyph.charCodeAt(0) - 0xf000));
  const signs = /text|script|chord/i.test(font) ? /(?<!\p{L})[whqexb#](?!\p{L})/gu : /(?<!\p{L})\S(?!\p{L})/gu;
  return letters.replace(signs, (letter) => LEGACY_SIGNS.get(letter) ?? letter);
}

/** Without control characters, padding or the indentation of the XML. Line breaks stay. */
export function tidy(text: string): string {
  // MuseScore sometimes lets its own formatting tags into the text.
  return (/<font (size|face)="/.test(text) ? text.replace(/<\/?(?:b|i|u|font)(?: [^<>]*)?>/g, "") : text)
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, "")
    .replace(/[ \t]+/g, " ")
    .replace(/ ?\n ?/g, "\n")
    .trim();
}

/** The text of several elements in a row, as it is printed. */
export function joinedText(elements: readonly (Element | undefined)[], warn: Warn): string {
  return tidy(elements.map((element) => (element ? rawText(element, warn) : "")).join(""));
}

/** The text of a `<dynamics>`: "sfz", "più f". */
export function dynamicText({ children }: Element, warn: Warn): string {
  const pieces = children.map((element, index) => {
    const before = children[index - 1];
    if (element.name === "other-dynamics") {
      const text = rawText(element, warn);
      return before && text.length > 1 && DYNAMIC.test(text) ? ` ${text}` : text;
    }
    const apart = before && (before.name !== "other-dynamics" || /\p{L}{3}$/u.test(before.text));
    const follows = /^\p{L}{3}/u.test(children[index + 1]?.text ?? "");
    return `${apart ? " " : ""}${element.name}${follows ? " " : ""}`;
  });
  return tidy(pieces.join(""));
}

/** For an element that stands for what MusicXML has no name for: its text, or else its glyph's name in words. */
export function otherText(element: Element, warn: Warn): string {
  const { smufl = "" } = element.attributes;
  const sign = NAMED_SIGNS.find(([pattern]) => pattern.test(smufl))?.[1];
  const words = smufl
    .replace(
      /^(artic|ornament|pict|strings|keyboard|guitar|brass|wind|vocal|plucked|handbells)(?=[A-Z])|(Above|Below)$/g,
      "",
    )
    .replace(/(?<=[a-z])(?=[A-Z\d])/g, " ");
  return joinedText([element], warn) || (sign ?? tidy(words.toLowerCase()));
}

/** The texts of an element's `<footnote>`. */
export function footnotesOf(element: Element, warn: Warn): { kind: "footnote"; text: string }[] {
  const footnote = child(element, "footnote");
  const text = footnote && joinedText([footnote], warn);
  return text ? [{ kind: "footnote", text }] : [];
}
