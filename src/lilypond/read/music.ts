import { groupBy } from "../../model/collections.ts";
import type { Part, Staff } from "../../model/score.ts";
import { byTime, endOfBars } from "../../model/time.ts";
import { LAST_MOMENT } from "../vocabulary.ts";
import type { LyEvent } from "./account.ts";
import { signpostOn } from "./bars/bar-marks.ts";
import { similesOf } from "./bars/similes.ts";
import { markSuggestions } from "./notes/accidentals.ts";
import { attach, attachToNotes, Targets } from "./notes/attach.ts";
import { attachBeams } from "./notes/beams.ts";
import { addFrets } from "./notes/frets.ts";
import { lanesOf, type VoiceThread } from "./notes/lanes.ts";
import { attachLyrics } from "./notes/lyrics.ts";
import { isRhythmic, type NoteColumn, onsetsOf } from "./notes/onsets.ts";
import { isSpan, pairSpans } from "./notes/spans.ts";
import { leadTies } from "./notes/ties.ts";
import { settleGraces, voiceOf } from "./notes/voice.ts";
import type { PartReading } from "./reading.ts";
import { type OnStaff, staffAt } from "./seating.ts";
import { type Anchored, directionsOf, isDirection } from "./text/directions.ts";
import { type LyMarkup, plainText } from "./text/markup.ts";

/** Events that are read with the bars, staves, rhythms or rows, and those that only guide LilyPond's layout. */
const READ_ELSEWHERE = new RegExp(
  [
    "^(bar|section|fine|dal-segno|tempo-change|time-signature|key-change|alternative|tremolo|skip|bass-figure)-event",
    "^(lyric|hyphen|extender|completize-extender|vowel-transition|tuplet-span|tremolo-span|section-label)-event",
    "^(beam|beam-forbid|label|apply-output|spacing-section|break-dynamic-span|page-turn|staff-span)-event",
    "^(solo-one|solo-two|unisono)-event|^volta-|percent-event|^repeat-slash|time-signature-event|-(mark|jump|break)-event|^(whichBar|repeatCommands|clefGlyph|notation)",
  ].join("|"),
);

/** A part's notes in their voices, with all that is attached to them or stands beside them. */
export function musicOf(reading: PartReading, staves: readonly Staff[]): Pick<Part, "voices" | "directions"> {
  const { seat } = reading;
  const onsets = onsetsOf(reading);
  const lanes = lanesOf(onsets, seat);
  const laneOf = new Map(lanes.flatMap((lane) => lane.onsets.map((onset): [NoteColumn, VoiceThread] => [onset, lane])));
  const targets = new Targets(onsets);
  for (const lane of lanes) settleGraces(reading, lane);
  const { spans, directions } = attachMarks(reading, targets, onsets);
  const laneNear = (item: OnStaff): VoiceThread | undefined => {
    const onset = targets.nearest(item) ?? targets.before(item);
    return onset && laneOf.get(onset);
  };
  for (const [lane, own] of groupBy(spans, laneNear)) {
    if (lane) pairSpans(reading, targets, lane, own);
  }
  for (const onset of onsets) if (staffAt(seat, onset.staff).is("TabStaff")) addFrets(onset);
  attachLyrics(reading, targets, laneOf);
  attachBeams(reading, targets, onsets);
  markSuggestions(reading, staves, onsets);
  for (const lane of lanes) leadTies(reading, lane.onsets);
  const laneOfContext = new Map(onsets.toReversed().map((onset) => [onset.context, laneOf.get(onset)]));
  const placed = directions.map((item) => anchored(reading, item, targets, lanes, laneOfContext.get(item.context)));
  const voices = lanes.map((lane) => voiceOf(reading, lane));
  return { voices, directions: [...directionsOf(reading, placed), ...similesOf(reading, voices)].sort(byTime) };
}

/** Attaches what stands on one note, and hands back the events that need their neighbours. */
function attachMarks(
  reading: PartReading,
  targets: Targets,
  onsets: readonly NoteColumn[],
): Record<"spans" | "directions", OnStaff[]> {
  const spans: OnStaff[] = [];
  const directions: OnStaff[] = [];
  const heard = [...reading.seat.heard, ...onsets.flatMap(attachToNotes)].sort((a, b) => a.step.index - b.step.index);
  for (const item of heard) {
    const { event, context } = item;
    const text = !event["articulation-type"] && footnoteOf(event);
    if (text) directions.push({ ...item, event: { class: "text-script-event", notation: [["footnote", text]] } });
    if (isRhythmic(item) || context.is("NullVoice") || attach(reading, targets, item)) continue;
    if (isSpan(item)) spans.push(item);
    else if (isDirection(event)) directions.push(item);
    else if (!READ_ELSEWHERE.test(event.class) && event["span-direction"] !== 1) leaveOut(reading, item);
  }
  return { spans, directions };
}

function footnoteOf({ tweaks }: LyEvent): string {
  const [, ...text] = tweaks?.find(([name]) => `${name}`.endsWith("footnote-music")) ?? [];
  return plainText(text as LyMarkup);
}

function leaveOut(reading: PartReading, { event, step }: OnStaff): void {
  if (signpostOn(event).length || event["articulation-type"] === "capo") return;
  const sign = event["articulation-type"];
  const what = sign ? `\\${sign}` : event.class.replace(/-event$/, "").replaceAll("-", " ");
  reading.warn("unsupported", step.at, `LilyPond's ${what} has no form in other formats, and is left out`);
}

/** A direction names its voice where the staff has several, or where it stands on a grace note. */
function anchored(
  { bars, seat }: PartReading,
  item: OnStaff,
  targets: Targets,
  lanes: readonly VoiceThread[],
  lane?: VoiceThread,
): Anchored {
  const [own] = targets.own(item);
  const end = endOfBars(bars);
  const at = own?.event.at ?? (item.step.at.add(LAST_MOMENT).eq(end) ? end : item.step.at);
  const leading = own?.event.grace && own.event.grace !== "after";
  const named = lane && (leading || lanes.some((other) => other !== lane && other.staff === lane.staff));
  const within = { ...(named && { voice: lanes.indexOf(lane) }), ...(leading && { grace: targets.graceIndex(own) }) };
  // A line of dynamics has one side for all that stands in it.
  const side = item.context.number < staffAt(seat, item.staff).number ? "above" : "below";
  const anchor: Anchored["anchor"] = {
    at,
    staff: item.staff,
    ...within,
    ...(item.context.is("Dynamics") && { placement: side }),
  };
  return { ...item, owner: lane ?? item.context, anchor };
}
