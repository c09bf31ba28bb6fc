import { XMLParser, XMLValidator } from "fast-xml-parser";
import { LyscoreError } from "../../model/diagnostic.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import type { Element } from "./element.ts";
import { decodeReferences } from "./entities.ts";
import { cutShort, lineAt, simplify } from "./simplify.ts";

/*
 * A score says the same few things over and over. So we cut it into small pieces, and the parser sees each
 * distinct piece once. The cutting checks how the pieces nest, and the validator checks what is inside them.
 */

type Open = { -readonly [Key in keyof Element]: Element[Key] };

/** Elements that are cut into their children. */
const CONTAINERS = new Set(["score-partwise", "score-timewise", "part", "measure"]);
const CUT_AND_SHARED = new Set(["note", "direction"]);

/** Positions on the page, which alone make most notes differ. Those of words and credits tell what they are. */
const POSITIONS =
  / (?:(?:default|relative|bezier)-[xy]2?|width)=(?:"[-\d.]*"|'[-\d.]*')(?<=<(?!words|credit)[^<>]{1,400})/g;
const START_TAG = /<([^\s<>/]{1,200})(?=[\s/>])(?:[^<>"']+(?=[<>"'])|"[^"<]*"|'[^'<]*'){0,200}>/y;
const END_TAG = /<\/([^\s<>]+)\s*>/y;
const BLANKS_BETWEEN = />\s+<(?!\/(?:words|display-text|credit-words|other-dynamics|elision))/g;
const BATCH = 500;

const PARSER = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  jPath: false,
  maxNestedTags: LIMITS.nesting.most + 1,
});

class Malformed extends Error {}

/** The root element. Throws a `LyscoreError` with the line if the text is not well-formed. */
export function parseXml(xml: string): Element {
  const { text, firstLine } = simplify(xml);
  try {
    return new Cutter().document(text.replace(POSITIONS, ""));
  } catch (error) {
    throw error instanceof Malformed ? refusal("\n".repeat(firstLine - 1) + text) : error;
  }
}

class Cutter {
  private readonly known = new Map<string, Element>();
  private waiting: [source: string, element: Open][] = [];
  private readonly seen = { elements: 0, tags: 0, characters: 0 };

  document(text: string): Element {
    const roots: Element[] = [];
    const end = this.cut(text, 0, roots, 0);
    const [root, another] = roots;
    if (end < text.length || !root || another) throw new Malformed();
    this.parseWaiting();
    return root;
  }

  /** Collects elements up to an end tag or the end of the text, and returns that position. */
  private cut(text: string, from: number, into: Element[], depth: number): number {
    checkLimit("nesting", depth);
    for (let start = text.indexOf("<", from); start >= 0; start = text.indexOf("<", from)) {
      if (text[start + 1] === "/") return start;
      START_TAG.lastIndex = start;
      const name = START_TAG.exec(text)?.[1];
      if (!name) throw new Malformed();
      const inside = START_TAG.lastIndex;
      if (text[inside - 2] === "/") {
        from = inside;
        into.push(this.piece(text.slice(start, inside)));
      } else if (CONTAINERS.has(name)) {
        from = this.container(text, start, inside, name, into, depth);
      } else {
        from = afterEndTag(text, name, inside);
        const source = text.slice(start, from);
        const shared = CUT_AND_SHARED.has(name) ? this.shared(source, inside - start, name, depth) : undefined;
        into.push(shared ?? this.piece(source));
      }
      checkLimit("elements", ++this.seen.elements);
    }
    return text.length;
  }

  private container(text: string, start: number, inside: number, name: string, into: Element[], depth: number): number {
    const children: Element[] = [];
    END_TAG.lastIndex = this.cut(text, inside, children, depth + 1);
    if (END_TAG.exec(text)?.[1] !== name) throw new Malformed();
    into.push(new Container(this.piece(`${text.slice(start, inside - 1)}/>`), children));
    return END_TAG.lastIndex;
  }

  private shared(source: string, inside: number, name: string, depth: number): Element {
    const known = this.known.get(source);
    if (known) return known;
    const made: Element[] = [];
    const end = this.container(source, 0, inside, name, made, depth);
    const [element] = made;
    if (end < source.length || !element) throw new Malformed();
    this.known.set(source, element);
    return element;
  }

  /** An element that is filled in when its batch is parsed. */
  private piece(source: string): Element {
    const known = this.known.get(source);
    if (known) return known;
    this.seen.characters += source.length;
    checkLimit("distinctText", this.seen.characters);
    const element: Open = { name: "", attributes: NO_ATTRIBUTES, children: [], text: "" };
    this.known.set(source, element);
    if (this.waiting.push([source, element]) === BATCH) this.parseWaiting();
    return element;
  }

  private parseWaiting(): void {
    const xml = `<batch>${this.waiting.map(([source]) => source.replace(BLANKS_BETWEEN, "><")).join("")}</batch>`;
    for (let at = 0; at >= 0; at = xml.indexOf("<", at + 1)) this.seen.tags++;
    checkLimit("distinctTags", this.seen.tags);
    if (XMLValidator.validate(xml.replaceAll("\f", " ")) !== true) throw new Malformed();
    const parsed = parse(xml).flatMap((batch) => toElement(batch).children);
    if (parsed.length !== this.waiting.length) throw new Malformed();
    for (const [index, [, element]] of this.waiting.entries()) Object.assign(element, parsed[index]);
    this.waiting = [];
  }
}

/** An element that was cut up: its start tag is a piece of its own, and may not have been parsed yet. */
class Container implements Element {
  readonly text = "";

  constructor(
    private readonly tag: Element,
    readonly children: readonly Element[],
  ) {}

  get name(): string {
    return this.tag.name;
  }

  get attributes(): Element["attributes"] {
    return this.tag.attributes;
  }
}

/** No MusicXML element stands inside another of its name, so the first end tag is the right one. */
function afterEndTag(text: string, name: string, from: number): number {
  const closer = `</${name}`;
  for (let at = text.indexOf(closer, from); at >= 0; at = text.indexOf(closer, at + 1)) {
    if (text[at + closer.length] === ">") return at + closer.length + 1;
    END_TAG.lastIndex = at;
    if (END_TAG.exec(text)?.[1] === name) return END_TAG.lastIndex;
  }
  throw new Malformed();
}

/** The parser's form: `{ name: [children], ":@": attributes }` or `{ "#text": text }`. */
type Parsed = Record<string, unknown>;

const NO_ATTRIBUTES = {};

function parse(xml: string): Parsed[] {
  try {
    return PARSER.parse(xml);
  } catch (error) {
    const { message } = error as Error;
    if (message.includes("nested")) checkLimit("nesting", Number.POSITIVE_INFINITY);
    throw new LyscoreError(`the XML cannot be read: ${message}`, { code: "damaged-input" });
  }
}

function toElement(node: Parsed): Element {
  const name = Object.keys(node).find((key) => key !== ":@")!;
  const attributes = node[":@"] as Record<string, string> | undefined;
  for (const key in attributes) attributes[key] = decodeReferences(attributes[key]!).trim();
  const children: Element[] = [];
  let text = "";
  for (const inner of node[name] as Parsed[]) {
    if ("#text" in inner) text += inner["#text"];
    else children.push(toElement(inner));
  }
  return { name, attributes: attributes ?? NO_ATTRIBUTES, children, text: decodeReferences(text) };
}

function refusal(text: string): LyscoreError {
  const root = /<([^\s<>/]+)/.exec(text)?.[1];
  if (!text.includes(`</${root}`) || text.lastIndexOf("<") > text.lastIndexOf(">")) return cutShort(text);
  const verdict = XMLValidator.validate(text.replaceAll("\f", "\n"));
  const { line, msg } = verdict === true ? { line: lineAt(text, text.length), msg: "Misplaced tags." } : verdict.err;
  return new LyscoreError(
    `the XML is damaged at line ${line}: ${msg.slice(0, 200)} Mend it, or export the file again.`,
    { code: "damaged-input" },
  );
}
