import { useRef, useState } from "preact/hooks";
import type { Diagnostic } from "../../api/index.ts";
import { FileButton, IconButton } from "./controls.tsx";
import { type Complain, counted, engine, save, sourcesOf } from "./session.ts";
import { Warnings } from "./warnings.tsx";

type VersionPair = readonly [before?: File, after?: File];

interface Compared {
  readonly files: VersionPair;
  readonly report?: { readonly html: string; readonly differences: number; readonly warnings: readonly Diagnostic[] };
}

type ComparedVersions = ReturnType<typeof useVersions>;

/** A report gives way only to one that has succeeded. */
export function useVersions(complain: Complain, onCompared: () => void) {
  const [compared, setCompared] = useState<Compared>({ files: [] });
  const latest = useRef<AbortController | undefined>(undefined);
  async function show(files: VersionPair): Promise<void> {
    const [before, after] = files;
    latest.current?.abort();
    latest.current = new AbortController();
    const report = before && after && (await engine.ask("compare", [before, after], latest.current.signal));
    setCompared({ files, report });
    onCompared();
  }
  /** Two files are both versions, and one is that of its side. */
  async function take(given: readonly File[], side: 0 | 1): Promise<void> {
    if (given.length > 2) throw new Error(`these are ${given.length} files; give two versions of one piece`);
    const [first, second] = (await sourcesOf(given)).map(({ file }) => file);
    const [before, after] = compared.files;
    return show(second ? [first, second] : side || (before && !after) ? [before, first] : [first, after]);
  }
  return {
    ...compared,
    take: (files: readonly File[], side: 0 | 1) => take(files, side).catch(complain),
    swap: () => show([compared.files[1], compared.files[0]]).catch(complain),
  };
}

export function Comparison({ versions }: { readonly versions: ComparedVersions }) {
  const { files, report } = versions;
  const slot = (side: 0 | 1, name: string) => (
    <FileButton class={`version side${side}`} multiple onFiles={(chosen) => versions.take(chosen, side)}>
      <b>{name}</b> <span>{files[side]?.name ?? "Choose a file"}</span>
    </FileButton>
  );
  return (
    <main class={report ? "comparison" : "comparison welcome"}>
      <h1 class={report && "unseen"}>See what differs between two versions</h1>
      {!report && (
        <p class="lead">
          Drop both on this page, as MusicXML or MIDI. The music is compared, and not its layout, so they may come from
          different programs.
        </p>
      )}
      <div class="versions">
        {slot(0, "Before")}
        <IconButton icon="swap" label="Swap the versions" disabled={!files.some(Boolean)} onClick={versions.swap} />
        {slot(1, "After")}
        <output class="unseen">{report && counted(report.differences, "difference")}</output>
        {report && (
          <button
            type="button"
            onClick={() => save(new File([report.html], "differences.html", { type: "text/html" }))}
          >
            Download report
          </button>
        )}
      </div>
      {report?.warnings[0] && <Warnings warnings={report.warnings} />}
      {report && <iframe title="What differs" sandbox="allow-scripts" srcdoc={report.html} />}
    </main>
  );
}
