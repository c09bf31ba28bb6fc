import { writeMidi } from "midi-file";

/** At a sequencer's untouched 120 quarters a minute, and 480 ticks a quarter. */
const TICKS_A_SECOND = 960;
const SUSTAIN = 64;

/** A simulated performance as the MIDI file of one piano track. */
export function recorded({ strokes, pedal }) {
  const events = [
    ...strokes.flatMap(({ time, release, key: noteNumber, velocity }) => [
      { time, type: "noteOn", noteNumber, velocity },
      { time: release, type: "noteOff", noteNumber, velocity: 0 },
    ]),
    ...pedal.map((time, index) => ({ time, type: "controller", controllerType: SUSTAIN, value: index % 2 ? 0 : 127 })),
  ].sort((a, b) => a.time - b.time);
  const tick = (event) => Math.round(TICKS_A_SECOND * (event?.time ?? 0));
  const track = [
    { deltaTime: 0, type: "programChange", channel: 0, programNumber: 0 },
    ...events.map((event, index) => ({ ...event, channel: 0, deltaTime: tick(event) - tick(events[index - 1]) })),
    { deltaTime: 0, type: "endOfTrack", meta: true },
  ];
  return Uint8Array.from(writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: 480 }, tracks: [track] }));
}
