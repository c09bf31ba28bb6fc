import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import * as library from "../../src/api/index.ts";
import { ENSEMBLES } from "../../src/arrange/ensemble/built-in.ts";
import { COMMANDS } from "../../src/cli/commands/index.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { workspace } from "../support/cli.ts";

const page = (name: string) => readFileSync(`docs/${name}.md`, "utf8");

describe("docs/commands.md", () => {
  const section = (heading: RegExp) =>
    page("commands")
      .split(/\n(?=## |### \w+ flags)/)
      .find((text) => heading.test(text));
  const flagsIn = (text: string) =>
    [...text.matchAll(/^\| (`-.*?) \| /gm)].flatMap(([, cell]) => cell.match(/--[a-z-]+/g));

  test.each(COMMANDS.map((command) => [command.name(), command]))("has exactly the flags of %s", (name, command) => {
    const own = section(new RegExp(`^## ${name}\n`));
    const shared = [...own.matchAll(/(first four )?\[\w+\]\(#(\w+)-flags\)/g)].flatMap(([, some, group]) =>
      flagsIn(section(new RegExp(`^### ${group} flags`, "i"))).slice(0, some ? 4 : undefined),
    );
    expect([...flagsIn(own), ...shared].sort()).toEqual(command.options.map((option) => option.long).sort());
  });

  test("names every built-in ensemble", () => {
    for (const name of Object.keys(ENSEMBLES)) expect(page("commands")).toContain(`\`${name}\``);
  });
});

test("docs/limits.md states every limit", () => {
  const rows = Object.values(LIMITS).map(({ most, of }) => `| ${most.toLocaleString("en")} | ${of} |`);
  expect(page("limits").split("\n")).toEqual(expect.arrayContaining(rows));
});

describe("docs/api.md", () => {
  test("names all that the library exports", () => {
    for (const name of Object.keys(library)) expect(page("api")).toMatch(new RegExp(`\`(await )?${name}[(\`]`));
  });

  const examples = [...page("api").matchAll(/```js\n(.*?)```/gs)].map(([, code], index) => [index + 1, code]);
  test.each(examples)("example %i prints what its comments say", (_, code) => {
    const here = workspace({ "example.mjs": code });
    mkdirSync(here.path("node_modules"));
    symlinkSync(resolve("."), here.path("node_modules/lyscore"), "junction");
    cpSync("samples", here.path("samples"), { recursive: true });
    const printed = execFileSync(process.execPath, ["example.mjs"], { cwd: here.path(), encoding: "utf8" });
    expect(printed.trimEnd().split("\n")).toEqual([...code.matchAll(/\/\/ (.*)/g)].map(([, line]) => line));
  });
});
