import { type MidiEvent, type MidiHeader, parseMidi } from "midi-file";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import { type FramedTrack, frameTrack } from "./framing.ts";

/** `tick` counts from the start of the file; `deltaTime` means nothing until the event is written again. */
export type TimedEvent = MidiEvent & { readonly tick: number };

export interface MidiFile {
  readonly header: MidiHeader;
  /** The tracks of a format 2 file follow one another. */
  readonly tracks: readonly (readonly TimedEvent[])[];
}

const AGAIN = "Fetch or export the MIDI file again.";
const ONE_TRACK = [0x4d, 0x54, 0x68, 0x64, 0, 0, 0, 6, 0, 0, 0, 1, 0, 1, 0x4d, 0x54, 0x72, 0x6b];

/** The events of a Standard MIDI File, bare or wrapped in RIFF. */
export function readFile(bytes: Uint8Array, report: Report): MidiFile {
  const data = unwrap(bytes);
  if (data.length < 14)
    throw new LyscoreError(`the file is cut short in its header. ${AGAIN}`, { code: "damaged-input" });
  const header = readHeader(data);
  let events = 0;
  const count = (): void => checkLimit("midiEvents", ++events);
  const framed = trackChunks(data, header.numTracks).map((chunk, index) => frameTrack(chunk, index + 1, count));
  let start = 0;
  const tracks = framed.map((track, index) => {
    reportRepairs(track, index + 1, report);
    const parsed = parseTrack(track, start);
    if (header.format === 2) start = parsed.at(-1)?.tick ?? start;
    return parsed;
  });
  return { header, tracks };
}

function tag(data: Uint8Array, at: number): string {
  return String.fromCharCode(...data.subarray(at, at + 4));
}

function view(data: Uint8Array): DataView {
  return new DataView(data.buffer, data.byteOffset, data.length);
}

function unwrap(bytes: Uint8Array): Uint8Array {
  if (tag(bytes, 0) === "MThd") return bytes;
  for (let at = 12; tag(bytes, 0) === "RIFF" && at + 8 <= bytes.length; ) {
    const size = view(bytes).getUint32(at + 4, true);
    if (tag(bytes, at) === "data" && tag(bytes, at + 8) === "MThd") return bytes.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size % 2);
  }
  throw new LyscoreError("this is not a Standard MIDI File, or it is cut short. Export the music as a .mid file.", {
    code: "unknown-format",
  });
}

function readHeader(data: Uint8Array): MidiHeader {
  const { header } = parseMidi([...ONE_TRACK.slice(0, 8), ...data.subarray(8, 14)]);
  if (header.format > 2 || view(data).getUint32(4) < 6 || !(header.ticksPerBeat ?? header.ticksPerFrame)) {
    throw new LyscoreError(`the file's header is damaged. ${AGAIN}`, { code: "damaged-input" });
  }
  return header;
}

/** Passes over chunks of other kinds, and over whatever follows the last track. */
function trackChunks(data: Uint8Array, promised: number): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  for (let at = 0; at + 8 <= data.length; ) {
    const end = at + 8 + view(data).getUint32(at + 4);
    if (tag(data, at) === "MTrk") {
      const chunk = data.subarray(at + 8, end);
      if (end > data.length && !isClosed(chunk)) {
        throw new LyscoreError(`the file is cut short in track ${chunks.length + 1}. ${AGAIN}`, {
          code: "damaged-input",
        });
      }
      checkLimit("midiTracks", chunks.push(chunk));
    }
    at = end;
  }
  if (chunks.length < promised) {
    throw new LyscoreError(`the file is cut short: it has ${chunks.length} of its ${promised} tracks. ${AGAIN}`, {
      code: "damaged-input",
    });
  }
  return chunks;
}

/** Some programs state too great a length for a last track that is all there. */
function isClosed(chunk: Uint8Array): boolean {
  const last = chunk.at(-1) === 0 ? -2 : -1;
  return chunk.at(last - 1) === 0xff && chunk.at(last) === 0x2f;
}

function parseTrack({ bytes, events }: FramedTrack, start: number): TimedEvent[] {
  const file = new Uint8Array(ONE_TRACK.length + 4 + bytes.length);
  file.set(ONE_TRACK);
  view(file).setUint32(ONE_TRACK.length, bytes.length);
  file.set(bytes, ONE_TRACK.length + 4);
  const [others = []] = parseMidi(file).tracks;
  let next = 0;
  return events.map((framed) => {
    const event = typeof framed === "number" ? Object.assign(others[next++]!, { tick: framed }) : framed;
    event.tick += start;
    return event;
  });
}

function reportRepairs({ skipped, hasTail }: FramedTrack, number: number, report: Report): void {
  const part = `Track ${number}`;
  if (skipped) report({ code: "repaired", part, message: `skipped ${skipped} malformed events, none of them a note` });
  if (hasTail) report({ code: "lost-notes", part, message: "data follows the end of the track, and was left out" });
}
