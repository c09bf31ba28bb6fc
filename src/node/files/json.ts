import type { z } from "zod";
import { parseJson, pathName } from "../../api/json.ts";
import { naming } from "../errors.ts";
import { readBytes } from "./input.ts";

/** Reads a JSON file that must fit the schema. A mistake is named by its path, with the nearest valid value. */
export function readJson<T>(file: string, schema: z.ZodType<T>): Promise<T> {
  return naming(file, () => parseJson(readBytes(file), schema));
}

/** Runs a check that a schema cannot make, and names its mistake in the same way. */
export function atPath<T>(file: string, path: readonly PropertyKey[], check: () => T): Promise<T> {
  return naming(`${file}: at ${pathName(path)}`, check);
}
