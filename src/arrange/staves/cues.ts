import { CLEFS, type Clef, middleC } from "../../model/clef.ts";
import { best, isNonEmpty, lastOf, type NonEmpty, runs, sum } from "../../model/collections.ts";
import type { Event } from "../../model/event.ts";
import { metreLength, sameMetre } from "../../model/metre.ts";
import { playerOf, topStaff } from "../../model/outset.ts";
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

const { treble, bass } = CLEFS;
const CUE_CLEFS = [treble, bass, { ...treble, octave: 1 }, { ...treble, octave: 2 }, { ...bass, octave: -1 }];

/** What a player has in one bar. */
interface PlayerBar {
  readonly bar: Bar;
  readonly index: number;
  /** What a cue would quote: the played events of their first voice. */
  readonly tune: readonly Event[];
  /** They have a note there, or a cue of the source's. */
  readonly busy: boolean;
  /** Their rest there carries nothing that a cue would displace. */
  readonly plain: boolean;
}

interface Survey {
  readonly part: Part;
  readonly bars: readonly PlayerBar[];
}

/** Bars of another player that might be quoted. */
interface Quote {
  readonly part: Part;
  readonly bars: NonEmpty<PlayerBar>;
  readonly events: NonEmpty<Event>;
}

/** Puts a short cue before each entry that follows a long rest. */
export function withCues(score: Score): Score {
  const surveys = score.parts.map((part) => surveyOf(part, score.bars));
  const parts = surveys.map(({ part, bars }) => {
    const others = surveys.filter((other) => other.part !== part && !topStaff(other.part).role);
    const beforeEntries = runs(bars, (a, b) => a.busy === b.busy).slice(0, -1);
    const long = beforeEntries.filter((rest) => rest.length >= LONG_REST && !rest[0].busy);
    const cues = long.flatMap((rest) => cueFor(part, rest, others) ?? []);
    return cues.length && !part.cues?.length ? { ...part, cues } : part;
  });
  return { ...score, parts };
}

function surveyOf(part: Part, bars: readonly Bar[]): Survey {
  const voices = part.voices.map((voice) => eventsByBar(bars, voice.events));
  const changes = [...part.instruments, ...part.staves.flatMap((staff) => [...staff.clefs, ...staff.keys])];
  const marked = [...changes, ...part.directions.flatMap((it) => ("end" in it ? [it, { at: it.end }] : [it]))];
  const markedBars = new Set(marked.map(({ at }) => indexAt(bars, at)));
  const first = voices[part.voices.findIndex((voice) => !voice.cue)];
  const own = bars.map((bar, index): PlayerBar => {
    const events = voices.flatMap((voice) => voice[index] ?? []);
    return {
      bar,
      index,
      tune:
        first?.[index]?.filter((event) => event.notes.length && !event.hidden && !event.silent && !event.grace) ?? [],
      busy: events.some((event) => event.notes.length),
      plain: !markedBars.has(index) && events.length > 0 && events.every((rest) => rest.barRest && !rest.marks.length),
    };
  });
  return { part, bars: own };
}

/** The cue ends at the entry, or as near to it as anyone else is heard. */
function cueFor(reader: Part, rest: NonEmpty<PlayerBar>, others: readonly Survey[]): Cue | undefined {
  for (const last of rest.slice(-LONGEST_CUE).reverse()) {
    const end = last.index + 1;
    const count = barsToQuote(last.bar, rest.slice(0, end - rest[0].index));
    const quotes = others.flatMap((other) => quoteOf(other, end - count, end) ?? []);
    const source = best(quotes, (quote) => audibility(quote) - setting(reader, quote.events).strain / 2);
    const first = source?.bars.find(({ tune }) => tune.length);
    if (!source || !first) continue;
    const { at } = first.bar;
    const { clef } = setting(reader, source.events);
    return { at, length: barEnd(last.bar).sub(at), source: playerOf(source.part), ...(clef && { clef }) };
  }
  return undefined;
}

/** Full bars of one metre at the end of a rest, which no mark or repeat sign divides. */
function barsToQuote({ metre }: Bar, rest: readonly PlayerBar[]): number {
  const wanted = Math.min(LONGEST_CUE, Math.max(2, Math.ceil(WANTED_LENGTH / metreLength(metre).toNumber())));
  let count = 0;
  for (const { bar, plain } of rest.slice(-wanted).reverse()) {
    if (!plain || !sameMetre(bar.metre, metre) || !bar.length.eq(metreLength(metre))) break;
    if (count && (bar.repeatEnd || bar.barline)) break;
    count++;
    if (bar.repeatStart || bar.ending || bar.marks.some((mark) => mark.kind !== "tempo" || mark.text)) break;
  }
  return count;
}

/** None unless the player is heard in the last of the bars. */
function quoteOf({ part, bars: all }: Survey, first: number, end: number): Quote | undefined {
  const bars = all.slice(first, end);
  const events = bars.flatMap(({ tune }) => tune);
  return isNonEmpty(bars) && isNonEmpty(events) && lastOf(bars).tune.length ? { part, bars, events } : undefined;
}

/** A moving line at the top of the texture is what a resting player hears; a repeated note or a drum tells little. */
function audibility({ part, bars, events }: Quote): number {
  const heights = events.flatMap(({ notes }) => notes.slice(-1)).map(({ pitch }) => diatonic(pitch));
  const steps = heights.filter((height, index) => index > 0 && height !== heights[index - 1]).length;
  const last = lastOf(bars);
  const dynamic = part.directions.findLast((it) => it.kind === "dynamic" && it.at.lt(barEnd(last.bar)));
  const letter = dynamic?.kind === "dynamic" ? /[pf]/.exec(dynamic.text)?.[0] : undefined;
  const struck = last.tune[0]?.notes[0]?.drum;
  return (
    Math.min(steps, 3 * bars.length) / bars.length +
    Math.min(sum(heights) / heights.length, 12) / 4 +
    bars.filter(({ tune }) => tune.length).length / bars.length +
    (letter ? LOUDNESS[letter as keyof typeof LOUDNESS] : 0) -
    (struck ? 10 : 0) -
    (part.staves.length > 1 ? 1 : 0)
  );
}

/** The clef in which the reader sees the notes best, and how hard they are to read even so. */
function setting(reader: Part, events: NonEmpty<Event>): { clef?: Clef; strain: number } {
  const { at } = events[0];
  const own = inForce(topStaff(reader).clefs, at);
  const pitched = events.flatMap(({ notes }) => notes.filter((note) => !note.drum));
  const steps = pitched.map((note) => diatonic(writtenPitch(reader, at, note.pitch)));
  const excessIn = (clef: Clef): number => Math.max(0, ...steps.map((step) => Math.abs(step + middleC(clef)) - 9));
  const cost = (clef: Clef): number => excessIn(clef) + (clef === own ? 0 : 1 + 2 * Math.abs(clef.octave));
  const clef = best([own, ...CUE_CLEFS], (candidate) => -cost(candidate)) ?? own;
  return { clef: clef === own || !steps.length ? undefined : clef, strain: cost(clef) };
}
