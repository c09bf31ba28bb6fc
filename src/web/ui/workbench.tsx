import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { importCommand, partCommands } from "../command.ts";
import type { JobOptions, ScoreView, Warning, WebJob } from "../job.ts";
import { PAPERS } from "../papers.ts";
import { Cast } from "./cast.tsx";
import { type MenuItem, Panel, Select, Switch } from "./controls.tsx";
import { Deliveries } from "./deliveries.tsx";
import { MappingButtons } from "./mapping.tsx";
import { Movements } from "./movements.tsx";
import { type Complain, counted, type OpenWork } from "./session.ts";
import { Transcription } from "./transcription.tsx";
import { type Sought, Viewer } from "./viewer.tsx";
import { Warnings } from "./warnings.tsx";

interface WorkbenchProps {
  readonly hidden: boolean;
  readonly work: OpenWork;
  /** The job that the controls show, which the worker may still be busy with. */
  readonly draft: WebJob;
  readonly complain: Complain;
  onChange(job: WebJob): void;
  onAdd(files: File[]): void;
  onCompare(files: File[]): void;
}

const PAPER_CHOICES = Object.entries(PAPERS).map(([id, { name }]): MenuItem<string> => [id, name]);

export function Workbench({ hidden, work, draft, complain, onChange, onAdd, onCompare }: WorkbenchProps) {
  const { job, overview } = work;
  const [wanted, setWanted] = useState<ScoreView>({ movement: 0 });
  const [sought, setSought] = useState<Sought>();
  const [written, setWritten] = useState<{ readonly job: WebJob; readonly warnings: readonly Warning[] }>();
  const movement = Math.min(wanted.movement, overview.movements.length - 1);
  const shown = overview.movements[movement];
  if (!shown) return null;
  const edition = { movement, player: shown.players.find(({ id }) => id === wanted.player)?.id };
  const { options } = draft;
  const set = (changes: JobOptions): void => onChange({ ...draft, options: { ...options, ...changes } });
  const show = (next: ScoreView): void => {
    setSought(undefined);
    setWanted(next);
  };
  const seek = ({ movement = 0, barIndex = 0, players = [] }: Warning): void => {
    setWanted({ movement, player: players.find((id) => id === edition.player) });
    setSought({ movement, bar: barIndex, players });
  };
  const players = new Set(overview.movements.flatMap(({ players }) => players.map(({ id }) => id)));
  const size = [
    overview.composer,
    overview.movements.length > 1 && counted(overview.movements.length, "movement"),
    counted(players.size, "player"),
    counted(
      overview.movements.reduce((bars, each) => bars + each.bars, 0),
      "bar",
    ),
  ];

  return (
    <main class="workbench" hidden={hidden}>
      <header>
        <div>
          <h1>{overview.title}</h1>
          <p>{size.filter(Boolean).join(" · ")}</p>
        </div>
        <Deliveries
          work={work}
          edition={edition}
          ready={draft === job}
          complain={complain}
          onWarnings={(warnings) => setWritten({ job, warnings })}
        />
      </header>
      <Viewer work={work} edition={edition} sought={sought} complain={complain} onEdition={show} onSeek={setSought} />
      <aside aria-label="Choices">
        <Movements job={job} onChange={onChange} onAdd={onAdd} onCompare={onCompare} />
        <Warnings
          warnings={[...overview.warnings, ...(written?.job === job ? written.warnings : [])]}
          several={overview.movements.length > 1}
          onSeek={seek}
        />
        {shown.midi && (
          <Transcription
            found={shown.midi}
            tracks={shown.tracks}
            midi={options.midi}
            complain={complain}
            onChange={(midi) => set({ midi })}
          />
        )}
        <Panel title="Layout">
          <Switch
            label="Concert pitch"
            hint="A score in C. Parts stay transposed."
            on={options.concert}
            onChange={(concert) => set({ concert })}
          />
          <Switch
            label="Shared staves"
            hint="Wind and brass pairs share a staff in the score."
            on={options.combine}
            onChange={(combine) => set({ combine })}
          />
          <Switch
            label="Cues"
            hint="In the parts, before an entry after a long rest."
            on={options.cues}
            onChange={(cues) => set({ cues })}
          />
          <Select
            label="Paper"
            value={options.paper}
            choices={[[undefined, "Automatic"], ...PAPER_CHOICES]}
            onChange={(paper) => set({ paper })}
          />
        </Panel>
        <Cast
          overview={overview}
          movement={shown}
          job={draft}
          onChange={onChange}
          onShow={(player) => show({ movement, player })}
        />
        <Panel title="Keep these choices">
          <MappingButtons options={options} stem={overview.stem} complain={complain} onLoad={set} />
          <p class="note">
            This command writes the same project as the download
            {job.options.midi && ", with the saved mapping beside it"}:
          </p>
          <code class="command">{importCommand(job, overview.stem)}</code>
          {partCommands(job, overview.stem).map((command, index) => (
            <Fragment key={command}>
              {index === 0 && <p class="note">The project can then engrave a part for another instrument:</p>}
              <code class="command">{command}</code>
            </Fragment>
          ))}
        </Panel>
      </aside>
    </main>
  );
}
