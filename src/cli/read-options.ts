import type { ReadOptions } from "../node/load.ts";

export interface ReadFlags {
  readonly map?: readonly string[];
  readonly mapping?: string;
  readonly instruments?: string;
  readonly split?: boolean;
}

export async function readOptions(flags: ReadFlags): Promise<ReadOptions> {
  return { split: flags.split };
}
