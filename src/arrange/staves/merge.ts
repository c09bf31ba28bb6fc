import { runs } from "../../model/collections.ts";
import { type Event, isRest } from "../../model/event.ts";
import type { Direction } from "../../model/marks.ts";
import { diatonic } from "../../model/pitch.ts";
import type { Bar, Part, Score, Voice } from "../../model/score.ts";
import { byTime, eventsByBar, indexAt } from "../../model/time.ts";
import { canShare } from "./combine.ts";
import { withRests } from "./split/line.ts";

type Texture = "rest" | "upper" | "lower" | "unison" | "chords" | "apart";

/** One player's music in some bars. */
interface Phrase {
  readonly events: readonly Event[];
  readonly directions: readonly Direction[];
}

/** The two players' phrases, between bar lines that no tie or slur crosses. */
interface Passage {
  readonly a: Phrase;
  readonly b: Phrase;
  readonly texture: Texture;
  readonly bars: readonly Bar[];
}

/** The score as it is printed, with one part for each pair of players who share a staff. */
export function mergeSharedStaves(score: Score): Score {
  const staves: Part[][] = [];
  for (const part of score.parts) {
    const [upper, lower] = staves.at(-1) ?? [];
    if (upper?.sharesStaff && !lower && canShare(upper, part)) staves.at(-1)!.push(part);
    else staves.push([part]);
  }
  if (staves.length === score.parts.length) return score;
  const parts = staves.map(([upper, lower]) => (lower ? mergePair(upper!, lower, score.bars) : upper!));
  const staffOf = staves.flatMap((players, index) => players.map(() => index));
  const groups = score.groups.map((group) => ({ ...group, first: staffOf[group.first]!, last: staffOf[group.last]! }));
  return { ...score, parts, groups };
}

function mainVoice(part: Part): Voice | undefined {
  return part.voices.find((voice) => !voice.cue);
}

/** Cue notes, and the odd second voice of one player. */
function furtherVoices(part: Part): Voice[] {
  return part.voices.filter((voice) => voice !== mainVoice(part));
}

/** Two players on one staff, in the plainest texture that shows both. */
function mergePair(upper: Part, lower: Part, bars: readonly Bar[]): Part {
  const high = byBar(upper, bars);
  const low = byBar(lower, bars);
  const further = [upper, lower].flatMap(furtherVoices).flatMap((voice) => (voice.cue ? [] : voice.events));
  const divided = new Set(further.filter((event) => !isRest(event)).map(({ at }) => indexAt(bars, at)));
  const passages = runs([...bars.keys()], (index) => high[index]!.runsOn || low[index]!.runsOn).map((run): Passage => {
    const a = phraseOf(high, run);
    const b = phraseOf(low, run);
    return {
      a,
      b,
      texture: run.some((index) => divided.has(index)) ? "apart" : textureOf(a, b),
      bars: run.map((index) => bars[index]!),
    };
  });
  const lines = passages.map(linesOf);
  const voices = [0, 1].map((voice) => ({ staff: 0, events: lines.flatMap((both) => both[voice] ?? []) }));
  const directions = [...labelsOf(passages, upper, lower), ...passages.flatMap(directionsOf)];
  const { sharesStaff: _sharesStaff, sharedNames, cues: _cues, ...part } = upper;
  const abbreviation = upper.abbreviation && pairName(upper.abbreviation, upper, lower);
  return {
    ...part,
    ...(sharedNames ?? { name: pairName(upper.name, upper, lower), abbreviation }),
    voices: [...voices.filter(({ events }) => events.length), ...new Set([upper, lower].flatMap(furtherVoices))],
    directions: directions.sort(byTime),
    harmonies: upper.harmonies.length ? upper.harmonies : lower.harmonies,
    figures: upper.figures.length ? upper.figures : lower.figures,
  };
}

function linesOf({ a, b, texture, bars }: Passage): Event[][] {
  if (texture === "chords") return [chordsOf(a, b)];
  // Where both rest, the rest with a fermata is the one to keep.
  const marked = texture === "rest" && b.events.some((rest) => rest.marks.length);
  if (texture !== "apart") return [withStems(texture === "lower" || marked ? b.events : a.events, undefined)];
  // A gap beside the other's notes would read as a unison.
  return [withStems(withRests(a.events, [], bars), "up"), withStems(withRests(b.events, [], bars), "down")];
}

/** "1.", "2." or "a 2", wherever that changes, and again after a rest. */
function labelsOf(passages: readonly Passage[], upper: Part, lower: Part): Direction[] {
  const texts: Partial<Record<Texture, string>> = {
    upper: `${numberOf(upper, 1)}.`,
    lower: `${numberOf(lower, 2)}.`,
    unison: "a 2",
  };
  return passages.flatMap(({ a, b, texture }, index): Direction[] => {
    const text = texture !== passages[index - 1]?.texture && texts[texture];
    if (!text) return [];
    const { at } = (texture === "lower" ? b : a).events.find((event) => !isRest(event))!;
    return [{ kind: "words", text, at, staff: 0, placement: "above" }];
  });
}

function numberOf(part: Part, fallback: number): number | string {
  return part.player?.number ?? fallback;
}

/** "Horn 3 in F" becomes "Horn 3, 4 in F". */
function pairName(name: string, upper: Part, lower: Part): string {
  const both = `${numberOf(upper, 1)}, ${numberOf(lower, 2)}`;
  const numeral = /\b(\d+|[IV]+)\b/;
  return numeral.test(name) ? name.replace(numeral, () => both) : `${name} ${both}`;
}

/** Each bar's music, and whether a tie or slur runs on from it. */
function byBar(part: Part, bars: readonly Bar[]): (Phrase & { readonly runsOn: boolean })[] {
  const directions = bars.map((): Direction[] => []);
  for (const direction of part.directions) directions[indexAt(bars, direction.at)]!.push(direction);
  let open = 0;
  return eventsByBar(bars, mainVoice(part)?.events ?? []).map((events, index) => {
    for (const mark of events.flatMap((event) => event.marks))
      if ("edge" in mark) open += mark.edge === "start" ? 1 : -1;
    const runsOn = open > 0 || Boolean(events.at(-1)?.notes.some((note) => note.tie === "next"));
    return { events, directions: directions[index]!, runsOn };
  });
}

function phraseOf(bars: readonly Phrase[], run: readonly number[]): Phrase {
  return {
    events: run.flatMap((index) => bars[index]!.events),
    directions: run.flatMap((index) => bars[index]!.directions),
  };
}

function textureOf(a: Phrase, b: Phrase): Texture {
  const upperRests = a.events.every(isRest);
  const lowerRests = b.events.every(isRest);
  if (upperRests || lowerRests) return !upperRests ? "upper" : lowerRests ? "rest" : "lower";
  const inStep =
    a.events.length === b.events.length &&
    a.events.every((event, index) => shapeOf(event) === shapeOf(b.events[index]!));
  if (!inStep || a.directions.map(meaningOf).sort().join() !== b.directions.map(meaningOf).sort().join())
    return "apart";
  const pairs = a.events.flatMap((event, index) =>
    isRest(event) ? [] : [[event.notes, b.events[index]!.notes] as const],
  );
  if (pairs.some(([high]) => high.length > 1)) return "apart";
  if (pairs.every(([high, low]) => JSON.stringify(high) === JSON.stringify(low))) return "unison";
  const stacked = pairs.every(([high, low]) => diatonic(high[0]!.pitch) > diatonic(low[0]!.pitch));
  return stacked ? "chords" : "apart";
}

/** All of an event that two notes of one chord must share. */
function shapeOf({ at, length, value, notes, marks, tuplets, grace, tremolo, hidden, small, lyrics }: Event): string {
  const signs = marks.map((mark) => JSON.stringify({ ...mark, placement: undefined }));
  const ratios = tuplets?.map(({ actual, normal }) => [actual, normal]);
  return JSON.stringify([at, length, value, notes.length, signs.sort(), ratios, grace, tremolo, hidden, small, lyrics]);
}

function meaningOf(direction: Direction): string {
  const { placement: _placement, voice: _voice, ...meaning } = direction;
  return JSON.stringify(Object.entries(meaning).sort());
}

function chordsOf(a: Phrase, b: Phrase): Event[] {
  return withStems(a.events, undefined).map((event, index) => ({
    ...event,
    notes: [...b.events[index]!.notes, ...event.notes],
  }));
}

function withStems(events: readonly Event[], stem: Event["stem"]): Event[] {
  return events.map((event) => (event.stem === "none" || isRest(event) ? event : { ...event, stem }));
}

/** What both have stands once; where they are apart, the rest stands on its player's side. */
function directionsOf({ a, b, texture }: Passage): Direction[] {
  const apart = texture === "apart";
  const upper = new Set(a.directions.map(meaningOf));
  const lower = new Set(b.directions.map(meaningOf));
  const placed = ({ voice: _voice, ...direction }: Direction, voice: number, shared: boolean): Direction => {
    if (apart && !shared) return { ...direction, voice, placement: voice === 0 ? "above" : "below" };
    const below = apart && (direction.kind === "dynamic" || direction.kind === "hairpin");
    return { ...direction, ...(below && { placement: "below" }), ...(direction.grace !== undefined && { voice: 0 }) };
  };
  return [
    ...a.directions.map((direction) => placed(direction, 0, lower.has(meaningOf(direction)))),
    ...b.directions
      .filter((direction) => !upper.has(meaningOf(direction)))
      .map((direction) => placed(direction, 1, false)),
  ];
}
