import { countLeading } from "../../model/collections.ts";
import type { Fraction } from "../../model/fraction.ts";

/** A moment at which LilyPond stopped to interpret, with the state of its timekeeping. */
export interface TimeStep {
  readonly index: number;
  readonly at: Fraction;
  /** In the grace time before `at`. */
  readonly grace: boolean;
  /** From the start of the bar; below zero in an opening pickup. */
  readonly position: Fraction;
  /** False in a cadenza. */
  readonly timing: boolean;
  /** Rises at each bar line, whatever the printed `barNumber` does. */
  readonly barCount: number;
  readonly barNumber: number;
  readonly signature: readonly [number, number];
}

export interface PropertyChange {
  readonly step: TimeStep;
  /** Undefined where the context gives up a value of its own. */
  readonly value: unknown;
}

/** A stem under a beam, with the number of beams that leave it on each side. */
export interface BeamedStem {
  readonly step: TimeStep;
  readonly left: number;
  readonly right: number;
}

/** One of LilyPond's contexts, with the history of its settings: properties, and overrides as "Grob.property". */
export class LyContext {
  /** Those that were made inside it, in order. */
  readonly children: LyContext[] = [];
  /** The stems of each beam in it. */
  readonly beams: BeamedStem[][] = [];
  private readonly settings = new Map<string, PropertyChange[]>();
  /** The names that any context of the score sets. Most that are asked for, none does. */
  private readonly used: Set<string>;

  constructor(
    /** Contexts are numbered as they are made. */
    readonly number: number,
    readonly type: string,
    readonly name: string,
    /** The standard contexts that it is, or is an alias of. */
    private readonly kinds: ReadonlySet<string>,
    readonly home: LyContext | undefined,
    /** Those that its type has in the score's layout. */
    private readonly engravers: readonly string[],
  ) {
    home?.children.push(this);
    this.used = home?.used ?? new Set();
  }

  is(...kinds: string[]): boolean {
    return kinds.some((kind) => this.kinds.has(kind));
  }

  /** Takes it out of the score's layout. */
  disown(): void {
    this.home?.children.splice(this.home.children.indexOf(this), 1);
  }

  /** Whether it has this engraver itself. */
  has(engraver: string): boolean {
    const changes = (this.first("engraverChanges") ?? []) as [change: string, engraver: string][];
    const change = changes.findLast(([, name]) => name === engraver);
    return change ? change[0] === "consists" : this.engravers.includes(engraver);
  }

  /** Whether its events reach this engraver. */
  engraves(engraver: string): boolean {
    return this.has(engraver) || Boolean(this.home?.engraves(engraver));
  }

  set(name: string, step: TimeStep, value: unknown): void {
    this.used.add(name);
    const history = this.settings.get(name);
    if (history) history.push({ step, value });
    else this.settings.set(name, [{ step, value }]);
  }

  history(name: string): readonly PropertyChange[] {
    return this.settings.get(name) ?? [];
  }

  /** The first value that it holds itself. */
  first(name: string): unknown {
    return this.history(name).find(({ value }) => !(Array.isArray(value) && value.length === 0))?.value;
  }

  /** The value in force, its own or inherited. */
  get(name: string, step: TimeStep): unknown {
    if (!this.used.has(name)) return undefined;
    return this.own(name, step) ?? this.parent(step)?.get(name, step);
  }

  /** A voice that changes staff is away from home. */
  parent(step: TimeStep): LyContext | undefined {
    return (this.own("parent", step) as LyContext | undefined) ?? this.home;
  }

  /** The steps at which any of these settings may change for it, in order. */
  changes(...names: string[]): TimeStep[] {
    const steps = names.flatMap((name) => this.history(name).map(({ step }) => step));
    return [...new Set([...steps, ...(this.home?.changes(...names) ?? [])])].sort((a, b) => a.index - b.index);
  }

  private own(name: string, step: TimeStep): unknown {
    const history = this.settings.get(name);
    return history?.[countLeading(history, (change) => change.step.index <= step.index) - 1]?.value;
  }
}
