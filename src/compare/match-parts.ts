import { matchParts } from "../instruments/match.ts";
import { best, groupBy } from "../model/collections.ts";
import { type Both, both, otherSide, SIDES, type Side } from "./difference.ts";
import { mix, type Outline } from "./outline.ts";
import type { Timeline } from "./timeline.ts";

/** The indices of parts that hold the same music. One side has several for a shared staff, and none for a lost part. */
export type PartPair = Both<readonly number[]>;

interface Profile {
  readonly index: number;
  readonly name: string;
  /** Each note's place and pitch. */
  readonly sounding: ReadonlySet<number>;
  readonly written: ReadonlySet<number>;
}

type Partners = Both<Profile[]>;

/** Parts that are less alike, and not of one instrument, are different parts. */
const LEAST_LIKENESS = 0.3;

/** Shares of a left-over part's notes: on the staff that it joins; there if it only doubles; lacking in the other players. */
const LEAST_SHARE = 0.5;
const DOUBLING_SHARE = 0.9;
const LEAST_BROUGHT = 0.1;
/** Of two staves that fit alike, the nearer wins. */
const COST_A_STAFF = 0.01;

/** Names that occur once on each side settle a match; the others go by content, instrument and order. */
export class PartMatcher {
  private readonly profiles: Both<Profile[]>;
  private instruments: Both<(string | undefined)[]> | undefined;

  constructor(
    private readonly outlines: Both<Outline>,
    timeline: Timeline,
  ) {
    this.profiles = both((side) => profilesOf(outlines[side], (bar) => timeline.rowOf(side, bar)));
  }

  match(): PartPair[] {
    const named = both((side) => groupBy(this.profiles[side], (profile) => profile.name));
    const groups = [...named[0]].flatMap(([name, own]): Partners[] => {
      const other = named[1].get(name);
      return name && own.length === 1 && other?.length === 1 ? [[own, other]] : [];
    });
    groups.push(...this.likeliest(both((side) => this.unmatched(groups, side))));
    for (const side of SIDES) {
      for (const profile of this.unmatched(groups, side)) {
        const host = best(groups, (group) => this.fit(profile, side, group));
        if (host) host[side].push(profile);
        else groups.push(side ? [[], [profile]] : [[profile], []]);
      }
    }
    const pairs = groups.map((group) => both((side) => group[side].map(({ index }) => index).sort((a, b) => a - b)));
    const place = ([a, b]: PartPair): number => a[0] ?? Math.min(...b) - 0.5;
    return pairs.sort((a, b) => place(a) - place(b));
  }

  /** The registry's row for a part, where its source says enough. */
  instrument(side: Side, index: number): string | undefined {
    this.instruments ??= both((side) => {
      const matches = matchParts(
        this.outlines[side].parts.map(({ clues }) => clues),
        {},
      );
      return matches.map(({ known, instrument }) => (known ? instrument.base : undefined));
    });
    return this.instruments[side][index];
  }

  private sameInstrument(side: Side, own: Profile, other: Profile): boolean {
    const instrument = this.instrument(side, own.index);
    return instrument !== undefined && instrument === this.instrument(otherSide(side), other.index);
  }

  private unmatched(groups: readonly Partners[], side: Side): Profile[] {
    const matched = new Set(groups.flatMap((group) => group[side]));
    return this.profiles[side].filter((profile) => !matched.has(profile));
  }

  private likeliest([olds, news]: Partners): Partners[] {
    const solo = this.profiles.every((profiles) => profiles.length === 1);
    const candidates = olds.flatMap((a) =>
      news.map((b) => {
        const content = Math.max(likeness(a.sounding, b.sounding), likeness(a.written, b.written));
        const label = Number(this.sameInstrument(0, a, b)) + Number(a.name === b.name);
        return { a, b, score: content + LEAST_LIKENESS * label, distance: Math.abs(a.index - b.index) };
      }),
    );
    const taken = new Set<Profile>();
    return candidates
      .filter(({ score }) => solo || score >= LEAST_LIKENESS)
      .sort((x, y) => y.score - x.score || x.distance - y.distance)
      .filter(({ a, b }) => !taken.has(a) && !taken.has(b) && taken.add(a).add(b))
      .map(({ a, b }) => [[a], [b]]);
  }

  /**
   * How well a part that is left over completes the players of one staff on the other side. It must bring notes that
   * they lack, since a part that only doubles another may have been lost; or the staff must be named for more than them.
   */
  private fit(profile: Profile, side: Side, group: Partners): number {
    const players = group[side];
    const [staff, ...more] = group[otherSide(side)];
    if (!staff || more.length || !players.length) return -Infinity;
    const inside = [...profile.sounding].filter((note) => staff.sounding.has(note));
    const brought = inside.filter((note) => !players.some((player) => player.sounding.has(note))).length;
    const share = profile.sounding.size ? inside.length / profile.sounding.size : 1;
    const kin = this.sameInstrument(side, profile, staff);
    const doubles = kin && share > DOUBLING_SHARE && players.every((player) => player.name !== staff.name);
    if (!doubles && (share < LEAST_SHARE || brought <= (kin ? 0 : inside.length * LEAST_BROUGHT))) return -Infinity;
    const distance = Math.min(...players.map((player) => Math.abs(player.index - profile.index)));
    return share + brought / Math.max(1, inside.length) + Number(kin) - distance * COST_A_STAFF;
  }
}

function profilesOf({ parts }: Outline, rowOf: (bar: number) => number | undefined): Profile[] {
  return parts.map(({ clues, notes }, index) => {
    const sounding = new Set<number>();
    const written = new Set<number>();
    for (const note of notes) {
      const row = rowOf(note.bar);
      if (row === undefined) continue;
      sounding.add(mix(mix(row, note.step), note.sounding));
      written.add(mix(mix(row, note.step), note.written));
    }
    return { index, name: clues.name.toLowerCase().replaceAll("♭", "b").replace(/\s+/g, ""), sounding, written };
  });
}

/** 1 for the same notes, or none on either side. */
function likeness(a: ReadonlySet<number>, b: ReadonlySet<number>): number {
  let shared = 0;
  for (const note of a) if (b.has(note)) shared++;
  return a.size + b.size ? (2 * shared) / (a.size + b.size) : 1;
}
