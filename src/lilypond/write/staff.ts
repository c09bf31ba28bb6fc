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
import { block, type Lines } from "./text/layout.ts";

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
  return context.part.staves.map((_, staff) => {
    const voices = voicesOf(context, staff);
    const names = voices.map((_voice, index) => `${context.stems[staff]}${index ? `-${index + 1}` : ""}`);
    const kit = context.notation === "drums" ? kitOf(context, staff) : undefined;
    const settings = attributes(context, staff, start(staff));
    const opening = [
      ...settings.flatMap(({ at, command }) => (at.isZero() ? [command!] : [])),
      ...(kit?.command ? [kit.command] : []),
    ];
    const later = settings.filter(({ at }) => !at.isZero());
    const texts = directionsByVoice(context, staff, voices).map((directions, index) => {
      const voice = voices[index]!;
      const main = index === 0;
      const additions = main ? [...later, ...directions] : directions;
      const [first, ...rest] = writeVoice(context, {
        voice,
        opening: main ? opening : [],
        additions,
        stance: stanceOf(voice),
        kit,
        main,
      });
      return [main ? first! : `${newVoice(context, voice, names[index]!)} ${first}`, ...rest];
    });
    return {
      music: texts.length > 1 ? block("<<", texts.flat(), ">>") : texts[0]!,
      verses: voices.flatMap((voice, index) => writeVerses(context, voice, names[index]!)),
      chords: writeChords(context, staff),
      figures: writeFigures(context, staff),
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
