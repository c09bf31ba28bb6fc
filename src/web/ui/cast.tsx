import { useEffect, useState } from "preact/hooks";
import { mapEntry } from "../command.ts";
import type { InstrumentChoice, MovementOverview, Overview, WebJob } from "../job.ts";
import { Dialog, Icon, Panel } from "./controls.tsx";
import { capitalised, engine, withEntry } from "./session.ts";

interface CastProps {
  readonly overview: Overview;
  readonly movement: MovementOverview;
  readonly job: WebJob;
  onChange(job: WebJob): void;
  onShow(player: string): void;
}

interface PickerProps {
  readonly title: string;
  readonly hint: string;
  /** The label of the button that takes the user's choice back, if there is one. */
  readonly undo?: string;
  onPick(instrument: string | undefined): void;
}

export function Cast({ overview, movement, job, onChange, onShow }: CastProps) {
  const [picker, setPicker] = useState<PickerProps>();
  const { options, writtenFor } = job;
  const nameOf = (instrument: string): string => overview.instrumentNames[instrument] ?? instrument;
  const otherName = (other?: string): string => (other ? `Written for ${nameOf(other)}` : "Write for…");

  const pickInstrument = (name: string, entry: string): void =>
    setPicker({
      title: `Which instrument is “${name}”?`,
      hint: "This corrects a wrong match. A transposition that the file states stays as it is.",
      undo: options.map && Object.hasOwn(options.map, entry) ? "Let lyscore choose" : undefined,
      onPick: (id) => onChange({ ...job, options: { ...options, map: withEntry(options.map, entry, id) } }),
    });
  const pickOther = (name: string, player: string): void =>
    setPicker({
      title: `Write ${name} for…`,
      hint: "The part sounds as before, with the other instrument's transposition and clef. The score stays as it is.",
      undo: writtenFor.get(player) && "Its own instrument",
      onPick(id) {
        const others = [...writtenFor].filter(([other]) => other !== player);
        onChange({ ...job, writtenFor: new Map(id ? [...others, [player, id]] : others) });
        onShow(player);
      },
    });

  return (
    <Panel title="Who plays">
      <ul class="cast">
        {movement.parts.map(({ name, instrument, known, reasons, players }, index) => {
          const label = name || movement.midi?.parts[index]?.name || `Part ${index + 1}`;
          return (
            <li key={index}>
              <b>{label}</b>
              <button
                type="button"
                class={known ? "instrument" : "instrument unknown"}
                aria-label={`Instrument of ${label}: ${nameOf(instrument)}`}
                onClick={() => pickInstrument(label, mapEntry(movement, index))}
              >
                {nameOf(instrument)} <Icon name="down" />
              </button>
              {known ? <Reasons reasons={reasons} /> : <small class="reasons">Not a known instrument</small>}
              {movement.players
                .filter(({ id }) => players.includes(id))
                .map(({ id, name }) => (
                  <div key={id} class="player">
                    <button
                      type="button"
                      class="link"
                      aria-label={`Show the part of ${name}`}
                      onClick={() => onShow(id)}
                    >
                      {players.length > 1 ? name : "Show part"}
                    </button>
                    <button
                      type="button"
                      class="link"
                      aria-label={`Write ${name} for another instrument`}
                      onClick={() => pickOther(name, id)}
                    >
                      {otherName(writtenFor.get(id))}
                    </button>
                  </div>
                ))}
            </li>
          );
        })}
      </ul>
      {picker && (
        <Dialog title={picker.title} onClose={() => setPicker(undefined)}>
          <Picker
            {...picker}
            onPick={(id) => {
              setPicker(undefined);
              picker.onPick(id);
            }}
          />
        </Dialog>
      )}
    </Panel>
  );
}

function Reasons({ reasons: [first, ...others] }: { readonly reasons: readonly string[] }) {
  if (!others.length) return <small class="reasons">By {first}</small>;
  return (
    <details class="reasons">
      <summary>
        By {first}, and {others.length} more
      </summary>
      Also by {others.join("; ")}.
    </details>
  );
}

function Picker({ hint, undo, onPick }: PickerProps) {
  const [text, setText] = useState("");
  const [found, setFound] = useState<readonly InstrumentChoice[]>();
  useEffect(() => {
    const search = new AbortController();
    engine.ask("instruments", [text], search.signal).then(setFound, () => {});
    return () => search.abort();
  }, [text]);
  /** Asks again, since the list may not have caught up with the typing. */
  const pickFirst = async (event: Event): Promise<void> => {
    event.preventDefault();
    const [first] = text ? await engine.ask("instruments", [text]).catch(() => []) : [];
    if (first) onPick(first.id);
  };
  return (
    <form class="picker" onSubmit={pickFirst} onKeyDown={moveByArrows}>
      <p class="note">{hint}</p>
      <input
        type="search"
        aria-label="Search instruments"
        placeholder="Search: Horn in F, Bratsche, brass…"
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <ul aria-label="Instruments">
        {found?.map(({ id, name, family }) => (
          <li key={id}>
            <button type="button" class="entry" onClick={() => onPick(id)}>
              {name} <small>{capitalised(family)}</small>
            </button>
          </li>
        ))}
      </ul>
      <output class="note">{found?.length === 0 && "No instrument has that name."}</output>
      {undo && (
        <button type="button" onClick={() => onPick(undefined)}>
          {undo}
        </button>
      )}
    </form>
  );
}

function moveByArrows(event: KeyboardEvent & { readonly currentTarget: HTMLFormElement }): void {
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>("input, li button")];
  stops[stops.findIndex((stop) => stop.matches(":focus")) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
}
