import type { LineStyle, Mark } from "../../model/marks.ts";
import { layout, placementOf, starts, tweak } from "./account.ts";
import type { Targets } from "./attach.ts";
import type { Lane } from "./lanes.ts";
import { lineStyle } from "./marks.ts";
import type { Onset } from "./onsets.ts";
import type { Reading } from "./reading.ts";
import type { Placed } from "./seating.ts";

/** What leads from a note to the next, by event class or by its name in notation.ly. */
const LINKS = new Map<unknown, "glissando" | "hammer-on" | "pull-off">([
  ["glissando-event", "glissando"],
  ["hammered", "hammer-on"],
  ["pulled", "pull-off"],
]);

function linkOf({ event }: Placed): ReturnType<typeof LINKS.get> {
  return LINKS.get(event["articulation-type"] ?? event.class);
}

export function isSpan(heard: Placed): boolean {
  return Boolean(linkOf(heard)) || /^(slur|phrasing-slur|trill-span)-event/.test(heard.event.class);
}

/** Pairs the slurs, trill lines and glissandos of one voice, from their events in time order. */
export function pairSpans(reading: Reading, targets: Targets, lane: Lane, heard: readonly Placed[]): void {
  const of = (...classes: string[]): Placed[] => heard.filter(({ event }) => classes.includes(event.class));
  const places = new Map(lane.onsets.map((onset, index) => [onset, index]));
  const placeOf = (item: Placed): number | undefined => places.get(targets.nearest(item)!);
  slurs(reading, lane.onsets, of("slur-event", "phrasing-slur-event"), placeOf);
  trills(lane.onsets, of("trill-span-event"), placeOf);
  for (const item of heard.filter(linkOf)) link(reading, lane.onsets, item, placeOf(item));
}

type Finder = (heard: Placed) => number | undefined;

function slurs(reading: Reading, onsets: readonly Onset[], heard: readonly Placed[], placeOf: Finder): void {
  const open = new Map<string, { first: number; mark: Mark & { kind: "slur" } }>();
  // On one note, LilyPond ends a slur before it begins the next.
  for (const item of heard.toSorted(
    (a, b) => a.step.index - b.step.index || Number(starts(a.event)) - Number(starts(b.event)),
  )) {
    const name = `${item.event.class} ${item.event["spanner-id"]}`;
    const place = placeOf(item);
    const slur = open.get(name);
    if (place === undefined || starts(item.event) === Boolean(slur)) continue;
    if (slur) {
      onsets[place]!.event.marks.push({ kind: "slur", edge: "stop", id: slur.mark.id });
      open.delete(name);
      continue;
    }
    let id = 1;
    while ([...open.values()].some(({ mark }) => mark.id === id)) id++;
    const line = slurLine(item);
    const placement = placementOf(item.event);
    const mark = {
      kind: "slur",
      edge: "start",
      id,
      ...(line && { line }),
      ...(placement && { placement }),
      ...(tweak(item.event, "Slur.stencil") === false && { hidden: true }),
    } as const;
    onsets[place]!.event.marks.push(mark);
    open.set(name, { first: place, mark });
  }
  for (const { first, mark } of open.values()) {
    const { event } = onsets[first]!;
    event.marks = event.marks.filter((other) => other !== mark);
    reading.warn("repaired", event.at, "a slur that never ends is left out, as LilyPond leaves it out");
  }
}

function slurLine(heard: Placed): LineStyle | undefined {
  const dashes = layout(heard, `${heard.event.class === "slur-event" ? "Slur" : "PhrasingSlur"}.dash-definition`);
  const inked = Array.isArray(dashes) ? Number(dashes[0]?.[2]) : 1;
  return inked <= 0.1 ? "dotted" : inked < 1 ? "dashed" : undefined;
}

/** LilyPond stops a trill line at the next note, and the model on the last one under it. */
function trills(onsets: readonly Onset[], heard: readonly Placed[], placeOf: Finder): void {
  heard.forEach((item, index) => {
    const first = starts(item.event) ? placeOf(item) : undefined;
    if (first === undefined) return;
    const stop = heard.slice(index + 1).find(({ step }) => step !== item.step)?.step.index ?? Infinity;
    let last = first;
    while (onsets[last + 1] && onsets[last + 1]!.step.index < stop) last++;
    const { marks } = onsets[first]!.event;
    const signed = marks.some((mark) => mark.kind === "sign" && mark.name === "trill");
    if (!signed && layout(item, "TrillSpanner.bound-details.left.text") !== false)
      marks.push({ kind: "sign", name: "trill" });
    if (item.event.pitch?.alter) marks.push({ kind: "ornament-accidental", alter: item.event.pitch.alter });
    marks.push({ kind: "trill-line", edge: "start", id: 1 });
    onsets[last]!.event.marks.push({ kind: "trill-line", edge: "stop", id: 1 });
  });
}

function link(reading: Reading, onsets: readonly Onset[], heard: Placed, first: number | undefined): void {
  const passed = ({ event, heard: [own] }: Onset): boolean =>
    !event.notes.length || layout(own!, "NoteColumn.glissando-skip") === true;
  const kind = linkOf(heard)!;
  let last = (first ?? onsets.length) + 1;
  while (onsets[last] && passed(onsets[last]!)) last++;
  if (!onsets[last]) {
    reading.warn("unsupported", heard.step.at, `a ${kind} that reaches no note is left out`);
    return;
  }
  const { marks } = onsets[first!]!.event;
  const id = 1 + marks.filter((mark) => mark.kind === kind && mark.edge === "start").length;
  const line = kind === "glissando" && lineStyle(heard, "Glissando");
  marks.push({ kind, edge: "start", id, ...(line && { line }) });
  onsets[last]!.event.marks.unshift({ kind, edge: "stop", id });
}
