import { countLeading } from "../../model/collections.ts";

/** A value that holds from its tick until the next. */
export interface Ticked<T> {
  readonly tick: number;
  readonly value: T;
}

export function byTick(a: { readonly tick: number }, b: { readonly tick: number }): number {
  return a.tick - b.tick;
}

/** The index of the value in force at a tick; −1 before the first. */
export function indexAtTick(list: readonly { readonly tick: number }[], tick: number): number {
  return countLeading(list, (item) => item.tick <= tick) - 1;
}

export function settingAt<T>(list: readonly Ticked<T>[], tick: number): T | undefined {
  const last = list.at(-1);
  if (!last || last.tick <= tick) return last?.value;
  const index = indexAtTick(list, tick);
  return index < 0 ? undefined : list[index]?.value;
}
