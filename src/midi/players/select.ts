import type { MidiControls, TrackControls } from "../../instruments/midi-controls.ts";
import { groupBy } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { indexAtTick, type Sequence, type Track } from "../read/sequence.ts";
import { isTechnique } from "./programs.ts";

/** Tracks that are written on one staff. The first gives it its name. */
export interface Bundle {
  readonly tracks: readonly Track[];
  /** What the controls call them: "3", or "1.10" for channel 10 of a track that holds several players. */
  readonly ids: readonly string[];
  readonly controls: TrackControls;
}

/** The file's tracks, with those dropped and merged that the user asks for. */
export function bundlesOf(sequence: Sequence, { tracks: entries = {}, ...defaults }: MidiControls): Bundle[] {
  const own = [...groupBy(sequence.tracks, ({ number }) => number).values()].flatMap((channels) => {
    const groups = sequence.singleTrack ? channels.map((track) => [track]) : withTechniques(channels);
    return groups.map((tracks): Bundle => {
      const { number, channel } = tracks[0]!;
      return { tracks, ids: [groups.length > 1 ? `${number}.${channel + 1}` : `${number}`], controls: defaults };
    });
  });
  const chosen = Object.entries(entries).map(([entry, controls]) => ({ bundles: find(own, entry), controls }));
  const controlled = own.map((bundle) => {
    const laid = chosen.filter(({ bundles }) => bundles.includes(bundle)).map(({ controls }) => controls);
    return { ...bundle, controls: Object.assign({}, defaults, ...laid) as TrackControls };
  });
  const merged = groupBy(
    controlled.filter(({ controls }) => !controls.drop),
    (bundle) => hostOf(bundle, controlled),
  );
  return controlled.flatMap((host) => {
    const all = merged.get(host)?.toSorted((a, b) => Number(b === host) - Number(a === host));
    return all ? [{ ...host, tracks: all.flatMap(({ tracks }) => tracks), ids: all.flatMap(({ ids }) => ids) }] : [];
  });
}

/** The tracks that a control means by a name or a number. */
export function tracksNamed(sequence: Sequence, entry: string): Track[] {
  return find(bundlesOf(sequence, {}), entry).flatMap(({ tracks }) => tracks);
}

/** Notation programs give pizzicato, tremolo and mutes a channel each, inside the player's one track. */
function withTechniques(channels: readonly Track[]): Track[][] {
  const programOf = ({ programs }: Track): number | undefined => programs[0]?.value;
  const groups: Track[][] = [];
  const isPlain = (track: Track): boolean => !isTechnique(programOf(track));
  for (const track of channels.toSorted((a, b) => Number(isPlain(b)) - Number(isPlain(a)))) {
    const host = groups.find(([first]) => {
      const alike = !isPlain(track) || (track.name !== "" && programOf(track) === programOf(first!));
      return alike && track.drums === first!.drums && takeTurns(first!, track);
    });
    if (host) host.push(track);
    else groups.push([track]);
  }
  return groups;
}

function takeTurns(first: Track, second: Track): boolean {
  const clashes = second.notes.filter(({ tick, end }) => {
    const middle = (tick + end) / 2;
    return (first.notes[indexAtTick(first.notes, middle)]?.end ?? 0) > middle;
  });
  return clashes.length <= second.notes.length / 4;
}

function find(bundles: readonly Bundle[], entry: string): Bundle[] {
  const plain = (text: string): string => text.normalize().trim().toLowerCase();
  const named = ({ ids, tracks }: Bundle): string[] => [ids[0]!, `${tracks[0]!.number}`, tracks[0]!.name];
  const found = bundles.filter((bundle) => named(bundle).some((name) => name && plain(name) === plain(entry)));
  if (found.length > 0) return found;
  const list = bundles.slice(0, 40).map(({ ids, tracks }) => `${ids[0]} ${tracks[0]!.name}`.trim());
  throw new LyscoreError(`no track with notes has the name or number "${entry}". There are: ${list.join(", ")}.`, {
    code: "bad-option",
  });
}

/** Where a chain of merges ends. */
function hostOf(bundle: Bundle, all: readonly Bundle[]): Bundle {
  const chain = [bundle];
  for (let host = bundle; ; chain.push(host)) {
    const next = host.controls.merge === undefined ? host : find(all, host.controls.merge)[0]!;
    if (next === host) return host;
    const fault = chain.includes(next) ? "which is merged into it in turn" : next.controls.drop && "which is dropped";
    if (fault)
      throw new LyscoreError(`track ${host.ids[0]} is merged into track ${next.ids[0]}, ${fault}.`, {
        code: "bad-option",
      });
    if (next.tracks[0]!.drums !== host.tracks[0]!.drums) {
      throw new LyscoreError(`tracks ${host.ids[0]} and ${next.ids[0]} cannot be merged: only one of them is drums.`, {
        code: "bad-option",
      });
    }
    host = next;
  }
}
