const ESCAPES: Record<string, string> = { "\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t" };
/** Control characters and lone surrogates, which neither LilyPond nor a font can hold. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|\p{Cs}/gu;

/** A string literal. LilyPond and Scheme read these escapes alike, so it serves both. */
export function quoted(text: string): string {
  return `"${text.replace(UNPRINTABLE, " ").replace(/[\\"\n\t]/g, (character) => ESCAPES[character]!)}"`;
}

/** A comment on one line. The space keeps it from opening a block comment. */
export function comment(text: string): string {
  return `% ${text.replace(/[\p{Cc}\p{Cs}\s]+/gu, " ").trim()}`;
}

/** A Scheme symbol. */
export function symbol(name: string): string {
  if (/^[a-z][\w+-]*$/i.test(name)) return name;
  return `#{${name.replace(/[^\w+-]/gu, (character) => `\\x${character.codePointAt(0)!.toString(16)};`)}}#`;
}

/** A variable's name: LilyPond allows any text there, in quotes. */
export function identifier(name: string): string {
  return /^[a-z]+(-[a-z]+)*$/i.test(name) ? name : quoted(name);
}
