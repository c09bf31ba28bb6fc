/** Whether a map's entry is for the part: it gives the name, in any case and spacing, or "#3" for the third part. */
export function refersTo(entry: string, name: string, index: number): boolean {
  const plain = (text: string): string => text.normalize().trim().replace(/\s+/g, " ").toLowerCase();
  return plain(entry) === plain(name) || plain(entry) === `#${index + 1}`;
}

/** The last entry for the part wins. */
export function mappedKey(
  map: ReadonlyMap<string, string> | undefined,
  name: string,
  index: number,
): string | undefined {
  return [...(map ?? [])].findLast(([entry]) => refersTo(entry, name, index))?.[1];
}
