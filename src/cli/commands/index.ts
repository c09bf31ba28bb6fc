import type { Command } from "commander";
import { buildCommand } from "./build.ts";

/** In the order of `--help`. A command's file declares its flags, and imports the rest only when it runs. */
export const COMMANDS: readonly Command[] = [
  // import
  buildCommand,
  // export
  // convert
  // split
  // diff, roundtrip
  // inspect, new
  // instruments
];
