import { LyscoreError } from "../../api/index.ts";
import type { Answer, Question } from "../engine.ts";
import { requests } from "./requests.ts";

const send = (answer: Answer): void => postMessage(answer);
const handlers = requests((progress) => send({ progress }));

addEventListener("message", async ({ data: { name, args } }: MessageEvent<Question>) => {
  try {
    send({ result: await Reflect.apply(handlers[name], undefined, args) });
  } catch (error) {
    if (error instanceof LyscoreError) return send({ refusal: error.message });
    const cause = error instanceof Error ? error.message : String(error);
    // The browser's own message says that the file has moved, or is a folder.
    if (error instanceof DOMException) return send({ refusal: `a file cannot be read. ${cause}` });
    send({ refusal: `internal error: ${cause}. This is a bug in lyscore`, broken: true });
  }
});
