// Builds the web page, dist/web/index.html: one file that holds its worker, its samples and its licences.
// scripts/build.mjs must have run, since it compiles in the LilyPond library.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

const SAMPLES = ["overture.musicxml", "song.musicxml", "sketch.mid"];

const text = (path) => readFileSync(path, "utf8");
const bundledFiles = [];

async function bundle(entry, settings = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: ["chrome110", "firefox121", "safari16.4"],
    write: false,
    metafile: true,
    legalComments: "none",
    logLevel: "error",
    ...settings,
  });
  bundledFiles.push(...Object.keys(metafile.inputs));
  return outputFiles[0].text;
}

/** The report of a comparison runs in a frame, under the page's policy. */
async function reportScript() {
  const module = await bundle("src/compare/html/script.ts", { format: "esm" });
  return (await import(`data:text/javascript,${encodeURIComponent(module)}`)).SCRIPT;
}

/** No request may leave the page, and no script may run but these. */
function policy(scripts) {
  const hashes = scripts.map((script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`);
  return [
    "default-src 'none'",
    `script-src ${hashes.join(" ")} 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "font-src data:",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

function packed(name, content) {
  return `<script type="application/gzip" id="packed-${name}">${gzipSync(content).toString("base64")}</script>`;
}

const [style, script, worker, report] = await Promise.all([
  bundle("src/web/style/index.css"),
  bundle("src/web/main.tsx"),
  // Verovio asks for Node's modules only under Node. Its WebAssembly is a string, which escapes would double.
  bundle("src/web/worker/main.ts", { external: ["node:*"], charset: "utf8" }),
  reportScript(),
]);
const licenceText = licencesOf(bundledFiles);

const head = `<meta http-equiv="Content-Security-Policy" content="${policy([script, report])}">\n<style>${style}</style>`;
const body = [
  packed("worker", worker),
  packed("licences", licenceText),
  ...SAMPLES.map((name) => packed(name, readFileSync(`samples/${name}`))),
  `<script>${script}</script>`,
].join("\n");

mkdirSync("dist/web", { recursive: true });
writeFileSync("dist/web/LICENCES.txt", licenceText);
writeFileSync(
  "dist/web/index.html",
  text("src/web/page.html").replace(/<!-- (head|body) -->/g, (_, place) => ({ head, body })[place]),
);
