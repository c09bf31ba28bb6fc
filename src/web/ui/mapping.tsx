import { mappingFile } from "../command.ts";
import type { JobOptions } from "../job.ts";
import { FileButton } from "./controls.tsx";
import { type Complain, engine, save } from "./session.ts";

interface MappingButtonsProps {
  readonly options: JobOptions;
  readonly stem: string;
  readonly complain: Complain;
  onLoad(mapping: Pick<JobOptions, "map" | "midi">): void;
}

export function MappingButtons({ options, stem, complain, onLoad }: MappingButtonsProps) {
  const load = ([file]: File[]): unknown => file && engine.ask("mapping", [file]).then(onLoad, complain);
  return (
    <>
      <p class="note">A mapping file holds the instruments that you chose, and the controls for MIDI.</p>
      <div class="buttons">
        <button type="button" onClick={() => save(mappingFile(options, stem))}>
          Save mapping
        </button>
        <FileButton accept=".json,application/json" onFiles={load}>
          Load mapping
        </FileButton>
      </div>
    </>
  );
}
