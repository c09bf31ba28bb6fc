// Bundles src/ into dist/. With --types, also writes the library's declarations.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build, transform } from "esbuild";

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

/**
 * The command line is split, so that a command loads only what it needs, and is CommonJS, which Node loads
 * much faster than modules. esbuild splits only modules, so its chunks are converted one by one.
 */
async function bundleCommandLine() {
  const entryPoints = {
    main: "src/cli/main.ts",
    worker: "src/node/batch/worker.ts",
    commit: "src/node/files/commit.ts",
  };
  const { outputFiles } = await build({ ...BUNDLE, entryPoints, outdir: "dist/cli", platform: "node", write: false });
  rmSync("dist/cli", { recursive: true, force: true });
  mkdirSync("dist/cli", { recursive: true });
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  const convert = async ({ path, text }) => {
    const required = text
      .replace(/\bimport\(("(?:\.\/|node:)[^"]+")\)/g, "Promise.resolve(require($1))")
      .replaceAll("import.meta.url", 'require("node:url").pathToFileURL(__filename)');
    // Less text is less to parse at each start. Names stay, for the stack traces of --debug.
    const { code } = await transform(required, {
      format: "cjs",
      minifyWhitespace: true,
      minifySyntax: true,
      lineLimit: 200,
    });
    writeFileSync(path, code, { mode: code.startsWith("#!") ? 0o755 : 0o644 });
  };
  await Promise.all(outputFiles.map(convert));
}

/** Only the declarations that the library's face refers to. */
function declareTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  rmSync("dist/types", { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json"], { stdio: "inherit" });
}

embedLibrary();
await Promise.all([bundleLibrary(), bundleCommandLine()]);
if (process.argv.includes("--types")) declareTypes();
