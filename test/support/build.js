import { execFileSync } from "node:child_process";

/** Tests of the command line run what is in dist/, so it must be fresh. */
export default function build() {
  execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
}
