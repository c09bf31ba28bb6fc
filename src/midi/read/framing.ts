import type { MidiNoteOffEvent, MidiNoteOnEvent } from "midi-file";
import { LyscoreError } from "../../model/diagnostic.ts";

/**
 * A track made safe for `midi-file`, which throws at harmless oddities, reads past the end of a track that
 * is cut short, and overflows on long numbers. Notes are most of a file, and are read on the way.
 */
export interface FramedTrack {
  /** All events but the notes, each with a delta of zero. */
  readonly bytes: Uint8Array;
  /** A note's event, or the tick of the next event in `bytes`. */
  readonly events: readonly (NoteEvent | number)[];
  /** Events that are malformed, or that belong on a cable and not in a file. */
  readonly skipped: number;
  /** Bytes other than padding follow the end of the track. */
  readonly hasTail: boolean;
}

type NoteEvent = (MidiNoteOnEvent | MidiNoteOffEvent) & { tick: number };

const NOTE_ON = 0x90;
const FIRST_OTHER = 0xa0;
const META = 0xff;
const END_OF_TRACK = 0x2f;
const LONGEST_TEXT = 0xffff;
const META_SIZES: Record<number, readonly number[]> = {
  0: [2],
  32: [1],
  33: [1],
  81: [3],
  84: [5],
  88: [2, 4],
  89: [2],
};
const SYSTEM_SIZES: Record<number, number> = { 241: 1, 242: 2, 243: 1 };
const CUT_SHORT = "cut short in the middle of an event";

class ByteReader {
  at = 0;

  constructor(
    readonly data: Uint8Array,
    private readonly number: number,
  ) {}

  fail(cause: string): never {
    throw new LyscoreError(`track ${this.number} is ${cause}. Fetch or export the MIDI file again.`, {
      code: "damaged-input",
    });
  }

  skip(count: number): void {
    this.at += count;
    if (this.at > this.data.length) this.fail(CUT_SHORT);
  }

  byte(): number {
    return this.data[this.at++] ?? this.fail(CUT_SHORT);
  }

  /** A byte of a channel's event. */
  value(): number {
    return Math.min(0x7f, this.byte());
  }

  quantity(): number {
    for (let value = 0, count = 0; count < 4; count++) {
      const byte = this.byte();
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    return this.fail(`damaged: the number at its byte ${this.at} is too long`);
  }
}

/** `count` is called for each event, and may refuse a file that has too many. */
export function frameTrack(data: Uint8Array, number: number, count: () => void): FramedTrack {
  const cursor: ByteReader = new ByteReader(data, number);
  const bytes = new Uint8Array(data.length + 1);
  const events: (NoteEvent | number)[] = [];
  let size = 0;
  let tick = 0;
  let running = 0;
  let skipped = 0;
  let ended = false;
  while (cursor.at < data.length && !ended) {
    count();
    tick += cursor.quantity();
    const start = cursor.at;
    const first = cursor.byte();
    ended = first === META && data[cursor.at] === END_OF_TRACK;
    if (ended) {
      cursor.at += 2;
      bytes.set([0, META, END_OF_TRACK, 0], size);
      size += 4;
    } else if (first < 0xf0) {
      if (first >= 0x80) running = first;
      if (!running) cursor.fail("damaged: it begins with data that belongs to no event");
      if (running < FIRST_OTHER) {
        events.push(noteEvent(cursor, running, first, tick));
        continue;
      }
      bytes[size + 1] = first;
      size += 2;
      const toCome = (running >> 5 === 6 ? 1 : 2) - (first < 0x80 ? 1 : 0);
      for (let read = 0; read < toCome; read++) bytes[size++] = cursor.value();
    } else if (passSystemEvent(cursor, first)) {
      bytes.set(data.subarray(start, cursor.at), size + 1);
      size += 1 + cursor.at - start;
    } else {
      skipped++;
      continue;
    }
    events.push(tick);
  }
  return { bytes: bytes.subarray(0, size), events, skipped, hasTail: data.subarray(cursor.at).some(Boolean) };
}

/** As `midi-file` would give it, so that it is written again as it was. `first` is the byte that has been read. */
function noteEvent(cursor: ByteReader, status: number, first: number, tick: number): NoteEvent {
  const running = first !== status;
  const noteNumber = running ? first : cursor.value();
  const velocity = cursor.value();
  const byte9 = status >= NOTE_ON && velocity === 0;
  const type = status < NOTE_ON || byte9 ? "noteOff" : "noteOn";
  return { deltaTime: 0, type, channel: status & 0x0f, noteNumber, velocity, running, byte9, tick } as NoteEvent;
}

/** Moves past the event, and says whether it is well formed. */
function passSystemEvent(cursor: ByteReader, status: number): boolean {
  if (status !== META && status !== 0xf0 && status !== 0xf7) {
    cursor.skip(SYSTEM_SIZES[status] ?? 0);
    return false;
  }
  const type = status === META ? cursor.byte() : undefined;
  const size = cursor.quantity();
  cursor.skip(size);
  return type === undefined || (META_SIZES[type]?.includes(size) ?? (type > 7 || size <= LONGEST_TEXT));
}
