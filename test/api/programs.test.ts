import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import * as library from "../../src/api/index.ts";
import { workspace } from "../support/cli.ts";

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const examples = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/```[jt]s\n(.*?)```/gs)]
    .filter(([, code]) => code.includes('from "lyscore'))
    .map(([, code], index) => [`${page.replace(/\W/g, "-")}-${index + 1}`, code]),
);
const programs = [["release-1", readFileSync("test/api/release-1.mts", "utf8")], ...examples];
const here = workspace(Object.fromEntries(programs.map(([name, code]) => [`${name}.mts`, code])));

const node = (args, cwd = here.path()) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
const tsc = (args, cwd?) => node([resolve("node_modules/typescript/bin/tsc"), ...args], cwd).stdout;

let complaints: string;
let printed: string[];

// One compiler and one process serve all programs, which find the package as its users do.
beforeAll(() => {
  expect(tsc(["--project", "tsconfig.types.json"], ".")).toBe("");
  mkdirSync(here.path("node_modules"));
  symlinkSync(resolve("."), here.path("node_modules/lyscore"), "junction");
  symlinkSync(resolve("node_modules/@types"), here.path("node_modules/@types"), "junction");
  cpSync("samples", here.path("samples"), { recursive: true });
  const settings = "--strict --skipLibCheck --target es2022 --module nodenext --lib es2023,dom --types node".split(" ");
  complaints = tsc([...settings, ...programs.map(([name]) => `${name}.mts`)]);
  here.write(
    "all.mjs",
    programs.map(([name]) => `await import("./${name}.mjs").catch(console.log); console.log("\\f");`).join("\n"),
  );
  printed = node(["all.mjs"]).stdout.split("\f\n");
});

test("a program for release 1, and every example in the manual, compile under strict TypeScript", () => {
  expect(examples.length).toBeGreaterThan(10);
  expect(complaints).toBe("");
});

test.each(programs.map(([name, code], index) => [name, code, index]))(
  "%s prints what its comments say",
  (_, code, index) => {
    const said = [...code.matchAll(/console\.log\(.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`);
    expect(printed[index]).toBe(said.join(""));
  },
);

test("each function of the library is described, and has an example", () => {
  const manual = ["api", "model"].map((name) => readFileSync(`docs/${name}.md`, "utf8")).join("");
  for (const name of Object.keys(library)) {
    expect(manual).toMatch(new RegExp(`\`(await )?${name}[(\`]`));
    expect(examples.join()).toMatch(new RegExp(`import {[^}]*\\b${name}\\b`));
  }
});

test("each code of a warning or an error is described", () => {
  const codes = [...readFileSync("src/model/diagnostic.ts", "utf8").matchAll(/^ {2}\| "([\w-]+)"/gm)].map(
    ([, code]) => code,
  );
  const described = readFileSync("docs/api.md", "utf8")
    .split("| Warning |")[1]
    .matchAll(/^\| `([\w-]+)` \|/gm);
  expect([...described].map(([, code]) => code).sort()).toEqual(codes.sort());
});
