import type { Command } from "commander";
import { buildCommand } from "./build.ts";
import { convertCommand } from "./convert.ts";
import { diffCommand } from "./diff.ts";
import { doctorCommand } from "./doctor.ts";
import { exportCommand } from "./export.ts";
import { importCommand } from "./import.ts";
import { inspectCommand } from "./inspect.ts";
import { instrumentsCommand } from "./instruments.ts";
import { newCommand } from "./new.ts";
import { roundtripCommand } from "./roundtrip.ts";
import { splitCommand } from "./split.ts";
import { undoCommand } from "./undo.ts";
import { upgradeCommand } from "./upgrade.ts";
import { webCommand } from "./web.ts";

/** In the order of `--help`. A command's file declares its flags, and imports the rest only when it runs. */
export const COMMANDS: readonly Command[] = [
  importCommand,
  buildCommand,
  exportCommand,
  convertCommand,
  splitCommand,
  diffCommand,
  roundtripCommand,
  inspectCommand,
  newCommand,
  instrumentsCommand,
  upgradeCommand,
  undoCommand,
  doctorCommand,
  webCommand,
];
