import { zipSync } from "fflate";
import { decodeText } from "../../src/model/decode.ts";
import { LyscoreError } from "../../src/model/diagnostic.ts";
import { attributes, document, note, notes, ratio, read, time, words } from "./xml.ts";

const titled = (title: string) =>
  document([[notes("C4 D4 E4 F4")]], { head: `<movement-title>${title}</movement-title>` });
const CLEAN = titled("Prélude – été");
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const western = (text: string) => Buffer.from(text.replace("–", "\x96"), "latin1");
const zip = (files, level = 6) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])), { level });
const container = (path: string) => `<container><rootfiles><rootfile full-path="${path}"/></rootfiles></container>`;
const withDoctype = (subset: string, title: string) =>
  titled(title).replace("<score-partwise", `<!DOCTYPE score-partwise SYSTEM "a>b.dtd" [${subset}]><score-partwise`);

function refusal(file) {
  try {
    read(file);
  } catch (error) {
    expect(error).toBeInstanceOf(LyscoreError);
    return error.message;
  }
  throw new Error("the file was read");
}

test.each([
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16", utf16(`\ufeff${CLEAN}`)],
  ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
  ["UTF-16 without a mark", utf16(CLEAN)],
  ["big-endian UTF-16 without a mark", utf16(CLEAN).swap16()],
  ["UTF-32", new Uint8Array(Uint32Array.from(`\ufeff${CLEAN}`, (letter) => letter.codePointAt(0)).buffer)],
  ["Windows-1252 declared as UTF-8", western(CLEAN)],
  ["Windows-1252 declared as Latin-1", western(CLEAN.replace("UTF-8", "ISO-8859-1"))],
  ["UTF-8 declared as UTF-16", CLEAN.replace("UTF-8", "UTF-16")],
  ["no declaration", CLEAN.replace(/<\?.*\?>/, "")],
  ["blank lines first, and CRLF", `\n\n${CLEAN}`.replaceAll("\n", "\r\n")],
  ["padded values", CLEAN.replace(/>([^<>\n]+)</g, ">\n  $1 <")],
  ["character references", titled("Pr&#233;lude &#x2013; &eacute;t&#xE9;")],
  ["CDATA", titled("<![CDATA[Prélude]]> – été")],
  ["an entity of its own", withDoctype('<!-- ] --><!ENTITY s "été"><!ENTITY t "– &s;">', "Prélude &t;")],
  ["comments and instructions", CLEAN.replaceAll("<step>", "<!-- </note>\n --><?a </measure> ?><step><!---->")],
  ["a namespace", CLEAN.replace(/<(\/?)(?=\w)/g, "<$1m:").replace('version="4.0"', 'xmlns:m="urn:music"')],
  ["single quotes and spaced tags", CLEAN.replaceAll('"', "'").replaceAll("</note>", "</note\n>")],
  ["positions", CLEAN.replaceAll("<note ", '<note default-x="1.5" relative-y="-3"')],
  [
    "an archive",
    zip({ "META-INF/container.xml": container("a/b &amp; c.txt"), "x.xml": titled("x"), "a/b & c.txt": CLEAN }),
  ],
  ["an archive without a container", zip({ "__MACOSX/._a.xml": "?", "notes.xml": "<a/>", "A.XML": utf16(CLEAN) })],
  ["an archive whose container is wrong", zip({ "META-INF/container.xml": container("b.xml"), "a.musicxml": CLEAN })],
  ["a large archive", zip({ "a.xml": CLEAN + " ".repeat(600_000) }, 0)],
])("%s gives the same score", (_, file) => {
  expect(read(file).score).toEqual(read(CLEAN).score);
  expect(read(file).score.header.movementTitle).toBe("Prélude – été");
});

test("a declared code page is followed, and one damaged byte does not spoil UTF-8", () => {
  expect(decodeText(Buffer.from('<?xml encoding="ISO-8859-2"?>Dvo\xf8\xe1k', "latin1"))).toContain("Dvořák");
  expect(decodeText(Buffer.concat([Buffer.from("été"), Buffer.from([0xff])]))).toBe("été\ufffd");
});

test("text that looks like markup or a number stays text", () => {
  const texts = ["007", "1.", "true", 'a default-x="1" > b', "&amp;lt; &lt;b&gt;"];
  const { part } = read(document([[texts.map((text) => words(text)).join("") + note("C4", 48)]]));
  expect(part.directions.map(({ text }) => text)).toEqual([...texts.slice(0, 4), "&lt; <b>"]);
});

test("a timewise score is read like a partwise one", () => {
  const start = attributes(`<divisions>12</divisions>${time(4, 4)}`);
  const bar = (number, a, b) =>
    `<measure number="${number}"><part id="P2">${b}</part><part id="P1">${a}</part></measure>`;
  const [a, b] = ["C4 D4", "E4 F4"].map((line) => line.split(" ").map((name) => note(name, 48)));
  const partwise = document([a, b]);
  const timewise = partwise.replace(/<part id.*<\/part>/s, bar(1, start + a[0], start + b[0]) + bar(2, a[1], b[1]));
  expect(read(timewise.replaceAll("partwise", "timewise")).score).toEqual(read(partwise).score);
});

test("a file is refused wherever it is cut short", () => {
  for (let length = 0; length < CLEAN.length - 1; length++) refusal(CLEAN.slice(0, length));
  expect(refusal(CLEAN.slice(0, CLEAN.indexOf("<step>E")))).toMatch(/cut short at line 4/);
});

const laughs = Array.from({ length: 9 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`).join(
  "",
);
const inBar = (content: string) => document([[content]]);

function statingSize(archive: Uint8Array, size: number) {
  const bytes = Buffer.from(archive);
  bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

test.each([
  ["an empty file", " \n", /empty/],
  ["text", "Dear orchestra,", /not MusicXML/],
  ["MuseScore's XML", '<museScore version="4"/>', /\.mscx.*Export/],
  ["a .mscz", zip({ "META-INF/container.xml": container("a.mscx"), "a.mscx": "<museScore/>" }), /\.mscz.*Export/],
  ["a .musx", zip({ "score.dat": "?" }), /Finale.*Export/],
  ["another archive", zip({ "a.txt": "?" }), /no MusicXML/],
  ["two scores in an archive", zip({ "a.xml": CLEAN, "b.xml": CLEAN }), /several scores/],
  [
    "an archive with a changed note",
    Buffer.from(
      Buffer.from(zip({ "a.xml": CLEAN }, 0))
        .toString("latin1")
        .replace(">D<", ">E<"),
      "latin1",
    ),
    /damaged/,
  ],
  ["half an archive", zip({ "a.xml": CLEAN }).slice(0, 200), /cut short/],
  ["a wrong end tag in a note", CLEAN.replace("</step>", "</stop>"), /damaged at line 4/],
  ["a missing end of a bar", `<!--\n\n-->${CLEAN.replace("</measure>", "")}`, /damaged at line 7/],
  ["a score without bars", document([[]]), /no bars/],
  ["an entity in another file", withDoctype('<!ENTITY x SYSTEM "other.txt">', "&x;"), /never read/],
  ["entities that multiply", withDoctype(`<!ENTITY e0 "ha">${laughs}`, "&e9;"), /limit of 1,000,000 characters/],
  ["an entity that holds itself", withDoctype('<!ENTITY x "&x;">', "&x;"), /limit of 64 levels/],
  ["deep nesting", inBar(`<print>${"<a>".repeat(100)}${"</a>".repeat(100)}</print>`), /limit of 64 levels/],
  ["deep nesting of bars", inBar(`${"<measure>".repeat(100)}${"</measure>".repeat(100)}`), /limit of 64 levels/],
  ["an archive that unzips to too much", statingSize(zip({ "a.xml": CLEAN }, 0), 2e9), /limit of 200,000,000 bytes/],
  ["an archive that understates its size", statingSize(zip({ "a.xml": CLEAN + " ".repeat(6e5) }, 0), 99), /damaged/],
  ["too many parts", document(Array(501).fill([""])), /limit of 500 parts/],
  ["too many bars", CLEAN.replace("</measure>", `$&${"<measure/>".repeat(100_000)}`), /limit of 100,000 bars/],
  ["too many staves", inBar(attributes("<staves>99</staves>")), /Part 1, bar 1: over the limit of 32 staves/],
  ["too many repeats", inBar('<barline><repeat direction="backward" times="1001"/></barline>'), /1,000 passes/],
  ["a vast tuplet", inBar(note("C4", 1, ratio(1e9, 1, "quarter"))), /tuplet/],
  ["a vast duration", inBar(note("C4", 1e15)), /1,000 whole notes/],
  ["a vast metre", inBar(attributes(time(1e9, 4))), /1,000 whole notes/],
  [
    "times too fine to add up",
    inBar(
      [99991, 99989, 99971, 99961]
        .map((prime) => attributes(`<divisions>${prime}</divisions>`) + note("C4", 1))
        .join(""),
    ),
    /too finely divided/,
  ],
])("%s is refused with the cause", (_, file, message) => {
  expect(refusal(file)).toMatch(message);
});
