import { strToU8, zipSync } from "fflate";
import { DECLARATION } from "./tags.ts";

/** A compressed MusicXML file. Its bytes depend on the score alone. */
export function packMxl(xml: string): Uint8Array {
  const rootfile = '<rootfile full-path="score.musicxml" media-type="application/vnd.recordare.musicxml+xml"/>';
  const files = {
    mimetype: [strToU8("application/vnd.recordare.musicxml"), { level: 0 }] as [Uint8Array, { level: 0 }],
    "META-INF/container.xml": strToU8(`${DECLARATION}<container><rootfiles>${rootfile}</rootfiles></container>\n`),
    "score.musicxml": strToU8(xml),
  };
  // A zip holds local time, so a local date gives the same bytes in every time zone.
  return zipSync(files, { mtime: new Date(2000, 0, 1, 12) });
}
