import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { CLEFS } from "../../src/model/clef.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";
import { writeMusicXml } from "../../src/musicxml/write/index.ts";
import { packMxl } from "../../src/musicxml/write/mxl.ts";
import { part, score } from "../support/score.ts";
import {
  attributes,
  backup,
  direction,
  grace,
  interval,
  notations,
  note,
  notes,
  ratio,
  read,
  readBars,
  slur,
  tie,
  voice,
  wedge,
  words,
} from "./xml.ts";

const write = (music, options = {}, report = () => {}) => writeMusicXml(music, options, report);
const all = (xml: string, pattern: RegExp) => [...xml.matchAll(pattern)].map((match) => match.slice(1).join(""));
const texts = (xml: string, name: string) => all(xml, new RegExp(`<${name}(?: [^>]*)?>([^<]*)<`, "g"));
const pitches = (xml: string) => all(xml, /<step>(.)<\/step>(?:<alter>(.*?)<\/alter>)?<octave>(.)/g);
const holding = (key: string, steps: number, semitones: number, at = ZERO) => ({
  at,
  value: { key, transposition: { steps, semitones } },
});

/** Ids and evidence are the file's own business. */
const music = (value) =>
  JSON.parse(JSON.stringify(value, (name, field) => (name === "id" || name === "evidence" ? undefined : field)));

test("the file has what other programs expect", () => {
  const xml = write(
    score([part("Clarinet", ["C5:2~ C5:2", "E4:1"], { instruments: [holding("clarinet-in-b-flat", -1, -2)] })]),
  );
  expect(xml).toMatch(/^<\?xml version="1.0" encoding="UTF-8"\?>\n<!DOCTYPE score-partwise PUBLIC .*4\.0/);
  expect(all(xml, /<(tied?) type="(\w+)"/g)).toEqual(["tiestart", "tiedstart", "tiestop", "tiedstop"]);
  expect([texts(xml, "instrument-sound"), texts(xml, "midi-program")]).toEqual([["wind.reed.clarinet.bflat"], ["72"]]);
  expect([pitches(xml), texts(xml, "fifths"), texts(xml, "voice")]).toEqual([
    ["D5", "D5", "F14"],
    ["2"],
    ["1", "1", "2"],
  ]);
});

test("accidentals follow the key, the bar, ties and the other voice", () => {
  const xml = write(score([part("", ["F4:4 F4 C#5:2~ | C#5:4 C#5 F#4:2", "r:2 F#4:2 | R"], { fifths: 1 })]));
  expect(texts(xml, "accidental")).toEqual(["natural", "sharp", "sharp", "sharp"]);
});

test.each([
  [[4, 4], "C4:8 C4 C4 C4 C4:8. C4:16 r:8 C4:8", "1begin 1continue 1continue 1end 1begin 1end 2backward hook"],
  [[6, 8], "C4:8 C4 C4 C4:16 C4 C4:4", "1begin 1continue 1end 1begin 2begin 1end 2end"],
])("beams show the beats of %j", ([beats, unit], line, beams) => {
  const xml = write(score([part("", line)], { metre: simpleMetre(beats, unit) }));
  expect(all(xml, /<beam number="(\d)">([^<]*)/g).join(" ")).toBe(beams);
});

test("a change of instrument changes transposition, key and sound", () => {
  const instruments = [holding("oboe", 0, 0), holding("english-horn", -4, -7, frac(1))];
  const xml = write(score([part("Oboe", "C5:1 C5", { instruments })]));
  expect([pitches(xml), texts(xml, "fifths"), texts(xml, "chromatic")]).toEqual([["C5", "G5"], ["0", "1"], ["-7"]]);
  expect(all(xml, /<instrument id="(.*?)"/g)).toEqual(["P1-I1", "P1-I2"]);
});

test("a written key stays within seven sharps", () => {
  const xml = write(score([part("", "F#4:1", { fifths: 6, instruments: [holding("clarinet-in-b-flat", -1, -2)] })]));
  expect([texts(xml, "fifths"), pitches(xml)]).toEqual([["-4"], ["A-14"]]);
});

test("a concert score still carries each transposition", () => {
  const parts = [
    part("Bass clarinet", "C3:1", { instruments: [holding("bass-clarinet", -8, -14)] }),
    part("Bass", "C2:1", { clef: CLEFS.bass, instruments: [holding("contrabass", -7, -12)] }),
  ];
  const xml = write(score(parts), { concert: true });
  expect(pitches(xml)).toEqual(["C3", "C3"]);
  expect(all(xml, /<(concert-score|for-part|transpose)/g)).toEqual(["concert-score", "for-part", "transpose"]);
  const back = read(xml).score.parts;
  expect(back.map(({ instruments }) => instruments[0].value.transposition.semitones)).toEqual([-14, -12]);
  expect(back.map(({ staves }) => staves)).toEqual(parts.map(({ staves }) => staves));
});

test("in a concert score, a change of instrument states the two transpositions apart", () => {
  const instruments = [holding("piccolo", 7, 12), holding("alto-flute", -3, -5, frac(1))];
  const xml = write(score([part("Flute", "C6:1 C5", { instruments })]), { concert: true });
  expect(xml).not.toContain("</transpose><for-part");
  expect([pitches(xml), read(xml).lines]).toEqual([["C5", "C5"], ["C6:1 C5:1"]]);
});

test("two players who share a staff are one part", () => {
  const flute = (number, line, more = {}) =>
    part(`Flute ${number}`, line, { player: { key: "flute", number }, ...more });
  const xml = write(score([flute(1, "E5:1", { sharesStaff: true }), flute(2, "C5:2 D5")]));
  expect([all(xml, /<part id="(.*?)"/g), pitches(xml)]).toEqual([["P1"], ["E5", "C5", "D5"]]);
});

test("any text stays text", () => {
  const text = `</words><&>"' ]]> &amp; \u0001♭𝄪`;
  const directions = [{ kind: "words", at: ZERO, staff: 0, text }];
  const xml = write(score([part(text, "C4:1", { directions })], { header: { title: text, credits: [`${text} too`] } }));
  execFileSync("xmllint", ["--nonet", "--noout", "-"], { input: xml });
  const { score: back } = read(xml);
  expect([back.header.title, back.parts[0].name, back.parts[0].directions[0].text]).toEqual(
    Array(3).fill(text.replace("\u0001", "")),
  );
});

test("a note below MusicXML's octaves is reported", () => {
  const warnings = [];
  expect(pitches(write(score([part("Organ", "C-1:1")]), {}, (warning) => warnings.push(warning)))).toEqual(["C0"]);
  expect(warnings).toMatchObject([{ code: "lost-notes", part: "Organ", bar: "1" }]);
});

test("a compressed file is the same in every time zone, and begins with its type", () => {
  const xml = write(score([part("", "C4:1")]));
  const bytes = Buffer.from(packMxl(xml));
  expect(bytes.toString("latin1", 30, 72)).toBe("mimetypeapplication/vnd.recordare.musicxml");
  expect(bytes.readUInt32LE(10).toString(16)).toBe("28216000");
  expect(read(bytes).score).toEqual(read(xml).score);
});

const WHOLE = note("C4", 48);
const exactly = (ticks: number) => `<offset sound="yes">${ticks}</offset>`;
const tremolo = (type: string) =>
  ratio(2, 1, "whole") + notations(`<ornaments><tremolo type="${type}">2</tremolo></ornaments>`);
const figure = (content: string) => `<figured-bass><figure>${content}</figure><duration>24</duration></figured-bass>`;
const pedal = (type: string) => direction(`<pedal type="${type}" line="yes"/>`);

test.each([
  ["graces", grace("D4", slur("start")) + note("C4", 48, slur("stop")) + grace("B3")],
  [
    "tuplets and tremolos",
    notes("C4 D4 E4", 16, ratio(3, 2, "half")),
    note("C4", 24, tremolo("start")) + note("E4", 24, tremolo("stop")),
  ],
  [
    "marks inside a note",
    wedge("crescendo", exactly(5)) +
      wedge("stop", exactly(30)) +
      direction("<dynamics><other-dynamics>più </other-dynamics><f/></dynamics>", exactly(30)) +
      WHOLE,
  ],
  [
    "pedal changes",
    (pedal("start") + note("C4", 24) + pedal("change") + note("D4", 24) + pedal("stop")).replaceAll(
      "<direction>",
      '<direction placement="below">',
    ),
  ],
  ["cues and open ties", notes("G5 A5", 12, "<cue/>") + note("C4", 24, tie("start"))],
  [
    "a blank staff",
    attributes("<staves>2</staves>") +
      note("C4", 48, voice(1)) +
      backup(48) +
      note("r", 48, voice(2, 2), 'print-object="no"'),
  ],
  [
    "changes inside a bar",
    note("C5", 24) +
      attributes(`<clef><sign>F</sign></clef><transpose>${interval(-1, -2)}</transpose>`) +
      note("C5", 24) +
      backup(48) +
      notes("E4 E4", 24, voice(2)),
  ],
  [
    "bar lines",
    `${note("C4", 24)}<barline location="middle"><bar-style>dashed</bar-style></barline>${note("C4", 24)}<barline><fermata/><repeat direction="backward" times="3"/></barline>`,
  ],
  [
    "jumps and tempos",
    `${direction("<segno/>")}<sound tempo="72.5"/>${WHOLE}${direction("<coda/>", '<sound tocoda="c"/>')}`,
    words("Trio") + WHOLE + words("D.S."),
  ],
  [
    "figures",
    figure("") + figure("<prefix>flat</prefix><figure-number>6</figure-number><suffix>slash</suffix>") + WHOLE,
  ],
  [
    "lyrics",
    note("C4", 48, "<lyric><syllabic>begin</syllabic><text>a</text></lyric>"),
    note("D4", 48, "<lyric><text>e</text><elision/><text>i</text><extend/></lyric>"),
  ],
])("%s come back as they were", (_, ...bars) => {
  const { score: source } = readBars(...bars);
  const { score: back, warnings } = read(write(source));
  expect([music(back), warnings]).toEqual([music(source), []]);
});

test.each(["overture", "song"])("the sample %s is written the same a second time", (name) => {
  const xml = write(read(readFileSync(`samples/${name}.musicxml`)).score);
  expect(write(read(xml).score)).toBe(xml);
});

test("the line of a one-line staff is written as the bottom line, E4", () => {
  const staff = "<clef><sign>percussion</sign></clef><staff-details><staff-lines>1</staff-lines></staff-details>";
  const xml = write(readBars(attributes(staff) + notes("B4 C5 A4 B4")).score);
  expect(all(xml, /<display-step>(.)<\/display-step><display-octave>(.)/g)).toEqual(["E4", "F4", "D4", "E4"]);
});

test("the texts under the title share one credit, since MuseScore would print them on one spot", () => {
  const header = { title: "Suite", subtitle: "in D", dedication: "For the band", composer: "Anon.", opus: "Op. 3" };
  const credits = all(write(score([part("Flute", "C5:1")], { header })), /<credit .*?>(.*?)<\/credit>/gs);
  expect(credits.map((credit) => texts(credit, "credit-words").join(""))).toEqual([
    "Suite",
    "in D\nFor the band",
    "Anon.\nOp. 3",
  ]);
});

test("an arranger gets a credit, since MuseScore prints none from the metadata", () => {
  const xml = write(score([part("Flute", "C5:1")], { header: { composer: "Anon.", arranger: "The band" } }));
  expect(texts(xml, "credit-words").join("")).toBe("Anon.\nThe band");
});

test("a change of clef in one hand leaves the other's beam in one piece", () => {
  const piano = part("Piano", ["C5:8 D5 E5 F5 r:2", "C3:4 C4 r:2"]);
  const clefs = [
    { at: ZERO, value: CLEFS.bass },
    { at: frac(1, 4), value: CLEFS.treble },
  ];
  const staves = [piano.staves[0], { ...piano.staves[0], clefs }];
  const voices = piano.voices.map((own, staff) => ({ ...own, staff }));
  const xml = write(score([{ ...piano, staves, voices }]));
  expect(pitches(xml)).toEqual(["C5", "D5", "E5", "F5", "C3", "C4"]);
  expect(read(xml).score.parts[0].staves[1].clefs).toEqual(clefs);
});
