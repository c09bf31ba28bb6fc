import type { LilyPondMessage } from "../lilypond/run.ts";

const NO_GLYPH = /^no glyph for character.*?U\+([0-9A-F]+)/;
const ABOUT_FONTS = /^(no glyph for character|cannot find font|Found infinity.*font|.*\bfontconfig\b)/i;
const CHARACTERS_SHOWN = 12;

export function isAboutFonts({ severity, text }: LilyPondMessage): boolean {
  return severity === "warning" && ABOUT_FONTS.test(text);
}

/** LilyPond warns of each character in each book. The cause is one: a font that is not installed. */
export function fontWarnings(messages: readonly LilyPondMessage[]): LilyPondMessage[] {
  const codes = new Set(messages.flatMap(({ text }) => NO_GLYPH.exec(text)?.[1] ?? []));
  const characters = [...codes].map((code) => String.fromCodePoint(Number.parseInt(code, 16)));
  const shown = characters.slice(0, CHARACTERS_SHOWN).join(" ") + (characters.length > CHARACTERS_SHOWN ? " …" : "");
  const missing = codes.size
    ? [`no installed font has ${shown}, so that is left blank; install a font that has, such as one of Noto`]
    : [];
  const others = new Set(messages.flatMap(({ text }) => (NO_GLYPH.test(text) ? [] : text)));
  return [...missing, ...others].map((text) => ({ severity: "warning", text }));
}
