import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Keeps the time of day out of PDFs. */
export const FIXED_DATE = { SOURCE_DATE_EPOCH: process.env.SOURCE_DATE_EPOCH ?? "0" };

/** Ghostscript gives each PDF a random identifier. Derives it from the content instead, at the same length. */
export function fixIdentifiers(folder: string): void {
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".pdf"))) {
    const pdf = readFileSync(join(folder, name), "latin1");
    const fixed = pdf.replace(/\/ID \[<\w{32}><\w{32}>\]/, (_, at: number) => {
      const id = createHash("sha256").update(pdf.slice(0, at), "latin1").digest("hex").slice(0, 32);
      return `/ID [<${id}><${id}>]`;
    });
    writeFileSync(join(folder, name), fixed, "latin1");
  }
}
