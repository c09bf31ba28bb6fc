import { zip } from "../../model/collections.ts";
import type { Voice } from "../../model/score.ts";
import { quoted } from "../quote.ts";
import { attributes, type StaffStart } from "./attributes.ts";
import type { PartContext } from "./context.ts";
import { directionsByVoice } from "./directions.ts";
import { kitOf } from "./notes/drums.ts";
import { stances } from "./notes/polyphony.ts";
import { writeVoice } from "./notes/voice.ts";
import { writeChords } from "./rows/chords.ts";
import { writeFigures } from "./rows/figures.ts";
import { type Verse, writeVerses } from "./rows/lyrics.ts";
import { block, type Lines, prefixed } from "./text/layout.ts";

/** A staff's music, and what stands apart from it. */
export interface StaffText {
  readonly music: Lines;
  readonly verses: readonly Verse[];
  readonly chords?: Lines;
  readonly figures?: Lines;
}

export const VOICE_CONTEXTS = { pitched: "Voice", drums: "DrumVoice", tablature: "TabVoice" };

/** A part's staves, from the top down. */
export function writeStaves(context: PartContext, start: (staff: number) => StaffStart): StaffText[] {
  const stanceOf = stances(context.part.voices, context.bars);
  return context.part.staves.map((staff, index) => {
    const voices = voicesOf(context, index);
    const nameOf = (rank: number): string => `${context.stems[index]}${rank ? `-${rank + 1}` : ""}`;
    const kit = context.notation === "drums" ? kitOf(context, index) : undefined;
    const settings = attributes(context, staff, start(index));
    const opening = [
      ...settings.flatMap(({ at, value }) => (at.isZero() ? [value] : [])),
      ...(kit?.command ? [kit.command] : []),
    ];
    const later = settings.flatMap(({ at, value }) => (at.isZero() ? [] : [{ at, command: value }]));
    const plans = voices.map((voice) => ({ voice, beaming: context.beaming.of(voice), stance: stanceOf(voice), kit }));
    const texts = zip(plans, directionsByVoice(context, index, voices)).map(([plan, directions], rank) => {
      if (rank === 0)
        return writeVoice(context, { ...plan, opening, additions: [...later, ...directions], main: true });
      const lines = writeVoice(context, { ...plan, opening: [], additions: directions, main: false });
      return prefixed(newVoice(context, plan.voice, nameOf(rank)), lines);
    });
    return {
      music: texts.length > 1 ? block("<<", texts.flat(), ">>") : texts.flat(),
      verses: plans.flatMap(({ voice, beaming }, rank) => writeVerses(context, voice, beaming, nameOf(rank))),
      chords: writeChords(context, index),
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
