import type { WorkerProgress } from "./job.ts";
import type { Requests } from "./worker/requests.ts";

export interface Question {
  readonly name: keyof Requests;
  readonly args: readonly unknown[];
}

export type Answer =
  | { readonly progress: WorkerProgress }
  | { readonly result: unknown }
  /** `broken` says that the worker is not to be trusted with more. */
  | { readonly refusal: string; readonly broken?: boolean };

/** The user stopped it, or no longer needs it. */
export class Cancelled extends Error {}

interface Waiting extends Question {
  readonly signal?: AbortSignal;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** The worker, which is asked one thing at a time. It keeps nothing that it cannot make again, so it can be stopped. */
export class Engine {
  /** Hears what the worker is doing, and `undefined` when it rests. */
  onProgress: (progress: WorkerProgress | undefined) => void = () => {};
  private readonly queue: Waiting[] = [];
  private running?: Waiting;
  private worker?: Worker;
  private address?: string;

  constructor(script: Promise<Blob>) {
    script.then((blob) => {
      this.address = URL.createObjectURL(blob);
      this.restart();
    });
  }

  /** A question whose signal is aborted is dropped if it still waits, and its answer is if it does not. */
  ask<Name extends keyof Requests>(name: Name, args: Parameters<Requests[Name]>, signal?: AbortSignal) {
    const answer = new Promise((resolve, reject) => this.queue.push({ name, args, signal, resolve, reject }));
    if (!this.worker) this.onProgress({ doing: "Starting" });
    this.next();
    return answer as Promise<Awaited<ReturnType<Requests[Name]>>>;
  }

  cancel(): void {
    for (const waiting of [this.running, ...this.queue.splice(0)]) waiting?.reject(new Cancelled());
    this.restart();
  }

  private restart(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.running = undefined;
    if (this.address) {
      this.worker = new Worker(this.address);
      this.worker.onmessage = ({ data }: MessageEvent<Answer>) => this.hear(data);
      this.worker.onerror = ({ message }) => {
        if (this.running) this.hear({ refusal: `the conversion stopped: ${message}`, broken: true });
      };
    }
    this.next();
  }

  private hear(answer: Answer): void {
    if ("progress" in answer) {
      this.onProgress(answer.progress);
      return;
    }
    if (this.running?.signal?.aborted) this.running.reject(new Cancelled());
    else if ("result" in answer) this.running?.resolve(answer.result);
    else this.running?.reject(new Error(answer.refusal));
    this.running = undefined;
    if ("refusal" in answer && answer.broken) this.restart();
    else this.next();
  }

  private next(): void {
    if (this.running || !this.worker) return;
    while (this.queue[0]?.signal?.aborted) this.queue.shift()?.reject(new Cancelled());
    this.running = this.queue.shift();
    if (this.running) this.worker.postMessage({ name: this.running.name, args: this.running.args } satisfies Question);
    else this.onProgress(undefined);
  }
}
