import { type MidiData, type MidiEvent, writeMidi } from "midi-file";

const FILE_HEADER = 14;
const CHUNK_HEADER = 8;
const EVENTS_A_SLICE = 64;

/** midi-file's own bytes. It copies the whole track for each long delta, so it is given a slice at a time. */
export function encodeMidi({ header, tracks }: MidiData): Uint8Array {
  const head = writeMidi({ header, tracks: [] });
  const pieces = [head.with(10, tracks.length >> 8).with(11, tracks.length & 0xff), ...tracks.flatMap(encodeTrack)];
  const bytes = new Uint8Array(pieces.reduce((total, piece) => total + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

function encodeTrack(events: MidiEvent[]): number[][] {
  const slices: number[][] = [];
  for (let first = 0; first < events.length; first += EVENTS_A_SLICE) {
    const tracks = [events.slice(first, first + EVENTS_A_SLICE)];
    slices.push(writeMidi({ header: { format: 1, numTracks: 1 }, tracks }).slice(FILE_HEADER + CHUNK_HEADER));
  }
  const size = slices.reduce((total, slice) => total + slice.length, 0);
  return [[...new TextEncoder().encode("MTrk"), ...[24, 16, 8, 0].map((shift) => (size >> shift) & 0xff)], ...slices];
}
