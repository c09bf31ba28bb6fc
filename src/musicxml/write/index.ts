import { mergeSharedStaves } from "../../arrange/staves/merge.ts";
import { defaultRegistry, type Registry } from "../../instruments/registry.ts";
import { zip } from "../../model/collections.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import type { Event } from "../../model/event.ts";
import { transpose } from "../../model/pitch.ts";
import type { Score } from "../../model/score.ts";
import { barAt, inForce } from "../../model/time.ts";
import { barlinesOf } from "./barlines.ts";
import { cutAtDoubleBars } from "./cut-bars.ts";
import { headerElements } from "./header.ts";
import { measures } from "./part.ts";
import { partList, Sounds } from "./part-list.ts";
import { multiBarRests } from "./rests.ts";
import { withScalingStated } from "./scaling.ts";
import { block, DECLARATION } from "./tags.ts";
import { staffAt, type View, viewOf } from "./view.ts";

interface MusicXmlOptions {
  /** A score in C. Left out, the score is shown as its source showed it. */
  readonly concert?: boolean;
  readonly registry?: Registry;
}

const DOCTYPE =
  '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd">\n';

/** Writes MusicXML 4.0. */
export function writeMusicXml(source: Score, options: MusicXmlOptions, report: Report): string {
  const score = withScalingStated(cutAtDoubleBars(mergeSharedStaves(source)));
  const { concert = score.concert ?? false, registry = defaultRegistry } = options;
  if (!score.parts.length)
    throw new LyscoreError("the score has no parts, and MusicXML needs one.", { code: "no-music" });
  const barlines = barlinesOf(score.bars);
  const sounds = score.parts.map((part, index) => new Sounds(part, `P${index + 1}`, registry));
  const parts = zip(score.parts, sounds).map(([part, { id, instrumentId }], index) => {
    const view = withinOctaves(viewOf(part, score.bars, concert, registry), report);

    const rests = score.extracted ? multiBarRests(view, barlines) : undefined;
    return block("part", 1, { id }, measures(view, { barlines, top: index === 0, instrumentId, rests }));
  });
  const header = headerElements(score, concert);
  const root = block("score-partwise", 0, { version: "4.0" }, header, partList(sounds, score.groups), parts);
  return `${DECLARATION}${DOCTYPE}${root}\n`;
}

/** MusicXML has the octaves 0 to 9, and MIDI one more below. */
function withinOctaves(view: View, report: Report): View {
  const { part, bars } = view;
  const mend = (event: Event, home: number): Event => {
    const shift = inForce(staffAt(view, event.staff ?? home).shifts, event.at);
    const beyond = event.notes.map(({ pitch, drum }) => {
      const { octave } = drum ? pitch : transpose(pitch, shift);
      return Math.min(octave, 0) + Math.max(octave - 9, 0);
    });
    if (!beyond.some(Boolean)) return event;
    const message = "a note lies beyond the octaves that MusicXML has, and was moved into them";
    report({ code: "lost-notes", message, part: part.name, bar: barAt(bars, event.at).number });
    const notes = zip(event.notes, beyond).map(([note, octaves]) => ({
      ...note,
      pitch: { ...note.pitch, octave: note.pitch.octave - octaves },
    }));
    return { ...event, notes };
  };
  const voices = part.voices.map((voice) => ({
    ...voice,
    events: voice.events.map((event) => mend(event, voice.staff)),
  }));
  return { ...view, part: { ...part, voices } };
}
