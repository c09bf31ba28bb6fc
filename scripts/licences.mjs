// The licences of the packages that a bundle holds.
import { readdirSync, readFileSync } from "node:fs";

const text = (path) => readFileSync(path, "utf8");

function licenceOf(folder) {
  const { name, version, license, author } = JSON.parse(text(`${folder}/package.json`));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const heading = `${name} ${version} (${license})`;
  if (name === "verovio") {
    const texts = ["verovio", "LGPL-3.0", "GPL-3.0", "OFL-1.1"].map((part) => text(`src/web/licences/${part}.txt`));
    return [heading, ...texts].join("\n\n");
  }
  if (file) return `${heading}\n\n${text(`${folder}/${file}`)}`;
  if (license !== "MIT") throw new Error(`${name} ships no licence: add its text to src/web/licences`);
  return `${heading}\n\n${text("LICENSE").replace(/^Copyright.*/m, `Copyright (c) ${author?.name ?? author}`)}`;
}

/** Our own licence, and then those of the packages among a bundle's input files. */
export function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  return [`lyscore\n\n${text("LICENSE")}`, ...[...folders].sort().map(licenceOf)].join(`\n${"=".repeat(78)}\n\n`);
}
