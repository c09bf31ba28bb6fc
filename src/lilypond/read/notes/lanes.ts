import { best, groupBy, lastOf, type NonEmpty } from "../../../model/collections.ts";
import { endOf } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { byTime, indexAt } from "../../../model/time.ts";
import { lengthOf } from "../account.ts";
import type { LyContext } from "../context.ts";
import type { PartContexts } from "../seating.ts";
import type { NoteColumn } from "./onsets.ts";

/** What becomes one of the model's voices. */
export interface VoiceThread {
  readonly staff: number;
  readonly cue: boolean;
  readonly onsets: readonly NoteColumn[];
}

interface Occupied {
  readonly at: Fraction;
  readonly end: Fraction;
}

/** Events of one context that follow each other, and the times that they and its skips take up. */
interface ContextRun extends VoiceThread {
  readonly context: LyContext;
  readonly spans: readonly Occupied[];
  readonly at: Fraction;
  readonly end: Fraction;
}

/**
 * LilyPond makes new contexts for each passage of `<< … \\ … >>`, and lets one context hold notes that overlap.
 * This deals them out to as few voices as will hold them, by staff and from the upper voice down.
 */
export function lanesOf(onsets: readonly NoteColumn[], seat: PartContexts): VoiceThread[] {
  const skips = groupBy(skipsOf(seat), ({ context }) => context);
  const strands = [...groupBy(onsets, ({ context }) => context)].flatMap(([context, own]) =>
    layers(own).map((layer, index) => strandOf(context, layer, index ? [] : (skips.get(context) ?? []))),
  );
  strands.sort((a, b) => a.at.cmp(b.at) || a.context.number - b.context.number);
  const lanes = [...groupBy(strands, ({ staff, cue }) => `${staff} ${cue}`).values()].flatMap(braid);
  const blank = [...seat.staves.keys()].filter((index) => !lanes.some(({ staff, cue }) => staff === index && !cue));
  return [...lanes, ...blank.map((staff) => ({ staff, cue: false, onsets: [] }))].sort(
    (a, b) => a.staff - b.staff || Number(a.cue) - Number(b.cue),
  );
}

function skipsOf({ heard }: PartContexts): (Occupied & { context: LyContext })[] {
  const skips = heard.filter(({ event, step }) => event.class === "skip-event" && !step.grace);
  return skips.map(({ event, context, step: { at } }) => ({ context, at, end: at.add(lengthOf(event)) }));
}

function layers(onsets: readonly NoteColumn[]): NonEmpty<NoteColumn>[] {
  const result: { onsets: [NoteColumn, ...NoteColumn[]]; end: Fraction }[] = [];
  for (const onset of onsets) {
    const { event, step } = onset;
    const layer = result.find(({ onsets, end }) => (step.grace ? lastOf(onsets).step !== step : end.le(event.at)));
    if (!layer) result.push({ onsets: [onset], end: endOf(event) });
    else {
      layer.onsets.push(onset);
      layer.end = layer.end.max(endOf(event));
    }
  }
  return result.map((layer) => layer.onsets);
}

function strandOf(context: LyContext, onsets: NonEmpty<NoteColumn>, skips: readonly Occupied[]): ContextRun {
  const [first] = onsets;
  const spans = [...onsets.map(({ event }) => ({ at: event.at, end: endOf(event) })), ...skips].sort(byTime);
  const busiest = best(
    groupBy(onsets, ({ staff }) => staff),
    ([, own]) => own.length,
  );
  return {
    context,
    staff: first.home ?? busiest?.[0] ?? first.staff,
    cue: context.is("CueVoice"),
    onsets,
    spans,
    at: spans.reduce((start, { at }) => start.min(at), first.event.at),
    end: spans.reduce((last, { end }) => last.max(end), first.event.at),
  };
}

function braid(strands: NonEmpty<ContextRun>): VoiceThread[] {
  const lanes: { names: Set<string>; all: ContextRun[]; active: ContextRun[] }[] = [];
  for (const strand of strands) {
    const { name } = strand.context;
    for (const lane of lanes) lane.active = lane.active.filter(({ end }) => end.ge(strand.at));
    const free = lanes.filter(({ active }) => !active.some((other) => collide(other.spans, strand.spans)));
    const lane = free.find(({ names }) => name && names.has(name)) ?? free[0];
    if (!lane) lanes.push({ names: new Set([name]), all: [strand], active: [strand] });
    else {
      lane.names.add(name);
      lane.all.push(strand);
      lane.active.push(strand);
    }
  }
  const { staff, cue } = strands[0];
  return lanes.map(({ all }) => ({
    staff,
    cue,
    onsets: all.flatMap(({ onsets }) => onsets).sort((a, b) => a.step.index - b.step.index),
  }));
}

function collide(many: readonly Occupied[], few: readonly Occupied[]): boolean {
  return few.some(({ at, end }) => {
    const near = many.slice(Math.max(0, indexAt(many, at)), indexAt(many, end) + 1);
    return near.some((other) => {
      const bothGraces = at.eq(end) && other.at.eq(at) && other.end.eq(at);
      return bothGraces || (other.at.lt(end) && at.lt(other.end));
    });
  });
}
