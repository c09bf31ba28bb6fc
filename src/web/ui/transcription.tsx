import type { Inspection, MidiControls, TrackControls } from "../../api/index.ts";
import type { MovementOverview } from "../job.ts";
import { FileButton, Icon, type MenuItem, NumberField, Panel, Select, Switch } from "./controls.tsx";
import { BENDS, KEYS, LENGTHS, METRES, PICKUPS, plain, SHORTEST, SPLIT_POINTS, SWING, TUPLETS } from "./midi-menus.ts";
import { type Complain, capitalised, counted, engine, withEntry } from "./session.ts";

type TranscriptionReport = NonNullable<Inspection["midi"]>;
type ListedTrack = MovementOverview["tracks"][number];

interface TranscriptionProps {
  readonly found: TranscriptionReport;
  readonly tracks: readonly ListedTrack[];
  readonly midi?: MidiControls;
  readonly complain: Complain;
  onChange(midi: MidiControls | undefined): void;
}

const TIMINGS: Record<TranscriptionReport["timing"], string> = {
  exact: "The notes stand on the grid.",
  played: "The notes were played by hand, and moved to the grid.",
  free: "The notes do not follow the file's own beat.",
};

export function Transcription({ found, tracks, midi, complain, onChange }: TranscriptionProps) {
  const set = <K extends keyof MidiControls>(name: K, value: MidiControls[K]): void =>
    onChange(withEntry(midi, name, value));
  const automatic = (name: "metre" | "pickup" | "key" | "tempo" | "offset"): string =>
    midi?.[name] === undefined && found[name] ? `Auto (${found[name].value})` : "Auto";
  const { timing, runnerUp } = found;
  const beats = midi?.beats;
  const tapped: MenuItem<MidiControls["beats"]>[] = Array.isArray(beats) ? [[beats, counted(beats.length, "tap")]] : [];
  const loadBeats = ([file]: File[]): unknown =>
    file && engine.ask("beats", [file]).then((times) => set("beats", times), complain);
  return (
    <Panel title="Transcription">
      <p class="note">
        {TIMINGS[timing]} {runnerUp && `The next best reading is ${runnerUp.metre} at ${runnerUp.tempo}.`}
      </p>
      <div class="fields">
        <Select
          label="Time signature"
          value={midi?.metre}
          choices={[[undefined, automatic("metre")], ...METRES]}
          onChange={(it) => set("metre", it)}
        />
        <Select
          label="Pickup"
          value={midi?.pickup}
          choices={[[undefined, automatic("pickup")], ...PICKUPS]}
          onChange={(it) => set("pickup", it)}
        />
        <Controls controls={midi} unset="Auto" unsetKey={automatic("key")} onChange={set} />
      </div>
      <h3>The beat</h3>
      <div class="fields">
        <NumberField
          label="Tempo, roughly"
          value={midi?.tempo}
          unset={automatic("tempo")}
          min={10}
          max={400}
          onChange={(it) => set("tempo", it)}
        />
        <NumberField
          label="First bar line, in ticks"
          value={midi?.offset}
          unset={automatic("offset")}
          onChange={(it) => set("offset", it)}
        />
        <Select
          label="Tapped beats"
          value={beats}
          choices={[[undefined, "None"], ...tapped, ...trackMenu(tracks)]}
          onChange={(it) => set("beats", it)}
        />
        <FileButton onFiles={loadBeats}>Load beats</FileButton>
      </div>
      <h3>Tracks</h3>
      {tracks.map((track) => {
        const entry = entryFor(track, midi);
        return (
          <TrackFields
            key={track.id}
            track={track}
            others={tracks.filter((other) => other !== track)}
            part={found.parts.find((part) => part.tracks.includes(track.id))}
            controls={midi?.tracks?.[entry]}
            onChange={(controls) => set("tracks", withEntry(midi?.tracks, entry, controls))}
          />
        );
      })}
    </Panel>
  );
}

function trackMenu(tracks: readonly ListedTrack[]): MenuItem<string>[] {
  return tracks.map(({ id, name }) => [id, `${id} ${name}`]);
}

/** A mapping file may know a track by its name. */
function entryFor({ id, name }: ListedTrack, midi?: MidiControls): string {
  const entries = Object.keys(midi?.tracks ?? {});
  return entries.find((entry) => entry === id || entry.toLowerCase() === name.toLowerCase()) ?? id;
}

/** Those that the whole file and each track have. */
type CommonControls = Pick<TrackControls, keyof TrackControls & keyof MidiControls>;

interface ControlsProps {
  readonly controls?: CommonControls;
  /** What a control is called that the user has not set. */
  readonly unset: string;
  readonly unsetKey?: string;
  onChange(name: keyof CommonControls, value: CommonControls[keyof CommonControls]): void;
}

function Controls({ controls, unset, unsetKey = unset, onChange }: ControlsProps) {
  const select = <K extends keyof CommonControls>(
    name: K,
    label: string,
    menu: readonly MenuItem<CommonControls[K]>[],
  ) => (
    <Select<CommonControls[K] | undefined>
      label={label}
      value={controls?.[name]}
      choices={[[undefined, name === "key" ? unsetKey : unset], ...menu]}
      onChange={(it) => onChange(name, it)}
    />
  );
  return (
    <>
      {select("key", "Key signature", KEYS)}
      {select("shortest", "Shortest note", SHORTEST)}
      {select("tuplets", "Tuplets", TUPLETS)}
      {select("voices", "Voices on a staff", plain([1, 2, 3, 4]))}
      {select("splitPoint", "Right hand from", SPLIT_POINTS)}
      {select("swing", "Swing", SWING)}
      {select("asPlayed", "Note lengths", LENGTHS)}
      {select("bends", "Pitch bends", BENDS)}
    </>
  );
}

interface TrackFieldsProps {
  readonly track: ListedTrack;
  readonly others: readonly ListedTrack[];
  readonly part?: TranscriptionReport["parts"][number];
  readonly controls?: TrackControls;
  onChange(controls: TrackControls | undefined): void;
}

function TrackFields({ track, others, part, controls, onChange }: TrackFieldsProps) {
  const set = <K extends keyof TrackControls>(name: K, value: TrackControls[K]): void =>
    onChange(withEntry(controls, name, value));
  const [host] = part?.tracks ?? [];
  const outcome = host === track.id ? `shortest note 1/${part?.shortest}` : host ? `with track ${host}` : "left out";
  return (
    <details class="track">
      <summary>
        <b>
          {track.id} {track.name}
        </b>
        <small>{outcome}</small>
        <Icon name="down" />
      </summary>
      {part?.guesses?.map(({ what, why }) => (
        <p key={what} class="note">
          {capitalised(what)}: {why}.
        </p>
      ))}
      <fieldset class="fields" aria-label={`Track ${track.id} ${track.name}`}>
        <Controls controls={controls} unset="As the file" onChange={set} />
        <Select
          label="Give to the player of"
          value={controls?.merge}
          choices={[[undefined, "Auto"], ...trackMenu(others)]}
          onChange={(it) => set("merge", it)}
        />
        <NumberField
          label="Late by, in ticks"
          value={controls?.delay}
          unset="Auto"
          onChange={(it) => set("delay", it)}
        />
        <Switch label="A player of its own" on={controls?.separate} onChange={(it) => set("separate", it)} />
        <Switch label="Leave out" on={controls?.drop} onChange={(it) => set("drop", it)} />
      </fieldset>
    </details>
  );
}
