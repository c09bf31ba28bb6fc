import { groupBy, runs } from "../../../model/collections.ts";
import { type Event, isRest, type Syllable } from "../../../model/event.ts";
import type { Voice } from "../../../model/score.ts";
import { barAt, indexAt } from "../../../model/time.ts";
import { comment, quoted } from "../../quote.ts";
import type { VoiceBeaming } from "../beams/index.ts";
import { type PartContext, staffName, staffOf } from "../context.ts";
import { type Lines, spaced, withBlock } from "../text/layout.ts";

export interface VerseText {
  /** The name of the voice that sings it. */
  readonly voice: string;
  /** For its `\with` block: what must be known before its first syllable. */
  readonly settings: readonly string[];
  /** What stands between the braces. */
  readonly lines: Lines;
}

const BARS_A_LINE = 4;
const LONGEST_GAP = 6;

export function writeVerses(context: PartContext, voice: Voice, beaming: VoiceBeaming, name: string): VerseText[] {
  const worded = voice.events.filter((event) => event.lyrics?.length);
  const unsung = worded.filter((event) => isRest(event) || voice.cue);
  for (const { at } of unsung) context.warn("unsupported", at, "a syllable under a rest or a cue note is left out");
  if (worded.length === unsung.length) return [];
  const verses = [...new Set(worded.flatMap(({ lyrics = [] }) => lyrics.map(({ verse }) => verse)))];
  const held = melismas(voice.events, beaming);
  const notes = voice.events.filter((event) => !isRest(event));
  const hidden = staffOf(context, voice.staff).role === "hidden";
  return verses
    .sort((a, b) => a - b)
    .map((verse) => {
      const syllables = syllablesOf(notes, verse);
      const graces = [...syllables.keys()].some(({ grace }) => grace);
      // LilyPond gives one syllable to a slur or tie. Where the source does not, every note is counted.
      const literal = !held || graces || notes.some((event) => held.has(event) && syllables.has(event));
      const sung = notes.filter((event) => (graces || !event.grace) && (literal || !held.has(event)));
      const above = 2 * [...syllables.values()].filter((syllable) => syllable.above).length > syllables.size;
      const settings = [
        above && `alignAboveContext = ${staffName(context, voice.staff)}`,
        graces && "includeGraceNotes = ##t",
      ];
      const commands = [hidden && "\\tag #'score \\hiddenWords", literal && "\\set ignoreMelismata = ##t"];
      return {
        voice: name,
        settings: settings.filter((setting) => setting !== false),
        lines: [...commands.filter((line) => line !== false), ...verseLines(context, sung, syllables)],
      };
    });
}

/** An extender runs on to the next syllable, so an empty one follows where it ends sooner. */
function syllablesOf(notes: readonly Event[], verse: number): Map<Event, Syllable> {
  const syllables = new Map<Event, Syllable>();
  let ended = false;
  for (const event of notes) {
    const own = event.lyrics?.find((syllable) => syllable.verse === verse);
    if (own) syllables.set(event, own);
    else if (ended && !event.grace) syllables.set(event, { verse, text: "" });
    if (own || !event.grace) ended = Boolean(event.extenderEnds?.includes(verse));
  }
  return syllables;
}

/**
 * The notes that continue a slur, a tie, or (with automatic beams off) a beam. Nothing if one of those touches a grace
 * note or passes other notes, where LilyPond counts otherwise.
 */
function melismas(events: readonly Event[], { byHand, marks }: VoiceBeaming): Set<Event> | undefined {
  const held = new Set<Event>();
  let open = 0;
  let tied = false;
  for (const event of events) {
    if (open > 0 || tied) held.add(event);
    const edges: number[] = event.marks.flatMap((mark) =>
      mark.kind === "slur" ? [mark.edge === "start" ? 1 : -1] : [],
    );
    const beam = byHand ? marks.get(event) : undefined;
    if (beam) edges.push(beam === "]" ? -1 : 1);
    tied = event.notes.some((note) => note.tie === "next");
    if (event.grace ? edges.length || tied : event.notes.some(({ tie }) => tie === "later")) return undefined;
    for (const edge of edges) open += edge;
  }
  return held;
}

function verseLines(context: PartContext, sung: readonly Event[], syllables: ReadonlyMap<Event, Syllable>): Lines {
  const phrases = runs(sung, (_, next) => !syllables.has(next));
  const words = phrases.map((phrase, index) => {
    const own = syllables.get(phrase[0]);
    const last = index === phrases.length - 1;
    const joint = own?.hyphen && !last ? " --" : own?.extend ? " __" : "";
    const blanks = last && !joint ? 0 : phrase.length - (own ? 1 : 0);
    const filler =
      blanks > LONGEST_GAP ? ` \\repeat unfold ${blanks} ${joint ? "_" : "\\skip 1"}` : " _".repeat(blanks);
    return {
      at: phrase[0].at,
      text: `${own ? spaced(own.wordless && `\\${own.wordless}`, syllableText(own.text)) : ""}${joint}${filler}`.trim(),
    };
  });
  return [...groupBy(words, ({ at }) => Math.floor(indexAt(context.bars, at) / BARS_A_LINE)).values()].map(
    (line) => `${line.map(({ text }) => text).join(" ")}  ${comment(barAt(context.bars, line[0].at).number)}`,
  );
}

/** In a lyric, LilyPond draws "~" as an elision. */
function syllableText(text: string): string {
  if (text.includes("~")) return `\\markup \\concat { ${quoted(text)} }`;
  const elided = text.replaceAll("‿", "~");
  return /^\p{L}[\p{L}'’,;:!?~]*$/u.test(elided) ? elided : quoted(elided);
}

/** The start of a verse, as a context of its own. */
export function newLyrics({ voice, settings }: VerseText): string {
  return spaced("\\new Lyrics", withBlock(settings), `\\lyricsto ${quoted(voice)}`);
}
