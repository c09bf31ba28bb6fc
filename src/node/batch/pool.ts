import { type ChildProcess, fork } from "node:child_process";
import { availableParallelism, totalmem } from "node:os";
import { onExit } from "../files/cleanup.ts";
import { packageFile } from "../files/package.ts";
import { workerFlags } from "../speed.ts";
import type { Input, Outcome, Output, TaskName } from "./tasks.ts";

const WORKER_HEAP_MB = 2048;
const MEMORY_A_WORKER = 2 ** 30;

function defaultJobs(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / MEMORY_A_WORKER)));
}

/**
 * Does a task for each input, starting them in the order given, and hands on each outcome as it comes. Workers are
 * processes with a bounded heap, so that an input that brings one down costs no other.
 */
export async function runPool<Name extends TaskName>(
  name: Name,
  inputs: readonly Input<Name>[],
  jobs: number | undefined,
  done: (outcome: Outcome<Output<Name>>, index: number) => void,
): Promise<void> {
  let next = 0;
  async function lane(): Promise<void> {
    const worker = new PoolWorker();
    try {
      while (next < inputs.length) {
        const index = next++;
        done((await worker.ask(name, inputs[index])) as Outcome<Output<Name>>, index);
      }
    } finally {
      worker.dismiss();
    }
  }
  await Promise.all(Array.from({ length: Math.min(jobs ?? defaultJobs(), inputs.length) }, lane));
}

/** A process that is started when it is needed, and again after it has died. */
class PoolWorker {
  private child: ChildProcess | undefined;
  private answer: (outcome: Outcome<unknown>) => void = () => {};
  private readonly release = onExit(() => this.child?.kill());

  ask(name: TaskName, input: unknown): Promise<Outcome<unknown>> {
    return new Promise((resolve) => {
      this.answer = resolve;
      this.child ??= this.start();
      this.child.send([name, input]);
    });
  }

  dismiss(): void {
    if (this.child?.connected) this.child.disconnect();
    this.release();
  }

  private start(): ChildProcess {
    const child = fork(packageFile("dist/cli/worker.js"), {
      execArgv: workerFlags(WORKER_HEAP_MB),
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const lost = (cause: string): void => {
      if (this.child !== child) return;
      this.child = undefined;
      this.answer({ error: `its worker stopped (${cause}), perhaps for want of memory; try this file alone` });
    };
    return child
      .on("message", (outcome: Outcome<unknown>) => this.answer(outcome))
      .on("error", (error) => lost(error.message))
      .on("exit", (code, signal) => lost(signal ?? `exit ${code}`));
  }
}
