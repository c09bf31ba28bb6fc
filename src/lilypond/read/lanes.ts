import { best, groupBy } from "../../model/collections.ts";
import { endOf } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { indexAt } from "../../model/time.ts";
import { lengthOf } from "./account.ts";
import type { Context } from "./context.ts";
import type { Onset } from "./onsets.ts";
import type { Seat } from "./seating.ts";

/** What becomes one of the model's voices. */
export interface Lane {
  readonly staff: number;
  readonly cue: boolean;
  readonly onsets: readonly Onset[];
}

interface Span {
  readonly at: Fraction;
  readonly end: Fraction;
}

/** Events of one context that follow each other, and the times that they and its skips take up. */
interface Strand extends Lane {
  readonly name: string;
  readonly spans: readonly Span[];
}

/**
 * LilyPond makes new contexts for each passage of `<< … \\ … >>`, and lets one context hold notes that overlap.
 * This deals them out to as few voices as will hold them, by staff and from the upper voice down.
 */
export function lanesOf(onsets: readonly Onset[], seat: Seat): Lane[] {
  const skips = groupBy(skipsOf(seat), ({ context }) => context);
  const strands = [...groupBy(onsets, ({ context }) => context)].flatMap(([context, own]) =>
    layers(own).map((layer, index) => strandOf(context, layer, index ? [] : (skips.get(context) ?? []))),
  );
  strands.sort((a, b) => a.spans[0]!.at.cmp(b.spans[0]!.at) || age(a) - age(b));
  const lanes = [...groupBy(strands, ({ staff, cue }) => `${staff} ${cue}`).values()].flatMap(braid);
  const blank = [...seat.staves.keys()].filter((index) => !lanes.some(({ staff, cue }) => staff === index && !cue));
  return [...lanes, ...blank.map((staff) => ({ staff, cue: false, onsets: [] }))].sort(
    (a, b) => a.staff - b.staff || Number(a.cue) - Number(b.cue),
  );
}

function skipsOf({ heard }: Seat): (Span & { context: Context })[] {
  const skips = heard.filter(({ event, step }) => event.class === "skip-event" && !step.grace);
  return skips.map(({ event, context, step: { at } }) => ({ context, at, end: at.add(lengthOf(event)) }));
}

function age({ onsets }: Strand): number {
  return onsets[0]!.context.number;
}

function layers(onsets: readonly Onset[]): Onset[][] {
  const result: { onsets: Onset[]; end: Fraction }[] = [];
  for (const onset of onsets) {
    const { event, step } = onset;
    const layer = result.find(({ onsets, end }) => (step.grace ? onsets.at(-1)!.step !== step : end.le(event.at)));
    if (!layer) result.push({ onsets: [onset], end: endOf(event) });
    else {
      layer.onsets.push(onset);
      layer.end = layer.end.max(endOf(event));
    }
  }
  return result.map((layer) => layer.onsets);
}

function strandOf(context: Context, onsets: readonly Onset[], skips: readonly Span[]): Strand {
  const spans = [...onsets.map(({ event }) => ({ at: event.at, end: endOf(event) })), ...skips];
  const staves = groupBy(onsets, ({ staff }) => staff);
  return {
    name: context.name,
    staff: onsets[0]!.home ?? best(staves.keys(), (staff) => staves.get(staff)!.length)!,
    cue: context.is("CueVoice"),
    onsets,
    spans: spans.sort((a, b) => a.at.cmp(b.at)),
  };
}

function braid(strands: readonly Strand[]): Lane[] {
  const lanes: { names: Set<string>; all: Strand[]; active: Strand[] }[] = [];
  for (const strand of strands) {
    for (const lane of lanes)
      lane.active = lane.active.filter(({ spans }) => spans.at(-1)!.end.ge(strand.spans[0]!.at));
    const free = lanes.filter(({ active }) => !active.some((other) => collide(other.spans, strand.spans)));
    const lane = free.find(({ names }) => strand.name && names.has(strand.name)) ?? free[0];
    if (!lane) lanes.push({ names: new Set([strand.name]), all: [strand], active: [strand] });
    else {
      lane.names.add(strand.name);
      lane.all.push(strand);
      lane.active.push(strand);
    }
  }
  return lanes.map(({ all }) => ({
    staff: all[0]!.staff,
    cue: all[0]!.cue,
    onsets: all.flatMap(({ onsets }) => onsets).sort((a, b) => a.step.index - b.step.index),
  }));
}

function collide(many: readonly Span[], few: readonly Span[]): boolean {
  return few.some(({ at, end }) => {
    for (let index = Math.max(0, indexAt(many, at)); many[index]?.at.le(end); index++) {
      const other = many[index]!;
      const bothGraces = at.eq(end) && other.at.eq(at) && other.end.eq(at);
      if (bothGraces || (other.at.lt(end) && at.lt(other.end))) return true;
    }
    return false;
  });
}
