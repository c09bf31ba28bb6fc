// Gathers the evidence for the last search, from the coarse to the fine: the tempo, the beats, and then the metre.
import { countLeading, neighbours, zip } from "../../model/collections.ts";
import { quantile } from "../transcribe/notes.ts";
import { BAR_QUESTIONS, QUESTIONS, STEPS, sameCount, tempoCues } from "./answers.ts";
import { barCuesOf } from "./bar-cues.ts";
import type { Evidence } from "./costs.ts";
import { cuesOf } from "./cues.ts";
import { follow } from "./follow.ts";
import { opinionsOf } from "./opinion.ts";
import type { Playing } from "./playing.ts";
import { type Gait, type Heard, type Section, sectionsOf } from "./sections.ts";
import { tappedAt } from "./taps.ts";
import { through } from "./warp.ts";
import { BARS_NETWORK } from "./weights/bars.ts";
import { BEAT_NETWORK } from "./weights/beat.ts";

/** A tempo that the user gives agrees with one that is found, if they are within this factor. */
const AGREES = 1.2;
const NO_BARS = { beats: 1, compound: false };

export function evidenceOf(playing: Playing, asked: Partial<Gait>, taps: readonly number[] = []): Evidence[] {
  const { attacks } = playing;
  const cues = cuesOf(playing);
  const listen = (periodAt: (index: number) => number | undefined): Heard[] => {
    const rows = cues.map((row, index) => row.concat(tempoCues(periodAt(index), attacks, index)));
    return zip(attacks, opinionsOf(BEAT_NETWORK, QUESTIONS, rows)).map(([attack, opinion]) => ({ attack, opinion }));
  };
  const tapped = quantile(
    neighbours(taps).map(([from, to]) => to - from),
    0.5,
  );
  const first = listen(() => tapped);
  const tempos = tapped ? sectionsOf(first, { ...asked, period: tapped }) : temposOf(first, asked);
  // Knowing the tempo, the network hears every bar in the same way.
  const heard = tapped ? first : listen((index) => sectionAt(tempos, index).period);
  const placed = (all: readonly Heard[], sections: readonly Section[]): Evidence[] =>
    all.map((one, index) => ({ ...one, section: sectionAt(sections, index), tapped: tappedAt(taps, one.attack.time) }));
  const counted = withBars(
    placed(
      heard,
      tempos.map((section) => ({ ...section, count: NO_BARS })),
    ),
    playing.pedal,
  );
  const sections = tempos.flatMap((section, index) =>
    recounted(section, counted.slice(section.first, tempos[index + 1]?.first), asked),
  );
  return placed(counted, sections);
}

function sectionAt(sections: readonly Section[], index: number): Section {
  return sections[countLeading(sections, ({ first }) => first <= index) - 1]!;
}

/** A stated tempo that the music opens with anyway changes nothing. Any other holds throughout. */
function temposOf(heard: readonly Heard[], { count, period }: Partial<Gait>): Section[] {
  const found = sectionsOf(heard, { count });
  const opening = found[0]?.period;
  if (!period || !opening || Math.max(period / opening, opening / period) < AGREES) return found;
  return sectionsOf(heard, { count, period });
}

/** Finds the beats alone, and adds the bar network's opinion of each to its attacks. */
function withBars(evidence: readonly Evidence[], pedal: readonly number[]): Heard[] {
  const footings = follow(evidence, { strict: true });
  const firm = footings.flatMap(({ loose, place, evidence: { attack } }) =>
    loose ? [] : { attack, beat: place / STEPS },
  );
  const knots = firm
    .filter(({ beat }, index) => beat !== firm[index + 1]?.beat)
    .map(({ attack, beat }) => ({ time: beat, at: attack.time }));
  const timeOf = through(knots, evidence[0]?.section.period ?? 1);
  const times = Array.from({ length: Math.floor(firm.at(-1)?.beat ?? 0) + 2 }, (_, beat) => timeOf(beat));
  const opinions = opinionsOf(BARS_NETWORK, BAR_QUESTIONS, barCuesOf(firm, times, pedal));
  return footings.map(({ evidence: { attack, opinion }, bar }, index) => ({
    attack,
    opinion,
    bars: opinions[bar / STEPS],
    opensBeat: bar !== footings[index - 1]?.bar,
  }));
}

/** A section's metres, now that its beats are known. */
function recounted(section: Section, heard: readonly Heard[], { count }: Partial<Gait>): Section[] {
  return sectionsOf(heard, { count, period: section.period }).map((part) => ({
    ...part,
    first: section.first + part.first,
    runnerUp: sameCount(part.count, section.count) ? (section.runnerUp ?? part.runnerUp) : section,
  }));
}
