export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** The object without its undefined fields. */
export function defined<const T extends object>(object: T): T {
  const result = {} as T;
  for (const key in object) if (object[key] !== undefined) result[key] = object[key];
  return result;
}
