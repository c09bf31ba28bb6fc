// A round trip cannot see a fault that our writer and our reader share, so two other programs read the exports.
import { readFileSync } from "node:fs";
import { midiKey } from "../../src/model/pitch.ts";
import { readMusicXml } from "../../src/musicxml/read/index.ts";
import { workspace } from "../support/cli.ts";
import { playInVerovio, saveInMuseScore } from "../support/other-programs.ts";

/** Each is some LilyPond, and its notes as "onset in quarters:MIDI key". */
const CASES = {
  "mordents and pralls": ["c'4\\mordent d'\\prall e'\\prallprall f' | g'1", "0:60 1:62 2:64 3:65 4:67"],
  "scaled triplets": ["c'8*2/3 d' e' f'4 g'2 | a'1", "0:60 0.33:62 0.67:64 1:65 2:67 4:69"],
  "scaled long notes": ["\\time 3/4 c'1*3/4 | d'2*1/2 e'4*2 | f'2.", "0:60 3:62 4:64 6:65"],
  "a breve at half its length": ["g'\\breve*1/2 | c'4*1/2 d'8 e'2. | f'1", "0:67 4:60 4.5:62 5:64 8:65"],
  "a scaled note in a tuplet": ["\\tuplet 3/2 { c'4*1/2 d'8 e'2 } f'2 | g'1", "0:60 0.33:62 0.67:64 2:65 4:67"],
  "a double bar inside a bar": [
    "<< { c''2 \\bar \"||\" d'' | e''1 } \\new Staff { R1 | g'1 } >>",
    "0:72 2:74 4:67 4:76",
  ],
  "a pickup, two voices and a tie": ["\\partial 4 c''4~ | << { c''2 d'' } \\new Voice { e'1 } >>", "0:72 1:64 3:74"],
  "a transposing instrument": ["\\transposition bes d'2 e' | fis'1", "0:60 2:62 4:64"],
  "beams over a rest and a bar line": ["c'2 r8 d'8[ r e' | f' g'] a'4 b'2", "0:60 2.5:62 3.5:64 4:65 4.5:67 5:69 6:71"],
};

const shown = (notes) =>
  notes
    .map(([onset, key]) => [Number(onset.toFixed(2)), key])
    .sort((a, b) => a[0] - b[0] || a[1] - b[1])
    .map((note) => note.join(":"))
    .join(" ");

/** The notes that are struck: one that is tied over is not. */
function notesIn(bytes) {
  const voices = readMusicXml(bytes, () => {}).parts.flatMap((part) => part.voices);
  return voices.flatMap(({ events }) =>
    events.flatMap(({ at, notes }, index) => {
      const held =
        events[index - 1]?.notes.filter(({ tie }) => tie === "next").map(({ pitch }) => midiKey(pitch)) ?? [];
      return notes.map(({ pitch }) => [4 * at.toNumber(), midiKey(pitch)]).filter(([, key]) => !held.includes(key));
    }),
  );
}

const scores = Object.values(CASES).map(([music]) => `\\score { \\new Staff { ${music} } }`);
const here = workspace({ "cases.ly": `\\version "2.24.0"\n${scores.join("\n")}` });
const files = Object.keys(CASES).map((_, index) => `case-${index + 1}.musicxml`);
const SAMPLES = ["overture.musicxml", "song.musicxml"];
let played = [];

beforeAll(() => {
  here.ok("export", "cases.ly", "-o", "case.musicxml");
  for (const name of SAMPLES) here.ok("convert", `${process.cwd()}/samples/${name}`, "-o", name);
  saveInMuseScore(here, [...files, ...SAMPLES]);
  played = playInVerovio(here, files);
});

describe.each(Object.entries(CASES).map(([name, [, notes]], index) => [name, notes, index]))(
  "%s",
  (_, notes, index) => {
    test("MuseScore holds the notes", () => {
      expect(shown(notesIn(here.bytes(`${files[index]}.saved.musicxml`)))).toBe(notes);
    });

    test("Verovio plays the notes", () => {
      expect(shown(played[index])).toBe(notes);
    });
  },
);

test.each(SAMPLES)("MuseScore holds the notes of %s", (name) => {
  expect(shown(notesIn(here.bytes(`${name}.saved.musicxml`)))).toBe(shown(notesIn(readFileSync(`samples/${name}`))));
});
