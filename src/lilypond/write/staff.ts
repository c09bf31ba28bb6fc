import { zip } from "../../model/collections.ts";
import { ZERO } from "../../model/fraction.ts";
import type { Voice } from "../../model/score.ts";
import { quoted } from "../quote.ts";
import { attributes, type StaffStart } from "./attributes.ts";
import { notationOn, type PartContext } from "./context.ts";
import { directionsByVoice } from "./directions.ts";
import { kitOf } from "./notes/drums.ts";
import { stances } from "./notes/polyphony.ts";
import { type VoicePlan, writeVoice } from "./notes/voice.ts";
import { repeatSigns, underSigns } from "./notes/wrappers.ts";
import { writeChords, writeNumerals } from "./rows/chords.ts";
import { writeFigures } from "./rows/figures.ts";
import { type VerseText, writeVerses } from "./rows/lyrics.ts";
import { hasTabClef, tablatureSettings } from "./tablature.ts";
import { block, type Lines, prefixed } from "./text/layout.ts";

/** A staff's music, and what stands apart from it. */
export interface StaffText {
  readonly music: Lines;
  readonly verses: readonly VerseText[];
  readonly chords?: Lines;
  readonly numerals?: Lines;
  readonly figures?: Lines;
}

export const VOICE_CONTEXTS = { pitched: "Voice", drums: "DrumVoice", tablature: "TabVoice" };

/** A part's staves, from the top down. */
export function writeStaves(shared: PartContext, start: (staff: number) => StaffStart): StaffText[] {
  const stanceOf = stances(shared.part.voices, shared.bars);
  return zip(shared.part.staves, shared.stems).map(([staff, stem], index) => {
    const context = { ...shared, notation: notationOn(shared, index) };
    const voices = voicesOf(context, index);
    if (context.notation === "pitched" && hasTabClef(staff))
      context.warn("unsupported", ZERO, "tablature whose notes do not fit its strings is printed as notes");
    const nameOf = (rank: number): string => {
      const spare = rank - voices.length;
      return spare >= 0 ? `${stem}-lines${spare ? spare + 1 : ""}` : rank ? `${stem}-${rank + 1}` : stem;
    };
    const kit = context.notation === "drums" ? kitOf(context, index) : undefined;
    const settings = attributes(context, staff, start(index));
    const opening = [
      ...settings.flatMap(({ at, value }) => (at.isZero() ? [value] : [])),
      ...(context.notation === "tablature" ? tablatureSettings(context, staff, voices) : []),
      ...(kit?.command ? [kit.command] : []),
    ];
    const later = settings.flatMap(({ at, value }) => (at.isZero() ? [] : [{ at, command: value }]));
    const cued = staff.role !== "alternate" && staff.role !== "ossia";
    const signs = repeatSigns(context, index, voices);
    const plans = directionsByVoice(context, index, voices).map((directions, rank): VoicePlan => {
      const voice = voices[rank] ?? { staff: index, events: [] };
      const plan = { voice, beaming: context.beaming.of(voice), stance: stanceOf(voice), kit, cued: false };
      if (rank === 0) return { ...plan, cued, opening, additions: [...later, ...directions], signs };
      return { ...plan, opening: [], additions: directions, signs: voice.events.length ? underSigns(signs) : [] };
    });
    const texts = plans.flatMap((plan, rank) =>
      prefixed(rank === 0 ? "" : newVoice(context, plan.voice, nameOf(rank)), writeVoice(context, plan)),
    );
    return {
      music: plans.length > 1 ? block("<<", texts, ">>") : texts,
      verses: plans.flatMap(({ voice, beaming }, rank) => writeVerses(context, voice, beaming, nameOf(rank))),
      chords: writeChords(context, index, stem),
      numerals: writeNumerals(context, index, stem),
      figures: writeFigures(context, index),
    };
  });
}

/** The first is the staff's own voice, which is there even if the staff has no notes. */
function voicesOf({ part }: PartContext, staff: number): Voice[] {
  const own = part.voices.filter((voice) => voice.staff === staff);
  const played = own.filter((voice) => !voice.cue);
  return [...(played.length ? played : [{ staff, events: [] }]), ...own.filter((voice) => voice.cue)];
}

function newVoice(context: PartContext, voice: Voice, name: string): string {
  return `${voice.cue ? "\\tag #'part \\new CueVoice" : `\\new ${VOICE_CONTEXTS[context.notation]}`} = ${quoted(name)}`;
}
