import { groupBy, runs } from "../../model/collections.ts";
import type { TimedEvent } from "./file.ts";
import { type Decode, isCredit, oneLine } from "./text.ts";

export interface SungText {
  readonly tick: number;
  /** The place of its track in the file, counted from 1. */
  readonly track: number;
  /** Counted from 0. */
  readonly verse: number;
  readonly text: string;
  /** The word goes on in the next syllable. */
  readonly hyphen: boolean;
}

type Metas = readonly (readonly TimedEvent[])[];
type TextEvent = Extract<TimedEvent, { text: string }>;

function texts(events: readonly TimedEvent[], type: TextEvent["type"]): TextEvent[] {
  return events.filter((event): event is TextEvent => event.type === type);
}

/** A syllable as the file has it, with its spaces and hyphens. */
interface RawSyllable {
  readonly tick: number;
  readonly text: string;
}

/** A track with fewer texts holds remarks, and not a song's words. */
const FEWEST_SYLLABLES = 4;
/** Where at least this share of a track's times has several syllables, they are verses. */
const SHARE_OF_VERSES = 0.3;
const MOST_VERSES = 12;

/**
 * A .kar file has its words in text events. Lines such as "@TTitle" stand before them or in a track of their own,
 * and a slash begins each line of the song.
 */
function karaokeTexts(metas: Metas): TextEvent[][] {
  const all = metas.map((events) => texts(events, "text"));
  const isHeader = ({ text }: TextEvent): boolean => /^@[KLT]/.test(text);
  const declared = all.some((own) => own.some(isHeader));
  return all.map((own) => {
    const words = own.filter(({ text }) => text[0] !== "@");
    const spread = new Set(words.map(({ tick }) => tick)).size >= FEWEST_SYLLABLES;
    const lined = words.filter(({ text }) => /^[\\/]/.test(text)).length > 1;
    return spread && (declared || lined) ? words : [];
  });
}

export function sungTexts(metas: Metas, decode: Decode): SungText[] {
  const stated = metas.map((events) => texts(events, "lyrics"));
  const karaoke = karaokeTexts(metas);
  // Many files have the words in both forms.
  const tracks = 2 * stated.flat().length >= karaoke.flat().length ? stated : karaoke;
  return tracks.flatMap((events, index) => {
    const pieces = events.map(({ tick, text }) => ({ tick, text: decode(text).replace(/^[\\/]/, " ") }));
    if (pieces.length < FEWEST_SYLLABLES && pieces.some(({ text }) => isCredit(text))) return [];
    return versesOf(pieces).flatMap((own, verse) => syllables(own).map((one) => ({ ...one, track: index + 1, verse })));
  });
}

/** Notation programs write the syllables of all verses at their note's tick, in the verses' order. */
function versesOf(pieces: readonly RawSyllable[]): (readonly RawSyllable[])[] {
  const sung = pieces.filter(({ text }) => text.trim());
  const stacks = runs(sung, (a, b) => a.tick === b.tick);
  const stacked = stacks.filter(({ length }) => length > 1 && length <= MOST_VERSES);
  if (stacked.length < Math.max(2, SHARE_OF_VERSES * stacks.length)) return [pieces];
  const places = stacks.flatMap((stack) => stack.map((piece, verse) => ({ piece, verse: verse % MOST_VERSES })));
  return [...groupBy(places, ({ verse }) => verse).values()].map((own) => own.map(({ piece }) => piece));
}

/** Files mark either where words part, with spaces, or where they go on, with hyphens. */
function syllables(pieces: readonly RawSyllable[]): Omit<SungText, "track" | "verse">[] {
  const count = (pattern: RegExp): number => pieces.filter(({ text }) => pattern.test(text)).length;
  const spaced = 4 * count(/^ +\S|\S +$/) >= pieces.length;
  return pieces.flatMap(({ tick, text }, index) => {
    const next = pieces[index + 1]?.text ?? " ";
    const joined = spaced && !/\s$/.test(text) && !/^\s/.test(next);
    const bare = oneLine(text.replace(/^\s*-|[-_]\s*$/g, ""));
    return bare ? [{ tick, text: bare, hyphen: joined || /-\s*$/.test(text) || /^-\S/.test(next) }] : [];
  });
}

/** `firstIsTitle` says that the first track's name is the piece's, and no player's; a long one may be so anyway. */
export function titlesOf(metas: Metas, decode: Decode, firstIsTitle: boolean): { title?: string; rights?: string } {
  const all = metas.flat();
  const clean = (text = ""): string | undefined => oneLine(decode(text)) || undefined;
  const karaoke = texts(all, "text").find(({ text }) => text.startsWith("@T"));
  const first = clean(texts(metas[0] ?? [], "trackName")[0]?.text);
  const name = firstIsTitle || (first ?? "").split(" ").length > 2 ? first : undefined;
  const placeholder = /^(untitled|(tempo|conductor|control|master)( track)?|track ?\d*)$/i;
  return {
    title: clean(karaoke?.text.slice(2)) ?? (name && !placeholder.test(name) ? name : undefined),
    rights: clean(texts(all, "copyrightNotice")[0]?.text),
  };
}
