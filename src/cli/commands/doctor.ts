import { action, command, FAILED } from "../command.ts";
import type { Ui } from "../ui.ts";

const PLACES = {
  LILYPOND: "named by the variable LILYPOND",
  PATH: "found on the PATH",
  search: "found in one of its usual places",
};
const PROVEN = { engrave: "It engraves a PDF.", export: "It exports the same notes." };

export const doctorCommand = command("doctor", "find LilyPond, and prove that it engraves and exports", [
  "doctor",
]).action(action(run));

async function run(ui: Ui): Promise<number | undefined> {
  const [{ examineLilyPond }, { TESTED_SERIES, untestedNote }] = await Promise.all([
    import("../../node/commands/doctor.ts"),
    import("../../node/lilypond/find.ts"),
  ]);
  const { program, version = "of an unknown version", foundBy, trials } = await examineLilyPond();
  ui.print(`LilyPond ${version}: ${program}, ${PLACES[foundBy]}`);
  for (const { name, errors, warnings } of trials) {
    for (const message of warnings) ui.report({ code: "lilypond", message });
    if (errors.length) ui.error(`it cannot ${name}: ${errors.join("\n")}`);
    else ui.print(PROVEN[name], "green");
  }
  if (trials.every(({ errors }) => !errors.length)) {
    const note = untestedNote();
    if (note) ui.report({ code: "lilypond", message: note });
    return undefined;
  }
  ui.print(
    `Unpack LilyPond ${TESTED_SERIES.join(" or ")} from https://lilypond.org/download, which brings all that it needs, and set LILYPOND to that folder.`,
  );
  return FAILED;
}
