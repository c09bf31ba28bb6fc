// Bundles src/ into dist/. With --types, also writes the library's declarations.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

/** The core never reads the disk, so the LilyPond library that projects carry is compiled in. */
function embedLibrary() {
  const names = readdirSync("ly").filter((name) => /\.(ly|scm)$/.test(name));
  const files = Object.fromEntries(names.sort().map((name) => [name, readFileSync(`ly/${name}`, "utf8")]));
  mkdirSync("src/generated", { recursive: true });
  writeFileSync(
    "src/generated/library.ts",
    `export const LIBRARY: Record<string, string> = ${JSON.stringify(files)};\n`,
  );
}

function declareTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const options = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
  execFileSync(process.execPath, [tsc, ...options], { stdio: "inherit" });
}

embedLibrary();
rmSync("dist/chunks", { recursive: true, force: true });
await build({
  entryPoints: ["src/index.ts", "src/cli/main.ts", "src/node/worker.ts", "src/node/commit.ts"],
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
if (process.argv.includes("--types")) declareTypes();
