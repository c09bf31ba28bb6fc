// The library: bytes in, bytes out, with nothing from Node. See docs/api.md and docs/model.md.
export type { PlayedBar } from "../arrange/play/unfold.ts";
export type { Category, Diff, DiffOptions, Finding } from "../compare/index.ts";
export type { MidiControls, TrackControls } from "../instruments/midi-controls.ts";
export type { Clef } from "../model/clef.ts";
export {
  type Diagnostic,
  type DiagnosticCode,
  type ErrorCode,
  LyscoreError,
  type Remedy,
} from "../model/diagnostic.ts";
export type { Event, Note, Syllable, Tuplet } from "../model/event.ts";
export { Fraction } from "../model/fraction.ts";
export type { FiguredBass, Harmony } from "../model/harmony.ts";
export type { Key } from "../model/key.ts";
export type { BarMark, Direction, Mark } from "../model/marks.ts";
export type { Metre } from "../model/metre.ts";
export { type Interval, midiKey, type Pitch, type PitchClass, pitchName } from "../model/pitch.ts";
export type { Bar, Change, Cue, Group, Header, Holding, Part, Player, Score, Staff, Voice } from "../model/score.ts";
export { stemOf as playerId } from "../model/score.ts";
export type { NoteValue } from "../model/value.ts";
export type { LibraryOptions as Options } from "./check.ts";
export { arrange, convert, generateProject, inspect, read, type SplitOptions, split, write } from "./convert.ts";
export type { ArrangedPart, ArrangedScore, FileContent } from "./entry.ts";
export type { Bytes } from "./formats.ts";
export type { Inspection } from "./inspection.ts";
export { findInstruments, type ListedInstrument, readBeats, readMapping, rewritePart } from "./instruments.ts";
export type { OutputFormat } from "./output-format.ts";
export { revive } from "./revive.ts";
export { diff, extractBars, extractPart, type NoteInScore, notesOf, playedBars, writtenPitch } from "./scores.ts";
