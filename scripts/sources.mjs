import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** The exports of these modules of src/, for a script that needs more than the library's public face. */
export async function sources(...modules) {
  const contents = modules.map((name) => `export * from "./${name}.ts";`).join("\n");
  const resolveDir = fileURLToPath(new URL("../src", import.meta.url));
  const { outputFiles } = await build({ stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
