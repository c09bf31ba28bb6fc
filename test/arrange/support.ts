import { arrange } from "../../src/arrange/index.ts";
import { faults } from "../../src/model/faults.ts";
import { Fraction } from "../../src/model/fraction.ts";
import { between, MIDDLE_C, parsePitch } from "../../src/model/pitch.ts";
import { stemOf } from "../../src/model/score.ts";

/** Arranges movements, checks that they are still well-formed, and gives them with the warnings. */
export function arranged(source, options = {}) {
  const warnings = [];
  const movements = arrange([source].flat(), options, (warning) => warnings.push(warning));
  expect(movements.flatMap(faults)).toEqual([]);
  const [{ parts, groups }] = movements;
  return { movements, parts, groups, warnings, stems: parts.map((part) => stemOf(part.player)) };
}

/** The options of a part whose written middle C sounds this pitch. */
export const sounding = (pitch: string) => ({ transposition: between(MIDDLE_C, parsePitch(pitch)) });

export const at = (time) => Fraction.parse(`${time}`);
export const words = (time, text, more = {}) => ({ kind: "words", at: at(time), staff: 0, text, ...more });
export const dynamic = (time, text, more = {}) => ({ kind: "dynamic", at: at(time), staff: 0, text, ...more });
export const said = (part) => part.directions.map((direction) => `${direction.at} ${direction.text ?? direction.kind}`);

/** The part, with these fields on the events of a voice, by their index. */
export function touched(part, changes, voice = 0) {
  const events = part.voices[voice].events.map((event, index) => ({ ...event, ...changes[index] }));
  return { ...part, voices: part.voices.with(voice, { staff: 0, events }) };
}

export const slur = (edge, more = {}) => ({ marks: [{ kind: "slur", edge, id: 0, ...more }] });
