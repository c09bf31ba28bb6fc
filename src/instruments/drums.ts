import type { HeadShape } from "../model/event.ts";
import { type Pitch, pitchAt } from "../model/pitch.ts";

export interface Drum {
  /** The General MIDI percussion key. */
  readonly key: number;
  readonly name: string;
  /** Its usual place on a five-line staff, in steps above the middle line. */
  readonly position: number;
  readonly head?: HeadShape;
}

const FIRST_KEY = 27;

const ROWS: readonly (readonly [name: string, position: number, head?: HeadShape])[] = [
  ["High Q", -6, "cross"],
  ["Slap", -6, "diamond"],
  ["Scratch Push", -6, "triangle"],
  ["Scratch Pull", -6, "square"],
  ["Sticks", -1, "cross"],
  ["Square Click", -5, "square"],
  ["Metronome Click", -5, "triangle"],
  ["Metronome Bell", -5, "diamond"],
  ["Acoustic Bass Drum", -4],
  ["Bass Drum 1", -3],
  ["Side Stick", 1, "cross"],
  ["Acoustic Snare", 1],
  ["Hand Clap", 1, "triangle"],
  ["Electric Snare", 1, "diamond"],
  ["Low Floor Tom", -2],
  ["Closed Hi-Hat", 5, "cross"],
  ["High Floor Tom", -1],
  ["Pedal Hi-Hat", -5, "cross"],
  ["Low Tom", 0],
  ["Open Hi-Hat", 5, "circle-cross"],
  ["Low-Mid Tom", 2],
  ["Hi-Mid Tom", 3],
  ["Crash Cymbal 1", 6, "cross"],
  ["High Tom", 4],
  ["Ride Cymbal 1", 4, "cross"],
  ["Chinese Cymbal", 7, "circle-cross"],
  ["Ride Bell", 4, "diamond"],
  ["Tambourine", 2, "diamond"],
  ["Splash Cymbal", 7, "diamond"],
  ["Cowbell", 3, "triangle"],
  ["Crash Cymbal 2", 7, "cross"],
  ["Vibraslap", -1, "diamond"],
  ["Ride Cymbal 2", 3, "cross"],
  ["Hi Bongo", 4, "square"],
  ["Low Bongo", 3, "square"],
  ["Mute Hi Conga", 2, "cross"],
  ["Open Hi Conga", 2, "square"],
  ["Low Conga", 0, "square"],
  ["High Timbale", -1, "square"],
  ["Low Timbale", -2, "square"],
  ["High Agogo", 2, "triangle"],
  ["Low Agogo", 0, "triangle"],
  ["Cabasa", 0, "diamond"],
  ["Maracas", -2, "diamond"],
  ["Short Whistle", 8, "cross"],
  ["Long Whistle", 8, "diamond"],
  ["Short Guiro", -3, "cross"],
  ["Long Guiro", -3, "diamond"],
  ["Claves", 0, "cross"],
  ["Hi Wood Block", -1, "triangle"],
  ["Low Wood Block", -2, "triangle"],
  ["Mute Cuica", -4, "cross"],
  ["Open Cuica", -4, "diamond"],
  ["Mute Triangle", 6, "diamond"],
  ["Open Triangle", 6, "triangle"],
  ["Shaker", -2, "cross"],
  ["Jingle Bell", 5, "triangle"],
  ["Bell Tree", 5, "diamond"],
  ["Castanets", 1, "square"],
  ["Mute Surdo", -4, "triangle"],
  ["Open Surdo", -4, "square"],
];

/** The percussion of General MIDI 2, keys 27 to 87. No two share both line and head. */
export const DRUMS: readonly Drum[] = ROWS.map(([name, position, head], index) => ({
  key: FIRST_KEY + index,
  name,
  position,
  head,
}));

export function drumOf(key: number): Drum | undefined {
  return DRUMS[key - FIRST_KEY];
}

/** The pitch that the model gives an unpitched note on the drum's usual line. */
export function drumPitch(drum: Drum): Pitch {
  return pitchAt(drum.position + 6);
}
