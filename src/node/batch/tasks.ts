import type { Remedy } from "../../model/diagnostic.ts";
import { asRefusal } from "../errors.ts";

/** What a pool's workers can be asked to do: async functions of one argument, which take and give plain data. */
export const TASKS = {
  convert: async () => (await import("./task.ts")).convertTask,
  roundtrip: async () => (await import("../commands/roundtrip.ts")).roundTrip,
} satisfies Record<string, () => Promise<(input: never) => Promise<unknown>>>;

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = (typeof TASKS)[Name] extends () => Promise<infer T> ? T : never;
export type Input<Name extends TaskName> = Task<Name> extends (input: infer T) => unknown ? T : never;
export type Output<Name extends TaskName> = Task<Name> extends (input: never) => Promise<infer T> ? T : never;

/** A task's value, or the message of its failure. */
export type Outcome<T> =
  { readonly value: T; readonly error?: undefined } | { readonly error: string; readonly remedy?: Remedy };

export async function perform(name: TaskName, input: unknown): Promise<Outcome<unknown>> {
  try {
    const load: () => Promise<(input: never) => Promise<unknown>> = TASKS[name];
    return { value: await (await load())(input as never) };
  } catch (error) {
    const { message, remedy } = asRefusal(error);
    return { error: message, remedy };
  }
}
