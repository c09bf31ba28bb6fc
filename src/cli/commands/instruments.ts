import { action, command } from "../command.ts";
import { jsonOption } from "../options.ts";
import { columns } from "../text.ts";
import type { Ui } from "../ui.ts";

export const instrumentsCommand = command("instruments", "list or search the instrument registry", [
  "instruments",
  "instruments brass",
  'instruments "Corni in Es" --json',
])
  .argument("[word...]", "a name in any language, a part of one, an id or a family")
  .option("--instruments <file>", "a JSON file of further instruments")
  .addOption(jsonOption())
  .action(action(run));

async function run(ui: Ui, words: string[], flags: { readonly instruments?: string }): Promise<void> {
  const [{ readOptions }, { resolve }, { listed, search }] = await Promise.all([
    import("../read-options.ts"),
    import("../../api/options.ts"),
    import("../../instruments/search.ts"),
  ]);
  const { registry } = resolve(await readOptions(flags));
  const instruments = (words.length ? search(words.join(" "), registry) : registry.instruments).map(listed);
  const rows = instruments.map(({ key, names, family, transposition, transposedClef }) => {
    return [
      key,
      names.en,
      family,
      transposition ? `${transposition > 0 ? "+" : ""}${transposition}` : "",
      transposedClef,
    ];
  });
  ui.json({ instruments });
  if (rows.length) ui.print(columns([["Id", "Name", "Family", "Semitones", "Clef"], ...rows]));
  else ui.say(`No instrument matches "${words.join(" ")}".`);
}
