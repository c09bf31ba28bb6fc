import { useEffect, useState } from "preact/hooks";
import { embedded } from "../embedded.ts";
import { Comparison, useVersions } from "./comparison.tsx";
import { Dialog, FileButton, Icon, IconButton } from "./controls.tsx";
import { type DropTarget, DropTargets } from "./drop.tsx";
import { engine, sourcesOf, useComplaint, useProgress, useWork } from "./session.ts";
import { Welcome } from "./welcome.tsx";
import { Workbench } from "./workbench.tsx";

export function App() {
  const [comparing, setComparing] = useState(false);
  const { complaint, complain, dismiss } = useComplaint();
  const { work, draft, attempt } = useWork(complain, dismiss);
  const versions = useVersions(complain, dismiss);
  useEffect(() => {
    document.title = work ? `${work.overview.title} – lyscore` : "lyscore";
  }, [work]);

  const open = (files: File[]): void => {
    setComparing(false);
    sourcesOf(files).then((sources) => attempt({ sources, options: {}, writtenFor: new Map() }), complain);
  };
  const add = (files: File[]): void => {
    sourcesOf(files).then(
      (more) => work && attempt({ ...work.job, sources: [...work.job.sources, ...more] }),
      complain,
    );
  };
  const compare = (files: File[]): void => {
    setComparing(true);
    versions.take(files, 0);
  };
  const current = work?.job.sources.at(-1)?.file;
  const targets: DropTarget[] = comparing
    ? [
        { label: "Before, or both versions", take: (files) => versions.take(files, 0) },
        { label: "After", take: (files) => versions.take(files, 1) },
      ]
    : current
      ? [
          { label: "Open instead", take: open },
          { label: "Add as a movement", take: add },
          { label: "Compare", take: (files) => compare(files.length > 1 ? files : [current, ...files]) },
        ]
      : [{ label: "Open", take: open }];

  return (
    <>
      <header class="top">
        <span class="wordmark">lyscore</span>
        <nav aria-label="Jobs">
          <button type="button" class="job" aria-current={!comparing && "page"} onClick={() => setComparing(false)}>
            Score and parts
          </button>
          <button type="button" class="job" aria-current={comparing && "page"} onClick={() => setComparing(true)}>
            Compare versions
          </button>
        </nav>
        <span class="private">
          <Icon name="lock" /> Your music stays on this device
        </span>
        {work && !comparing && (
          <FileButton multiple onFiles={open}>
            Open files
          </FileButton>
        )}
        <Licences />
      </header>
      <div role="alert">
        {complaint && (
          <div class="complaint">
            <p>{complaint}</p>
            <IconButton icon="close" label="Dismiss" onClick={dismiss} />
          </div>
        )}
      </div>
      {comparing && <Comparison versions={versions} />}
      {!comparing && !work && <Welcome onFiles={open} />}
      {work && (
        <Workbench
          // Another first file is another work, but putting the movements in order is not.
          key={Math.min(...work.job.sources.map(({ id }) => id))}
          hidden={comparing}
          work={work}
          draft={draft ?? work.job}
          onChange={attempt}
          onAdd={add}
          onCompare={compare}
          complain={complain}
        />
      )}
      <Activity />
      <DropTargets targets={targets} />
    </>
  );
}

function Activity() {
  const progress = useProgress();
  return (
    <div role="status">
      {progress && (
        <div class="activity">
          <progress aria-label="Progress" value={progress.share} />
          <span>{progress.doing}</span>
          <button type="button" class="cancel" onClick={() => engine.cancel()}>
            Cancel
          </button>
        </div>
      )}
    </div>
  );
}

function Licences() {
  const [text, setText] = useState<string>();
  return (
    <>
      <button type="button" class="link" onClick={async () => setText(await (await embedded("licences")).text())}>
        Licences
      </button>
      {text && (
        <Dialog title="Licences" onClose={() => setText(undefined)}>
          <textarea class="licences" aria-label="The licences' texts" readOnly value={text} />
        </Dialog>
      )}
    </>
  );
}
