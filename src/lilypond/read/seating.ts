import { isNonEmpty, type NonEmpty, runs } from "../../model/collections.ts";
import type { Group } from "../../model/score.ts";
import type { Account, Heard } from "./account.ts";
import type { LyContext, TimeStep } from "./context.ts";
import { hasOrgan, isForKeyboardAlone } from "./evidence.ts";
import { type LyMarkup, plainText } from "./text/markup.ts";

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
const MOST_KEYBOARD_STAVES = 3;
const DELIMITERS = new Map<unknown, Group["symbol"]>([
  ["SystemStartBracket", "bracket"],
  ["SystemStartBrace", "brace"],
  ["SystemStartSquare", "square"],
  ["SystemStartBar", "line"],
]);

/** Divides a score's contexts into parts and groups, and hands each part its events. */
export function seating(account: Account, performance?: Account): { seats: NonEmpty<PartContexts>; groups: Group[] } {
  const apart: PartContexts[] = [];
  const brackets: Group[] = [];
  const { score } = account;
  const visit = (context: LyContext): void => {
    if (isStaff(context) || isOneInstrument(context)) {
      apart.push(seatOf(context));
      return;
    }
    const first = apart.length;
    const place = brackets.length;
    for (const child of context.children) visit(child);
    const symbol = DELIMITERS.get(context.first("systemStartDelimiter"));
    if (context !== score && symbol && apart.length > first) {
      brackets.splice(place, 0, groupOf(context, symbol, first, apart.length - 1));
    }
  };
  visit(score);
  const players = runs(apart, playedByOne(apart, account, performance));
  const seats = players.map(joined);
  const seatAt = (index: number): number => players.findIndex((own) => own.some((seat) => seat === apart[index]));
  const groups = brackets
    .filter(({ first, last }) => first === last || seatAt(first) !== seatAt(last))
    .map((group) => ({ ...group, first: seatAt(group.first), last: seatAt(group.last) }));
  // Chord names or lyrics with no staff at all get a blank one.
  const all: NonEmpty<PartContexts> = isNonEmpty(seats) ? seats : [seatOf(score)];
  distribute(account, places(score, all));
  return { seats: all, groups };
}

/** Whether two neighbours are one player's staves, although no brace says so. */
function playedByOne(
  seats: readonly PartContexts[],
  account: Account,
  performance: Account | undefined,
): (upper: PartContexts, lower: PartContexts) => boolean {
  if (account.project) return () => false;
  const staves = seats.flatMap((seat) => seat.staves);
  const placeOf = (context?: LyContext): number => (context ? staves.indexOf(context) : -1);
  const crossings = account.heard.flatMap(({ event, context, step }) => {
    const away = event.class === "note-event" && context.parent(step) !== context.home;
    return away ? [[placeOf(context.home), placeOf(context.parent(step))]] : [];
  });
  const sung = new Set(rows(account.score).map(sungStaff));
  const keyboard = staves.length <= MOST_KEYBOARD_STAVES && isForKeyboardAlone(account);
  const organ = hasOrgan(account, performance ? [performance] : []);
  const label = ({ holder }: PartContexts): string | undefined => nameOf(holder, "instrumentName");
  const pitch = ({ staves }: PartContexts): string => JSON.stringify(staves[0].first("instrumentTransposition"));
  return (upper, lower) => {
    const pedal = /^ped/i.test(label(lower) ?? "");
    if ((label(upper) && label(lower) && !pedal) || pitch(upper) !== pitch(lower)) return false;
    const gap = placeOf(lower.staves[0]) - 0.5;
    if (crossings.some((ends) => !ends.includes(-1) && Math.min(...ends) < gap && gap < Math.max(...ends))) return true;
    if ([...upper.staves, ...lower.staves].some((staff) => sung.has(staff))) return false;
    const bass = lower.staves.length === 1 && lower.staves[0].first("clefGlyph") === "clefs.F";
    return keyboard || (upper.staves.length > 1 && bass && (pedal || (organ && !label(lower))));
  };
}

function joined(seats: NonEmpty<PartContexts>): PartContexts {
  const [first, ...others] = seats;
  const staves: NonEmpty<LyContext> = [...first.staves, ...others.flatMap((seat) => seat.staves)];
  const { home } = first.holder;
  const named =
    others.length && home && nameOf(home, "instrumentName") && rows(home).filter(isStaff).length === staves.length;
  return { ...first, staves, holder: named ? home : first.holder };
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
      const owner = sungStaff(line) ?? alignedTo(line, lines) ?? staff;
      const place = (owner && known.get(owner)) ?? fallback;
      place.seat.companions.set(line, place.staff);
      known.set(line, place);
    });
  };
  for (const seat of seats) placeLines(seat.holder, { seat, staff: 0 });
  placeLines(score, { seat: seats[0], staff: 0 });
  return known;
}

function alignedTo(line: LyContext, lines: readonly LyContext[]): LyContext | undefined {
  const name = line.first("alignAboveContext") ?? line.first("alignBelowContext");
  const neighbour = name ? lines.find((other) => other.name === name && other.number < line.number) : undefined;
  return neighbour && !isStaff(neighbour)
    ? (alignedTo(neighbour, lines) ?? lines.slice(lines.indexOf(neighbour)).find(isStaff))
    : neighbour;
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
    place?.seat.heard.push({ step: item.step, context: item.context, event: item.event, staff: place.staff });
  }
}
