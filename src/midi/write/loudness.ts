import { countLeading } from "../../model/collections.ts";
import { type Fraction, frac } from "../../model/fraction.ts";
import type { Direction } from "../../model/marks.ts";
import type { Part } from "../../model/score.ts";
import { byTime, indexAt } from "../../model/time.ts";

const LEVELS = new Map(
  Object.entries({ n: 8, pppp: 16, ppp: 24, pp: 36, p: 49, mp: 64, mf: 80, f: 96, ff: 112, fff: 120, ffff: 126 }),
);
const SOFTEST = 8;
const USUAL = 80;
const LOUDEST = 127;
/** What a hairpin adds that leads to no dynamic. */
const STEP = 16;
const SFORZANDO = 24;
/** How many whole notes "cresc." looks ahead for the dynamic that it leads to. */
const REACH = 8;

/** From `at` the level runs evenly from `from` to `to`, which it reaches at `end` and keeps. */
interface Ramp {
  readonly at: Fraction;
  readonly end: Fraction;
  readonly from: number;
  readonly to: number;
}

interface Dynamic {
  readonly at: Fraction;
  /** What holds from here on. */
  readonly level?: number;
  /** For the notes that begin here: how much louder, or how loud at least. */
  readonly accent?: { readonly by: number; readonly least: number };
}

/** One staff's dynamics and hairpins as MIDI velocities, in written time. */
export class Loudness {
  private readonly dynamics: Dynamic[];
  private readonly ramps: Ramp[] = [];

  /** A keyboard's dynamics hold for both hands, unless each has its own. */
  constructor(part: Part, staff: number) {
    const own = new Set(part.directions.filter((it) => it.staff === staff).map(({ kind, at }) => `${kind} ${at}`));
    const directions = part.directions.filter((it) => it.staff === staff || !own.has(`${it.kind} ${it.at}`));
    this.dynamics = directions.flatMap((it) => (it.kind === "dynamic" ? readDynamic(it.at, it.text) : []));
    const levels = this.dynamics.flatMap(({ at, level }) => (level === undefined ? [] : [{ at, level }]));
    for (const change of [...levels, ...directions.filter((it) => swell(it) !== 0)].sort(byTime)) {
      const { at } = change;
      if ("kind" in change) this.ramps.push(this.ramp(change, levels));
      else this.ramps.push({ at, end: at, from: change.level, to: change.level });
    }
  }

  levelAt(time: Fraction): number {
    const ramp = this.ramps[indexAt(this.ramps, time)];
    if (!ramp || time.ge(ramp.end)) return ramp?.to ?? USUAL;
    const { at, end, from, to } = ramp;
    return from + ((to - from) * (time.toNumber() - at.toNumber())) / (end.toNumber() - at.toNumber());
  }

  /** The velocity of a note that begins then. */
  attackAt(time: Fraction): number {
    let velocity = this.levelAt(time);
    for (let index = indexAt(this.dynamics, time); this.dynamics[index]?.at.eq(time); index--) {
      const accent = this.dynamics[index]?.accent;
      if (accent) velocity = Math.max(velocity + accent.by, accent.least);
    }
    return velocity;
  }

  /** Whether a hairpin runs anywhere between the two times. */
  swells(from: Fraction, to: Fraction): boolean {
    const ramps = this.ramps.slice(
      Math.max(0, indexAt(this.ramps, from)),
      countLeading(this.ramps, ({ at }) => at.lt(to)),
    );
    return ramps.some((ramp) => ramp.from !== ramp.to && ramp.end.gt(from));
  }

  /** A hairpin leads to the dynamic at its end, unless that lies the other way, as a sudden piano does. */
  private ramp(direction: Direction, levels: readonly { at: Fraction; level: number }[]): Ramp {
    const { at } = direction;
    const from = this.levelAt(at);
    const way = swell(direction);
    const next = levels[indexAt(levels, at) + 1];
    const drawn = direction.kind === "hairpin" ? direction.end : undefined;
    const near = next && next.at.sub(drawn ?? at).toNumber() <= (drawn ? 1 : REACH) ? next : undefined;
    const end = drawn?.min(near?.at ?? drawn) ?? near?.at ?? at.add(frac(2));
    if (direction.kind === "hairpin" && direction.niente && way < 0) return { at, end, from, to: SOFTEST };
    const to = near && (near.level - from) * way > 0 ? near.level : from + way * STEP;
    return { at, end, from, to: Math.max(Math.min(from, 2 * SOFTEST), Math.min(LOUDEST, to)) };
  }
}

/** 1 where the music grows, −1 where it fades, else 0. */
function swell(direction: Direction): number {
  if (direction.kind === "hairpin") return direction.grow ? 1 : -1;
  if (direction.kind !== "words" && direction.kind !== "dynamic") return 0;
  if (/\bcresc/i.test(direction.text)) return 1;
  return /\b(dim\b|dimin|decresc|morendo|smorz|perdendo)/i.test(direction.text) ? -1 : 0;
}

/** Reads "p", "sfz", "fp" or "sempre pp": an attack, a level to keep, or one and then the other. */
function readDynamic(at: Fraction, text: string): Dynamic[] {
  const [letters = "", forte = "", after] = /(?<![a-z])(?:[sr](?=f)|(?=f+[zp]))(f+)z?(p+)?(?![a-z])/.exec(text) ?? [];
  if (letters) {
    const accent = { by: /[srz]/.test(letters) ? SFORZANDO : 0, least: (after && levelOf(forte)) || 0 };
    return [{ at, level: levelOf(after ?? ""), accent }];
  }
  const level = levelOf(/(?:^|[\s(])(p+|f+|mp|mf|n)(?![a-zà-ü])/.exec(text)?.[1] ?? "");
  return level ? [{ at, level }] : [];
}

function levelOf(letters: string): number | undefined {
  return LEVELS.get(letters.slice(0, 4));
}
