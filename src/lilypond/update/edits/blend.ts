import { Follower, rehang, type StepOf } from "../text/hanging.ts";
import { BAR_NUMBER, keyed, NO_MUSIC, type Segment } from "../text/segments.ts";
import { endOfToken, STRING, tokensOf } from "../text/tokens.ts";
import { textHunks } from "./hunks.ts";
import { refitted, weave } from "./weave.ts";

const BEAMS = /^(?:\[|\]|\\noBeam)$/;
const DISGUISE = /^\\(?:suffix|\w+Repeat|slashes)$/;
/** Those that can be left out of one bar alone. */
const DISGUISES = new RegExp(String.raw`\\suffix ${STRING}|\\(?:barRepeat|beatRepeat|slashes)`, "g");
const DYNAMIC = /^[-_^]?\\(?:[pmfsrz]+|dynamicText)$/;

/** Merges one line word by word, if the two sides changed different words. */
export function blendWords(ours: Segment, base: Segment, theirs: Segment): Segment | undefined {
  const text = blendedText(ours.text, base.text, theirs.text);
  return text === undefined ? undefined : keyed({ ...ours, text });
}

/** Merges one bar sign by sign. At least one side must have kept its notes, and both its rhythm. */
export function blendBar(ours: Segment, base: Segment, theirs: Segment, stepOf: StepOf): Segment | undefined {
  const [own = "", old = "", now = ""] = [ours, base, theirs].map((segment) =>
    rehang(segment.text, segment, { height: 0 }).replace(BAR_NUMBER, ""),
  );
  const rebeamed = signs(own, BEAMS) !== signs(old, BEAMS) || rhythmOf(ours) !== rhythmOf(base);
  if (rebeamed && signs(old, BEAMS, false) === signs(now, BEAMS, false)) return refitted(ours, base, theirs);
  // A chord's name or a repeat sign would hide the edit.
  if (signs(now, DISGUISE) !== signs(old, DISGUISE)) {
    const bare = (text: string): string => signs(text.replace(DISGUISES, ""), /^[{}[\]]$/, false);
    return bare(now) === bare(old) ? refitted(ours, base, theirs) : undefined;
  }
  const notes = ours.notes === base.notes ? theirs : theirs.notes === base.notes ? ours : undefined;
  if (!notes || rhythmOf(notes) !== rhythmOf(base) || ours.inherited || (ours.silence && !theirs.silence))
    return undefined;
  const text = blendedText(own, old, now);
  if (text === undefined) return undefined;
  const columns = columnsOfFirstNote(text, stepOf);
  const first = notes.first && columns && { ...columns, height: notes.first.height };
  const number = BAR_NUMBER.exec(theirs.text)?.[0] ?? "";
  return keyed({ ...notes, glued: ours.glued, joined: false, silence: undefined, first, text: text + number });
}

function rhythmOf({ onsets }: Segment): string {
  return onsets.map(({ duration }) => duration).join();
}

function signs(text: string, kind: RegExp, wanted = true): string {
  return tokensOf(text)
    .flatMap((token) => (kind.test(token.text) === wanted ? [token.text] : []))
    .join(" ");
}

function columnsOfFirstNote(text: string, stepOf: StepOf): { from: number; to: number } | undefined {
  const follower = new Follower(stepOf);
  follower.follow(tokensOf("\\relative {"), 0);
  return follower.follow(tokensOf(text), 0).first;
}

function blendedText(ours: string, base: string, theirs: string): string | undefined {
  const old = signsOf(base);
  const strands = weave(textHunks(old, signsOf(ours)), textHunks(old, signsOf(theirs)));
  const isDynamic = ({ key }: Segment): boolean => DYNAMIC.test(key);
  const texts = strands.map(({ clash, from, to, ours: own, theirs: now }) => {
    if (!clash) return own;
    // Two things were added after one note. What is attached to the note comes first.
    if (from < to || (own.some(isDynamic) && now.some(isDynamic))) return undefined;
    const attached = (segments: readonly Segment[]): number => segments.findIndex(({ text }) => /^\s/.test(text)) >>> 0;
    return [...now.slice(0, attached(now)), ...own, ...now.slice(attached(now))];
  });
  return texts.every((segments) => segments !== undefined)
    ? texts
        .flat()
        .map(({ text }) => text)
        .join("")
    : undefined;
}

/** Each with the space before it. A chord is one sign. */
function signsOf(line: string): Segment[] {
  const segments: Segment[] = [];
  let start = 0;
  let inChord = false;
  for (const token of tokensOf(line)) {
    inChord = token.text === "<" || (inChord && token.text !== ">");
    if (inChord) continue;
    const text = line.slice(start, endOfToken(token));
    segments.push({ ...NO_MUSIC, text, key: text.trim(), solid: true });
    start = endOfToken(token);
  }
  return inChord ? [{ ...NO_MUSIC, text: line, key: line, solid: true }] : segments;
}
