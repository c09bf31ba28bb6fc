import { drumOf, drumPitch } from "../../../instruments/drums.ts";
import { CLEFS, middleC } from "../../../model/clef.ts";
import { groupBy } from "../../../model/collections.ts";
import type { Note } from "../../../model/event.ts";
import { keyAlter } from "../../../model/key.ts";
import { diatonic, midiKey, pitchAt, transpose } from "../../../model/pitch.ts";
import type { Staff } from "../../../model/score.ts";
import { byTime, inForce } from "../../../model/time.ts";
import { defined } from "../defined.ts";
import type { EventDraft, NoteDraft } from "../draft.ts";
import type { ListedPart, SourceInstrument } from "../elements/part-list.ts";
import type { Attributes } from "../walk/attributes.ts";
import type { WarnInPart } from "../warn.ts";

/** Where an accidental has no `<alter>`, it holds as on the page: to the end of its bar, and over ties. */
export function obeyAccidentals(drafts: readonly EventDraft[], attributes: Attributes, warn: WarnInPart): void {
  if (!drafts.some(({ heads }) => heads.some(({ source }) => source.shownAlter !== undefined))) return;
  const neverStated = !drafts.some(({ heads }) => heads.some(({ source }) => source.alterStated));
  for (const [staff, own] of groupBy(drafts, (draft) => draft.staff)) {
    const keys = attributes.writtenKeys(staff);
    const last = new Map<number, { bar: number; alter: number | undefined }>();
    for (const { heads, at, bar } of own.sort(byTime)) {
      for (const head of heads) {
        const { shownAlter, alterStated, accidental, tieStop, kind } = head.source;
        if (kind !== "pitched") continue;
        const before = last.get(diatonic(head.pitch));
        const held = before && (before.bar === bar || tieStop) ? before.alter : undefined;
        const implied = held ?? (neverStated ? keyAlter(inForce(keys, at), head.pitch.step) : undefined);
        const alter = shownAlter ?? (alterStated || accidental ? undefined : implied);
        if (shownAlter !== undefined) warn(at, "repaired", "a note's pitch lacked its accidental, and was given it");
        if (alter !== undefined) head.pitch = head.written = { ...head.pitch, alter };
        last.set(diatonic(head.pitch), { bar, alter: neverStated ? head.pitch.alter : alter });
      }
    }
  }
}

/** The instrument that a note names, or else the only one that there is. */
export function instrumentOf(id: string | undefined, { instruments }: ListedPart): SourceInstrument | undefined {
  return instruments.get(id ?? "") ?? (instruments.size === 1 ? [...instruments.values()][0] : undefined);
}

/** Whether the part's pitches are the keys of General MIDI drums, as a sequencer writes them. */
export function isDrumTrack(drafts: readonly EventDraft[], listed: ListedPart): boolean {
  const instruments = [...listed.instruments.values()];
  if (!instruments.length || !instruments.every(({ kit }) => kit)) return false;
  const heads = drafts.flatMap((draft) => draft.heads);
  return heads.length > 0 && heads.every(({ source, pitch }) => source.kind === "pitched" && drumOf(midiKey(pitch)));
}

export function settleDrumKeys(drafts: readonly EventDraft[]): void {
  for (const head of drafts.flatMap(({ heads }) => heads)) {
    const drum = drumOf(midiKey(head.pitch));
    if (!drum) continue;
    head.drum = { key: drum.key, name: drum.name };
    head.shape = drum.head;
    head.pitch = drumPitch(drum);
  }
}

/** Turns written pitches into sounding ones, and notes on a percussion staff into drums. */
export function settlePitches(
  drafts: readonly EventDraft[],
  listed: ListedPart,
  staves: readonly Staff[],
  attributes: Attributes,
): void {
  const drum = (id: string | undefined): NonNullable<Note["drum"]> => {
    const instrument = instrumentOf(id, listed);
    return defined({ key: instrument?.drumKey, name: instrument?.name });
  };
  const strike = (head: NoteDraft, place: number): void => {
    const [first, ...others] = head.source.instruments;
    head.drum = drum(first);
    if (others.length) head.doublings = others.map(drum);
    head.pitch = pitchAt(place);
  };
  for (const [index, { clefs }] of staves.entries()) {
    const shifts = attributes.soundingShifts(index);
    for (const { heads, at, staff } of drafts) {
      if (staff !== index || !heads.length) continue;
      const clef = inForce(clefs, at);
      const shift = inForce(shifts, at);
      for (const head of heads) {
        if (head.source.kind === "pitched" && clef.sign !== "percussion") head.pitch = transpose(head.pitch, shift);
        else strike(head, diatonic(head.pitch) + middleC(clef) - middleC(CLEFS.treble));
      }
    }
  }
}
