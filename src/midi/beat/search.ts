// Gathers the evidence for the last search, from the coarse to the fine: the tempo, the beats, and then the metre.
import { countLeading, groupBy, neighbours, zip } from "../../model/collections.ts";
import { quantile } from "../transcribe/notes.ts";
import { BAR_QUESTIONS, type Count, QUESTIONS, STEPS, sameCount, tempoCues } from "./answers.ts";
import { barCuesOf } from "./bar-cues.ts";
import type { BeatEvidence } from "./costs.ts";
import { cuesOf } from "./cues.ts";
import { type Footing, follow } from "./follow.ts";
import { opinionsOf } from "./opinion.ts";
import { freshStarts, type Playing } from "./playing.ts";
import {
  byAttacks,
  byBeats,
  byLevel,
  type Gait,
  type HeardTake,
  isAlike,
  levelOf,
  type Section,
  sectionsOf,
} from "./sections.ts";
import { type Taps, tappedAt } from "./taps.ts";
import { through } from "./warp.ts";
import BARS_NETWORK from "./weights/bars.json" with { type: "json" };
import BEAT_NETWORK from "./weights/beat.json" with { type: "json" };

/** The music's tempos, and its attacks with the beats that were found at those tempos. */
interface Counting {
  readonly tempos: readonly Section[];
  readonly heard: readonly HeardTake[];
}

/** A tempo that the user gives agrees with one that is found, if they are within this factor. */
const AGREES = 1.2;
/** In seconds, and in attacks to a beat. */
const SLOW_BEAT = 0.9;
const FEW_ATTACKS = 2.7;
const NO_TAPS: Taps = { beats: [], downbeats: new Set() };
const NO_BARS = { beats: 1, compound: false };

/** A stated metre or tempo with which the music is found to agree changes nothing. Any other holds throughout. */
export function evidenceOf(playing: Playing, asked: Partial<Gait>, taps: Taps = NO_TAPS): BeatEvidence[] {
  const listener = new Listener(playing, taps);
  const evidenceFor = (counting: Counting, count?: Count): BeatEvidence[] =>
    listener.evidence(counting.heard, metresOf(counting, count));
  const tapped = quantile(
    neighbours(taps.beats).map(([from, to]) => to - from),
    0.5,
  );
  if (tapped) return evidenceFor(listener.countAt(tapped), asked.count);
  const unaided = listener.listen(() => undefined);
  const found = evidenceFor(countFreely(listener, unaided));
  if (agrees(found, asked)) return found;
  const counting = asked.period ? listener.countAt(asked.period) : countFreely(listener, unaided, asked.count);
  return evidenceFor(counting, asked.count);
}

function metresOf({ tempos, heard }: Counting, count?: Count): Section[] {
  const sections = tempos.flatMap((one, index) =>
    recounted(one, heard.slice(one.first, tempos[index + 1]?.first), count),
  );
  return sections.map((one, index) => allaBreve(one, heard.slice(one.first, sections[index + 1]?.first)));
}

function agrees(found: readonly BeatEvidence[], { count, period }: Partial<Gait>): boolean {
  const opening = found[0]?.section.period;
  if (period && opening && Math.max(period / opening, opening / period) > AGREES) return false;
  return !count || found.every(({ section }) => sameCount(section.count, count));
}

/** Counts at the tempos that the beat network hears; and again, if the bar network holds those to be wrong. */
function countFreely(listener: Listener, unaided: readonly HeardTake[], count?: Count): Counting {
  const guess = listener.count(sectionsOf(unaided, { count }, byAttacks));
  const informed = zip(unaided, guess.heard).map(([{ attack, opinion }, { beat }]) => ({ attack, opinion, beat }));
  const tempos = sectionsOf(informed, { count }, byLevel);
  const stands = informed.every(({ beat }, index) => beat && isAlike(beat, sectionAt(tempos, index)));
  return stands ? { tempos, heard: guess.heard } : listener.count(tempos);
}

/** Two slow beats with few notes each are written as halves, so that the values are those of common time. */
function allaBreve(section: Section, heard: readonly HeardTake[]): Section {
  const { count, period } = section;
  const isSparse = heard.length < FEW_ATTACKS * heard.filter(({ beat }) => beat?.opens).length;
  const inHalves = count.beats === 2 && !count.compound && period > SLOW_BEAT && isSparse;
  return inHalves ? { ...section, count: { ...count, inHalves } } : section;
}

function sectionAt(sections: readonly Section[], index: number): Section {
  return sections[countLeading(sections, ({ first }) => first <= index) - 1]!;
}

class Listener {
  private readonly cues: readonly (readonly number[])[];

  constructor(
    private readonly playing: Playing,
    private readonly taps: Taps,
  ) {
    this.cues = cuesOf(playing);
  }

  /** Knowing roughly how long a beat is, the beat network hears every bar in the same way. */
  listen(periodAt: (index: number) => number | undefined): HeardTake[] {
    const { attacks } = this.playing;
    const rows = this.cues.map((row, index) => row.concat(tempoCues(periodAt(index), attacks, index)));
    return zip(attacks, opinionsOf(BEAT_NETWORK, QUESTIONS, rows, freshStarts(attacks))).map(([attack, opinion]) => ({
      attack,
      opinion,
    }));
  }

  evidence(heard: readonly HeardTake[], sections: readonly Section[]): BeatEvidence[] {
    return heard.map(({ attack, opinion, beat }, index) => ({
      attack,
      opinion,
      beat,
      section: sectionAt(sections, index),
      tapped: tappedAt(this.taps, attack.time),
      barsTapped: this.taps.downbeats.size > 0,
    }));
  }

  /** Finds the beats alone, and asks the bar network about them. */
  count(tempos: readonly Section[]): Counting {
    const heard = this.listen((index) => sectionAt(tempos, index).period);
    const barless = tempos.map((section) => ({ ...section, count: NO_BARS }));
    return { tempos, heard: withBeats(follow(this.evidence(heard, barless), { strict: true }), this.playing.pedal) };
  }

  countAt(period: number): Counting {
    return this.count([{ first: 0, period, count: NO_BARS }]);
  }
}

/** The footings are in bars of one beat. */
function withBeats(footings: readonly Footing[], pedal: readonly number[]): HeardTake[] {
  const firm = footings.flatMap(({ loose, place, evidence: { attack } }) =>
    loose ? [] : { attack, beat: place / STEPS },
  );
  const knots = firm
    .filter(({ beat }, index) => beat !== firm[index + 1]?.beat)
    .map(({ attack, beat }) => ({ from: beat, to: attack.time }));
  const timeOf = through(knots, footings[0]?.evidence.section.period ?? 1);
  const times = Array.from({ length: Math.floor(firm.at(-1)?.beat ?? 0) + 2 }, (_, beat) => timeOf(beat));
  const fresh = freshStarts(firm.map(({ attack }) => attack)).flatMap(
    (index) => Math.floor(firm[index]?.beat ?? 0) || [],
  );
  const opinions = opinionsOf(BARS_NETWORK, BAR_QUESTIONS, barCuesOf(firm, times, pedal), fresh);
  return [...groupBy(footings, ({ evidence }) => evidence.section)].flatMap(([section, own]) => {
    const period =
      quantile(
        own.map(({ bar }) => timeOf(bar / STEPS + 1) - timeOf(bar / STEPS)),
        0.5,
      ) ?? section.period;
    return own.map(({ evidence: { attack, opinion }, bar }, index) => {
      const ofBeat = opinions[bar / STEPS];
      return { attack, opinion, beat: ofBeat && { opinion: ofBeat, period, opens: bar !== own[index - 1]?.bar } };
    });
  });
}

/** A section's metres, now that its beats are known. Where they overrule its first metre, that is the runner-up. */
function recounted(section: Section, heard: readonly HeardTake[], count?: Count): Section[] {
  const period = heard[0]?.beat?.period ?? section.period;
  return sectionsOf(heard, { count, period }, byBeats).map((part) => {
    const rival = section.runnerUp && (sameCount(part.count, section.count) ? section.runnerUp : section);
    const runnerUp = rival
      ? { count: rival.count, period: period * levelOf(rival.period / section.period) }
      : part.runnerUp;
    return { ...part, first: section.first + part.first, runnerUp };
  });
}
