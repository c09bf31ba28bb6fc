import { decodeText } from "../../model/decode.ts";
import type { TimedEvent } from "./file.ts";

/** From `midi-file`'s text, which has a character for each byte, to the text that was meant. */
export type Decode = (raw: string) => string;

const KANA = /[ぁ-ヺ]|[ｦ-ﾟ]{3}/;
const KANJI = /[一-鿿]{2}/;
const KANJI_IN_A_WORD = /[A-Za-z][^\0-\x7f]|[^\0-\x7f][a-z]/;

/** A syllable is too short to show its encoding, so Shift-JIS is judged from all the file's text together. */
export function decoderFor(metas: readonly TimedEvent[]): Decode {
  const texts = metas.flatMap((event) => ("text" in event ? [event.text] : []));
  const legacy = texts.filter((text) => strictly("utf-8", text) === undefined);
  const japanese = legacy.length > 0 && isJapanese(strictly("shift_jis", legacy.join("\n")));
  return (raw) => {
    const text = raw.replace(/\0.*/s, "");
    const decoded = strictly("utf-8", text) ?? (japanese ? strictly("shift_jis", text) : undefined);
    return decoded ?? decodeText(bytesOf(text));
  };
}

/** An accented Latin letter and the one after it often make a valid kanji, but one that stands inside a word. */
function isJapanese(text = ""): boolean {
  return KANA.test(text) || (KANJI.test(text) && !KANJI_IN_A_WORD.test(text));
}

function bytesOf(raw: string): Uint8Array {
  return Uint8Array.from(raw, (character) => character.charCodeAt(0));
}

function strictly(encoding: string, raw: string): string | undefined {
  if (!/[\x80-\xff]/.test(raw)) return raw;
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytesOf(raw));
  } catch {
    return undefined;
  }
}

/** A name or a marker, on one line. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/** It gives an author, an address or the rights. */
export function isCredit(text: string): boolean {
  return /\bby\b|@|www\.|https?:|©|\(c\)\W|copyright/i.test(text);
}
