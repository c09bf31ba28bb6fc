import { faults } from "../../src/model/faults.ts";
import { readMusicXml } from "../../src/musicxml/read/index.ts";
import { spelled } from "../support/score.ts";

const TYPES = { 48: "whole", 24: "half", 12: "quarter", 6: "eighth", 3: "16th" };

/** A note such as "F#4", or "r" for a rest. A quarter has 12 divisions, and a plain duration brings its type. */
export function note(name: string, duration = 12, more = "", attributes = "") {
  const [, chord, step, signs, octave] = /^(\+?)([A-Gr])([#b]*)(\d?)$/.exec(name);
  const alter = signs ? `<alter>${signs[0] === "#" ? signs.length : -signs.length}</alter>` : "";
  const sound = step === "r" ? "<rest/>" : `<pitch><step>${step}</step>${alter}<octave>${octave}</octave></pitch>`;
  const type = TYPES[duration] && !more.includes("<type") ? `<type>${TYPES[duration]}</type>` : "";
  const length = duration ? `<duration>${duration}</duration>` : "";
  return `<note ${attributes}>${chord && "<chord/>"}${sound}${length}${type}${more}</note>`;
}

export const notes = (names: string, duration = 12, more = "") =>
  names
    .split(" ")
    .map((name) => note(name, duration, more))
    .join("");
export const grace = (name: string, more = "") => note(name, 0, `<grace/><type>eighth</type>${more}`);
export const voice = (number: number, staff = 1) => `<voice>${number}</voice><staff>${staff}</staff>`;
export const backup = (duration: number) => `<backup><duration>${duration}</duration></backup>`;
export const forward = (duration: number) => `<forward><duration>${duration}</duration></forward>`;
export const notations = (content: string) => `<notations>${content}</notations>`;
export const tie = (type: string) => `<tie type="${type}"/>`;
export const slur = (type: string, number = 1) => notations(`<slur type="${type}" number="${number}"/>`);
export const attributes = (content: string) => `<attributes>${content}</attributes>`;
export const time = (beats, unit) => `<time><beats>${beats}</beats><beat-type>${unit}</beat-type></time>`;
export const key = (fifths: number, more = "") => `<key><fifths>${fifths}</fifths>${more}</key>`;
export const interval = (steps, semitones) => `<diatonic>${steps}</diatonic><chromatic>${semitones}</chromatic>`;
export const direction = (content: string, more = "") =>
  `<direction><direction-type>${content}</direction-type>${more}</direction>`;
export const words = (text: string, more = "") => direction(`<words>${text}</words>`, more);
export const wedge = (type: string, more = "") => direction(`<wedge type="${type}"/>`, more);
export const ratio = (actual: number, normal: number, type: string) =>
  `<type>${type}</type><time-modification><actual-notes>${actual}</actual-notes><normal-notes>${normal}</normal-notes></time-modification>`;

/** A score of parts, each a list of bars' contents. `start` opens each part, and `list` replaces the part list. */
export function document(
  parts: string[][],
  { start = attributes(`<divisions>12</divisions>${time(4, 4)}`), head = "", list = "" } = {},
) {
  const listed = parts.map(
    (_, index) => `<score-part id="P${index + 1}"><part-name>Part ${index + 1}</part-name></score-part>`,
  );
  const music = parts.map((bars, index) => {
    const measures = bars.map((bar, place) => `<measure number="${place + 1}">${place ? "" : start}${bar}</measure>`);
    return `<part id="P${index + 1}">\n${measures.join("\n")}\n</part>`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<score-partwise version="4.0">${head}<part-list>${list || listed.join("")}</part-list>\n${music.join("\n")}\n</score-partwise>\n`;
}

/** Reads a file, and checks that the score is well-formed. */
export function read(file: string | Uint8Array) {
  const warnings = [];
  const score = readMusicXml(typeof file === "string" ? Buffer.from(file) : file, (warning) => warnings.push(warning));
  expect(faults(score)).toEqual([]);
  const [part] = score.parts;
  return { score, part, warnings, events: part.voices[0].events, lines: part.voices.map(spelled) };
}

/** Reads one part with these bars. */
export const readBars = (...bars: string[]) => read(document([bars]));

export const times = (items) => items.map(({ at, end }) => (end ? `${at}..${end}` : `${at}`));
