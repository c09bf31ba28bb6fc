import type { Placement } from "../../model/marks.ts";
import { type Heard, isInvisible, layout, placementOf, tweak } from "./account.ts";

/** For each class of event: what it draws, and the engravers of which one must be there to do so. */
const DRAWN = new Map<string, readonly [grob: string, ...engravers: string[]]>(
  Object.entries({
    "absolute-dynamic-event": ["DynamicText", "Dynamic_engraver"],
    "ad-hoc-mark-event": ["RehearsalMark", "Mark_engraver"],
    "arpeggio-event": ["Arpeggio", "Arpeggio_engraver"],
    "articulation-event": ["Script", "Script_engraver", "New_fingering_engraver"],
    "breathing-event": ["BreathingSign", "Breathing_sign_engraver"],
    "crescendo-event": ["Hairpin", "Dynamic_engraver"],
    "decrescendo-event": ["Hairpin", "Dynamic_engraver"],
    "fingering-event": ["Fingering", "Fingering_engraver", "New_fingering_engraver"],
    "glissando-event": ["Glissando", "Glissando_engraver"],
    "lyric-event": ["LyricText", "Lyric_engraver"],
    "multi-measure-articulation-event": ["MultiMeasureRestScript", "Multi_measure_rest_engraver"],
    "multi-measure-text-event": ["MultiMeasureRestText", "Multi_measure_rest_engraver"],
    "phrasing-slur-event": ["PhrasingSlur", "Phrasing_slur_engraver"],
    "rehearsal-mark-event": ["RehearsalMark", "Mark_engraver"],
    "slur-event": ["Slur", "Slur_engraver"],
    "string-number-event": ["StringNumber", "New_fingering_engraver"],
    "stroke-finger-event": ["StrokeFinger", "New_fingering_engraver"],
    "text-mark-event": ["TextMark", "Text_mark_engraver"],
    "text-script-event": ["TextScript", "Text_engraver"],
    "text-span-event": ["TextSpanner", "Text_spanner_engraver"],
    "trill-span-event": ["TrillSpanner", "Trill_spanner_engraver"],
  } as const),
);

/** Those that `\voiceOne` and `\voiceTwo` turn, as they do rests. */
const VOICED = new Set<unknown>(["Fingering", "PhrasingSlur", "Script", "Slur", "TextScript", "Tie", "TupletBracket"]);

/** Whether what an event asks for is on the page. Tablature hides most signs unasked, and keeps them here. */
export function isPrinted(heard: Heard): boolean {
  const { event, context, step } = heard;
  const [usual, ...engravers] = DRAWN.get(event.class) ?? [];
  if (!usual || context.parent(step)?.is("TabStaff")) return true;
  const grob = usual === "Hairpin" && isWorded(heard) ? "DynamicTextSpanner" : usual;
  return !isInvisible(heard, grob) && engravers.some((engraver) => context.engraves(engraver));
}

/** A sign or slur that is omitted by a tweak of its own is there to be heard. lyscore writes them so. */
export function isOnlyHeard({ event }: Heard): boolean {
  const grob = event.class === "slur-event" ? "Slur" : event["articulation-type"] ? "Script" : undefined;
  return grob !== undefined && tweak(event, `${grob}.stencil`) === false;
}

/** A crescendo or diminuendo that is printed as words. */
export function isWorded({ event, context, step }: Heard): boolean {
  const name = event.class === "crescendo-event" ? "crescendo" : "decrescendo";
  return (event["span-type"] ?? context.get(`${name}Spanner`, step)) === "text";
}

/** The side that the file states, on the event or by an override. What `\voiceOne` implies is left to the engraver. */
export function sideOf(heard: Heard, drawn = DRAWN.get(heard.event.class)?.[0]): Placement | undefined {
  const grob = drawn === "DynamicText" || drawn === "Hairpin" ? "DynamicLineSpanner" : drawn;
  const direction = grob && layout(heard, `${grob}.direction`);
  if (typeof direction !== "number") return placementOf(heard.event);
  const implied = VOICED.has(grob) && direction === layout(heard, "Rest.direction");
  return placementOf(heard.event) ?? (implied ? undefined : placementOf({ direction }));
}
