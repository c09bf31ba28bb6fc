import type { SourceFile, WebJob } from "../job.ts";
import { FileButton, IconButton, Panel } from "./controls.tsx";

interface MovementsProps {
  readonly job: WebJob;
  onChange(job: WebJob): void;
  onAdd(files: File[]): void;
  onCompare(files: File[]): void;
}

export function Movements({ job, onChange, onAdd, onCompare }: MovementsProps) {
  const { sources } = job;
  const without = (source: SourceFile): SourceFile[] => sources.filter((other) => other !== source);
  const move = (source: SourceFile, to: number): void => {
    if (to >= 0 && to < sources.length) onChange({ ...job, sources: without(source).toSpliced(to, 0, source) });
  };
  return (
    <Panel title="Movements">
      <ol class="movements">
        {sources.map((source, index) => (
          <li key={source.id}>
            <span>{source.file.name}</span>
            {sources.length > 1 && (
              <>
                <IconButton
                  icon="up"
                  label={`Move ${source.file.name} earlier`}
                  onClick={() => move(source, index - 1)}
                />
                <IconButton
                  icon="down"
                  label={`Move ${source.file.name} later`}
                  onClick={() => move(source, index + 1)}
                />
                <IconButton
                  icon="close"
                  label={`Remove ${source.file.name}`}
                  onClick={() => onChange({ ...job, sources: without(source) })}
                />
              </>
            )}
          </li>
        ))}
      </ol>
      <div class="buttons">
        <FileButton class="link" multiple onFiles={onAdd}>
          Add a movement
        </FileButton>
        {sources.length === 2 && (
          <button type="button" class="link" onClick={() => onCompare(sources.map(({ file }) => file))}>
            Two versions? Compare them
          </button>
        )}
      </div>
    </Panel>
  );
}
