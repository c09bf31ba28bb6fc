import { LyscoreError } from "../../model/diagnostic.ts";

const SIZES = /^([ab][2-6]|letter|legal|tabloid|ledger|executive|folio|quarto|11x17|9x12|c[3-5])(landscape)?$/;

/** The command for a paper size that LilyPond knows. */
export function paperSize(name: string): string {
  const size = name
    .toLowerCase()
    .replace(/[\s_-]/g, "")
    .replace("9x12", "arch a");
  if (!SIZES.test(size.replace("arch a", "9x12"))) {
    throw new LyscoreError(
      `"${name}" is not a paper size; choose one such as a4, a3, b4, letter, 9x12, tabloid or a4landscape`,
      { code: "bad-option" },
    );
  }
  return `#(set-paper-size "${size}")`;
}
