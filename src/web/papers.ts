/** The paper sizes on offer, by LilyPond's names, in millimetres. */
export const PAPERS = {
  a4: { name: "A4", width: 210, height: 297 },
  a3: { name: "A3", width: 297, height: 420 },
  b4: { name: "B4", width: 250, height: 353 },
  letter: { name: "US Letter", width: 215.9, height: 279.4 },
  "9x12": { name: "9 × 12 in", width: 228.6, height: 304.8 },
  tabloid: { name: "Tabloid", width: 279.4, height: 431.8 },
} as const;

export function paperOf(id: string | undefined): { readonly width: number; readonly height: number } {
  const { width, height } = Object.entries(PAPERS).find(([own]) => own === id)?.[1] ?? PAPERS.a4;
  return { width, height };
}
