// Lists the elements, attributes and enumerated values of the MusicXML schema that the manual does not account for.
import { readFileSync } from "node:fs";
import { XMLParser } from "fast-xml-parser";
import { options } from "./common.mjs";

const [path] = options("$0 musicxml.xsd", { needs: 1 })._;
const parsed = new XMLParser({ preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: "" }).parse(
  readFileSync(path, "utf8"),
);

const toNode = (raw) => {
  const tag = Object.keys(raw).find((key) => key !== ":@");
  return { tag: tag.replace("xs:", ""), ...raw[":@"], inner: Array.isArray(raw[tag]) ? raw[tag].map(toNode) : [] };
};
const schema = parsed.map(toNode).find(({ tag }) => tag === "schema");
const named = new Map(schema.inner.filter(({ name }) => name).map((node) => [`${node.tag} ${node.name}`, node]));
const typeNamed = (name) => named.get(`complexType ${name}`) ?? named.get(`simpleType ${name}`);

/** What a definition holds, through its groups and base types, but not inside its elements or attributes. */
function* partsOf(node) {
  const base = typeNamed(node.type ?? node.base) ?? named.get(`${node.tag} ${node.ref}`);
  if (base) yield* partsOf(base);
  for (const inner of node.inner) {
    if (["element", "attribute", "enumeration"].includes(inner.tag)) yield inner;
    else yield* partsOf(inner);
  }
}

/** The manual's tables, as `fates.get("note @time-only")`. A cell without names, such as "all", is for the rest. */
const fates = new Map();
const manual = readFileSync(new URL("../docs/musicxml.md", import.meta.url), "utf8");
for (const section of manual.split(/^#+ /m)) {
  const sign = { Elements: "", Attributes: "@", Values: "=" }[section.split("\n")[0]];
  for (const [line] of sign === undefined ? [] : section.matchAll(/^\| (`|any).*/gm)) {
    const [places, ...cells] = line.split("|").slice(1, -1);
    const namesIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, name]) => name);
    for (const [column, cell] of cells.entries()) {
      const names = /^ all /.test(cell) ? ["*"] : namesIn(cell);
      for (const place of /^ any/.test(places) ? ["*"] : namesIn(places)) {
        for (const name of names) fates.set(`${place} ${sign}${name}`, ["kept", "left", "reported"][column]);
      }
    }
  }
}

const missing = new Set();
const counts = { kept: 0, left: 0, reported: 0 };
/** Whether the item is kept, so that what it holds must be accounted for too. */
function isKept(place, item, ...general) {
  const fate = [`${place} ${item}`, ...general].map((key) => fates.get(key)).find(Boolean);
  if (fate) counts[fate]++;
  else missing.add(`${place} ${item}`);
  return fate === "kept";
}

function checkValue(place, { value }, ...general) {
  const places = [place, ...general];
  const keys = [...places.map((each) => `${each} =${value}`), ...places.map((each) => `${each} =*`)];
  if (value) isKept(place, `=${value}`, ...keys);
}

const visited = new Set();
function visit(element) {
  if (visited.has(element)) return;
  visited.add(element);
  for (const part of partsOf(element)) {
    const name = part.name ?? part.ref;
    if (part.tag === "enumeration") checkValue(element.name, part);
    else if (part.tag === "element") {
      if (isKept(element.name, name, `* ${name}`)) visit(part);
    } else if (isKept(element.name, `@${name}`, `* @${name}`) && part.type !== "yes-no") {
      for (const value of partsOf(part)) checkValue(`${element.name}@${name}`, value, `@${name}`);
    }
  }
}
// A timewise score has the same contents, with its parts inside its measures.
visit(named.get("element score-partwise"));

for (const item of missing) console.log(item);
console.log(`${counts.kept} kept, ${counts.left} left, ${counts.reported} reported, ${missing.size} unaccounted for`);
process.exitCode = missing.size ? 1 : 0;
