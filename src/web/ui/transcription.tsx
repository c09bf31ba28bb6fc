import type { Inspection, MidiControls, TrackControls } from "../../api/index.ts";
import type { MovementOverview } from "../job.ts";
import { Icon, type MenuItem, Panel, Select, Switch } from "./controls.tsx";
import { withEntry } from "./session.ts";

type TranscriptionReport = NonNullable<Inspection["midi"]>;
type ListedTrack = MovementOverview["tracks"][number];

interface TranscriptionProps {
  readonly found: TranscriptionReport;
  readonly tracks: readonly ListedTrack[];
  readonly midi?: MidiControls;
  onChange(midi: MidiControls | undefined): void;
}

const plain = <T,>(values: readonly T[]): MenuItem<T>[] => values.map((value) => [value, `${value}`]);
const spelled = (text: string): string => text.replace(/^([A-G])b/, "$1♭").replace("#", "♯");
const keys = (tonics: string, suffix: string, mode: string): MenuItem<string>[] =>
  tonics.split(" ").map((tonic) => [tonic + suffix, `${spelled(tonic)} ${mode}`]);

const METRES = plain("2/2 3/2 4/2 2/4 3/4 4/4 5/4 6/4 7/4 3/8 5/8 6/8 7/8 9/8 12/8".split(" "));
const PICKUPS: MenuItem<string>[] = [["0", "None"], ...plain("1/16 1/8 3/16 1/4 3/8 1/2 5/8 3/4 7/8".split(" "))];
const KEYS = [
  ...keys("Cb Gb Db Ab Eb Bb F C G D A E B F# C#", "", "major"),
  ...keys("Ab Eb Bb F C G D A E B F# C# G# D# A#", "m", "minor"),
];
const SHORTEST = ([4, 8, 16, 32, 64, 128] as const).map((value) => [value, `1/${value}`] as const);
const TUPLETS: MenuItem<TrackControls["tuplets"]>[] = [
  [[], "None"],
  [[3], "Triplets"],
  [[3, 5], "3 and 5"],
  [[3, 5, 7], "3, 5 and 7"],
  [[3, 5, 7, 9, 11, 13], "Up to 13"],
];
const SPLIT_POINTS = [3, 4].flatMap((octave) =>
  "C C# D Eb E F F# G Ab A Bb B".split(" ").map((name): MenuItem<string> => [name + octave, spelled(name) + octave]),
);
const SWING: MenuItem<boolean>[] = [
  [true, "Write straight"],
  [false, "Write as played"],
];

const TIMINGS: Record<string, string> = {
  exact: "The notes stand on the grid.",
  played: "The notes were played by hand, and moved to the grid.",
  free: "The notes do not follow the file's own beat.",
};

export function Transcription({ found, tracks, midi, onChange }: TranscriptionProps) {
  const set = <K extends keyof MidiControls>(name: K, value: MidiControls[K]): void =>
    onChange(withEntry(midi, name, value));
  const automatic = (name: "metre" | "pickup" | "key"): MenuItem<undefined> => [
    undefined,
    midi?.[name] === undefined ? `Auto (${found[name].value})` : "Auto",
  ];
  return (
    <Panel title="Transcription">
      <p class="note">{TIMINGS[found.timing]}</p>
      <div class="fields">
        <Select
          label="Time signature"
          value={midi?.metre}
          choices={[automatic("metre"), ...METRES]}
          onChange={(it) => set("metre", it)}
        />
        <Select
          label="Pickup"
          value={midi?.pickup}
          choices={[automatic("pickup"), ...PICKUPS]}
          onChange={(it) => set("pickup", it)}
        />
        <Controls controls={midi} unset="Auto" unsetKey={automatic("key")[1]} onChange={set} />
      </div>
      <h3>Tracks</h3>
      {tracks.map((track) => {
        const entry = entryFor(track, midi);
        return (
          <Track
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

/** A mapping file may know a track by its name. */
function entryFor({ id, name }: ListedTrack, midi?: MidiControls): string {
  const entries = Object.keys(midi?.tracks ?? {});
  return entries.find((entry) => entry === id || entry.toLowerCase() === name.toLowerCase()) ?? id;
}

type Shared = Pick<TrackControls, "key" | "shortest" | "tuplets" | "voices" | "splitPoint" | "swing">;

interface ControlsProps {
  readonly controls?: Shared;
  /** What a control is called that the user has not set. */
  readonly unset: string;
  readonly unsetKey?: string;
  onChange(name: keyof Shared, value: Shared[keyof Shared]): void;
}

/** Those that the whole file and each track have. */
function Controls({ controls, unset, unsetKey = unset, onChange }: ControlsProps) {
  const select = <K extends keyof Shared>(
    name: K,
    label: string,
    choices: readonly MenuItem<Shared[K]>[],
    none = unset,
  ) => (
    <Select<Shared[K] | undefined>
      label={label}
      value={controls?.[name]}
      choices={[[undefined, none], ...choices]}
      onChange={(it) => onChange(name, it)}
    />
  );
  return (
    <>
      {select("key", "Key signature", KEYS, unsetKey)}
      {select("shortest", "Shortest note", SHORTEST)}
      {select("tuplets", "Tuplets", TUPLETS)}
      {select("voices", "Voices on a staff", plain([1, 2, 3, 4]))}
      {select("splitPoint", "Right hand from", SPLIT_POINTS)}
      {select("swing", "Swung eighths", SWING)}
    </>
  );
}

interface TrackProps {
  readonly track: ListedTrack;
  readonly others: readonly ListedTrack[];
  readonly part?: TranscriptionReport["parts"][number];
  readonly controls?: TrackControls;
  onChange(controls: TrackControls | undefined): void;
}

function Track({ track, others, part, controls, onChange }: TrackProps) {
  const set = <K extends keyof TrackControls>(name: K, value: TrackControls[K]): void =>
    onChange(withEntry(controls, name, value));
  const hosts = others.map(({ id, name }): MenuItem<string> => [id, `${id} ${name}`]);
  const outcome = !part
    ? "left out"
    : controls?.merge
      ? `with ${part.name}`
      : `${part.key}, down to 1/${part.shortest}`;
  return (
    <details class="track">
      <summary>
        <b>
          {track.id} {track.name}
        </b>
        <small>{outcome}</small>
        <Icon name="down" />
      </summary>
      <fieldset class="fields" aria-label={`Track ${track.id} ${track.name}`}>
        <Controls controls={controls} unset="As the file" onChange={set} />
        <Select
          label="Give to the player of"
          value={controls?.merge}
          choices={[[undefined, "This track"], ...hosts]}
          onChange={(it) => set("merge", it)}
        />
        <Switch label="Leave out" on={controls?.drop} onChange={(drop) => set("drop", drop)} />
      </fieldset>
    </details>
  );
}
