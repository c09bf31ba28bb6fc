import { groupBy, runs, zip } from "../../model/collections.ts";
import { type Event, isRest } from "../../model/event.ts";
import type { Direction } from "../../model/marks.ts";
import { diatonic } from "../../model/pitch.ts";
import type { Bar, Part, Score, Voice } from "../../model/score.ts";
import { barAt, byTime, eventsByBar } from "../../model/time.ts";
import { canShare } from "./combine.ts";
import { withRests } from "./split/line.ts";

type Texture = "rest" | "upper" | "lower" | "unison" | "chords" | "apart";

/** One player's music in some bars. */
interface PlayerStretch {
  readonly events: readonly Event[];
  readonly directions: readonly Direction[];
}

/** The two players' phrases, between bar lines that no tie, slur or beam crosses. */
interface PairPassage {
  readonly a: PlayerStretch;
  readonly b: PlayerStretch;
  readonly texture: Texture;
  readonly bars: readonly Bar[];
}

/** The score as it is printed, with one part for each pair of players who share a staff. */
export function mergeSharedStaves(score: Score): Score {
  const staves: [Part, Part?][] = [];
  for (const part of score.parts) {
    const staff = staves.at(-1);
    if (staff?.[0].sharesStaff && !staff[1] && canShare(staff[0], part)) staff[1] = part;
    else staves.push([part]);
  }
  if (staves.length === score.parts.length) return score;
  const parts = staves.map(([upper, lower]) => (lower ? mergePair(upper, lower, score.bars) : upper));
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
  const both = zip(byBar(upper, bars), byBar(lower, bars));
  const further = [upper, lower].flatMap(furtherVoices).flatMap((voice) => (voice.cue ? [] : voice.events));
  const divided = new Set(further.filter((event) => !isRest(event)).map(({ at }) => barAt(bars, at)));
  const passages = runs(both, ([high, low]) => high.runsOn || low.runsOn).map((run): PairPassage => {
    const a = joined(run.map(([high]) => high));
    const b = joined(run.map(([, low]) => low));
    const own = run.map(([{ bar }]) => bar);
    return { a, b, texture: own.some((bar) => divided.has(bar)) ? "apart" : textureOf(a, b), bars: own };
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

function linesOf({ a, b, texture, bars }: PairPassage): Event[][] {
  if (texture === "chords") return [chordsOf(a, b)];
  // Where both rest, the rest with a fermata is the one to keep.
  const marked = texture === "rest" && b.events.some((rest) => rest.marks.length);
  if (texture !== "apart") return [withStems(texture === "lower" || marked ? b.events : a.events, undefined)];
  // A gap beside the other's notes would read as a unison.
  return [withStems(withRests(a.events, [], bars), "up"), withStems(withRests(b.events, [], bars), "down")];
}

/** "1.", "2." or "a 2", wherever that changes, and again after a rest. */
function labelsOf(passages: readonly PairPassage[], upper: Part, lower: Part): Direction[] {
  const texts: Partial<Record<Texture, string>> = {
    upper: `${numberOf(upper, 1)}.`,
    lower: `${numberOf(lower, 2)}.`,
    unison: "a 2",
  };
  return passages.flatMap(({ a, b, texture }, index): Direction[] => {
    const text = texture !== passages[index - 1]?.texture && texts[texture];
    const entry = (texture === "lower" ? b : a).events.find((event) => !isRest(event));
    return text && entry ? [{ kind: "words", text, at: entry.at, staff: 0, placement: "above" }] : [];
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

/** Each bar's music, and whether a tie, slur or beam runs on from it. */
function byBar(part: Part, bars: readonly Bar[]): (PlayerStretch & { readonly bar: Bar; readonly runsOn: boolean })[] {
  const directions = groupBy(part.directions, ({ at }) => barAt(bars, at));
  let open = 0;
  return zip(bars, eventsByBar(bars, mainVoice(part)?.events ?? [])).map(([bar, events]) => {
    for (const mark of events.flatMap((event) => event.marks))
      if ("edge" in mark) open += mark.edge === "start" ? 1 : -1;
    const last = events.findLast(({ grace }) => !grace);
    const beamed = last?.beam === "begin" || last?.beam === "continue";
    const runsOn = open > 0 || beamed || Boolean(events.at(-1)?.notes.some((note) => note.tie === "next"));
    return { bar, events, directions: directions.get(bar) ?? [], runsOn };
  });
}

function joined(bars: readonly PlayerStretch[]): PlayerStretch {
  return { events: bars.flatMap(({ events }) => events), directions: bars.flatMap(({ directions }) => directions) };
}

function textureOf(a: PlayerStretch, b: PlayerStretch): Texture {
  const upperRests = a.events.every(isRest);
  const lowerRests = b.events.every(isRest);
  if (upperRests || lowerRests) return !upperRests ? "upper" : lowerRests ? "rest" : "lower";
  const together = zip(a.events, b.events);
  const inStep = a.events.length === b.events.length && together.every(([high, low]) => shapeOf(high) === shapeOf(low));
  if (!inStep || a.directions.map(meaningOf).sort().join() !== b.directions.map(meaningOf).sort().join())
    return "apart";
  if (a.events.some(({ notes }) => notes.length > 1)) return "apart";
  const pairs = together.flatMap(([high, low]) => zip(high.notes, low.notes));
  if (pairs.every(([high, low]) => JSON.stringify(high) === JSON.stringify(low))) return "unison";
  const stacked = pairs.every(([high, low]) => diatonic(high.pitch) > diatonic(low.pitch));
  return stacked ? "chords" : "apart";
}

/** All of an event that two notes of one chord must share. */
function shapeOf(event: Event): string {
  const { at, length, value, notes, marks, tuplets, grace, tremolo, hidden, silent, small, lyrics } = event;
  const signs = marks.map((mark) => JSON.stringify({ ...mark, placement: undefined }));
  const ratios = tuplets?.map(({ actual, normal }) => [actual, normal]);
  const rhythm = [at, length, value, ratios, grace, tremolo, event.beam, event.beamsAfter];
  return JSON.stringify([rhythm, notes.length, signs.sort(), hidden, silent, small, lyrics]);
}

function meaningOf(direction: Direction): string {
  const { placement: _placement, voice: _voice, ...meaning } = direction;
  return JSON.stringify(Object.entries(meaning).sort());
}

function chordsOf(a: PlayerStretch, b: PlayerStretch): Event[] {
  return zip(withStems(a.events, undefined), b.events).map(([high, low]) => ({
    ...high,
    notes: [...low.notes, ...high.notes],
  }));
}

function withStems(events: readonly Event[], stem: Event["stem"]): Event[] {
  return events.map((event) => (event.stem === "none" || isRest(event) ? event : { ...event, stem }));
}

/** What both have stands once; where they are apart, the rest stands on its player's side. */
function directionsOf({ a, b, texture }: PairPassage): Direction[] {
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
