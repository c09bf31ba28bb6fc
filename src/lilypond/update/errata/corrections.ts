import { runs, zip } from "../../../model/collections.ts";
import { type BarContent, isTacet, movementPath, type ProjectTexts, staffOf } from "../align/edition.ts";
import type { IndexPair } from "../align/pairs.ts";
import type { Revision } from "../align/revision.ts";
import { textHunks } from "../edits/hunks.ts";
import { type Ruler, TIMELINE } from "../text/ruler.ts";
import { BAR_NUMBER, wordsOf } from "../text/segments.ts";
import { STRING } from "../text/tokens.ts";
import { CORRECTION_WORDS, type CorrectionKind } from "./correction-kinds.ts";

/** Bars by their printed numbers, both included. */
export interface PrintedBars {
  readonly first: string;
  readonly last: string;
}

/** Something that a new source changes on the page. */
export interface Correction {
  /** From 1; left out for the title and the names. */
  readonly movement?: number;
  /** The staff's file without `.ly`; left out for what all players have. */
  readonly player?: string;
  readonly kind: CorrectionKind;
  /** In the new source. For bars that were removed, those on either side. */
  readonly bars?: PrintedBars;
  /** In the old source. */
  readonly oldBars?: PrintedBars;
  /** The file that the player had before, if it was another. */
  readonly oldPlayer?: string;
}

/** A lyric's line holds the syllables of this many bars at most. */
const BARS_A_VERSE_LINE = 4;
const VERSE_FRAME = /^%.*|^\s*\\(?:lyricsto|set) .*/gm;
/** What counts notes between syllables, and so changes with the notes. */
const UNSUNG = /\\repeat unfold \d+|\\skip 1|(?<=\s)_(?=\s)/gm;

/** What a movement's new source changes. The cues are those of the `updated` project, so the user's own count too. */
export function correctionsOf(revision: Revision, index: number, updated: ProjectTexts): Correction[] {
  const { old, now } = revision;
  if (old.equals(now)) return [];
  const { pairs, gaps } = barsSideBySide(revision);
  const grouped = (kindOf: (was: number, is: number) => Correction["kind"] | undefined): Correction[] => {
    const changed = pairs.flatMap(([was, is]) => [kindOf(was, is) ?? []].flat().map((kind) => ({ was, is, kind })));
    return runs(changed, (a, b) => a.kind === b.kind && a.is + 1 === b.is && a.was + 1 === b.was).map((run) => {
      const [{ kind, was, is }] = run;
      return { kind, bars: rangeOf(now.ruler, is, run.length), oldBars: rangeOf(old.ruler, was, run.length) };
    });
  };
  const parents = new Map([...revision.heirs].flatMap(([from, heirs]) => heirs.map((heir) => [heir, from])));
  const differs = (stem: string, was: number, is: number, view: (bar: BarContent) => unknown): boolean => {
    const staff = staffOf(stem);
    const before = old.bars((parents.get(staff) ?? staff) + stem.slice(staff.length))[was];
    const after = now.bars(stem)[is];
    return (before && view(before)) !== (after && view(after));
  };
  const isWrittenOtherwise = (stem: string, was: number, is: number): boolean => {
    const atEdge = was + is === 0 || (was === old.ruler.length - 1 && is === now.ruler.length - 1);
    return differs(stem, was, is, ({ text, edge = "" }) => (atEdge ? edge + text : text));
  };

  const ofStaff = (stem: string, from: string): Correction[] => {
    const own = updated.get(movementPath(index, stem)) ?? "";
    const cues = own.includes("Cue") ? now.barsIn(own) : [];
    const quoted = ({ cue }: BarContent): string | undefined => cue && (revision.successors(cue)[0] ?? cue);
    const music = grouped((was, is) => {
      if (differs(stem, was, is, ({ notes }) => notes.join())) return "notes";
      if (isWrittenOtherwise(stem, was, is)) return "markings";
      const cue = cues[is]?.cue;
      const before = old.bars(from)[was];
      const moved = (before && quoted(before)) !== now.bars(stem)[is]?.cue;
      return moved || (cue && isWrittenOtherwise(cue, was, is)) ? "cue" : undefined;
    });
    const rows = (["chords", "numerals", "figures"] as const).flatMap((kind) =>
      grouped((was, is) => (isWrittenOtherwise(`${stem}-${kind}`, was, is) ? kind : undefined)),
    );
    return [
      ...(from === stem ? [] : [{ kind: "renamed" } as const]),
      ...music,
      ...rows,
      ...lyricsOf(revision, from, stem, !gaps.length && !music.some(({ kind }) => kind !== "cue")),
    ];
  };

  const plays = (texts: ProjectTexts, stem = ""): boolean => !isTacet(texts.get(stem) ?? "");
  const ofPlayers = now.staves.flatMap((player): Correction[] => {
    const from = parents.get(player);
    if (plays(old.texts, from) !== plays(now.texts, player))
      return [{ player, kind: plays(now.texts, player) ? "enters" : "leaves" }];
    if (from === undefined) return [];
    return ofStaff(player, from).map((correction) => ({
      player,
      ...correction,
      ...(from !== player && { oldPlayer: from }),
    }));
  });
  const gone = old.staves.filter((stem) => !revision.heirs.has(stem) && plays(old.texts, stem));
  const renumbered = !gaps.length && zip(old.ruler, now.ruler).some(([a, b]) => a.number !== b.number);
  return [
    ...gaps,
    ...(renumbered ? [{ kind: "renumbered" } as const] : []),
    ...grouped((was, is) => (isWrittenOtherwise(TIMELINE, was, is) ? "shared" : undefined)),
    ...ofPlayers,
    ...gone.map((player): Correction => ({ player, kind: "leaves" })),
  ].map((correction) => ({ movement: index + 1, ...correction }));
}

function rangeOf(ruler: Ruler, from: number, count: number): PrintedBars {
  const numberAt = (index: number): string => ruler[Math.max(0, Math.min(index, ruler.length - 1))]?.number ?? "";
  return { first: numberAt(from), last: numberAt(from + count - 1) };
}

/** On the page it is all one which of two like bars is the new one, so bars of uncertain place are paired in order. */
function barsSideBySide({ old, now, map, heirs }: Revision): { pairs: IndexPair[]; gaps: Correction[] } {
  const alike = (was: number, is: number): boolean =>
    [...heirs].every(([from, [to = from]]) => old.bars(from)[was]?.notes.join() === now.bars(to)[is]?.notes.join());
  const pairs: IndexPair[] = [];
  const gaps: Correction[] = [];
  let was = 0;
  let is = 0;
  for (const [oldEnd, end] of [...map.entries(), [map.length, now.ruler.length] as const]) {
    if (end === undefined) continue;
    while (was < oldEnd && is < end && (oldEnd - was === end - is || alike(was, is))) pairs.push([was++, is++]);
    const oldBars = was < oldEnd ? rangeOf(old.ruler, was, oldEnd - was) : undefined;
    if (is < end) gaps.push({ kind: oldBars ? "replaced" : "added", bars: rangeOf(now.ruler, is, end - is), oldBars });
    else if (oldBars) gaps.push({ kind: "removed", bars: rangeOf(now.ruler, is - 1, 2), oldBars });
    if (oldEnd < map.length) pairs.push([oldEnd, end]);
    was = oldEnd + 1;
    is = end + 1;
  }
  return { pairs, gaps };
}

/** A verse has no bar checks, so a changed word is placed by the number on its line. */
function lyricsOf({ old, now }: Revision, from: string, stem: string, sameNotes: boolean): Correction[] {
  const versesOf = (texts: ProjectTexts, staff: string): string[] =>
    [...texts.keys()].flatMap((name) => (name.startsWith(`${staff}-lyrics`) ? [name.slice(staff.length)] : []));
  const starts = [...new Set([...versesOf(old.texts, from), ...versesOf(now.texts, stem)])].flatMap((verse) => {
    const sung = (text = "") =>
      wordsOf(text.replace(VERSE_FRAME, "").replace(UNSUNG, sameNotes ? "$&" : "")).filter(({ key }) => key);
    const words = sung(now.texts.get(stem + verse));
    let at = 0;
    return textHunks(sung(old.texts.get(from + verse)), words).flatMap(({ old: was, segments }) => {
      const line = words.slice(Math.max(0, segments.length ? at : at - 1)).find(({ text }) => BAR_NUMBER.test(text));
      at += segments.length;
      const same = was.map(({ key }) => key).join("") === segments.map(({ key }) => key).join("");
      const number = BAR_NUMBER.exec(line?.text ?? "")?.[1];
      return same
        ? []
        : [
            Math.max(
              0,
              now.ruler.findIndex((bar) => bar.number === number),
            ),
          ];
    });
  });
  return [...new Set(starts)]
    .sort((a, b) => a - b)
    .map((start) => {
      return { kind: "lyrics", bars: rangeOf(now.ruler, start, BARS_A_VERSE_LINE - (start % BARS_A_VERSE_LINE)) };
    });
}

/** The titles, which all parts print, and the names of those among `players` whose names changed in `score.ly`. */
export function headingCorrections(base: string, next: string, players: readonly string[]): Correction[] {
  const texts = (text = ""): string => [...new Set(text.match(new RegExp(STRING, "g")))].sort().join();
  const titles = (score: string): string => texts(/;; The headers.*;; The players/s.exec(score)?.[0]);
  const nameOf = (score: string, player: string): string | undefined =>
    score
      .split("\n")
      .find((line) => line.includes(`(${player} "`))
      ?.match(new RegExp(STRING))?.[0];
  const renamed = players.filter((player) => nameOf(base, player) && nameOf(base, player) !== nameOf(next, player));
  return [
    ...(titles(base) === titles(next) ? [] : [{ kind: "heading" } as const]),
    ...renamed.map((player): Correction => ({ player, kind: "heading" })),
  ];
}

/** "bar 12 (was 11): notes" */
export function correctionText({ kind, bars, oldBars, oldPlayer }: Correction): string {
  if (kind === "renamed") return `was ${oldPlayer}`;
  const numbers = ({ first, last }: PrintedBars): string => (first === last ? first : `${first}–${last}`);
  const named = (range: PrintedBars): string => `${range.first === range.last ? "bar" : "bars"} ${numbers(range)}`;
  const words = CORRECTION_WORDS[kind];
  if (kind === "removed" && oldBars) return `old ${named(oldBars)}: ${words}`;
  if (!bars) return words;
  const was = oldBars && numbers(oldBars) !== numbers(bars) ? ` (was ${numbers(oldBars)})` : "";
  return `${named(bars)}${was}: ${words}`;
}
