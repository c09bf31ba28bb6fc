import { beamGroups, flagsOf, isFlagged } from "../../../model/beams.ts";
import { lastOf, type NonEmpty, runs } from "../../../model/collections.ts";
import type { Event } from "../../../model/event.ts";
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

/** What rounding can put between two times that are the same. */
const SLACK_TICKS = 2;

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
    const beams = new Map(drawable(beamGroups(events)).map((beam) => [beam[0], beam]));
    const found: BeamRun[] = [];
    const manual: NonEmpty<Event>[] = [];
    let run: NonEmpty<Event>[] = [];
    let foreseen = true;
    let index = 0;
    let reach = -1;
    const close = (): void => {
      const span = this.spans[index];
      const plain = foreseen && span?.regular && !staff?.metres;
      if (run.length > 1 || (run[0]?.length ?? 0) > 1)
        found.push({ groups: run, figure: plain ? this.figure(run, span) : undefined });
      if (run.length) run = [];
      foreseen = true;
    };
    let interrupted = false;
    let beamed: readonly Event[] = [];
    for (const event of events) {
      const beam = beams.get(event);
      if (event.grace) {
        if (beam) manual.push(beam);
        interrupted = true;
        continue;
      }
      if (beam || isFlagged(event)) {
        const at = ticks(event.at);
        const within = !beam && beamed.includes(event);
        if (!within && (at > reach + SLACK_TICKS || at >= (this.spans[index]?.end ?? Infinity))) close();
        while (!within && at >= (this.spans[index]?.end ?? Infinity)) index++;
        if (beam && !this.isPlain(beam, index)) {
          close();
          manual.push(beam);
        } else if (!within) {
          if (!run.length) interrupted = false;
          run.push(beam ?? [event]);
        }
        if (beam) beamed = beam;
        if (run.length && (interrupted || !event.beam)) foreseen = false;
        reach = at + ticks(event.length);
      }
      interrupted = event.marks.length > 0 && event.marks.some(isPause);
    }
    close();
    return { runs: found, manual };
  }

  private isPlain(beam: NonEmpty<Event>, bar: number): boolean {
    let reach = ticks(beam[0].at);
    for (const { at, length, notes } of beam) {
      if (!notes.length || ticks(at) > reach + SLACK_TICKS) return false;
      reach = ticks(at) + ticks(length);
    }
    return !beam[0].feather && ticks(lastOf(beam).at) < (this.spans[bar]?.end ?? 0);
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

/** LilyPond's beams hold nothing as long as a quarter, and end on something that is drawn. */
function drawable(beams: readonly Event[][]): NonEmpty<Event>[] {
  const fits = ({ value }: Event): boolean => flagsOf(value) > 0;
  const drawn = ({ notes, hidden }: Event): boolean => notes.length > 0 || !hidden;
  return beams.flatMap((beam) =>
    runs(beam.filter(drawn), (a, b) => fits(a) && fits(b)).filter(
      (part) => part.length > 1 && part.some(({ notes }) => notes.length),
    ),
  );
}
