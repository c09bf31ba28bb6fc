import { useState } from "preact/hooks";
import type { Warning } from "../job.ts";
import { Panel } from "./controls.tsx";
import { capitalised, counted } from "./session.ts";

interface WarningsProps {
  readonly warnings: readonly Warning[];
  /** The work has several movements. */
  readonly several?: boolean;
  onSeek?(warning: Warning): void;
}

const BARS_SHOWN = 12;

/** Where the page has the control for an option that a warning advises. */
const CONTROLS = new Map([
  ["map", "see “Who plays”"],
  ...[
    "shortest",
    "tuplets",
    "voices",
    "splitPoint",
    "swing",
    "noSwing",
    "key",
    "metre",
    "pickup",
    "tempo",
    "beats",
  ].map((option) => [option, "see “Transcription”"] as const),
]);

/** One entry for each cause in each part, with its bars. Lost notes come first. */
export function Warnings({ warnings, several, onSeek }: WarningsProps) {
  const causes = new Map<string, Map<string | undefined, Warning>>();
  const isLoss = ({ code }: Warning): number => Number(code === "lost-notes");
  for (const warning of warnings.toSorted((a, b) => isLoss(b) - isLoss(a))) {
    const cause = JSON.stringify([warning.file, warning.movement, warning.part, warning.message]);
    causes.set(cause, (causes.get(cause) ?? new Map()).set(warning.bar, warning));
  }
  return (
    <Panel title="Warnings" badge={causes.size ? `${causes.size}` : undefined}>
      {causes.size ? (
        <ul class="warnings">
          {[...causes].map(([cause, byBar]) => (
            <Cause key={cause} repeats={[...byBar.values()]} several={several} onSeek={onSeek} />
          ))}
        </ul>
      ) : (
        <p class="note all-well">None. Nothing was left out or repaired.</p>
      )}
    </Panel>
  );
}

interface CauseProps extends Omit<WarningsProps, "warnings"> {
  readonly repeats: readonly Warning[];
}

function Cause({ repeats, several, onSeek }: CauseProps) {
  const [limit, setLimit] = useState(BARS_SHOWN);
  const [first] = repeats;
  if (!first) return null;
  const { code, file, movement, part, message, remedy } = first;
  const place = [file, several && movement !== undefined && `Movement ${movement + 1}`, part]
    .filter(Boolean)
    .join(", ");
  const control = onSeek && remedy && CONTROLS.get(remedy.option);
  const bars = repeats.filter(({ bar }) => bar !== undefined);
  return (
    <li class={code}>
      {place && <b>{place}</b>}
      <p>
        {capitalised(message).replace(/\.?$/, ".")} {control && `${remedy.goal}, ${control}.`}
      </p>
      <div class="bars">
        {bars.slice(0, limit).map((warning) => (
          <button
            key={warning.bar}
            type="button"
            disabled={warning.barIndex === undefined}
            onClick={() => onSeek?.(warning)}
          >
            bar {warning.bar}
          </button>
        ))}
        {bars.length > limit && (
          <button type="button" class="link" onClick={() => setLimit(Infinity)}>
            and {counted(bars.length - limit, "more bar")}
          </button>
        )}
      </div>
    </li>
  );
}
