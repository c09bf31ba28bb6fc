import type { TimedEvent } from "./file.ts";
import { type Decode, oneLine } from "./text.ts";

export interface SungText {
  readonly tick: number;
  /** The place of its track in the file, counted from 1. */
  readonly track: number;
  readonly text: string;
  /** The word goes on in the next syllable. */
  readonly hyphen: boolean;
}

type Metas = readonly (readonly TimedEvent[])[];
type TextEvent = Extract<TimedEvent, { text: string }>;

function texts(events: readonly TimedEvent[], type: TextEvent["type"]): TextEvent[] {
  return events.filter((event): event is TextEvent => event.type === type);
}

/** A .kar file has its words in text events, after lines such as "@TTitle". */
function isKaraoke(events: readonly TimedEvent[]): boolean {
  return texts(events, "text").some(({ text }) => /^@[LT]/.test(text));
}

export function sungTexts(metas: Metas, decode: Decode): SungText[] {
  const stated = metas.some((events) => texts(events, "lyrics").length > 0);
  return metas.flatMap((events, index) => {
    const karaoke = !stated && isKaraoke(events);
    const found = karaoke ? texts(events, "text").filter(({ text }) => text[0] !== "@") : texts(events, "lyrics");
    const pieces = found.map(({ tick, text }) => ({ tick, text: decode(text).replace(/^[\\/]/, " ") }));
    return syllables(pieces).map((syllable) => ({ ...syllable, track: index + 1 }));
  });
}

/** Files mark either where words part, with spaces, or where they go on, with hyphens. */
function syllables(pieces: readonly { tick: number; text: string }[]): Omit<SungText, "track">[] {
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
