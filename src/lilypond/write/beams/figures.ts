import { beamGroups, flagsOf, isFlagged } from "../../../model/beams.ts";
import { lastOf, type NonEmpty, runs } from "../../../model/collections.ts";
import { type Event, isRest } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { type Metre, metreLength, metreName } from "../../../model/metre.ts";
import type { Bar, Staff, Voice } from "../../../model/score.ts";
import { type BeamStem, ticks } from "../../auto-beam.ts";
import { isPause } from "../../vocabulary.ts";

/** A rhythm at a place in a bar, and how the source beams it. A movement has few, and each is worked out once. */
export interface BeamFigure {
  readonly metre: Metre;
  readonly stems: readonly BeamStem[];
  /** The sizes of its groups; 1 is a flag. */
  readonly sizes: readonly number[];
  /** How often it is played. */
  count: number;
}

/** Neighbouring notes that LilyPond could beam by itself. They have no `figure` where that cannot be foreseen. */
export interface BeamRun {
  readonly groups: readonly NonEmpty<Event>[];
  readonly figure?: BeamFigure;
}

export interface VoiceBeams {
  readonly runs: readonly BeamRun[];
  /** Beams that LilyPond never makes: over rests, gaps and bar lines, or feathered. Those of grace notes too. */
  readonly manual: readonly NonEmpty<Event>[];
}

/** A bar in ticks. `origin` is where its count begins, which is earlier than a pickup does. */
interface BarSpan {
  readonly bar: Bar;
  readonly end: number;
  readonly origin: number;
  readonly name: string;
  /** LilyPond's versions agree on its beams. */
  readonly regular: boolean;
}

/** A beam or a flagged note, with its times in ticks. */
interface PlacedGroup {
  readonly group: NonEmpty<Event>;
  readonly span: BarSpan;
  readonly from: number;
  readonly to: number;
}

/** What rounding can put between two times that are the same. */
const SLACK_TICKS = 16;

/** Gathers the figures of a movement's voices. */
export class FigureTable {
  readonly figures = new Map<string, BeamFigure>();
  private readonly spans: readonly BarSpan[];

  constructor(bars: readonly Bar[], pickup: boolean) {
    this.spans = bars.map((bar, index) => {
      const end = ticks(bar.at) + ticks(bar.length);
      const full = ticks(metreLength(bar.metre));
      const name = metreName(bar.metre);
      const whole = !bar.marks.some(({ kind }) => kind === "barline");
      const regular = whole && !name.includes("+") && ticks(bar.length) <= full;
      return { bar, end, origin: pickup && index === 0 ? end - full : ticks(bar.at), name, regular };
    });
  }

  add({ events }: Voice, staff: Staff | undefined): VoiceBeams {
    const beams = drawable(beamGroups(events));
    const manual: NonEmpty<Event>[] = [];
    const placed: PlacedGroup[] = [];
    let index = 0;
    let next = 0;
    let beamedUpTo: Fraction | undefined;
    for (const event of events) {
      const beam = event === beams[next]?.[0] ? beams[next++] : undefined;
      if (beam && !event.grace) beamedUpTo = lastOf(beam).at;
      const group = beam ?? (beamedUpTo?.ge(event.at) ? undefined : flagOf(event));
      if (!group) continue;
      const from = ticks(event.at);
      while (!event.grace && from >= (this.spans[index]?.end ?? Infinity)) index++;
      const span = this.spans[index];
      const to = group.reduce((time, { length }) => time + ticks(length), from);
      if (span && (group.length === 1 || isPlain(group, to, span))) placed.push({ group, span, from, to });
      else manual.push(group);
    }
    const interrupted = afterInterruptions(events);
    const found = runs(placed, (a, b) => a.span === b.span && b.from - a.to <= SLACK_TICKS).flatMap((run) => {
      const [{ span, group: first }] = run;
      if (run.length === 1 && first.length === 1) return [];
      const groups = run.map(({ group }) => group);
      const foreseen = (event: Event): boolean =>
        Boolean(event.beam) && (event === first[0] || !interrupted.has(event));
      const regular = span.regular && !staff?.metres && groups.every((group) => group.every(foreseen));
      return [{ groups, figure: regular ? this.figure(groups, span) : undefined }];
    });
    return { runs: found, manual };
  }

  private figure(groups: readonly NonEmpty<Event>[], { bar, name, origin }: BarSpan): BeamFigure {
    let key = `${name} ${ticks(groups[0]?.[0].at ?? bar.at) - origin}`;
    for (const group of groups) {
      key += ";";
      for (const { length, value } of group) key += `${length.n}/${length.d}.${value.dots} `;
    }
    const figure = this.figures.get(key) ?? {
      metre: bar.metre,
      stems: groups.flat().map(({ at, length, value }) => ({
        position: ticks(at) - origin,
        length: ticks(length),
        undotted: Math.round(ticks(length) / (2 - 2 ** -value.dots)),
      })),
      sizes: groups.map((group) => group.length),
      count: 0,
    };
    figure.count++;
    this.figures.set(key, figure);
    return figure;
  }
}

function flagOf(event: Event): NonEmpty<Event> | undefined {
  return !event.grace && isFlagged(event) ? [event] : undefined;
}

/** Whether LilyPond could make the beam by itself. Without a gap in it, it reaches `to`. */
function isPlain(beam: NonEmpty<Event>, to: number, { end }: BarSpan): boolean {
  const [{ grace, feather }] = beam;
  const { at, length } = lastOf(beam);
  const solid = ticks(at) + ticks(length) - to <= SLACK_TICKS && beam.every(({ notes }) => notes.length);
  return !grace && !feather && solid && ticks(at) < end;
}

/** The events that follow a grace note or a breath, which may end an automatic beam. */
function afterInterruptions(events: readonly Event[]): Set<Event> {
  const found = new Set<Event>();
  let interrupted = false;
  for (const event of events) {
    if (interrupted) found.add(event);
    interrupted = Boolean(event.grace) || (event.marks.length > 0 && event.marks.some(isPause));
  }
  return found;
}

/** LilyPond's beams hold nothing as long as a quarter, and end on something that is drawn. */
function drawable(beams: readonly (readonly Event[])[]): readonly NonEmpty<Event>[] {
  const fits = ({ value }: Event): boolean => flagsOf(value) > 0;
  const drawn = ({ notes, hidden }: Event): boolean => notes.length > 0 || !hidden;
  const sound = (beam: readonly Event[]): beam is NonEmpty<Event> => beam.every((event) => fits(event) && drawn(event));
  if (beams.every(sound)) return beams;
  return beams
    .flatMap((beam) => runs(beam.filter(drawn), (a, b) => fits(a) && fits(b)))
    .filter((part) => part.length > 1 && !part.every(isRest));
}
