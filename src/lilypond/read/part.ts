import { groupBy } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { sameInterval } from "../../model/pitch.ts";
import type { Bar, Evidence, Part, Player, Voice } from "../../model/score.ts";
import { barAt } from "../../model/time.ts";
import { lengthOf } from "./account.ts";
import { attach, attachToNotes, Targets } from "./attach.ts";
import type { Step } from "./context.ts";
import { type Anchor, DIRECTION_EVENTS, directionsOf } from "./directions.ts";
import { figuresOf } from "./figures.ts";
import { addFrets } from "./frets.ts";
import { harmoniesOf } from "./harmonies.ts";
import { type Lane, lanesOf } from "./lanes.ts";
import { attachLyrics } from "./lyrics.ts";
import { isRhythmic, type Onset, onsetsOf } from "./onsets.ts";
import { holdingAt, INSTRUMENT_SETTINGS, type Reading } from "./reading.ts";
import { nameOf, type Placed, type Seat } from "./seating.ts";
import { isSpan, pairSpans } from "./spans.ts";
import { history, staffOf } from "./staff.ts";
import { settleGraces, voiceOf } from "./voice.ts";

/** Events that are read with the bars, staves, rhythms or rows, and those that only guide LilyPond's layout. */
const READ_ELSEWHERE = new RegExp(
  [
    "^(bar|section|fine|dal-segno|tempo-change|time-signature|key-change|alternative|tremolo|skip|bass-figure)-event",
    "^(lyric|hyphen|extender|completize-extender|vowel-transition|tuplet-span|tremolo-span|section-label)-event",
    "^(beam|beam-forbid|label|apply-output|spacing-section|break-dynamic-span|page-turn|staff-span|solo-one|solo-two|unisono)-event",
    "^volta-|-(mark|jump|break)-event|^(whichBar|repeatCommands|clefGlyph)",
  ].join("|"),
);

/** A project's player, as ly/export-project.scm reports them. */
interface Described {
  readonly key: string;
  readonly number: Player["number"] | false;
  readonly paired: boolean;
}

export function partOf(seat: Seat, bars: readonly Bar[], steps: readonly Step[], report: Report): Part {
  const named = [seat.holder, ...seat.staves];
  const name = named.map((context) => nameOf(context, "instrumentName")).find(Boolean) ?? "";
  const abbreviation = named.map((context) => nameOf(context, "shortInstrumentName")).find(Boolean);
  const warn: Reading["warn"] = (code, at, message) =>
    report({ code, message, part: name || undefined, bar: barAt(bars, at).number });
  const reading = { seat, bars, steps, warn };
  const top = seat.staves[0]!;
  const instruments = history(
    reading,
    top,
    top.changes(...INSTRUMENT_SETTINGS),
    (step) => holdingAt(top, step),
    (a, b) => a.key === b.key && sameInterval(a.transposition, b.transposition),
  );
  return {
    name,
    ...(abbreviation && { abbreviation }),
    ...identity(seat),
    instruments,
    staves: seat.staves.map((_, index) => staffOf(reading, index)),
    ...musicOf(reading),
    harmonies: harmoniesOf(reading),
    figures: figuresOf(reading),
  };
}

/** A project says who plays; any other file only gives evidence. */
function identity({ holder, staves }: Seat): Pick<Part, "player" | "sharesStaff" | "evidence"> {
  const player = holder.first("player") as Described | undefined;
  const [program, transposition] = ["midiInstrument", "instrumentTransposition"].map(
    (name) => staves[0]!.first(name) ?? holder.first(name),
  );
  const evidence: Evidence = {
    ...(typeof program === "number" && { program }),
    ...(transposition !== undefined && { transpositionStated: true }),
  };
  if (!player) return { evidence };
  const { key, number, paired } = player;
  return { player: number === false ? { key } : { key, number }, evidence, ...(paired && { sharesStaff: true }) };
}

function musicOf(reading: Reading): Pick<Part, "voices" | "directions"> {
  const { seat } = reading;
  const onsets = onsetsOf(reading);
  const skips = seat.heard.flatMap(({ event, context, step: { at, grace } }) =>
    event.class === "skip-event" && !grace ? [{ context, at, end: at.add(lengthOf(event)) }] : [],
  );
  const lanes = withEveryStaff(
    lanesOf(
      onsets,
      groupBy(skips, ({ context }) => context),
    ),
    seat.staves.length,
  );
  const laneOf = new Map(lanes.flatMap((lane) => lane.onsets.map((onset): [Onset, Lane] => [onset, lane])));
  const targets = new Targets(onsets);
  for (const { event, step } of seat.heard) {
    if (event.tweaks?.some(([name]) => `${name}`.endsWith("footnote-music"))) reading.warn("unsupported", step.at, "a footnote is left out");
  }
  for (const lane of lanes) settleGraces(reading, lane);
  const loose = [
    ...seat.heard.filter((item) => !isRhythmic(item) && !item.context.is("NullVoice")),
    ...onsets.flatMap(attachToNotes),
  ];
  const [spans, directions]: [Placed[], Placed[]] = [[], []];
  for (const item of loose.sort((a, b) => a.step.index - b.step.index)) {
    if (attach(reading, targets, item)) continue;
    if (isSpan(item)) spans.push(item);
    else if (DIRECTION_EVENTS.has(item.event.class)) directions.push(item);
    else if (!READ_ELSEWHERE.test(item.event.class)) leaveOut(reading, item);
  }
  for (const [lane, own] of groupBy(spans, (item) => laneOf.get(targets.nearest(item) ?? targets.before(item)!))) {
    if (lane) pairSpans(reading, targets, lane, own);
  }
  for (const onset of onsets) if (seat.staves[onset.staff]!.is("TabStaff")) addFrets(onset);
  attachLyrics(reading, targets, laneOf);
  const anchored = directions.map((item) => ({ ...item, anchor: anchorOf(item, targets, lanes, laneOf) }));
  return { voices: lanes.map((lane): Voice => voiceOf(reading, lane)), directions: directionsOf(reading, anchored) };
}

function withEveryStaff(lanes: readonly Lane[], count: number): Lane[] {
  const blank = Array.from({ length: count }, (_, staff) => ({ staff, cue: false, onsets: [] })).filter(
    ({ staff }) => !lanes.some((lane) => lane.staff === staff && !lane.cue),
  );
  return [...blank, ...lanes].sort((a, b) => a.staff - b.staff);
}

function leaveOut(reading: Reading, { event, step }: Placed): void {
  const what = event["articulation-type"]
    ? `\\${event["articulation-type"]}`
    : event.class.replace(/-event$/, "").replaceAll("-", " ");
  if (event["span-direction"] !== 1)
    reading.warn("unsupported", step.at, `LilyPond's ${what} has no form in other formats, and is left out`);
}

/** A direction names its voice where the staff has several, or where it stands on a grace note. */
function anchorOf(item: Placed, targets: Targets, lanes: readonly Lane[], laneOf: ReadonlyMap<Onset, Lane>): Anchor {
  const [own] = targets.own(item);
  const lane = laneOf.get(own ?? targets.before(item)!);
  const anchor = { at: own?.event.at ?? item.step.at, staff: item.staff };
  if (!lane) return anchor;
  const voice = lanes.indexOf(lane);
  if (own?.event.grace && own.event.grace !== "after") return { ...anchor, voice, grace: targets.graceIndex(own) };
  return lanes.some((other) => other !== lane && other.staff === lane.staff) ? { ...anchor, voice } : anchor;
}
