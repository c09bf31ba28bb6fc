// Bundles src/ into dist/. With --types, also writes the library's declarations.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { build, transform } from "esbuild";
import { licencesOf } from "./licences.mjs";

/** The core never reads the disk, so the LilyPond library that projects carry is compiled in. */
function embedLibrary() {
  const entries = readdirSync("ly").filter((name) => name.endsWith(".ly"));
  const names = [...entries, ...readdirSync("ly/library").map((name) => `library/${name}`)];
  const files = Object.fromEntries(names.sort().map((name) => [name, readFileSync(`ly/${name}`, "utf8")]));
  mkdirSync("src/generated", { recursive: true });
  writeFileSync(
    "src/generated/library.ts",
    `export const LIBRARY: Record<string, string> = ${JSON.stringify(files)};\n`,
  );
}

const BUNDLE = {
  bundle: true,
  splitting: true,
  format: "esm",
  target: "node20",
  packages: "external",
  logLevel: "warning",
};

function bundleLibrary() {
  rmSync("dist/chunks", { recursive: true, force: true });
  const entryPoints = ["src/api/index.ts", "src/api/report.ts"];
  return build({ ...BUNDLE, entryPoints, outdir: "dist", chunkNames: "chunks/[name]-[hash]" });
}

/** Small packages that most runs need. They take longer to find and compile than to run, so the command line holds them. */
const HELD = ["commander", "picocolors", "fastest-levenshtein", "midi-file", "@tonejs/midi"];

/** Joins chunks by plain variables. esbuild would export through getters, which each call from another chunk pays for. */
function withRequires(chunk) {
  const imported = (_, names, from) => `var {${names.replaceAll(" as ", ": ")}} = require(${from});`;
  const exported = (_, names) => `module.exports = {${names.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")}};`;
  return chunk
    .replace(/\bimport\(("(?:\.\/|node:)[^"]+")\)/g, "Promise.resolve(require($1))")
    .replace(/^import \{([^}]*)\} from ("[^"]+");$/gm, imported)
    .replace(/^export \{([^}]*)\};$/m, exported);
}

/**
 * The command line is split, so that a command loads only what it needs, and is CommonJS, which Node loads
 * much faster than modules. esbuild splits only modules, so its chunks are converted one by one.
 */
async function bundleCommandLine() {
  const entryPoints = {
    program: "src/cli/main.ts",
    worker: "src/node/batch/worker.ts",
    commit: "src/node/files/commit.ts",
  };
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const external = Object.keys(dependencies).filter((name) => !HELD.includes(name));
  const settings = { entryPoints, outdir: "dist/cli", platform: "node", packages: "bundle", external };
  const { outputFiles, metafile } = await build({ ...BUNDLE, ...settings, write: false, metafile: true });
  rmSync("dist/cli", { recursive: true, force: true });
  mkdirSync("dist/cli", { recursive: true });
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  copyFileSync("src/cli/load.cjs", "dist/cli/load.cjs");
  writeFileSync("dist/cli/main.js", '#!/usr/bin/env node\nrequire("./load.cjs")("program.js");\n', { mode: 0o755 });
  writeFileSync("dist/cli/LICENCES.txt", licencesOf(Object.keys(metafile.inputs)));
  const sources = outputFiles.map(({ path, text }) => ({
    path,
    text: withRequires(text),
  }));
  // Saved bytecode cannot import a module, so a chunk that does is left to Node's own loader.
  const cached = new Set(sources.filter(({ text }) => !/\bimport\("/.test(text)).map(({ path }) => basename(path)));
  const loader = (whole, name) => (cached.has(name) ? `require("./load.cjs")("${name}")` : whole);
  const convert = async ({ path, text }) => {
    const required = text.replaceAll("import.meta.url", 'require("node:url").pathToFileURL(__filename)');
    // Less text is less to parse at each start. Names stay, for the stack traces of --debug.
    const { code } = await transform(required, {
      format: "cjs",
      minifyWhitespace: true,
      minifySyntax: true,
    });
    writeFileSync(path, code.replace(/\brequire\(\s*"\.\/([^"]+)"\s*\)/g, loader));
  };
  await Promise.all(sources.map(convert));
}

/** Runs the commonest commands on the samples, so that load.cjs saves the bytecode of what they run. */
function saveBytecode() {
  const folder = mkdtempSync(join(tmpdir(), "lyscore-build-"));
  const env = { ...process.env, LYSCORE_SAVE_BYTECODE: "1" };
  const runs = [
    ["--version"],
    ["import", "samples/overture.musicxml", "-o", join(folder, "overture")],
    ["import", "samples/sketch.mid", "-o", join(folder, "sketch")],
    ["convert", "samples/sketch.mid", "-o", join(folder, "sketch.musicxml")],
  ];
  for (const args of runs) execFileSync(process.execPath, ["dist/cli/main.js", ...args, "--quiet"], { env });
  rmSync(folder, { recursive: true });
}

/** Only the declarations that the library's face refers to. */
function declareTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  rmSync("dist/types", { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json"], { stdio: "inherit" });
}

embedLibrary();
await Promise.all([bundleLibrary(), bundleCommandLine()]);
saveBytecode();
if (process.argv.includes("--types")) declareTypes();
