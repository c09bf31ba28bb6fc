// One of a pool's processes. It ends when the pool lets go of it, or dies.
import { tuneProcess } from "../speed.ts";
import { perform, type TaskName } from "./tasks.ts";

tuneProcess("worker");
process.on("disconnect", () => process.exit());
process.on("message", async ([name, input]: [TaskName, unknown]) => {
  const outcome = await perform(name, input);
  if (process.connected) process.send?.(outcome);
});
