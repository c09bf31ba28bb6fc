// The system exclusive messages of General MIDI, Roland GS and Yamaha XG that change which note a key sounds.
import type { TimedEvent } from "./file.ts";

export const DRUM_CHANNEL = 9;

/** Whether a part plays drums, and its transposition and the range of its pitch wheel in semitones. */
type PartParameter = "drums" | "shift" | "range";

/** What a message sets. */
type Parameter =
  | { readonly kind: "reset"; readonly standard: "GM" | "GS" | "XG" }
  | { readonly kind: "master-shift"; readonly value: number }
  | { readonly kind: PartParameter; readonly channel: number; readonly value: number };

export type Exclusive = Parameter & {
  readonly type: "exclusive";
  readonly tick: number;
  /** Only where its track names one. */
  readonly port?: number;
};

const CENTRE = 0x40;
/** A part's parameters, by the last byte of their address. */
const GS_PART: Record<number, PartParameter> = { 21: "drums", 22: "shift" };
const XG_PART: Record<number, PartParameter> = { 7: "drums", 8: "shift", 35: "range" };

export function exclusivesOf(track: readonly TimedEvent[]): Exclusive[] {
  const found: Exclusive[] = [];
  let port: number | undefined;
  for (const event of track.filter(({ type }) => type === "portPrefix" || type === "sysEx")) {
    if (event.type === "portPrefix") port = event.port;
    const parameter = event.type === "sysEx" && parameterOf(Array.from(event.data));
    if (parameter) found.push({ ...parameter, type: "exclusive", tick: event.tick, port });
  }
  return found;
}

/** Whether any message is for a Roland instrument, and none switches XG on. */
export function isForRoland(tracks: readonly (readonly TimedEvent[])[], exclusives: readonly Exclusive[]): boolean {
  const xg = exclusives.some((message) => message.kind === "reset" && message.standard === "XG");
  return !xg && tracks.some((track) => track.some((event) => event.type === "sysEx" && event.data[0] === 0x41));
}

function parameterOf([maker, _device, model, ...rest]: readonly number[]): Parameter | undefined {
  if (maker === 0x7e && model === 0x09 && rest[0] !== 0x02) return { kind: "reset", standard: "GM" };
  if (maker === 0x7f && model === 0x04 && rest[0] === 0x04) return masterShift(rest[2]);
  if (maker === 0x41 && model === 0x42 && rest[0] === 0x12) return gsParameter(rest.slice(1));
  return maker === 0x43 && model === 0x4c ? xgParameter(rest) : undefined;
}

function masterShift(value = CENTRE): Parameter {
  return { kind: "master-shift", value: value - CENTRE };
}

function partParameter(kind: PartParameter | undefined, channel: number, value = 0): Parameter | undefined {
  return kind && { kind, channel, value: kind === "drums" ? value : value - CENTRE };
}

function gsParameter([high, middle = 0, low = 0, value]: readonly number[]): Parameter | undefined {
  if (middle === 0 && low === 0x7f) return { kind: "reset", standard: "GS" };
  if (high !== 0x40) return undefined;
  if (middle === 0) return low === 0x05 ? masterShift(value) : undefined;
  // GS counts the drum channel first.
  const block = middle & 0x0f;
  const channel = block === 0 ? DRUM_CHANNEL : block <= DRUM_CHANNEL ? block - 1 : block;
  if (middle >> 4 === 2) return partParameter(low === 0x10 ? "range" : undefined, channel, value);
  return middle >> 4 === 1 ? partParameter(GS_PART[low], channel, value) : undefined;
}

function xgParameter([high, middle = 0, low = 0, value]: readonly number[]): Parameter | undefined {
  if (high === 0x08) return partParameter(XG_PART[low], middle, value);
  if (high !== 0 || middle !== 0) return undefined;
  if (low === 0x7e || low === 0x7f) return { kind: "reset", standard: "XG" };
  return low === 0x06 ? masterShift(value) : undefined;
}
