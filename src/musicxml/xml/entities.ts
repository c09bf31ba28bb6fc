import { LyscoreError } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";

const NAMED = new Map(
  Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0", copy: "©", reg: "®", deg: "°" })
    .concat(Object.entries({ szlig: "ß", aelig: "æ", AElig: "Æ", oelig: "œ", OElig: "Œ", oslash: "ø", Oslash: "Ø" }))
    .concat(Object.entries({ eth: "ð", ETH: "Ð", thorn: "þ", THORN: "Þ", lstrok: "ł", Lstrok: "Ł", inodot: "ı" }))
    .concat(Object.entries({ dstrok: "đ", Dstrok: "Đ", ndash: "–", mdash: "—", lsquo: "‘", rsquo: "’", hellip: "…" })),
);

/** The DTD of older MusicXML declares the Latin letters, as a letter and the name of its accent: `&eacute;`. */
const ACCENTS = new Map(
  Object.entries({
    grave: 0x300,
    acute: 0x301,
    circ: 0x302,
    tilde: 0x303,
    macr: 0x304,
    breve: 0x306,
    dot: 0x307,
  }).concat(Object.entries({ uml: 0x308, ring: 0x30a, dblac: 0x30b, caron: 0x30c, cedil: 0x327, ogon: 0x328 })),
);

/** Replaces character references and the standard entities. An unknown entity stays as it is written. */
export function decodeReferences(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(#x[\da-f]+|#\d+|\w+);/gi, (whole, name: string) => character(name) ?? whole);
}

function character(name: string): string | undefined {
  if (name.startsWith("#")) {
    const code = Number(`0${name.slice(1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
  }
  const accent = ACCENTS.get(name.slice(1));
  return NAMED.get(name) ?? (accent ? (name[0] + String.fromCharCode(accent)).normalize() : undefined);
}

/** Puts in the entities that the DOCTYPE itself defines. One that points outside the file is refused, never fetched. */
export function expandEntities(text: string, doctype: string): string {
  const values = new Map<string, string | undefined>();
  for (const [, name = "", double, single] of doctype.matchAll(/<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)')?/g)) {
    if (!values.has(name) && !/^(amp|lt|gt|quot|apos)$/.test(name)) values.set(name, double ?? single);
  }
  let size = 0;
  const expand = (source: string, depth: number): string =>
    source.replace(/&([\w.:-]+);/g, (whole, name: string) => {
      if (!values.has(name)) return whole;
      const value = values.get(name);
      if (value === undefined) {
        throw new LyscoreError(
          `${whole} stands for another file, and those are never read. Put its text in its place.`,
          { code: "unknown-format" },
        );
      }
      size += value.length + 1;
      checkLimit("entityText", size);
      checkLimit("nesting", depth);
      return expand(value, depth + 1);
    });
  return values.size ? expand(text, 1) : text;
}
