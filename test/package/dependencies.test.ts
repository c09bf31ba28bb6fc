import { readdirSync, readFileSync } from "node:fs";

test("the package depends on just what its source imports, but for the web page, which is bundled", () => {
  const files = readdirSync("src", { recursive: true }).filter((name) => /^(?!generated|web).*\.ts$/.test(name));
  const source = files.map((name) => readFileSync(`src/${name}`, "utf8")).join("\n");
  const imported = [...source.matchAll(/(?:from |import\()"((?:@[\w-]+\/)?[\w-]+)(?:\/[^"]*)?"[;)]/g)].map(
    ([, name]) => name,
  );
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies).sort());
});
