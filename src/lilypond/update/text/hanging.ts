import { mod } from "../../../model/pitch.ts";
import { noteNames } from "../../write/text/note-names.ts";
import { endOfToken, type Token } from "./tokens.ts";

/**
 * A note's octave hangs on the note before it under `\relative`, and so does a duration that is left out. Music from
 * two versions of a file can be joined only if that is known. Heights are in staff steps.
 */
export interface Hanging {
  /** The first note, if its octave hangs on earlier music: its height, and the columns of its octave marks. */
  readonly first?: { readonly height: number; readonly from: number; readonly to: number };
  /** The duration that the first note takes over, and the column where it would be written. */
  readonly inherited?: { readonly duration: string; readonly at: number };
  /** What the music after this hangs on, as far as this sets it. */
  readonly leaves: Hook;
  /** Its notes, chords and rests, whatever they hang on. */
  readonly onsets: readonly WrittenOnset[];
}

export interface Hook {
  readonly height?: number;
  readonly duration?: string;
}

export interface WrittenOnset {
  readonly pitches: readonly string[];
  readonly duration: string;
}

/** From 0 for C to 6 for B; undefined for a word that is no note. */
export type StepOf = (word: string) => number | undefined;

export function stepsIn(language: string): StepOf {
  const nameOf = noteNames(language);
  const steps = new Map<string | undefined, number>();
  for (let step = 0; step < 7; step++) {
    for (let alter = -2; alter <= 2; alter += 0.5) steps.set(nameOf({ step, alter }), step);
  }
  // People also write "ees" for "es", and "e-flat" for "ef".
  return (word) => steps.get(word) ?? steps.get(word.replace(/^([ae])e(?=s)|-.*/, "$1"));
}

/** With no pitch after it, `\relative` takes its first note as absolute, as if it hung on this F. */
const DEFAULT_ANCHOR = 3;

/** Rests, skips, and the repeat of a chord. */
export const PITCHLESS = /^[rRsq]$/;

interface EntryMode {
  /** Undefined where octaves are absolute. */
  height?: number;
  readonly drums?: boolean;
}

/** Follows octaves and durations through a file, a piece at a time. */
export class Follower {
  private mode: EntryMode = {};
  /** For each open brace that changed the mode, the one to go back to. */
  private readonly braces: (EntryMode | undefined)[] = [];
  private opening: EntryMode | undefined;
  private chord: { height?: number; readonly pitches: string[] } | undefined;
  private duration = "4";

  constructor(private readonly stepOf: StepOf) {}

  /** `start` is the place in the file where the piece's text begins. */
  follow(tokens: readonly Token[], start: number): Hanging {
    const onsets: WrittenOnset[] = [];
    const leaves: { height?: number; duration?: string } = {};
    let first: Hanging["first"];
    let inherited: Hanging["inherited"];
    let anchored = false;
    const sound = (pitches: readonly string[], token: Token, next: Token | undefined): void => {
      if (next?.kind === "duration") leaves.duration = this.duration = next.text;
      else if (!leaves.duration) inherited ??= { duration: this.duration, at: endOfToken(token) - start };
      onsets.push({ pitches, duration: this.duration });
    };

    for (const [index, token] of tokens.entries()) {
      const next = tokens[index + 1];
      const before = this.mode.height;
      const pitch = token.kind === "word" ? this.pitch(token, next) : undefined;
      const { height } = this.mode;
      const hangs = pitch !== undefined && height !== undefined && this.stepOf(token.name) !== undefined;
      if (hangs && !anchored) {
        const from = token.at + token.name.length - start;
        first ??= { height, from, to: from + token.tail.length };
      }
      if (pitch !== undefined && this.chord) {
        this.chord.height ??= height;
        this.chord.pitches.push(pitch);
      } else if (pitch !== undefined) sound([pitch], token, next);
      else if (token.kind === "silence") {
        leaves.duration = this.duration = token.tail;
        onsets.push({ pitches: [], duration: token.tail });
      } else if (token.text === ">" && this.chord) {
        if (this.chord.pitches.length || next?.kind === "duration") sound(this.chord.pitches, token, next);
        this.mode.height = this.chord.height ?? height;
        this.chord = undefined;
      } else {
        anchored ||= token.text === "{" && this.opening !== undefined;
        this.structure(token);
      }
      if (this.mode.height !== undefined && (this.mode.height !== before || hangs || anchored)) {
        leaves.height = this.mode.height;
      }
    }
    return { first, inherited, leaves, onsets };
  }

  /** What a word sounds, if it is a note or a rest. */
  private pitch({ name, tail }: Token, next: Token | undefined): string | undefined {
    const step = this.stepOf(name);
    const { opening, mode } = this;
    if (opening) {
      if (step !== undefined && opening.height !== undefined) opening.height = step + 7 * shift(tail);
      return undefined;
    }
    if (step === undefined) {
      const isDrum = mode.drums && /^[a-z]+$/.test(name);
      return PITCHLESS.test(name) || isDrum || next?.kind === "duration" ? name : undefined;
    }
    if (mode.height === undefined) return name + tail;
    mode.height = nearest(mode.height, step) + 7 * shift(tail);
    return name + mode.height;
  }

  private structure({ kind, text }: Token): void {
    if (kind === "mode") {
      this.opening = { height: text === "\\relative" ? DEFAULT_ANCHOR : undefined, drums: text === "\\drummode" };
    } else if (text === "<") this.chord = { pitches: [] };
    else if (text === "{") {
      this.braces.push(this.opening && this.mode);
      this.mode = this.opening ?? this.mode;
      this.opening = undefined;
    } else if (text === "}") this.mode = this.braces.pop() ?? this.mode;
  }
}

/** A text with the octave marks and the duration that keep its notes as they were, when it follows `after`. */
export function rehang(text: string, { first, inherited }: Pick<Hanging, "first" | "inherited">, after: Hook): string {
  const edits: [from: number, to: number, text: string][] = [];
  if (first && after.height !== undefined) {
    const octaves = (first.height - nearest(after.height, mod(first.height, 7))) / 7;
    edits.push([first.from, first.to, (octaves < 0 ? "," : "'").repeat(Math.abs(octaves))]);
  }
  if (inherited && after.duration !== undefined && after.duration !== inherited.duration) {
    edits.push([inherited.at, inherited.at, inherited.duration]);
  }
  return edits
    .sort(([a], [b]) => a - b)
    .reduceRight((result, [from, to, words]) => result.slice(0, from) + words + result.slice(to), text);
}

function nearest(height: number, step: number): number {
  return height + mod(step - height + 3, 7) - 3;
}

function shift(marks: string): number {
  return marks.replaceAll(",", "").length - marks.replaceAll("'", "").length;
}
