// Written against release 1, and never to be changed: it must compile and print the same under every later release.
import { readFileSync } from "node:fs";
import {
  arrange,
  convert,
  type Diagnostic,
  type Diff,
  type DiffOptions,
  diff,
  extractPart,
  type Finding,
  generateProject,
  LyscoreError,
  type Options,
  type OutputFormat,
  type Part,
  read,
  type Score,
  write,
} from "lyscore";

const warnings: Diagnostic[] = [];
const options: Options = {
  onWarning: (warning) => warnings.push(warning),
  map: { Bassoon: "dulzian" },
  instruments: [{ key: "dulzian", names: { en: "Dulzian" }, clef: "bass", family: "woodwind" }],
  midi: { shortest: 16, tuplets: [3], tracks: { "2": { voices: 2 } } },
  split: true,
  concert: true,
  combine: false,
  cues: true,
  absolute: true,
  language: "english",
  paper: "letter",
  name: "overture",
};
const bytes: Uint8Array = readFileSync("samples/overture.musicxml");
const source: Score = await read(bytes, options);
const movements: Score[] = arrange([source], options);
const score: Score = movements[0];
const player = ({ player }: Part): string => `${player?.key}${player?.number ?? ""}`;
console.log(score.parts.slice(0, 6).map(player).join()); // flute,oboe1,oboe2,clarinet-in-b-flat1,clarinet-in-b-flat2,dulzian

const [first] = score.parts[0].voices[0].events;
const { step, alter, octave } = first.notes[0].pitch;
console.log(step, alter, octave, first.at.add(first.length).toString(), score.bars.length); // 2 -1 6 1/2 24

const formats: OutputFormat[] = ["musicxml", "mxl", "mid", "ly"];
const written: Uint8Array[] = await Promise.all(formats.map((format) => write(extractPart(score, 0), format)));
console.log(written.map((file) => new TextDecoder().decode(file.subarray(0, 1))).join(" ")); // < P M \

const project: Map<string, Uint8Array> = await generateProject(movements, options);
console.log(project.has("score.ly"), project.has("movement-1/dulzian.ly")); // true true

const only: DiffOptions = { only: ["parts", "notes", "marks"], ignore: ["words"] };
const result: Diff = diff(source, { ...source, parts: source.parts.slice(1), groups: [] }, only);
const finding: Finding = result.findings[0];
console.log(result.identical, finding.category, finding.change, finding.part); // false parts removed Flute

const sketch = await convert(readFileSync("samples/sketch.mid"), "musicxml", options);
console.log((await read(sketch)).parts.length, warnings.filter(({ code }) => code === "lost-notes").length); // 5 0

// Release 1 checked no options.
const loose = { cues: 1, colour: "red", midi: { metre: "waltz" }, onWarning() {} } as unknown as Options;
console.log((await read(readFileSync("samples/sketch.mid"), loose)).bars.length); // 9
console.log(arrange([source], loose)[0].parts.some((part) => part.cues?.length)); // true

const refusal = await read(new TextEncoder().encode("%PDF-1.7")).catch((error: unknown) => error);
console.log(refusal instanceof LyscoreError, new LyscoreError("mine").message, new LyscoreError().name); // true mine LyscoreError
