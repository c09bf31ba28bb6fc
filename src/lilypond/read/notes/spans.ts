import { countLeading } from "../../../model/collections.ts";
import type { LineStyle, Mark } from "../../../model/marks.ts";
import { layout, starts } from "../account.ts";
import { isOnlyHeard, isPrinted, sideOf } from "../printed.ts";
import type { PartReading } from "../reading.ts";
import type { OnStaff } from "../seating.ts";
import type { Targets } from "./attach.ts";
import type { VoiceThread } from "./lanes.ts";
import { lineStyle } from "./marks.ts";
import type { NoteColumn } from "./onsets.ts";

/** What leads from a note to the next, by event class or by its name in notation.ly. */
const LINKS = new Map<unknown, "glissando" | "hammer-on" | "pull-off">([
  ["glissando-event", "glissando"],
  ["hammered", "hammer-on"],
  ["pulled", "pull-off"],
]);

function linkOf({ event }: OnStaff): ReturnType<typeof LINKS.get> {
  return LINKS.get(event["articulation-type"] ?? event.class);
}

/** A dash that fills no more of its period than this is a dot. */
const DOT_SHARE = 0.1;

export function isSpan(heard: OnStaff): boolean {
  return Boolean(linkOf(heard)) || /^(slur|phrasing-slur|trill-span)-event/.test(heard.event.class);
}

/** Pairs the slurs, trill lines and glissandos of one voice, from their events in time order. */
export function pairSpans(reading: PartReading, targets: Targets, lane: VoiceThread, heard: readonly OnStaff[]): void {
  const of = (...classes: string[]): OnStaff[] => heard.filter(({ event }) => classes.includes(event.class));
  const own = new Set(lane.onsets);
  const onsetOf = (item: OnStaff): NoteColumn | undefined => {
    const onset = targets.nearest(item);
    return onset && own.has(onset) ? onset : undefined;
  };
  slurs(reading, of("slur-event", "phrasing-slur-event"), onsetOf);
  trills(lane.onsets, of("trill-span-event"), onsetOf);
  for (const item of heard) link(reading, lane.onsets, item, onsetOf(item));
}

type OnsetFinder = (heard: OnStaff) => NoteColumn | undefined;

function slurs(reading: PartReading, heard: readonly OnStaff[], onsetOf: OnsetFinder): void {
  const open = new Map<string, { first: NoteColumn; shown: boolean; mark: Mark & { kind: "slur" } }>();
  // On one note, LilyPond ends a slur before it begins the next.
  for (const item of heard.toSorted(
    (a, b) => a.step.index - b.step.index || Number(starts(a.event)) - Number(starts(b.event)),
  )) {
    const name = `${item.event.class} ${item.event["spanner-id"]}`;
    const onset = onsetOf(item);
    const slur = open.get(name);
    if (!onset || starts(item.event) === Boolean(slur)) continue;
    if (slur) {
      if (slur.shown) onset.event.marks.push({ kind: "slur", edge: "stop", id: slur.mark.id });
      open.delete(name);
      continue;
    }
    let id = 1;
    while ([...open.values()].some(({ mark }) => mark.id === id)) id++;
    const line = slurLine(item);
    const placement = sideOf(item);
    const mark = {
      kind: "slur",
      edge: "start",
      id,
      ...(line && { line }),
      ...(placement && { placement }),
      ...(isOnlyHeard(item) && { hidden: true }),
    } as const;
    // A slur from a note that is only heard still shapes its sound.
    const shown = isPrinted(item) || isOnlyHeard(item) || Boolean(onset.event.hidden);
    if (shown) onset.event.marks.push(mark);
    open.set(name, { first: onset, shown, mark });
  }
  for (const { first, mark } of open.values()) {
    const { event } = first;
    event.marks = event.marks.filter((other) => other !== mark);
    reading.warn("repaired", event.at, "a slur that never ends is left out, as LilyPond leaves it out");
  }
}

function slurLine(heard: OnStaff): LineStyle | undefined {
  const dashes = layout(heard, `${heard.event.class === "slur-event" ? "Slur" : "PhrasingSlur"}.dash-definition`);
  const inked = Array.isArray(dashes) ? Number(dashes[0]?.[2]) : 1;
  return inked <= DOT_SHARE ? "dotted" : inked < 1 ? "dashed" : undefined;
}

/** LilyPond stops a trill line at the next note, and the model on the last one under it. */
function trills(onsets: readonly NoteColumn[], heard: readonly OnStaff[], onsetOf: OnsetFinder): void {
  heard.forEach((item, index) => {
    const first = starts(item.event) && isPrinted(item) ? onsetOf(item) : undefined;
    if (!first) return;
    const stop = heard.slice(index + 1).find(({ step }) => step !== item.step)?.step.index ?? Infinity;
    const last = onsets[countLeading(onsets, ({ step }) => step.index < stop) - 1] ?? first;
    const { marks } = first.event;
    const signed = marks.some((mark) => mark.kind === "sign" && mark.name === "trill");
    if (!signed && layout(item, "TrillSpanner.bound-details.left.text") !== false)
      marks.push({ kind: "sign", name: "trill" });
    if (item.event.pitch?.alter) marks.push({ kind: "ornament-accidental", alter: item.event.pitch.alter });
    marks.push({ kind: "trill-line", edge: "start", id: 1 });
    last.event.marks.push({ kind: "trill-line", edge: "stop", id: 1 });
  });
}

function link(
  reading: PartReading,
  onsets: readonly NoteColumn[],
  heard: OnStaff,
  first: NoteColumn | undefined,
): void {
  const passed = ({ event, heard: [own] }: NoteColumn): boolean =>
    !event.notes.length || layout(own, "NoteColumn.glissando-skip") === true;
  const kind = linkOf(heard);
  if (!kind || !isPrinted(heard)) return;
  const last = first && onsets.slice(onsets.indexOf(first) + 1).find((onset) => !passed(onset));
  if (!first || !last) {
    reading.warn("unsupported", heard.step.at, `a ${kind} that reaches no note is left out`);
    return;
  }
  const { marks } = first.event;
  const id = 1 + marks.filter((mark) => mark.kind === kind && mark.edge === "start").length;
  const line = kind === "glissando" && lineStyle(heard, "Glissando");
  marks.push({ kind, edge: "start", id, ...(line && { line }) });
  last.event.marks.unshift({ kind, edge: "stop", id });
}
