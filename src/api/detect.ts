import { decodeText } from "../model/decode.ts";
import { LyscoreError } from "../model/diagnostic.ts";

export type InputFormat = "musicxml" | "midi" | "lilypond";

const HEAD_BYTES = 2 ** 16;

const exportFrom = (what: string, how: string): string => `this is ${what}, which lyscore does not read; ${how}`;
const FINALE = exportFrom("a Finale file", "in Finale, choose File > Export > MusicXML");
const GUITAR_PRO = exportFrom("a Guitar Pro file", "in Guitar Pro, choose File > Export > MusicXML");
const SCAN = "export MusicXML from the program that made it, or scan it to MusicXML with a program such as Audiveris";

/** Binary formats, by their first bytes. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^\s*%PDF-/, exportFrom("a PDF", SCAN)],
  [/^(\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|RIFF.{4}WEBP)/s, exportFrom("a picture", SCAN)],
  [/^.SIBELIUS/s, exportFrom("a Sibelius file", "in Sibelius, choose File > Export > MusicXML")],
  [/^(ENIGMA (BINARY|TRANSPORTABLE) FILE|Finale\(R\))/, FINALE],
  [/^(.FICHIER GUITAR|BCF[SZ])/s, GUITAR_PRO],
  [/^(RIFF.{4}WAVE|ID3|OggS|fLaC|FORM.{4}AIF)/s, exportFrom("a recording", "export MusicXML or MIDI from its score")],
  [/^(.\x8b[\b]|Rar!|7z\xbc\xaf)/s, exportFrom("a compressed archive", "unpack it, and give the score inside")],
];

const TEXTS: readonly (readonly [RegExp, string])[] = [
  [/^X: *\d+\s*$/m, exportFrom("an ABC file", "convert it to MusicXML with abc2xml")],
  [/^\*\*kern/m, exportFrom("a Humdrum file", "convert it to MusicXML with hum2xml or music21")],
  [/^version https:\/\/git-lfs/, "this is a Git LFS pointer, not the score itself; run git lfs pull"],
];

/** A tag, as opposed to a chord such as <c e g>. */
const XML = /^<(?![a-g](es|is|s|f)*[,'\s>]|<)/;
const LILYPOND = /\\[a-z]{3,}\s|\\(version|include|score|relative|new)\b|^\s*#\(|\{\s*(<\s*)?[a-gr][a-z]*[,'\d\s]/m;

/** The format of a file, from its bytes alone. What lyscore cannot read is refused, with the way to MusicXML. */
export function detectFormat(bytes: Uint8Array): InputFormat {
  const magic = String.fromCharCode(...bytes.subarray(0, 256));
  if (/^(MThd|RIFF.{4}RMID)/s.test(magic)) return "midi";
  refuse(SIGNATURES, magic);
  const head = decodeText(bytes.subarray(0, HEAD_BYTES)).trimStart();
  // The MusicXML reader knows the other programs' archives and XML, and refuses them by name.
  if (magic.startsWith("PK") || XML.test(head)) return "musicxml";
  // Old Macintosh files carry a header before the MIDI data.
  if (magic.includes("MThd\0\0\0")) return "midi";
  const text = bytes.length > HEAD_BYTES && !head.includes("\0") ? decodeText(bytes).trimStart() : head;
  if (!text) throw new LyscoreError("the file is empty; save or download it again", { code: "damaged-input" });
  refuse(TEXTS, head.startsWith("%abc") || !LILYPOND.test(text) ? head : "");
  if (/<(\w+:)?score-(part|time)wise[\s>]/.test(head) && !/\\version/.test(head)) return "musicxml";
  if (!head.includes("\0") && LILYPOND.test(text)) return "lilypond";
  throw new LyscoreError("this is not music that lyscore reads; give a MusicXML, MIDI or LilyPond file", {
    code: "unknown-format",
  });
}

function refuse(formats: readonly (readonly [RegExp, string])[], text: string): void {
  const known = formats.find(([pattern]) => pattern.test(text));
  if (known) throw new LyscoreError(known[1], { code: "unknown-format" });
}
