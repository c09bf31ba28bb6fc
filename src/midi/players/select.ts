import type { MidiControls, TrackControls } from "../../instruments/midi-controls.ts";
import { groupBy, isNonEmpty, type NonEmpty } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import type { Sequence, Track } from "../read/sequence.ts";
import { indexAtTick } from "../read/timed.ts";
import { type Bundle, joinBundles } from "./bundle.ts";
import { isTechnique } from "./programs.ts";

/** Channels take turns if no more than this share of the one's notes sounds with the other's. */
const MOST_CLASHES = 0.25;
/** How many tracks an error lists. */
const MOST_LISTED = 40;

/** The file's tracks, with those dropped and merged that the user asks for. */
export function bundlesOf(sequence: Sequence, { tracks: entries = {}, ...defaults }: MidiControls): Bundle[] {
  const own = [...groupBy(sequence.tracks, ({ number }) => number).values()].flatMap((channels) => {
    const groups = sequence.singleTrack ? channels.map((track): NonEmpty<Track> => [track]) : withTechniques(channels);
    return groups.map((tracks): Bundle => {
      const { number, channel } = tracks[0];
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
    const guests = merged.get(host)?.filter((bundle) => bundle !== host);
    return guests ? [joinBundles([host, ...guests])] : [];
  });
}

/** The tracks that a control means by a name or a number. */
export function tracksNamed(sequence: Sequence, entry: string): Track[] {
  return find(bundlesOf(sequence, {}), entry).flatMap(({ tracks }) => tracks);
}

/** Notation programs give pizzicato, tremolo and mutes a channel each, inside the player's one track. */
function withTechniques(channels: readonly Track[]): NonEmpty<Track>[] {
  const programOf = ({ programs }: Track): number | undefined => programs[0]?.value;
  const groups: [Track, ...Track[]][] = [];
  const isPlain = (track: Track): boolean => !isTechnique(programOf(track));
  for (const track of channels.toSorted((a, b) => Number(isPlain(b)) - Number(isPlain(a)))) {
    const host = groups.find(([first]) => {
      const alike = !isPlain(track) || (track.name !== "" && programOf(track) === programOf(first));
      return alike && track.drums === first.drums && takeTurns(first, track);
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
  return clashes.length <= MOST_CLASHES * second.notes.length;
}

function find(bundles: readonly Bundle[], entry: string): NonEmpty<Bundle> {
  const plain = (text: string): string => text.normalize().trim().toLowerCase();
  const named = ({ ids, tracks }: Bundle): string[] => [ids[0], `${tracks[0].number}`, tracks[0].name];
  const found = bundles.filter((bundle) => named(bundle).some((name) => name && plain(name) === plain(entry)));
  if (isNonEmpty(found)) return found;
  const list = bundles.slice(0, MOST_LISTED).map(({ ids, tracks }) => `${ids[0]} ${tracks[0].name}`.trim());
  throw new LyscoreError(`no track with notes has the name or number "${entry}". There are: ${list.join(", ")}.`, {
    code: "bad-option",
  });
}

/** Where a chain of merges ends. */
function hostOf(bundle: Bundle, all: readonly Bundle[]): Bundle {
  const chain = [bundle];
  for (let host = bundle; ; chain.push(host)) {
    const next = host.controls.merge === undefined ? host : find(all, host.controls.merge)[0];
    if (next === host) return host;
    const fault = chain.includes(next) ? "which is merged into it in turn" : next.controls.drop && "which is dropped";
    if (fault)
      throw new LyscoreError(`track ${host.ids[0]} is merged into track ${next.ids[0]}, ${fault}.`, {
        code: "bad-option",
      });
    if (next.tracks[0].drums !== host.tracks[0].drums) {
      throw new LyscoreError(`tracks ${host.ids[0]} and ${next.ids[0]} cannot be merged: only one of them is drums.`, {
        code: "bad-option",
      });
    }
    host = next;
  }
}
