import { useEffect, useRef, useState } from "preact/hooks";
import { Cancelled } from "../engine.ts";
import type { ScoreView, WebJob } from "../job.ts";
import { engine } from "./session.ts";

interface SheetProps {
  readonly job: WebJob;
  readonly edition: ScoreView;
  readonly page: number;
  readonly label: string;
  onDrawn(): void;
}

/** How near to the view a page is drawn, and kept. */
const NEAR = "60%";

/** One page. It is engraved when it comes near the view, and emptied when it leaves. */
export function Sheet({ job, edition, page, label, onDrawn }: SheetProps) {
  const paper = useRef<HTMLDivElement>(null);
  const [near, setNear] = useState(page === 0);
  const [failure, setFailure] = useState<Error>();
  /** Each layout has an `edition` object of its own, so this tells whether the drawing is of the present one. */
  const [drawn, setDrawn] = useState<ScoreView>();
  const [tries, setTries] = useState(0);
  useEffect(() => {
    const root = paper.current?.closest(".pages");
    const watcher = new IntersectionObserver((entries) => setNear(Boolean(entries.at(-1)?.isIntersecting)), {
      root,
      rootMargin: NEAR,
    });
    if (paper.current) watcher.observe(paper.current);
    return () => watcher.disconnect();
  }, []);
  useEffect(() => {
    setFailure(undefined);
    if (!near) return paper.current?.replaceChildren();
    const drawing = new AbortController();
    const show = (svg: string): void => {
      paper.current?.replaceChildren(svgElement(svg));
      setDrawn(edition);
      onDrawn();
    };
    const fail = (error: Error): unknown => drawing.signal.aborted || setFailure(error);
    engine.ask("draw", [job, edition, page], drawing.signal).then(show).catch(fail);
    return () => drawing.abort();
  }, [near, job, edition, tries]);
  return (
    <div class="sheet">
      <div ref={paper} role="img" aria-busy={drawn !== edition || undefined} aria-label={label} />
      {failure && (
        <div class="failure">
          <p>
            {failure instanceof Cancelled
              ? "You stopped the engraving."
              : `This page cannot be previewed: ${failure.message}`}
          </p>
          <button type="button" onClick={() => setTries(tries + 1)}>
            Engrave this page
          </button>
        </div>
      )}
    </div>
  );
}

/** As XML, which forgives nothing, so that no text of a score can become an element. */
export function svgElement(svg: string): Element {
  const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
  if (parsed.querySelector("parsererror")) throw new Error("Verovio's picture of it is faulty");
  parsed.documentElement.setAttribute("preserveAspectRatio", "xMidYMin meet");
  parsed.documentElement.setAttribute("aria-hidden", "true");
  return document.adoptNode(parsed.documentElement);
}
