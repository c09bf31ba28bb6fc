import { type Clef, middleC, parseClef } from "../../model/clef.ts";
import { best, runs, sum } from "../../model/collections.ts";
import type { Event } from "../../model/event.ts";
import { metreLength, sameMetre } from "../../model/metre.ts";
import { diatonic } from "../../model/pitch.ts";
import type { Bar, Cue, Part, Score } from "../../model/score.ts";
import { barEnd, eventsByBar, indexAt, inForce, writtenPitch } from "../../model/time.ts";

/** In bars: a rest that players lose count in. */
const LONG_REST = 8;
/** A cue is at least two bars, and more where they are short, up to this many. */
const LONGEST_CUE = 4;
/** In whole notes. */
const WANTED_LENGTH = 1.5;
/** How loud a player is taken to be under a dynamic, from −1 to 1. */
const LOUDNESS = { p: -0.5, f: 0.5 } as const;

const CUE_CLEFS = ["treble", "bass", "treble^8", "treble^15", "bass_8"].map((name) => parseClef(name)!);

/** A part, bar by bar. */
interface Line {
  readonly part: Part;
  /** What a cue would quote: the played events of its first voice. */
  readonly tune: readonly (readonly Event[])[];
  /** It has a note there, or a cue of the source's. */
  readonly busy: readonly boolean[];
  /** Its rest there carries nothing that a cue would displace. */
  readonly plain: readonly boolean[];
}

/** Puts a short cue before each entry that follows a long rest. */
export function withCues(score: Score): Score {
  const lines = score.parts.map((part) => lineOf(part, score.bars));
  const parts = lines.map((reader) => {
    const rests = runs([...score.bars.keys()], (a, b) => reader.busy[a] === reader.busy[b]);
    const long = rests.filter(
      (rest) => rest.length >= LONG_REST && !reader.busy[rest[0]!] && reader.tune.length > rest.at(-1)! + 1,
    );
    const cues = long.flatMap((rest) => cueFor(reader, rest, lines, score.bars) ?? []);
    return cues.length && !reader.part.cues?.length ? { ...reader.part, cues } : reader.part;
  });
  return { ...score, parts };
}

function lineOf(part: Part, bars: readonly Bar[]): Line {
  const voices = part.voices.map((voice) => eventsByBar(bars, voice.events));
  const changes = [...part.instruments, ...part.staves.flatMap((staff) => [...staff.clefs, ...staff.keys])];
  const marked = [...changes, ...part.directions.flatMap((it) => ("end" in it ? [it, { at: it.end }] : [it]))];
  const markedBars = new Set(marked.map(({ at }) => indexAt(bars, at)));
  const first = voices[part.voices.findIndex((voice) => !voice.cue)];
  return {
    part,
    tune: bars.map(
      (_, index) => first?.[index]?.filter((event) => event.notes.length && !event.hidden && !event.grace) ?? [],
    ),
    busy: bars.map((_, index) => voices.some((voice) => voice[index]!.some((event) => event.notes.length))),
    plain: bars.map((_, index) => {
      const rests = voices.flatMap((voice) => voice[index]!);
      return !markedBars.has(index) && rests.length > 0 && rests.every((rest) => rest.barRest && !rest.marks.length);
    }),
  };
}

/** The cue ends at the entry, or as near to it as anyone else is heard. */
function cueFor(reader: Line, rest: readonly number[], lines: readonly Line[], bars: readonly Bar[]): Cue | undefined {
  for (const last of rest.slice(-LONGEST_CUE).reverse()) {
    const span = spanEndingAt(last, reader, bars);
    const heard = lines.filter((line) => line !== reader && line.tune[last]!.length > 0);
    const merit = (line: Line): number =>
      audibility(line, span, bars) - setting(reader.part, quoted(line, span)).strain / 2;
    const source = span.length ? best(heard, merit) : undefined;
    if (!source) continue;
    const { at } = bars[span.find((index) => source.tune[index]!.length)!]!;
    const { clef } = setting(reader.part, quoted(source, span));
    return { at, length: barEnd(bars[last]!).sub(at), source: source.part.player!, ...(clef && { clef }) };
  }
  return undefined;
}

/** Full bars of one metre, which no mark or repeat sign divides. */
function spanEndingAt(last: number, reader: Line, bars: readonly Bar[]): number[] {
  const { metre } = bars[last]!;
  const count = Math.min(LONGEST_CUE, Math.max(2, Math.ceil(WANTED_LENGTH / metreLength(metre).toNumber())));
  const span: number[] = [];
  for (let index = last; span.length < count; index--) {
    const bar = bars[index]!;
    if (!reader.plain[index] || !sameMetre(bar.metre, metre) || !bar.length.eq(metreLength(metre))) break;
    if (span.length && (bar.repeatEnd || bar.barline)) break;
    span.unshift(index);
    if (bar.repeatStart || bar.ending || bar.marks.some((mark) => mark.kind !== "tempo" || mark.text)) break;
  }
  return span;
}

/** A moving line at the top of the texture is what a resting player hears; a repeated note or a drum tells little. */
function audibility(line: Line, span: readonly number[], bars: readonly Bar[]): number {
  const own = quoted(line, span).map(({ notes }) => diatonic(notes.at(-1)!.pitch));
  const steps = own.filter((height, index) => index > 0 && height !== own[index - 1]).length;
  const dynamic = line.part.directions.findLast((it) => it.kind === "dynamic" && it.at.lt(barEnd(bars[span.at(-1)!]!)));
  const letter = dynamic?.kind === "dynamic" ? /[pf]/.exec(dynamic.text)?.[0] : undefined;
  const struck = line.tune[span.at(-1)!]![0]!.notes[0]!.drum;
  return (
    Math.min(steps, 3 * span.length) / span.length +
    Math.min(sum(own) / own.length, 12) / 4 +
    span.filter((index) => line.tune[index]!.length).length / span.length +
    (letter ? LOUDNESS[letter as keyof typeof LOUDNESS] : 0) -
    (struck ? 10 : 0) -
    (line.part.staves.length > 1 ? 1 : 0)
  );
}

function quoted(line: Line, span: readonly number[]): Event[] {
  return span.flatMap((index) => line.tune[index]!);
}

/** The clef in which the reader sees the notes best, and how hard they are to read even so. */
function setting(reader: Part, events: readonly Event[]): { clef?: Clef; strain: number } {
  const { at } = events[0]!;
  const own = inForce(reader.staves[0]!.clefs, at);
  const pitched = events.flatMap(({ notes }) => notes.filter((note) => !note.drum));
  const steps = pitched.map((note) => diatonic(writtenPitch(reader, at, note.pitch)));
  const excessIn = (clef: Clef): number => Math.max(0, ...steps.map((step) => Math.abs(step + middleC(clef)) - 9));
  const cost = (clef: Clef): number => excessIn(clef) + (clef === own ? 0 : 1 + 2 * Math.abs(clef.octave));
  const clef = best([own, ...CUE_CLEFS], (candidate) => -cost(candidate))!;
  return { clef: clef === own || !steps.length ? undefined : clef, strain: cost(clef) };
}
