import { isNonEmpty, type NonEmpty } from "../../model/collections.ts";
import type { Group } from "../../model/score.ts";
import type { Account, Heard } from "./account.ts";
import type { LyContext, TimeStep } from "./context.ts";
import { type LyMarkup, plainText } from "./markup.ts";

/** An event with the index of the part's staff that it belongs to. */
export interface OnStaff extends Heard {
  readonly staff: number;
}

/** The contexts that make one part. */
export interface PartContexts {
  /** The one that carries the part's name: its staff, or what holds its staves together. */
  readonly holder: LyContext;
  readonly staves: NonEmpty<LyContext>;
  /** Its lines of lyrics, chord names, figures and dynamics, each with the index of its staff. */
  readonly companions: Map<LyContext, number>;
  readonly heard: OnStaff[];
}

const COMPANIONS = ["Lyrics", "ChordNames", "FretBoards", "FiguredBass", "Dynamics"];
const DELIMITERS = new Map<unknown, Group["symbol"]>([
  ["SystemStartBracket", "bracket"],
  ["SystemStartBrace", "brace"],
  ["SystemStartSquare", "square"],
  ["SystemStartBar", "line"],
]);

/** Divides a score's contexts into parts and groups, and hands each part its events. */
export function seating(account: Account): { seats: NonEmpty<PartContexts>; groups: Group[] } {
  const seats: PartContexts[] = [];
  const groups: Group[] = [];
  const { score } = account;
  const visit = (context: LyContext): void => {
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
  const all: NonEmpty<PartContexts> = isNonEmpty(seats) ? seats : [seatOf(score)];
  distribute(account, places(score, all));
  return { seats: all, groups };
}

/** For an index that came from this part. */
export function staffAt({ staves }: PartContexts, index: number): LyContext {
  return staves[index] ?? staves[0];
}

export function nameOf(context: LyContext, property: "instrumentName" | "shortInstrumentName"): string | undefined {
  return plainText(context.first(property) as LyMarkup | undefined) || undefined;
}

/** Whether a context's notes are played, and do not stand for chord names or carry lyrics unseen. */
export function isVoice(context: LyContext): boolean {
  return context.is("Voice") && !context.is("NullVoice", "Dynamics", "Devnull");
}

function isStaff(context: LyContext): boolean {
  return context.is("Staff") ? !context.is(...COMPANIONS, "Voice", "NoteNames") : context.children.some(isVoice);
}

/** Two hands are one part; two violins under a brace, each with a name, are two. */
function isOneInstrument(context: LyContext): boolean {
  if (context.first("player")) return true;
  if (context.children.some((child) => child.is("GrandStaff"))) return false;
  const staves = rows(context).filter(isStaff);
  const named = staves.filter((staff) => nameOf(staff, "instrumentName")).length;
  return staves.length > 0 && context.is("GrandStaff") && (named < 2 || context.is("PianoStaff"));
}

/** The staves and companion lines in a context, from the top down. */
function rows(context: LyContext): LyContext[] {
  if (context.is("Voice") && !context.is("Dynamics")) return [];
  return isStaff(context) || context.is(...COMPANIONS) ? [context] : context.children.flatMap(rows);
}

function seatOf(holder: LyContext): PartContexts {
  const staves = rows(holder).filter(isStaff);
  return { holder, staves: isNonEmpty(staves) ? staves : [holder], companions: new Map(), heard: [] };
}

function groupOf(context: LyContext, symbol: Group["symbol"], first: number, last: number): Group {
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

interface StaffPlace {
  readonly seat: PartContexts;
  readonly staff: number;
}

function places(score: LyContext, seats: NonEmpty<PartContexts>): Map<LyContext, StaffPlace> {
  const known = new Map(seats.flatMap((seat) => seat.staves.map((context, staff) => [context, { seat, staff }])));
  const placeLines = (holder: LyContext, fallback: StaffPlace): void => {
    const lines = rows(holder);
    lines.forEach((line, index) => {
      if (known.has(line)) return;
      const above = lines.slice(0, index).findLast(isStaff);
      const below = lines.slice(index).find(isStaff);
      const staff = line.is("ChordNames", "FretBoards") ? (below ?? above) : (above ?? below);
      const owner = sungStaff(line) ?? staff;
      const place = (owner && known.get(owner)) ?? fallback;
      place.seat.companions.set(line, place.staff);
      known.set(line, place);
    });
  };
  for (const seat of seats) placeLines(seat.holder, { seat, staff: 0 });
  placeLines(score, { seat: seats[0], staff: 0 });
  return known;
}

function sungStaff(lyrics: LyContext): LyContext | undefined {
  return (lyrics.first("associatedVoiceContext") as LyContext | undefined)?.home;
}

function distribute({ heard }: Account, known: ReadonlyMap<LyContext, StaffPlace>): void {
  const placeOf = (context: LyContext | undefined, step: TimeStep): StaffPlace | undefined =>
    context && (known.get(context) ?? placeOf(context.parent(step), step));
  for (const item of heard) {
    if (item.context.is("Devnull", "NoteNames")) continue;
    // Lyrics may pass from one singer to another.
    const singer = item.context.get("associatedVoiceContext", item.step) as LyContext | undefined;
    const place = placeOf(singer, item.step) ?? placeOf(item.context, item.step);
    place?.seat.heard.push({ ...item, staff: place.staff });
  }
}
