import { readdirSync, readFileSync } from "node:fs";
import { schemaFiles } from "../../src/cli/schemas.ts";

test("schemas/ is current: if not, run `npm run schemas`", () => {
  const saved = readdirSync("schemas").map((name) => [name, readFileSync(`schemas/${name}`, "utf8")]);
  expect(Object.fromEntries(saved)).toEqual(Object.fromEntries(schemaFiles()));
});
