import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Options } from "../../api/options.ts";
import type { Target } from "../../api/output-format.ts";
import type { Diagnostic, Remedy } from "../../model/diagnostic.ts";
import { movementPath } from "../commands/convert.ts";
import { statOf } from "../files/input.ts";
import { type Job, stampFile } from "./plan.ts";
import { runPool } from "./pool.ts";

export interface BatchSettings {
  readonly to: Target;
  readonly options: Options;
  readonly jobs?: number | undefined;
  /** Convert even what is up to date, and replace what differs. */
  readonly force?: boolean | undefined;
  /** Replace outputs that are older than their sources. */
  readonly update?: boolean | undefined;
  readonly strict?: boolean | undefined;
}

export interface BatchResult extends Job {
  readonly status: "converted" | "skipped" | "failed";
  readonly warnings?: number;
  readonly error?: string;
  readonly remedy?: Remedy;
}

/** About how much more work a byte of a packed format is than a byte of XML. */
const PACKED = /\.(mxl|midi?|kar)$/i;
const PACKING = 20;

/** Converts what is not up to date, the largest first, so that no core is left with a long job at the end. */
export async function runBatch(
  jobs: readonly Job[],
  settings: BatchSettings,
  done: (result: BatchResult, diagnostics: readonly Diagnostic[]) => void,
): Promise<void> {
  const { to, options, strict = false } = settings;
  const inputs = new Set(jobs.map(({ input }) => resolve(input)));
  const due: { job: Job; size: number }[] = [];
  for (const job of jobs) {
    if (inputs.has(resolve(job.output))) {
      done(
        { ...job, status: "failed", error: `${job.input}: ${job.output} is an input; choose another output folder` },
        [],
      );
    } else if (!settings.force && isUpToDate(job, to)) done({ ...job, status: "skipped" }, []);
    else due.push({ job, size: (statOf(job.input)?.size ?? 0) * (PACKED.test(job.input) ? PACKING : 1) });
  }
  due.sort((a, b) => b.size - a.size);
  const force = Boolean(settings.force || settings.update);
  const tasks = due.map(({ job }) => ({ ...job, to, options, force, strict }));
  await runPool("convert", tasks, settings.jobs, (outcome, index) => {
    const { job } = due[index]!;
    if (outcome.error === undefined) {
      done({ ...job, status: "converted", warnings: outcome.value.warnings }, outcome.value.diagnostics);
    } else {
      const error = outcome.error.includes(job.input) ? outcome.error : `${job.input}: ${outcome.error}`;
      done({ ...job, status: "failed", error, remedy: outcome.remedy }, []);
    }
  });
}

function isUpToDate({ input, output }: Job, to: Target): boolean {
  const source = statOf(input);
  const ofSeveral = source?.isDirectory() || /\.ly$/i.test(input);
  const made = statOf(stampFile(output, to)) ?? (ofSeveral ? statOf(movementPath(output, 1)) : undefined);
  if (!source || !made) return false;
  if (!source.isDirectory()) return source.mtimeMs <= made.mtimeMs;
  const files = readdirSync(input, { recursive: true, encoding: "utf8" }).filter((name) => /\.i?ly$/.test(name));
  return files.every((name) => (statOf(join(input, name))?.mtimeMs ?? 0) <= made.mtimeMs);
}
