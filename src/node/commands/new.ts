import { closest } from "fastest-levenshtein";
import { projectFiles } from "../../api/formats.ts";
import { type Options, resolve } from "../../api/options.ts";
import { ENSEMBLES } from "../../arrange/ensemble/built-in.ts";
import { emptyWork } from "../../arrange/ensemble/empty.ts";
import { type Ensemble, ensembleSchema } from "../../arrange/ensemble/schema.ts";
import { instrumentNamed } from "../../instruments/choose.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { atPath, readJson } from "../files/json.ts";

export function builtInEnsemble(name: string): Ensemble {
  const found = Object.hasOwn(ENSEMBLES, name) && ENSEMBLES[name];
  if (found) return found;
  const names = Object.keys(ENSEMBLES);
  throw new LyscoreError(
    `there is no ensemble "${name}"; did you mean ${closest(name, names)}? (one of ${names.join(", ")})`,
    { code: "bad-option" },
  );
}

export async function readEnsemble(file: string, options: Options): Promise<Ensemble> {
  const ensemble = await readJson(file, ensembleSchema);
  const { registry } = resolve(options);
  for (const [path, key] of keysIn(ensemble.players, []))
    await atPath(file, path, () => instrumentNamed(key, registry));
  return ensemble;
}

function keysIn(players: Ensemble["players"], within: PropertyKey[]): [path: PropertyKey[], key: string][] {
  return players.flatMap((entry, index) => {
    const path = [...within, "players", index];
    if (typeof entry === "string") return [[path, entry]];
    return "group" in entry ? keysIn(entry.players, path) : [[[...path, "instrument"], entry.instrument]];
  });
}

export async function emptyProject(ensemble: Ensemble, options: Options, report: Report) {
  const movements = emptyWork(ensemble, resolve(options).registry);
  return { options, movements, files: await projectFiles(movements, options, report) };
}
