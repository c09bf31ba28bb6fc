import { closest } from "fastest-levenshtein";
import { z } from "zod";
import { best, countLeading } from "../model/collections.ts";
import { decodeText } from "../model/decode.ts";
import { LyscoreError } from "../model/diagnostic.ts";

type Issue = z.core.$ZodIssue;
type JsonPath = readonly PropertyKey[];

const MISTAKES_SHOWN = 5;
const CHOICES_SHOWN = 8;
const DEEPEST = 64;

/** JSON that must fit the schema. A mistake is named by its path, with the nearest valid value. */
export function parseJson<T>(bytes: Uint8Array, schema: z.ZodType<T>): T {
  const data = tidy(parse(decodeText(bytes)));
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const mistakes = result.error.issues.slice(0, MISTAKES_SHOWN).flatMap((issue) => describeIssue(issue, data, schema));
  throw new LyscoreError(mistakes.join("\n  and "), { code: "damaged-input" });
}

function parse(text: string): unknown {
  const lineAt = (position: number): string => `line ${text.slice(0, position).split("\n").length}`;
  if (!text.trim()) throw new LyscoreError("the file is empty, where JSON is needed", { code: "damaged-input" });
  if (text.includes("\ufffd")) {
    throw new LyscoreError(
      `${lineAt(text.indexOf("\ufffd"))} has a damaged character; type it again, and save as UTF-8`,
      { code: "damaged-input" },
    );
  }
  try {
    return JSON.parse(text);
  } catch {
    const whole = text.trimEnd();
    if (!syntaxMistake(whole))
      throw new LyscoreError(`the JSON is cut short at ${lineAt(whole.length)}; close what is open`, {
        code: "damaged-input",
      });
    // The parser does not always say where it failed, but the shortest faulty beginning does.
    const lineEnds = Array.from(whole.matchAll(/\n/g), ({ index }) => index + 1);
    const line = 1 + countLeading(lineEnds, (end) => !syntaxMistake(whole.slice(0, end)));
    throw new LyscoreError(`not valid JSON at line ${line}: ${syntaxMistake(whole)}`, { code: "damaged-input" });
  }
}

/** What is wrong with the beginning of a JSON text, other than that it ends. */
function syntaxMistake(beginning: string): string | undefined {
  try {
    JSON.parse(beginning);
    return undefined;
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = Number(/ at position (\d+)( \(line.*)?$/.exec(message)?.[1]);
    if (message.startsWith("Unexpected end") || position >= beginning.length) return undefined;
    return message.replace(/ (in JSON )?at position.*|, (\.\.\.)?".*/s, "");
  }
}

/** Trims names and values, and drops the `$schema` that editors look for. */
function tidy(value: unknown, depth = 0): unknown {
  if (depth > DEEPEST)
    throw new LyscoreError(`the JSON is nested more than ${DEEPEST} deep, which is the limit`, { code: "too-large" });
  if (typeof value === "string") return value.trim().normalize();
  if (typeof value !== "object" || !value) return value;
  if (Array.isArray(value)) return value.map((item) => tidy(item, depth + 1));
  const entries = Object.entries(value).filter(([key]) => depth > 0 || key !== "$schema");
  return Object.fromEntries(entries.map(([key, item]) => [tidy(key), tidy(item, depth + 1)]));
}

/** One line for each mistake that the issue holds. */
export function describeIssue(issue: Issue, data: unknown, schema: z.ZodType, within: JsonPath = []): string[] {
  const path = [...within, ...issue.path];
  const value = path.reduce((inner: unknown, key) => (inner as Record<PropertyKey, unknown>)?.[key], data);
  const at = (cause: string, where = path): string => `at ${pathName(where)}: ${cause}`;
  if (value === undefined) return [at("this is missing; add it")];
  switch (issue.code) {
    case "unrecognized_keys": {
      const fields = fieldsAt(schema, path).filter((field) => field !== "$schema");
      return issue.keys
        .slice(0, MISTAKES_SHOWN)
        .map((key) => at(`unknown field${advice(key, fields)}`, [...path, key]));
    }
    case "invalid_value":
      return [at(`${shown(value)} is not allowed${advice(value, issue.values)}`)];
    case "invalid_type":
      return [at(`${shown(value)} should be ${typeName(issue.expected)}`)];
    case "invalid_union": {
      const branch = best(issue.errors, likelihood);
      return branch ? branch.flatMap((inner) => describeIssue(inner, data, schema, path)) : [at(issue.message)];
    }
    case "too_big":
    case "too_small": {
      const bound = issue.code === "too_big" ? issue.maximum : issue.minimum;
      if (typeof value !== "number" || !issue.inclusive) return [at(issue.message)];
      return [at(`${value} is out of range; the nearest is ${bound}`)];
    }
    default:
      return [at(issue.message)];
  }
}

/** Of a union's forms, the one that was meant is of the right type, and has the fewest mistakes at its top. */
function likelihood(issues: readonly Issue[]): number {
  if (issues.some((issue) => issue.code === "invalid_type" && issue.path.length === 0)) return -1000;
  return -issues.filter((issue) => issue.path.length <= 1).length;
}

function advice(value: unknown, choices: readonly unknown[]): string {
  if (choices.length === 0) return "";
  const numbers = choices.filter((choice) => typeof choice === "number");
  const names = choices.map(String);
  const nearest =
    (typeof value === "number" ? best(numbers, (choice) => -Math.abs(choice - value)) : undefined) ??
    choices[names.indexOf(closest(String(value).slice(0, 100), names))];
  const listed = choices.length > 1 && choices.length <= CHOICES_SHOWN;
  return `; the nearest is ${shown(nearest)}${listed ? ` (one of ${choices.map(shown).join(", ")})` : ""}`;
}

/** The names that an object may have at that path. */
function fieldsAt(schema: z.core.$ZodType, path: JsonPath): string[] {
  if (schema instanceof z.ZodUnion) return [...new Set(schema.options.flatMap((form) => fieldsAt(form, path)))];
  if (schema instanceof z.ZodPipe) return fieldsAt(schema.in, path);
  if (schema instanceof z.ZodArray) return fieldsAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodRecord) return fieldsAt(schema.valueType, path.slice(1));
  if (schema instanceof z.ZodObject) {
    const inner = path.length ? schema.shape[path[0] as string] : undefined;
    return inner ? fieldsAt(inner, path.slice(1)) : path.length ? [] : Object.keys(schema.shape);
  }
  return "unwrap" in schema && typeof schema.unwrap === "function" ? fieldsAt(schema.unwrap(), path) : [];
}

export function pathName(path: JsonPath): string {
  return z.core.toDotPath([...path]) || "the top";
}

function typeName(type: string): string {
  const names: Record<string, string> = { int: "a whole number", boolean: "true or false", record: "an object" };
  return names[type] ?? `${/^[aeiou]/.test(type) ? "an" : "a"} ${type}`;
}

function shown(value: unknown): string {
  const text = typeof value === "bigint" ? `${value}` : (JSON.stringify(value) ?? typeof value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
