// Options are checked here, once a call. The command line has checked its own, and never loads this file.
import { z } from "zod";
import { instrumentNamed } from "../instruments/choose.ts";
import { midiControlsSchema } from "../instruments/midi-controls.ts";
import type { Registry } from "../instruments/registry.ts";
import { instrumentsSchema } from "../instruments/schema.ts";
import { type Diagnostic, LyscoreError, type Report } from "../model/diagnostic.ts";
import { describeIssue, pathName } from "./json.ts";
import { type Options, registryWith } from "./options.ts";

export interface LibraryOptions extends Options {
  /** Hears of all that is dropped or repaired. Left out, each warning goes to `console.warn`. */
  readonly onWarning?: Report;
}

export interface Checked {
  /** Plain data, as the command line would have it. */
  readonly options: Options;
  readonly report: Report;
}

const onOrOff = z.boolean().optional();
const text = z.string().optional();

const optionsSchema = z.strictObject({
  map: z.record(z.string(), z.string()).optional(),
  instruments: instrumentsSchema.shape.instruments.optional(),
  midi: midiControlsSchema.optional(),
  split: onOrOff,
  concert: onOrOff,
  combine: onOrOff,
  cues: onOrOff,
  absolute: onOrOff,
  marks: onOrOff,
  beams: z.enum(["source", "auto"]).optional(),
  language: text,
  paper: text,
  scorePaper: text,
  partPaper: text,
  name: text,
} satisfies Record<keyof Options, z.ZodType>);

/** Release 1 took any options, so a mistake in them is a warning, and the call goes on. */
export function checked(given: LibraryOptions | undefined): Checked {
  const { onWarning, ...rest } = given ?? {};
  const report = onWarning ?? warnOnConsole;
  if (typeof report !== "function") throw new LyscoreError("onWarning must be a function", { code: "bad-option" });
  const warn = (mistake: string): void => report({ code: "bad-option", message: `in the options, ${mistake}` });
  const options = mended(rest, warn);
  const registry = registryOf(options);
  const map = Object.entries(options.map ?? {}).map(([name, id]) => [name, knownId(name, id, registry, warn)]);
  return { options: { ...options, map: map.length ? Object.fromEntries(map) : undefined }, report };
}

/** A value that does not fit is left out, but for those to which release 1 gave a meaning. */
function mended(given: Options, warn: (mistake: string) => void): Options {
  const result = optionsSchema.safeParse(given);
  if (result.success) return result.data;
  let options: unknown = given;
  for (const issue of result.error.issues) {
    const [name, ...inside] = issue.path;
    const isSwitch = issue.code === "invalid_type" && issue.expected === "boolean";
    const kept = name === "instruments" && inside.length > 0;
    const meant = name === "split" || Boolean(valueAt(given, issue.path));
    const outcome = kept ? "" : isSwitch ? `; it is taken as ${meant}` : "; it is left out";
    for (const mistake of describeIssue(issue, given, optionsSchema)) warn(mistake + outcome);
    if (kept) continue;
    const paths = issue.code === "unrecognized_keys" ? issue.keys.map((key) => [...issue.path, key]) : [issue.path];
    for (const path of paths) options = withValue(options, path, isSwitch ? meant : undefined);
  }
  // What is left fits the schema, or is a row of the registry as release 1 took it.
  const { instruments, ...others } = options as Options;
  return { ...(optionsSchema.safeParse(others).data ?? others), instruments: instruments && [...instruments] };
}

function valueAt(data: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((inner, key) => Object(inner)[key], data);
}

/** A copy with the value at that path replaced, or taken out. A list goes with any one of its items. */
function withValue(data: unknown, [key, ...inner]: readonly PropertyKey[], value: unknown): unknown {
  if (key === undefined) return value;
  if (data === undefined || Array.isArray(data)) return undefined;
  const { [key]: old, ...others } = Object(data);
  const next = withValue(old, inner, value);
  return next === undefined ? others : { ...Object(data), [key]: next };
}

function registryOf({ instruments }: Options): Registry {
  try {
    return registryWith(instruments);
  } catch (cause) {
    if (cause instanceof LyscoreError) throw cause;
    throw new LyscoreError("the rows in `instruments` cannot be used; mend what the warnings name", {
      code: "bad-option",
      cause,
    });
  }
}

/** An id that the registry lacks stands for a plain instrument of that name. */
function knownId(name: string, id: string, registry: Registry, warn: (mistake: string) => void): string {
  try {
    return instrumentNamed(id, registry);
  } catch (error) {
    if (!(error instanceof LyscoreError)) throw error;
    warn(`at ${pathName(["map", name])}: ${error.message}`);
    return id;
  }
}

function warnOnConsole({ part, bar, message, remedy }: Diagnostic): void {
  const advice = remedy ? `. ${remedy.goal}, see the option "${remedy.option}"` : "";
  console.warn([part, bar && `bar ${bar}`, message + advice].filter(Boolean).join(": "));
}
