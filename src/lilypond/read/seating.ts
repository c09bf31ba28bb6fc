import type { Group } from "../../model/score.ts";
import type { Account, Heard } from "./account.ts";
import type { Context, Step } from "./context.ts";
import { type Markup, plainText } from "./markup.ts";

/** An event with the index of the part's staff that it belongs to. */
export interface Placed extends Heard {
  readonly staff: number;
}

/** The contexts that make one part. */
export interface Seat {
  /** The one that carries the part's name: its staff, or what holds its staves together. */
  readonly holder: Context;
  readonly staves: Context[];
  /** Its lines of lyrics, chord names, figures and dynamics, each with the index of its staff. */
  readonly companions: Map<Context, number>;
  readonly heard: Placed[];
}

const COMPANIONS = ["Lyrics", "ChordNames", "FretBoards", "FiguredBass", "Dynamics"];
const DELIMITERS = new Map<unknown, Group["symbol"]>([
  ["SystemStartBracket", "bracket"],
  ["SystemStartBrace", "brace"],
  ["SystemStartSquare", "square"],
  ["SystemStartBar", "line"],
]);

/** Divides a score's contexts into parts and groups, and hands each part its events. */
export function seating(account: Account): { seats: Seat[]; groups: Group[] } {
  const [seats, groups]: [Seat[], Group[]] = [[], []];
  const score = account.contexts[0]!;
  const visit = (context: Context): void => {
    if (isStaff(context) || isOneInstrument(context)) {
      seats.push(seatOf(context));
      return;
    }
    const first = seats.length;
    const place = groups.length;
    for (const child of context.children) visit(child);
    const symbol = DELIMITERS.get(context.first("systemStartDelimiter"));
    if (context !== score && symbol && seats.length > first) {
      groups.splice(place, 0, groupOf(context, symbol, first, seats.length - 1));
    }
  };
  visit(score);
  // Chord names or lyrics with no staff at all get a blank one.
  if (seats.length === 0) seats.push({ ...seatOf(score), staves: [score] });
  distribute(account, places(score, seats));
  return { seats, groups };
}

export function nameOf(context: Context, property: "instrumentName" | "shortInstrumentName"): string | undefined {
  return plainText(context.first(property) as Markup | undefined) || undefined;
}

/** Whether a context's notes are played, and do not stand for chord names or carry lyrics unseen. */
export function isVoice(context: Context): boolean {
  return context.is("Voice") && !context.is("NullVoice", "Dynamics", "Devnull");
}

function isStaff(context: Context): boolean {
  return context.is("Staff") ? !context.is(...COMPANIONS, "Voice", "NoteNames") : context.children.some(isVoice);
}

/** Two hands are one part; two violins under a brace, each with a name, are two. */
function isOneInstrument(context: Context): boolean {
  if (context.first("player")) return true;
  if (context.children.some((child) => child.is("GrandStaff"))) return false;
  const staves = rows(context).filter(isStaff);
  const named = staves.filter((staff) => nameOf(staff, "instrumentName")).length;
  return staves.length > 0 && context.is("GrandStaff") && (named < 2 || context.is("PianoStaff"));
}

/** The staves and companion lines in a context, from the top down. */
function rows(context: Context): Context[] {
  if (context.is("Voice") && !context.is("Dynamics")) return [];
  return isStaff(context) || context.is(...COMPANIONS) ? [context] : context.children.flatMap(rows);
}

function seatOf(holder: Context): Seat {
  const staves = rows(holder).filter(isStaff);
  return { holder, staves: staves.length ? staves : [holder], companions: new Map(), heard: [] };
}

function groupOf(context: Context, symbol: Group["symbol"], first: number, last: number): Group {
  const unbarred = context.first("SpanBar.stencil") === false || context.first("SpanBar.transparent") === true;
  return {
    first,
    last,
    symbol,
    barlines: !context.is("ChoirStaff") && !unbarred,
    name: nameOf(context, "instrumentName"),
    abbreviation: nameOf(context, "shortInstrumentName"),
  };
}

interface Place {
  readonly seat: Seat;
  readonly staff: number;
}

function places(score: Context, seats: readonly Seat[]): Map<Context, Place> {
  const known = new Map(seats.flatMap((seat) => seat.staves.map((context, staff) => [context, { seat, staff }])));
  const placeLines = (holder: Context, fallback: Place): void => {
    const lines = rows(holder);
    lines.forEach((line, index) => {
      if (known.has(line)) return;
      const above = lines.slice(0, index).findLast(isStaff);
      const below = lines.slice(index).find(isStaff);
      const staff = line.is("ChordNames", "FretBoards") ? (below ?? above) : (above ?? below);
      const place = known.get(sungStaff(line) ?? staff!) ?? fallback;
      place.seat.companions.set(line, place.staff);
      known.set(line, place);
    });
  };
  for (const seat of seats) placeLines(seat.holder, { seat, staff: 0 });
  placeLines(score, { seat: seats[0]!, staff: 0 });
  return known;
}

function sungStaff(lyrics: Context): Context | undefined {
  return (lyrics.first("associatedVoiceContext") as Context | undefined)?.home;
}

function distribute({ heard }: Account, known: ReadonlyMap<Context, Place>): void {
  const placeOf = (context: Context | undefined, step: Step): Place | undefined =>
    context && (known.get(context) ?? placeOf(context.parent(step), step));
  for (const item of heard) {
    if (item.context.is("Devnull", "NoteNames")) continue;
    // Lyrics may pass from one singer to another.
    const singer = item.context.get("associatedVoiceContext", item.step) as Context | undefined;
    const place = placeOf(singer, item.step) ?? placeOf(item.context, item.step);
    place?.seat.heard.push({ ...item, staff: place.staff });
  }
}
