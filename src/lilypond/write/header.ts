import type { Header } from "../../model/score.ts";
import { HEADER_FIELDS } from "../vocabulary.ts";

export type HeaderField = readonly [name: string, text: string];

/** A header under LilyPond's names for its fields. */
export function headerFields(header: Header): HeaderField[] {
  const fields = Object.entries(HEADER_FIELDS).map(
    ([field, name]): HeaderField => [name, header[field as keyof typeof HEADER_FIELDS] ?? ""],
  );
  const credits: HeaderField = ["subsubtitle", header.credits?.join("\n") ?? ""];
  const afterword: HeaderField = ["afterword", header.afterword?.join("\n\n") ?? ""];
  return [...fields, credits, afterword].filter(([, text]) => text);
}

/** Many programs give a piece's only title as that of its movement, or give it twice. */
export function titled(header: Header): Header {
  const { title, movementTitle } = header;
  return !title || title === movementTitle ? { ...header, title: movementTitle, movementTitle: undefined } : header;
}
