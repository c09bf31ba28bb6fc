import { best, groupBy } from "../../../model/collections.ts";
import { atOutset } from "../../../model/outset.ts";
import { type Interval, midiKey, mod, type Pitch, parsePitch, transpose } from "../../../model/pitch.ts";
import type { Change, Staff } from "../../../model/score.ts";
import type { EventDraft, NoteDraft } from "../draft.ts";
import type { WarnInPart } from "../warn.ts";

const tuningOf = (names: string): Pitch[] => names.split(" ").flatMap((name) => parsePitch(name) ?? []);
const GUITAR = tuningOf("E2 A2 D3 G3 B3 E4");
const BASS = tuningOf("E1 A1 D2 G2");
/** How far a highest string may be tuned from the usual one, in semitones. */
const RETUNING = 5;
/** The share of a tablature's notes that another staff must have for the two to show the same music. */
const SAME_MUSIC = 0.9;

interface Fretted {
  readonly draft: EventDraft;
  readonly head: NoteDraft;
  /** By how many semitones the note is higher than its string and fret. */
  readonly excess: number;
}

export function isTablature({ clefs }: Staff): boolean {
  return atOutset(clefs).sign === "tab";
}

/**
 * Makes a tablature's pitches, tuning and frets agree, so that the file's own frets are printed. Programs differ in
 * whether the pitches and the tuning are written or sounding ones, and in whether they count the capo.
 */
export function settleTablature(
  staff: Staff,
  drafts: readonly EventDraft[],
  shifts: Change<Interval>[],
  warn: WarnInPart,
): Staff {
  const shift = atOutset(shifts);
  const lines = staff.lines && atOutset(staff.lines);
  const stated = staff.tuning ?? (lines === BASS.length ? BASS : GUITAR);
  const tuning = isWrittenTuning(stated, shift) ? stated.map((pitch) => transpose(pitch, shift)) : stated;
  const notes = drafts.flatMap((draft) => draft.heads.flatMap((head) => fretted(draft, head, tuning, staff.capo)));
  const usual = best(groupBy(notes, ({ excess }) => excess).values(), (some) => some.length)?.[0];
  const { excess = 0 } = usual ?? {};
  if (excess && excess === shift.semitones) {
    for (const head of drafts.flatMap(({ heads }) => heads)) head.pitch = head.written;
  } else if (!staff.tuning) return staff;
  for (const { draft } of notes.filter((note) => note.excess !== excess && !note.head.source.tieStop)) {
    warn(draft.at, "ambiguous", "a note's string and fret disagree with its pitch; the pitch was kept");
  }
  const retuning = excess === shift.semitones ? 0 : excess;
  if (usual && retuning % 12)
    warn(usual.draft.at, "repaired", "a tablature's tuning was moved to agree with its notes");
  const by = { steps: Math.round((retuning * 7) / 12), semitones: retuning };
  return staff.tuning ? { ...staff, tuning: tuning.map((pitch) => transpose(pitch, by)) } : staff;
}

/** A guitar's or a bass's strings, an octave above their sound. */
function isWrittenTuning(tuning: readonly Pitch[], { semitones }: Interval): boolean {
  const highest = (strings: readonly Pitch[]): number => Math.max(...strings.map(midiKey));
  const usual = highest(tuning.length < GUITAR.length ? BASS : GUITAR);
  return semitones === -12 && Math.abs(highest(tuning) + semitones - usual) <= RETUNING;
}

/** Harmonics, bends and dead notes need not sound as their fret says. */
function fretted(draft: EventDraft, head: NoteDraft, tuning: readonly Pitch[], capo = 0): Fretted[] {
  const { notations, look } = head.source;
  const numberOf = (kind: "string" | "fret"): number | undefined =>
    notations.marks.flatMap((mark) => (mark.kind === kind ? [mark.number] : []))[0];
  const open = tuning[tuning.length - (numberOf("string") ?? 0)];
  const fret = numberOf("fret");
  const altered = notations.marks.some(
    (mark) => mark.kind === "bend" || (mark.kind === "sign" && mark.name === "harmonic"),
  );
  if (!open || fret === undefined || altered || look?.head) return [];
  return [{ draft, head, excess: midiKey(head.pitch) - midiKey(open) - capo - fret }];
}

/** Whether the part's other staves have the tablature's notes, in whatever octave. */
export function isCopy(tablature: readonly EventDraft[], others: readonly EventDraft[], warn: WarnInPart): boolean {
  const notesOf = (drafts: readonly EventDraft[]) =>
    drafts.flatMap(({ at, heads }) => heads.map(({ pitch }) => ({ at, id: `${at} ${mod(midiKey(pitch), 12)}` })));
  const known = new Set(notesOf(others).map(({ id }) => id));
  const own = notesOf(tablature);
  const missing = own.filter(({ id }) => !known.has(id));
  if (!own.length || missing.length > (1 - SAME_MUSIC) * own.length) return false;
  for (const { at } of missing) warn(at, "ambiguous", "a note is in the tablature alone; it is printed and not played");
  return true;
}
