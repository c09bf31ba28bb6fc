// What the commands of ly/notation*.ly say of themselves, in the property `notation` of an event or a context.
import { lastOf, type NonEmpty } from "../../model/collections.ts";
import type { MetreTerm } from "../../model/metre.ts";
import type { Heard, LyEvent } from "./account.ts";

/** The arguments of an event's entry of this name. */
export function entryOf(event: LyEvent, name: string): readonly unknown[] | undefined {
  const entries = (event.class === "notation" ? [event.value] : (event.notation ?? [])) as unknown[][];
  return entries.find((entry) => entry?.[0] === name)?.slice(1);
}

/** Each event with such an entry, and its arguments. */
export function entriesOf<Args extends readonly unknown[], Item extends Heard = Heard>(
  heard: readonly Item[],
  name: string,
): { item: Item; args: Args }[] {
  return heard.flatMap((item) => {
    const args = (item.event.class === "notation" || item.event.notation) && entryOf(item.event, name);
    return args ? [{ item, args: args as Args }] : [];
  });
}

/** Terms as `\compoundMeter` takes them: some beats, and then their unit. */
export function termsOf(terms: unknown): MetreTerm[] {
  const all = (Array.isArray((terms as unknown[])[0]) ? terms : [terms]) as NonEmpty<number>[];
  return all.map((numbers) => ({ beats: numbers.slice(0, -1), unit: lastOf(numbers) }));
}
