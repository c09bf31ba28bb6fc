import { runs } from "../model/collections.ts";
import { type Event, isRest } from "../model/event.ts";
import type { Direction } from "../model/marks.ts";
import { diatonic } from "../model/pitch.ts";
import type { Bar, Part, Score, Voice } from "../model/score.ts";
import { byTime, eventsByBar, indexAt } from "../model/time.ts";
import { canShare } from "./combine.ts";

type Texture = "rest" | "upper" | "lower" | "unison" | "chords" | "apart";

/** One player's music in some bars. */
interface Phrase {
  readonly events: readonly Event[];
  readonly directions: readonly Direction[];
}

/** The score as it is printed, with one part for each pair of players who share a staff. */
export function mergeSharedStaves(score: Score): Score {
  const staves: Part[][] = [];
  for (const part of score.parts) {
    const [upper, lower] = staves.at(-1) ?? [];
    if (upper?.sharesStaff && !lower && canMerge(upper, part)) staves.at(-1)!.push(part);
    else staves.push([part]);
  }
  if (staves.length === score.parts.length) return score;
  const parts = staves.map(([upper, lower]) => (lower ? mergePair(upper!, lower, score.bars) : upper!));
  const staffOf = staves.flatMap((players, index) => players.map(() => index));
  const groups = score.groups.map((group) => ({ ...group, first: staffOf[group.first]!, last: staffOf[group.last]! }));
  return { ...score, parts, groups };
}

export function canMerge(upper: Part, lower: Part): boolean {
  return canShare(upper, lower) && [upper, lower].every((part) => playedVoices(part).length === 1);
}

function playedVoices(part: Part): Voice[] {
  return part.voices.filter((voice) => !voice.cue);
}

/** Two players of one voice each on one staff, in the plainest texture that shows both. */
export function mergePair(upper: Part, lower: Part, bars: readonly Bar[]): Part {
  const [high, low] = [byBar(upper, bars), byBar(lower, bars)];
  const [first, second]: [Event[], Event[]] = [[], []];
  const directions: Direction[] = [];
  const labels: Partial<Record<Texture, string>> = {
    upper: `${numberOf(upper, 1)}.`,
    lower: `${numberOf(lower, 2)}.`,
    unison: "a 2",
  };
  let previous: Texture = "rest";
  for (const run of runs([...bars.keys()], (index) => high[index]!.runsOn || low[index]!.runsOn)) {
    const [a, b] = [phraseOf(high, run), phraseOf(low, run)];
    const texture = textureOf(a, b);
    const line = texture === "lower" ? b : a;
    const text = texture !== previous && labels[texture];
    if (text)
      directions.push({
        kind: "words",
        text,
        at: line.events.find((event) => !isRest(event))!.at,
        staff: 0,
        placement: "above",
      });
    if (texture !== "rest") previous = texture;
    const add = <T>(list: T[], items: readonly T[]): void => items.forEach((item) => void list.push(item));
    add(first, texture === "chords" ? chordsOf(a, b) : withStems(line.events, texture === "apart" ? "up" : undefined));
    if (texture === "apart") add(second, withStems(b.events, "down"));
    add(directions, directionsOf(a, b, texture === "apart"));
  }
  const { sharesStaff: _sharesStaff, sharedNames, cues: _cues, ...part } = upper;
  return {
    ...part,
    ...(sharedNames ?? {
      name: pairName(upper.name, upper, lower),
      abbreviation: upper.abbreviation && pairName(upper.abbreviation, upper, lower),
    }),
    voices: [first, second].filter((events) => events.length).map((events) => ({ staff: 0, events })),
    directions: directions.sort(byTime),
    harmonies: upper.harmonies.length ? upper.harmonies : lower.harmonies,
    figures: upper.figures.length ? upper.figures : lower.figures,
  };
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
  return eventsByBar(bars, playedVoices(part)[0]!.events).map((events, index) => {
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
  const [upperRests, lowerRests] = [a.events.every(isRest), b.events.every(isRest)];
  if (upperRests || lowerRests) return !upperRests ? "upper" : lowerRests ? "rest" : "lower";
  const inStep =
    a.events.length === b.events.length &&
    a.events.every((event, index) => shapeOf(event) === shapeOf(b.events[index]!));
  if (!inStep || a.directions.map(meaningOf).sort().join() !== b.directions.map(meaningOf).sort().join())
    return "apart";
  const pairs = a.events.flatMap((event, index) =>
    isRest(event) ? [] : [[event.notes, b.events[index]!.notes] as const],
  );
  if (pairs.every(([high, low]) => JSON.stringify(high) === JSON.stringify(low))) return "unison";
  const stacked = pairs.every(([high, low]) => high.length === 1 && diatonic(high[0]!.pitch) > diatonic(low[0]!.pitch));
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
function directionsOf(a: Phrase, b: Phrase, apart: boolean): Direction[] {
  const [upper, lower] = [new Set(a.directions.map(meaningOf)), new Set(b.directions.map(meaningOf))];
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
