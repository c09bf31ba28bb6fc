import { action, command } from "../command.ts";
import type { Ui } from "../ui.ts";

export const webCommand = command("web", "open the page that converts scores in a browser", ["web", "web --path"])
  .option("--path", "only print where the page is")
  .action(action(run));

async function run(ui: Ui, flags: { readonly path?: boolean }): Promise<void> {
  const { openInBrowser, webPage } = await import("../../node/commands/web.ts");
  const page = webPage();
  ui.print(page);
  if (flags.path || !process.stdout.isTTY) return;
  if (!(await openInBrowser(page))) ui.say("Open this file in a browser.");
}
