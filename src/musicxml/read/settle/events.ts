import { groupBy } from "../../../model/collections.ts";
import type { Event, Note, Syllable } from "../../../model/event.ts";
import type { Mark } from "../../../model/marks.ts";
import { diatonic, midiKey } from "../../../model/pitch.ts";
import { inForce } from "../../../model/time.ts";
import { BarAccidentals } from "../../accidentals.ts";
import { defined, type Mutable } from "../defined.ts";
import { type EventDraft, endOfDraft, type NoteDraft, type VoiceDraft } from "../draft.ts";
import type { Attributes } from "../walk/attributes.ts";
import { draftsAt, positionOf } from "./lanes.ts";

const NO_MARKS: readonly Mark[] = [];
/** Of these a note may have several that are alike. */
const IN_SEQUENCE = new Set<Mark["kind"]>(["ornament-accidental", "pictogram"]);
const ON_ONE_NOTE = new Set<Mark["kind"]>(["fingering", "pluck", "string", "fret"]);

/** Keeps the accidentals that the key and the bar do not imply. */
export function settleAccidentals(lanes: readonly VoiceDraft[], attributes: Attributes): void {
  const keys = Array.from({ length: attributes.staves }, (_, staff) => attributes.writtenKeys(staff));
  const drafts = lanes.flatMap((lane) => lane.drafts);
  const place = ({ bar, staff }: EventDraft): number => bar * keys.length + staff;
  const signed = new Set(drafts.filter(({ heads }) => heads.some(({ source }) => source.accidental)).map(place));
  const shown = drafts.filter((draft) => signed.has(place(draft)) && !draft.sources[0]?.hidden);
  for (const inBar of groupBy(shown, place).values()) {
    const own = keys[inBar[0].staff] ?? attributes.writtenKeys(inBar[0].staff);
    const accidentals = new BarAccidentals();
    for (const draft of inBar.sort((a, b) => a.at.cmp(b.at) || Number(!a.grace) - Number(!b.grace))) {
      const key = inForce(own, draft.at);
      for (const head of draft.heads) {
        const { accidental } = head.source;
        const needed = !head.drum && !isTiedOver(head, draft) && accidentals.needs(head.written, key);
        if (!head.drum && !(needed && accidental === "forced")) head.accidental = accidental;
      }
    }
  }
}

function isTiedOver({ source, pitch }: NoteDraft, draft: EventDraft): boolean {
  const before = source.tieStop ? draft.lane.drafts[positionOf(draft) - 1] : undefined;
  return Boolean(before?.heads.some((head) => head.tie === "next" && midiKey(head.pitch) === midiKey(pitch)));
}

/** Numbers the verses: by their own numbers if they have such, and else by the order of their labels. */
export function verseNumbers(lanes: readonly VoiceDraft[]): Map<string, number> {
  const labels = new Set<string>();
  for (const { drafts } of lanes) {
    for (const { sources } of drafts)
      for (const { lyrics } of sources) for (const { verse } of lyrics) labels.add(verse);
  }
  const numbered = [...labels].every((label) => /^[1-9]\d?$/.test(label));
  const number = (label: string): number => Number(/(\d{1,6})\D*$/.exec(label.slice(-40))?.[1] ?? 1e6);
  const ordered = [...labels].sort((a, b) => number(a) - number(b));
  return new Map(ordered.map((label, index) => [label, numbered ? Number(label) - 1 : index]));
}

/** Undefined for an invisible rest with nothing on it, which is a gap. */
export function toEvent(
  draft: EventDraft,
  lanes: readonly VoiceDraft[],
  verses: ReadonlyMap<string, number>,
): Event | undefined {
  const { at, length, value, heads, sources } = draft;
  const source = sources[0] ?? heads[0]?.source;
  const event: Mutable<Event> = { at, length, value, notes: toNotes(draft), marks: marksOf(draft, lanes) };
  if (draft.tuplets) event.tuplets = draft.tuplets;
  if (draft.grace) event.grace = draft.grace;
  if (draft.tremolo) event.tremolo = draft.tremolo;
  if (draft.beam) event.beam = draft.beam;
  if (draft.beamsAfter) event.beamsAfter = draft.beamsAfter;
  if (draft.feather) event.feather = draft.feather;
  if (draft.staff !== draft.lane.staff) event.staff = draft.staff;
  if (draft.barRest) event.barRest = true;
  if (!source) return event;
  if (verses.size && sources.some(({ lyrics }) => lyrics.length)) event.lyrics = lyricsOf(draft, verses);
  if (verses.size && sources.some(({ extenderEnds }) => extenderEnds.length)) addExtenderEnds(event, draft, verses);
  if (source.stem && heads.length) event.stem = source.stem;
  if (draft.slashed && !draft.slashed.stem && heads.length && draft.value.log === 2) event.stem = "none";
  if (source.silent && heads.length && sources.every(({ silent }) => silent)) event.silent = true;
  if (source.small && !source.cue && !draft.grace) event.small = true;
  if (source.pitch && !heads.length) event.restPosition = source.pitch;
  if (source.hidden) event.hidden = true;
  return event.hidden && !heads.length && !event.marks.length && !event.lyrics && !event.tuplets ? undefined : event;
}

/** An extender ends by itself before a rest or a syllable. */
function addExtenderEnds(event: Mutable<Event>, draft: EventDraft, verses: ReadonlyMap<string, number>): void {
  const next = draft.lane.drafts[positionOf(draft) + 1];
  if (!next?.heads.length || !next.at.eq(endOfDraft(draft))) return;
  const sung = next.sources.flatMap(({ lyrics }) => lyrics.map(({ verse }) => verse));
  const labels = draft.sources.flatMap(({ extenderEnds }) => extenderEnds).filter((label) => !sung.includes(label));
  const ends = labels.flatMap((label) => verses.get(label) ?? []);
  if (ends.length) event.extenderEnds = [...new Set(ends)].sort((a, b) => a - b);
}

function toNotes({ heads, slashed }: EventDraft): Note[] {
  const notes = heads.map(({ source, pitch, drum, shape, tie, tiedFromRepeat, accidental }) => {
    const note: Mutable<Note> = source.look ? { pitch, ...source.look } : { pitch };
    if (drum) note.drum = drum;
    if (tie) note.tie = tie;
    if (tiedFromRepeat) note.tiedFromRepeat = true;
    if (accidental) note.accidental = accidental;
    if (shape) note.head ??= shape;
    if (slashed) note.head ??= "slash";
    if (heads.length > 1 && source.notations.marks.some(({ kind }) => ON_ONE_NOTE.has(kind))) {
      note.marks = source.notations.marks.filter(({ kind }) => ON_ONE_NOTE.has(kind));
    }
    return note;
  });
  for (const { pitch, tie, doublings } of heads) {
    if (doublings) notes.push(...doublings.map((drum): Note => defined({ pitch, drum, tie, head: "none" })));
  }
  if (notes.length < 2) return notes;
  return notes.sort((a, b) => midiKey(a.pitch) - midiKey(b.pitch) || diatonic(a.pitch) - diatonic(b.pitch));
}

function marksOf(draft: EventDraft, lanes: readonly VoiceDraft[]): readonly Mark[] {
  if (!draft.sources.some(({ notations }) => notations.marks.length)) return draft.edges ?? NO_MARKS;
  const marks: Mark[] = [];
  for (const mark of draft.sources.flatMap(({ notations }) => notations.marks)) {
    if (draft.heads.length > 1 && ON_ONE_NOTE.has(mark.kind)) continue;
    if (!IN_SEQUENCE.has(mark.kind) && marks.some((other) => isSame(mark, other))) continue;
    marks.push(mark.kind === "arpeggio" && reachesAcross(draft, lanes) ? { ...mark, across: true } : mark);
  }
  return draft.edges ? [...marks, ...draft.edges] : marks;
}

function isSame(a: Mark, b: Mark): boolean {
  const plain = (mark: Mark): string => JSON.stringify({ ...mark, placement: undefined, hidden: undefined });
  return a.kind === b.kind && (a.kind === "arpeggio" || plain(a) === plain(b));
}

/** Arpeggios at one time are one if they have one number, or if the file gives their notes as one chord. */
function reachesAcross(draft: EventDraft, lanes: readonly VoiceDraft[]): boolean {
  const rolled = ({ sources }: EventDraft) =>
    sources.find(({ notations }) => notations.marks.some(({ kind }) => kind === "arpeggio"));
  const own = rolled(draft);
  return lanes.some((lane) =>
    draftsAt(lane, draft.at).some((other) => {
      const source = other !== draft && !other.grace === !draft.grace && rolled(other);
      if (!source || !own || source.notations.arpeggioNumber !== own.notations.arpeggioNumber) return false;
      const oneChord = source.voice === own.voice && (other.sources[0]?.chord || draft.sources[0]?.chord);
      return oneChord || (own.notations.arpeggioNumber !== undefined && lane !== draft.lane);
    }),
  );
}

/** A second syllable for one verse on one note goes to the next verse that is free. */
function lyricsOf({ sources }: EventDraft, verses: ReadonlyMap<string, number>): Syllable[] {
  const syllables = new Map<number, Syllable>();
  const all = sources.flatMap(({ lyrics }) => lyrics.map((lyric) => ({ ...lyric, verse: verses.get(lyric.verse)! })));
  const extra = all.filter((syllable) => {
    const taken = syllables.get(syllable.verse);
    if (!taken) syllables.set(syllable.verse, syllable);
    return taken && taken.text !== syllable.text;
  });
  let verse = 0;
  for (const syllable of extra) {
    while (verse < syllable.verse || syllables.has(verse)) verse++;
    syllables.set(verse, { ...syllable, verse });
  }
  return [...syllables.values()].sort((a, b) => a.verse - b.verse);
}
