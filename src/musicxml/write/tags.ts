/** Text that is XML already. Only `tag`, `leaf` and their like make it, so no user's text goes out unescaped. */
export type Xml = string & { readonly xml: true };

/** Whatever is false or missing is left out. */
export type XmlContent = Xml | false | undefined | readonly XmlContent[];
export type XmlAttributes = Readonly<Record<string, string | number | false | undefined>>;

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;" };

/** The one quoting function for XML. Characters that XML cannot hold at all are left out. */
function quote(text: string): string {
  return text.replace(/[&<>"\r]|[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, (sign) => ESCAPES[sign] ?? "");
}

function startTag(name: string, attributes: XmlAttributes): string {
  let text = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined && value !== false) text += ` ${key}="${quote(`${value}`)}"`;
  }
  return text;
}

function join(content: XmlContent, before: string): string {
  if (typeof content === "string") return before + content;
  let text = "";
  for (const item of content || []) if (item) text += join(item, before);
  return text;
}

/** An element on one line. */
export function tag(name: string, attributes: XmlAttributes = {}, ...content: XmlContent[]): Xml {
  const inside = join(content, "");
  return (inside ? `${startTag(name, attributes)}>${inside}</${name}>` : `${startTag(name, attributes)}/>`) as Xml;
}

/** An element that is left out if it would be empty. */
export function group(name: string, attributes: XmlAttributes, ...content: XmlContent[]): Xml | undefined {
  return join(content, "") ? tag(name, attributes, content) : undefined;
}

/** An element with text; none if there is no text. */
export function leaf(name: string, text: string | number, attributes?: XmlAttributes): Xml;
export function leaf(name: string, text: string | number | undefined, attributes?: XmlAttributes): Xml | undefined;
export function leaf(name: string, text: string | number | undefined, attributes: XmlAttributes = {}): Xml | undefined {
  if (text === undefined) return undefined;
  return tag(name, attributes, (typeof text === "number" ? decimal(text) : quote(text)) as Xml);
}

/** An element with each child on a line of its own, `depth` levels inside the root. */
export function block(name: string, depth: number, attributes: XmlAttributes, ...content: XmlContent[]): Xml {
  const indent = `\n${"  ".repeat(depth)}`;
  return `${startTag(name, attributes)}>${join(content, `${indent}  `)}${indent}</${name}>` as Xml;
}

/** Never with an exponent, which XML's decimals lack. */
export function decimal(value: number): string {
  return `${Number.isInteger(value) ? value : Number(value.toFixed(6))}`;
}

export function yesNo(value: boolean | undefined): string | undefined {
  return value === undefined ? undefined : value ? "yes" : "no";
}
