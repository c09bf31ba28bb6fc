// Writes schemas/ from the zod definitions that check the same data at run time.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles } = await build({ entryPoints: ["src/cli/schemas.ts"], bundle: true, format: "esm", write: false });
const { schemaFiles } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
const files = schemaFiles();
rmSync("schemas", { recursive: true, force: true });
mkdirSync("schemas");
for (const [name, text] of files) writeFileSync(`schemas/${name}`, text);
