import { checkLimit } from "./limits.ts";

/** What Windows-1252 has at 0x80 to 0x9f. Some releases of Node decode it as Latin-1, which has controls there. */
const WINDOWS_EXTRAS = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/**
 * The text of a file, however it was saved, with "\n" for line ends and no byte-order mark.
 * The bytes count for more than an XML declaration, which only chooses among the legacy code pages.
 */
export function decodeText(bytes: Uint8Array): string {
  checkLimit("bytes", bytes.length);
  const text = (decodeWide(bytes) ?? decodeNarrow(bytes)).replace(/^\ufeff+/, "");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** UTF-16 and UTF-32, known by their mark or by the zeros that pad the first letters. */
function decodeWide(bytes: Uint8Array): string | undefined {
  if (bytes.length < 2) return undefined;
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0 && (c || d)) return decodeUtf32(bytes, false);
  if (a && c === 0 && d === 0) return decodeUtf32(bytes, true);
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && d === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0)) return new TextDecoder("utf-16be").decode(bytes);
  return undefined;
}

/** By way of UTF-16, since no platform's decoder knows UTF-32. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new DataView(new ArrayBuffer(bytes.length));
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = source.getUint32(at, littleEndian);
    const letter = String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    for (let unit = 0; unit < letter.length; unit++) units.setUint16(2 * length++, letter.charCodeAt(unit));
  }
  return new TextDecoder("utf-16be").decode(new Uint8Array(units.buffer, 0, 2 * length));
}

function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const unmarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
    return decodeLegacy(unmarked);
  }
}

function decodeLegacy(bytes: Uint8Array): string {
  const start = new TextDecoder().decode(bytes.subarray(0, 1024));
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(start)?.[1];
  const decoder = legacyDecoder(declared ?? "utf-8");
  if (decoder) return decoder.decode(bytes);
  const lenient = new TextDecoder().decode(bytes);
  if (isMostlyIntact(lenient)) return lenient;
  const western = new TextDecoder("windows-1252").decode(bytes);
  return western.replace(/[\u0080-\u009f]/g, (control) => WINDOWS_EXTRAS.charAt(control.charCodeAt(0) - 0x80));
}

/** For a code page that is neither Unicode nor western European. */
function legacyDecoder(label: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    const decoder = new TextDecoder(label);
    return /^(utf|windows-1252)/.test(decoder.encoding) ? undefined : decoder;
  } catch {
    return undefined;
  }
}

/** UTF-8 with a few damaged bytes, as opposed to a code page, where nearly every accent is invalid UTF-8. */
function isMostlyIntact(text: string): boolean {
  let balance = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1;
  }
  return balance > 0;
}
