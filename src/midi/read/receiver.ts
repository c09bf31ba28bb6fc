// What a synthesiser makes of a channel's controls: whether it plays drums, and how far its pitch is moved.
import { DRUM_CHANNEL, type Exclusive } from "./exclusive.ts";
import type { TimedEvent } from "./file.ts";
import type { Ticked } from "./timed.ts";

export type Control = TimedEvent | Exclusive;

/** A kit of sound effects has other sounds on its keys than General MIDI's drums. */
export type Kit = "drums" | "effects";

/** In semitones. */
export interface Detuning {
  /** By tuning and transposition. */
  readonly shift: number;
  /** By the pitch wheel. */
  readonly bend: number;
}

const CONTROLLER = {
  bank: 0,
  data: 6,
  fineData: 38,
  increment: 96,
  decrement: 97,
  unregisteredLow: 98,
  unregisteredHigh: 99,
  registeredLow: 100,
  registeredHigh: 101,
  reset: 121,
};
const FOLLOWED = new Set(Object.values(CONTROLLER));
const REGISTERED = { range: 0, fine: 1, coarse: 2, zone: 6, none: 0x3fff };
const BANK = { gm2Drums: 120, gm2Melody: 121, xgEffects: 126, xgDrums: 127 };
/** The effects kit of GS and General MIDI 2. */
const EFFECTS_PROGRAM = 56;
const CENTRE = 64;
const FULL_BEND = 0x2000;
export const USUAL_RANGE = 2;

/** The kit that a channel plays from each tick on, if any. On a Roland instrument XG's drum banks hold pitched sounds. */
export function kitsOf(channel: number, controls: readonly Control[], roland: boolean): Ticked<Kit | undefined>[] {
  const usual = channel === DRUM_CHANNEL ? "drums" : undefined;
  const lastProgram = controls.findLastIndex(({ type }) => type === "programChange");
  const kits: Ticked<Kit | undefined>[] = [{ tick: 0, value: usual }];
  // What the part is, whichever pitched bank it selects.
  let part: Kit | undefined = usual;
  let bank: number | undefined;
  const kitOfBank = (): Kit | undefined => {
    if (bank === BANK.gm2Drums || (bank === BANK.xgDrums && !roland)) return "drums";
    if (bank === BANK.xgEffects && !roland) return "effects";
    return bank === BANK.gm2Melody ? undefined : part;
  };
  controls.forEach((event, index) => {
    const { tick } = event;
    if (event.type === "controller" && event.controllerType === CONTROLLER.bank) {
      bank = event.value;
      // A bank waits for the next program, but some files choose none.
      if (index > lastProgram) kits.push({ tick, value: kitOfBank() });
    } else if (event.type === "programChange") {
      const kit = kitOfBank();
      kits.push({ tick, value: kit && event.programNumber === EFFECTS_PROGRAM ? "effects" : kit });
    } else if (event.type === "exclusive" && (event.kind === "reset" || event.kind === "drums")) {
      part = event.kind === "reset" ? usual : event.value ? "drums" : undefined;
      bank = undefined;
      kits.push({ tick, value: part });
    }
  });
  return kits;
}

/** Follows which registered parameter the data controllers are for. */
class Parameters {
  private chosen = REGISTERED.none;
  /** Each parameter's two bytes. */
  readonly values = new Map<number, readonly [coarse: number, fine: number]>();

  receive(controller: number, value: number): void {
    const coarse = this.values.get(this.chosen)?.[0] ?? (this.chosen === REGISTERED.range ? USUAL_RANGE : CENTRE);
    switch (controller) {
      case CONTROLLER.registeredHigh:
        this.chosen = (value << 7) | (this.chosen & 0x7f);
        break;
      case CONTROLLER.registeredLow:
        this.chosen = (this.chosen & ~0x7f) | value;
        break;
      case CONTROLLER.unregisteredHigh:
      case CONTROLLER.unregisteredLow:
      case CONTROLLER.reset:
        this.chosen = REGISTERED.none;
        break;
      case CONTROLLER.data:
        this.values.set(this.chosen, [value, 0]);
        break;
      case CONTROLLER.fineData:
        this.values.set(this.chosen, [coarse, value]);
        break;
      case CONTROLLER.increment:
      case CONTROLLER.decrement:
        // The other parameters move by a cent or less.
        if (this.chosen === REGISTERED.coarse) {
          this.values.set(this.chosen, [coarse + (controller === CONTROLLER.increment ? 1 : -1), 0]);
        }
    }
  }

  /** Of the pitch wheel, in semitones. */
  range(): number | undefined {
    const value = this.values.get(REGISTERED.range);
    return value && value[0] + value[1] / 100;
  }

  /** Coarse and fine, in semitones. */
  tuning(): number {
    const offCentre = (parameter: number): number => (this.values.get(parameter)?.[0] ?? CENTRE) - CENTRE;
    return offCentre(REGISTERED.coarse) + offCentre(REGISTERED.fine) / CENTRE;
  }
}

function parametersAfter(controls: readonly Control[]): Parameters {
  const parameters = new Parameters();
  for (const event of controls) if (event.type === "controller") parameters.receive(event.controllerType, event.value);
  return parameters;
}

/** How many channels an MPE zone has, if the controls are those of its manager. */
export function zoneSize(controls: readonly Control[]): number {
  return parametersAfter(controls).values.get(REGISTERED.zone)?.[0] ?? 0;
}

/** The range of the pitch wheel, if the controls set it. */
export function statedRange(controls: readonly Control[]): number | undefined {
  return parametersAfter(controls).range();
}

/** Each change of a channel's pitch. `usualRange` holds until the controls set another. */
export function detuningsOf(controls: readonly Control[], usualRange: number): Ticked<Detuning>[] {
  const fresh = () => ({ parameters: new Parameters(), wheel: 0, shift: 0, "master-shift": 0 });
  const changes: Ticked<Detuning>[] = [];
  let state = fresh();
  for (const event of controls) {
    if (event.type === "pitchBend") state.wheel = event.value / FULL_BEND;
    else if (event.type === "controller") {
      if (!FOLLOWED.has(event.controllerType)) continue;
      state.parameters.receive(event.controllerType, event.value);
      if (event.controllerType === CONTROLLER.reset) state.wheel = 0;
    } else if (event.type !== "exclusive" || event.kind === "drums") continue;
    else if (event.kind === "reset") state = fresh();
    else if (event.kind === "range") state.parameters.values.set(REGISTERED.range, [event.value, 0]);
    else state[event.kind] = event.value;
    const shift = state.parameters.tuning() + state.shift + state["master-shift"];
    const bend = state.wheel * (state.parameters.range() ?? usualRange);
    const last = changes.at(-1)?.value ?? { shift: 0, bend: 0 };
    if (shift !== last.shift || bend !== last.bend) changes.push({ tick: event.tick, value: { shift, bend } });
  }
  return changes;
}
