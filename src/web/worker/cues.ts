import type { ArrangedPart, ArrangedScore, Change, Clef, Cue, Direction, Event, Voice } from "../../api/index.ts";
import { playerId } from "../../api/index.ts";

/** A project has LilyPond quote the other player. MusicXML cannot quote, so for the preview the notes are copied. */
export function withCueNotes(score: ArrangedScore, index: number): ArrangedScore {
  const parts = score.parts.map((part, place) =>
    place === index ? (part.cues ?? []).reduce((cued, cue) => quote(cued, cue, score), part) : part,
  );
  return { ...score, parts };
}

function quote(part: ArrangedPart, cue: Cue, { parts }: ArrangedScore): ArrangedPart {
  const source = parts.find(({ player }) => playerId(player) === playerId(cue.source));
  const tune = source?.voices.find((voice) => !voice.cue);
  if (!source || !tune) return part;
  const end = cue.at.add(cue.length);
  const events = tune.events.filter(({ at, grace }) => !grace && at.ge(cue.at) && at.lt(end));
  const voice: Voice = { staff: 0, cue: true, events: events.map(quoted) };
  const text = source.abbreviation ?? source.name;
  const name: Direction = { kind: "words", text, at: cue.at, staff: 0, placement: "above" };
  return {
    ...part,
    staves: part.staves.map((staff, place) => (place ? staff : { ...staff, clefs: withClef(staff.clefs, cue) })),
    voices: [voice, ...part.voices],
    directions: [...part.directions.map(({ voice, ...direction }) => direction), name].sort((a, b) => a.at.cmp(b.at)),
  };
}

/** The notes and their rhythm alone. */
function quoted({ at, length, value, notes, tuplets, barRest }: Event, index: number, all: readonly Event[]): Event {
  const last = index === all.length - 1;
  const plain = notes.map(({ pitch, drum, tie }) => ({ pitch, drum, tie: last ? undefined : tie }));
  return { at, length, value, notes: plain, marks: [], tuplets, barRest };
}

function withClef(clefs: readonly Change<Clef>[], { at, length, clef }: Cue): readonly Change<Clef>[] {
  const end = at.add(length);
  const own = clefs.findLast((change) => change.at.le(end));
  if (!clef || !own) return clefs;
  const before = clefs.filter((change) => change.at.lt(at));
  return [
    ...before,
    { at, value: clef },
    { at: end, value: own.value },
    ...clefs.filter((change) => change.at.gt(end)),
  ];
}
