// From a MusicXML file to the ink of real LilyPond, since an export would share any misreading with the import.
import { read, write } from "../../src/api/index.ts";
import { drawn } from "../notation/page.ts";
import { attributes, document, key, notations, note, words } from "./xml.ts";

const WHOLE = note("C5", 48);
const STRINGS = ["E2", "A2", "D3", "G3", "B3", "E4"].map(
  ([step, octave], line) =>
    `<staff-tuning line="${line + 1}"><tuning-step>${step}</tuning-step><tuning-octave>${octave}</tuning-octave></staff-tuning>`,
);
const fret = (name, string, number) =>
  note(name, 24, notations(`<technical><string>${string}</string><fret>${number}</fret></technical>`));

const BARS = {
  chord: [
    `<harmony><root><root-step>C</root-step></root><kind text="add9">major</kind><degree><degree-value>9</degree-value></degree></harmony>${WHOLE}`,
  ],
  accidental: [note("F5", 48, "<accidental>sharp</accidental>")],
  hiddenKey: [WHOLE, attributes(key(2).replace("<key", '$& print-object="no"')) + note("F#5", 48)],
  slashes: [attributes('<measure-style><slash type="start"/></measure-style>') + note("r", 48)],
  jumps: [WHOLE + words("Da Capo") + words("da capo senza replica")],
  tablature: [
    attributes(`<clef><sign>TAB</sign></clef><staff-details>${STRINGS.join("")}</staff-details>`) +
      attributes("<transpose><chromatic>0</chromatic><octave-change>-1</octave-change></transpose>") +
      fret("E2", 6, 0) +
      fret("C3", 5, 3),
  ],
};

test("the page shows what the file says", async () => {
  const options = { onWarning() {} };
  const files = {};
  for (const [name, bars] of Object.entries(BARS)) {
    const score = await read(Buffer.from(document([bars])), options);
    files[`${name}.ly`] = Buffer.from(await write(score, "ly", options)).toString();
  }
  const { page, complaints } = await drawn(files, Object.keys(files), { pdf: true });
  expect(complaints).toEqual([]);
  expect(page("chord").values("ChordName")).toEqual(["Cadd9"]);
  expect(page("accidental").values("Accidental")).toEqual([expect.stringContaining("sharp")]);
  expect([...page("hiddenKey").values("KeySignature"), ...page("hiddenKey").values("Accidental")]).toEqual([]);
  expect(page("slashes").times("NoteHead")).toEqual(["0", "1/4", "1/2", "3/4"]);
  expect(page("jumps").text()).toMatch(/(?=.*Da Capo)(?=.*senza replica)/s);
  expect(page("tablature").values("TabNoteHead")).toEqual(["0", "3"]);
});
