import { Unzip, type UnzipFileInfo, UnzipInflate, unzipSync } from "fflate";
import { decodeText } from "../../model/decode.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import { decodeReferences } from "./entities.ts";

/** Routines that a platform may lend, where its own are faster than those in JavaScript. The results are the same. */
export interface ZipRoutines {
  /** Throws if the result would be longer than `most`. */
  readonly inflate?: (data: Uint8Array, most: number) => Uint8Array;
  readonly crc32?: (data: Uint8Array) => number;
}

const STRAY = /(^|\/)(__MACOSX\/|\._)|\/$/;
const CONTAINER = /(^|\/)META-INF\/container\.xml$/i;
const SCORE_ROOT = /<([\w-]+:)?score-(part|time)wise/;
/** A step of unzipping can grow a thousandfold, so the steps are small. */
const STEP = 16_384;
const MOST_AT_ONCE = 500_000;
const DIRECTORY_ENTRY = 0x02014b50;
const DEFLATED = 8;
const MOST_CANDIDATES = 20;

const FOREIGN: readonly [entry: RegExp, kind: string, menu: string][] = [
  [/\.mscx$/i, "a MuseScore file (.mscz)", "File > Export > MusicXML in MuseScore"],
  [/^(score\.dat|NotationMetadata\.xml)$/i, "a Finale file (.musx)", "File > Export > MusicXML in Finale"],
  [/\.dtn$/i, "a Dorico project", "File > Export > MusicXML in Dorico"],
  [/\.gpif$/i, "a Guitar Pro file", "File > Export > MusicXML in Guitar Pro"],
];

export function isZip(bytes: Uint8Array): boolean {
  const [p, k, record] = bytes;
  return p === 0x50 && k === 0x4b && record !== undefined && record <= 7;
}

/** The text of the score in an .mxl file: the one that its container names, or else the one that is there. */
export function scoreInArchive(bytes: Uint8Array, zip: ZipRoutines = {}): string {
  const entries = listEntries(bytes).filter(({ name }) => !STRAY.test(name));
  for (const [entry, kind, menu] of FOREIGN) {
    if (entries.some(({ name }) => entry.test(name)))
      throw new LyscoreError(`this is ${kind}. Use ${menu}.`, { code: "unknown-format" });
  }
  let unzipped = 0;
  const read = (entry: UnzipFileInfo): string => {
    unzipped += entry.originalSize;
    checkLimit("bytes", unzipped);
    const content = extractNatively(bytes, entry, zip) ?? extract(bytes, entry);
    if (!listsChecksum(bytes, (zip.crc32 ?? crc32)(content))) throw damaged();
    return decodeText(content);
  };
  const container = entries.find(({ name }) => CONTAINER.test(name));
  const named = container && rootFile(read(container), container.name, entries);
  if (named) return read(named);
  const candidates = entries.filter((entry) => entry !== container && /\.(music)?xml$|^[^.]*$/i.test(entry.name));
  const scores = candidates.slice(0, MOST_CANDIDATES).map(read);
  const [score, another] = scores.filter((text) => SCORE_ROOT.test(text));
  if (another)
    throw new LyscoreError("the archive holds several scores and names none as its own. Unzip it first.", {
      code: "unknown-format",
    });
  if (!score)
    throw new LyscoreError("the archive holds no MusicXML score. Unzip it to see what it is.", {
      code: "unknown-format",
    });
  return score;
}

function rootFile(container: string, place: string, entries: readonly UnzipFileInfo[]): UnzipFileInfo | undefined {
  const path = decodeReferences(/full-path\s*=\s*(["'])(.*?)\1/.exec(container)?.[2] ?? "");
  const plain = (name: string): string =>
    name
      .replaceAll("\\", "/")
      .replace(/^\.?\//, "")
      .normalize()
      .toLowerCase();
  const wanted = plain(place.replace(CONTAINER, "$1") + plain(path));
  return entries.find(({ name }) => plain(name) === wanted);
}

function listEntries(bytes: Uint8Array): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  unzipping(() =>
    unzipSync(bytes, {
      filter: (entry) => {
        entries.push(entry);
        return false;
      },
    }),
  );
  return entries;
}

/** Only for an entry that its two sizes tell from all others. */
function extractNatively(
  bytes: Uint8Array,
  { compression, size, originalSize }: UnzipFileInfo,
  { inflate }: ZipRoutines,
): Uint8Array | undefined {
  if (!inflate || compression !== DEFLATED) return undefined;
  const view = viewOf(bytes);
  const [record, another] = directory(bytes).filter(
    (at) => view.getUint32(at + 20, true) === size && view.getUint32(at + 24, true) === originalSize,
  );
  const header = record === undefined || another ? Infinity : view.getUint32(record + 42, true);
  if (header + 30 > bytes.length) return undefined;
  const start = header + 30 + view.getUint16(header + 26, true) + view.getUint16(header + 28, true);
  return unzipping(() => inflate(bytes.subarray(start, start + size), originalSize));
}

/** The size that an archive states may be a lie. At once is faster, and safe where even a lie costs little time. */
function extract(bytes: Uint8Array, entry: UnzipFileInfo): Uint8Array {
  if (entry.size > MOST_AT_ONCE) return extractInSteps(bytes, entry);
  let wanted = true;
  const filter = ({ name, size, originalSize }: UnzipFileInfo): boolean => {
    const found = wanted && name === entry.name && size === entry.size && originalSize === entry.originalSize;
    wanted &&= !found;
    return found;
  };
  const content = unzipping(() => unzipSync(bytes, { filter })[entry.name]);
  if (!content) throw damaged();
  return content;
}

function extractInSteps(bytes: Uint8Array, { name, originalSize }: UnzipFileInfo): Uint8Array {
  const content = new Uint8Array(originalSize);
  let size = 0;
  let found = false;
  let done = false;
  const unzip = new Unzip((file) => {
    if (file.name !== name || found) return;
    found = true;
    file.ondata = (error, chunk, last) => {
      if (error) throw error;
      content.set(chunk, size);
      size += chunk.length;
      done = last;
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  unzipping(() => {
    for (let at = 0; at < bytes.length && !done; at += STEP) {
      unzip.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    }
  });
  return content;
}

function unzipping<T>(action: () => T): T {
  try {
    return action();
  } catch {
    throw damaged();
  }
}

function damaged(): LyscoreError {
  return new LyscoreError("the archive is cut short, damaged or locked by a password. Download or export it again.", {
    code: "damaged-input",
  });
}

/** One changed byte can be one changed note, and the unzipper neither checks the sums nor tells them. */
function listsChecksum(bytes: Uint8Array, checksum: number): boolean {
  const view = viewOf(bytes);
  return directory(bytes).some((at) => view.getUint32(at + 16, true) === checksum >>> 0);
}

/** Where the records of the archive's directory begin. */
function directory(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  const records = [] as number[];
  for (let at = bytes.indexOf(0x50); at >= 0 && at + 46 <= bytes.length; at = bytes.indexOf(0x50, at + 1)) {
    if (view.getUint32(at, true) === DIRECTORY_ENTRY) records.push(at);
  }
  return records;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function crc32(content: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let sum = byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
    return sum;
  });
  let sum = -1;
  for (let at = 0; at < content.length; at++) sum = table[(sum ^ content[at]!) & 0xff]! ^ (sum >>> 8);
  return ~sum;
}
