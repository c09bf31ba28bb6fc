import { readFileSync } from "node:fs";
import { ENSEMBLES } from "../../src/arrange/ensemble/built-in.ts";
import { COMMANDS } from "../../src/cli/commands/index.ts";
import { LIMITS } from "../../src/model/limits.ts";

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
    const shared = [...own.matchAll(/(first six )?\[\w+\]\(#(\w+)-flags\)/g)].flatMap(([, some, group]) =>
      flagsIn(section(new RegExp(`^### ${group} flags`, "i"))).slice(0, some ? 6 : undefined),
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
