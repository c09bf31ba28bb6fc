import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { Midi } from "@tonejs/midi";

const MUSESCORE = ["mscore3", "musescore3", "mscore"]
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

/** Has MuseScore open each file of the workspace, and save it as NAME.saved.musicxml. */
export function saveInMuseScore(here, names: string[]) {
  if (!MUSESCORE) throw new Error("MuseScore is not installed: run scripts/setup --tests");
  here.write(
    "job.json",
    names.map((name) => ({ in: here.path(name), out: here.path(`${name}.saved.musicxml`) })),
  );
  const env = { ...process.env, QT_QPA_PLATFORM: "offscreen", HOME: here.path(), XDG_RUNTIME_DIR: here.path() };
  execFileSync(MUSESCORE, ["-j", here.path("job.json")], { env, stdio: "ignore" });
}

// Verovio is a module with WebAssembly, which Jest cannot load.
const VEROVIO = `
import { readFileSync, writeFileSync } from "node:fs";
import { VerovioToolkit } from "verovio/esm";
import load from "verovio/wasm";
const toolkit = new VerovioToolkit(await load());
toolkit.setOptions({ breaks: "none", expandNever: true });
for (const path of process.argv.slice(1)) {
  toolkit.loadData(readFileSync(path, "utf8"));
  writeFileSync(path + ".mid", Buffer.from(toolkit.renderToMIDI(), "base64"));
}`;

/** The notes that Verovio plays from each file, as [onset in quarters, MIDI key], with no repeat taken. */
export function playInVerovio(here, names: string[]) {
  execFileSync(process.execPath, ["--input-type=module", "-e", VEROVIO, ...names.map(here.path)], { stdio: "ignore" });
  return names.map((name) => {
    const { header, tracks } = new Midi(here.bytes(`${name}.mid`));
    return tracks.flatMap(({ notes }) => notes.map(({ ticks, midi }) => [ticks / header.ppq, midi]));
  });
}
