import type { StepOf } from "../text/hanging.ts";
import { type Ruler, rulerOf, TIMELINE } from "../text/ruler.ts";
import { barsOf, isClosing, type Segment } from "../text/segments.ts";

/** Texts by "/"-separated path. */
export type ProjectTexts = ReadonlyMap<string, string>;

/** What one file has in one bar, through all of its voices. */
export interface BarContent {
  /** A text for each note, chord or rest; none if the player is silent. */
  readonly notes: string[];
  /** All that is written, notes included, but for cues. */
  text: string;
  /** What opens or closes the movement, whichever bar comes first or last. */
  edge?: string;
  /** The id of the player who is quoted. */
  cue?: string;
}

const FRAME =
  /^(?:%|<<$|>>$|\\set Score\.currentBarNumber|.*\\(?:relative|new|drummode|chordmode|figuremode)\b.*\{$|\{$|$)/;
const CUE = /\\quick\w*Cue #'(\(.*?\)|\S+).*/;

export function movementPath(index: number, stem: string): string {
  return `movement-${index + 1}/${stem}.ly`;
}

/** The movement, from 0, and the name without `.ly`, of a file in a movement's folder. */
export function placeOf(path: string): { readonly movement: number; readonly stem: string } | undefined {
  const [, number, stem] = /^movement-(\d+)\/([^/]*)\.ly$/.exec(path) ?? [];
  return stem === undefined ? undefined : { movement: Number(number) - 1, stem };
}

export function editionsOf(files: ProjectTexts, stepOf: StepOf): Edition[] {
  const movements: Map<string, string>[] = [];
  for (let index = 0; files.has(movementPath(index, TIMELINE)); index++) movements.push(new Map());
  for (const [path, text] of files) {
    const place = placeOf(path);
    if (place) movements[place.movement]?.set(place.stem, text);
  }
  return movements.map((texts) => new Edition(texts, stepOf));
}

/** One version of a movement, as it was generated. */
export class Edition {
  readonly ruler: Ruler;
  private readonly contents = new Map<string, BarContent[]>();

  constructor(
    /** By file name without `.ly`. */
    readonly texts: ProjectTexts,
    readonly stepOf: StepOf,
  ) {
    this.ruler = rulerOf(texts.get(TIMELINE) ?? "");
  }

  /** The files of staves, silent ones included. */
  get staves(): string[] {
    return [...this.texts.keys()].filter((stem) => stem !== TIMELINE && staffOf(stem) === stem);
  }

  equals({ texts }: Edition): boolean {
    return texts.size === this.texts.size && [...texts].every(([stem, text]) => this.texts.get(stem) === text);
  }

  bars(stem: string): readonly BarContent[] {
    const known = this.contents.get(stem) ?? this.barsIn(this.texts.get(stem) ?? "", stem === TIMELINE);
    this.contents.set(stem, known);
    return known;
  }

  barsIn(text: string, timeline = false): BarContent[] {
    const bars = this.ruler.map((): BarContent => ({ notes: [], text: "" }));
    const segments = barsOf(text, this);
    let waiting = "";
    let last: BarContent | undefined;
    // The last brace of time_signature.ly is its frame; the others close repeats.
    for (const segment of timeline ? segments.slice(0, -2) : segments) {
      if (segment.bar) {
        last = bars[segment.bar.index];
        const opens = segment.bar.index === 0;
        if (last && opens) last.edge = (last.edge ?? "") + waiting;
        if (last) fill(last, segment, opens ? "" : waiting, timeline);
        waiting = "";
      } else if (FRAME.test(segment.key) || (!timeline && segment.key === "}")) continue;
      else if (last && last === bars.at(-1) && (timeline || segment.key.startsWith("<>")))
        last.edge = `${last.edge ?? ""} ${segment.key}`;
      else if (last && isClosing(segment)) last.text += ` ${segment.key}`;
      else waiting += ` ${segment.key}`;
    }
    return bars;
  }
}

function fill(bar: BarContent, { key, onsets, silence }: Segment, before: string, timeline: boolean): void {
  const [, quoted] = CUE.exec(key) ?? [];
  const own = quoted ? key.replace(CUE, `R${silence?.duration}`) : key;
  const blank = !timeline && own === `s${silence?.duration}`;
  const sounding = onsets.some(({ pitches }) => pitches.some((pitch) => !/^[rRs]$/.test(pitch)));
  if (sounding) for (const { pitches, duration } of onsets) bar.notes.push(`${pitches.join()}:${duration}`);
  bar.text += blank ? before : `${before} ${own}`;
  bar.cue ??= quoted?.replace(/[()". ]/g, "");
}

/** "soprano-lyrics2" goes with "soprano". */
export function staffOf(stem: string): string {
  return stem.replace(/-(?:lyrics|chords|numerals|figures)\d*$/, "");
}

export function isTacet(text: string): boolean {
  return !/^[^%\n]*\S/m.test(text.replace(/%.*/g, ""));
}
