import { useEffect, useRef, useState } from "preact/hooks";
import type { MovementOverview, WebJob } from "../job.ts";
import { type Playback, type PlayedPlace, placeAt } from "../sound/playback.ts";
import { Transport } from "../sound/transport.ts";
import { Icon, IconButton, type MenuItem, Select } from "./controls.tsx";
import { type Complain, engine } from "./session.ts";

/** One player alone or left out; or, with none, everyone. */
type Hearing = { readonly player: string; readonly alone: boolean } | undefined;

interface ListeningProps {
  readonly job: WebJob;
  readonly movement: number;
  readonly players: MovementOverview["players"];
  /** A bar that the user has pointed at, to go on from. */
  readonly pointed?: { readonly bar: number };
  readonly complain: Complain;
  /** Called for each frame while the music plays, and with no place when it stops. */
  onPlace(place: PlayedPlace | undefined, heard: (player: string) => boolean): void;
}

export function Listening({ job, movement, players, pointed, complain, onPlace }: ListeningProps) {
  const transport = useRef<Transport | undefined>(undefined);
  const [playback, setPlayback] = useState<Playback>();
  const [playing, setPlaying] = useState(false);
  const [chosen, setChosen] = useState<Hearing>();
  /** Where to go on from. Each jump is a new object, so that a jump to the same time counts too. */
  const [start, setStart] = useState({ seconds: 0 });
  const [turn, setTurn] = useState(0);
  const latest = useRef(onPlace);
  latest.current = onPlace;
  const hearing = players.some(({ id }) => id === chosen?.player) ? chosen : undefined;
  const heard = (player: string): boolean => !hearing || (player === hearing.player) === hearing.alone;

  const jump = (seconds: number): void => setStart({ seconds });
  const hold = (): unknown => playing && playback && transport.current && jump(transport.current.position);
  useEffect(() => () => transport.current?.close(), []);
  useEffect(() => {
    setPlaying(false);
    setPlayback(undefined);
    jump(0);
  }, [job, movement]);
  useEffect(() => {
    const bar = playback?.bars.find(({ index }) => index === pointed?.bar);
    if (bar) jump(bar.start);
  }, [pointed, playback]);
  useEffect(() => {
    if (!playing || playback) return;
    const asking = new AbortController();
    engine.ask("playback", [job, movement], asking.signal).then(setPlayback, (error) => {
      setPlaying(false);
      complain(error);
    });
    return () => asking.abort();
  }, [playing, playback]);
  useEffect(() => {
    const show = (seconds: number): PlayedPlace | undefined => {
      const place = playback && placeAt(playback, seconds);
      setTurn(place ? playback.bars.indexOf(place.bar) : 0);
      return place;
    };
    show(start.seconds);
    const sound = transport.current;
    if (!playing || !playback || !sound) return;
    sound.play(playback, start.seconds, heard);
    let frame = requestAnimationFrame(function follow() {
      latest.current(show(sound.position), heard);
      if (sound.position <= playback.seconds) frame = requestAnimationFrame(follow);
      else {
        setPlaying(false);
        jump(0);
      }
    });
    return () => {
      cancelAnimationFrame(frame);
      sound.stop();
      latest.current(undefined, heard);
    };
  }, [playing, playback, start, hearing]);

  const toggle = (): void => {
    // A browser lets sound begin only in answer to the user.
    transport.current ??= new Transport();
    hold();
    setPlaying(!playing);
  };
  const choices = [true, false].flatMap((alone) =>
    players.map(
      ({ id, name }): MenuItem<Hearing> => [{ player: id, alone }, alone ? `${name} alone` : `All but ${name}`],
    ),
  );
  const place = `bar ${playback?.bars[turn]?.number ?? 1}`;
  return (
    <fieldset class="listening" aria-label="Listen">
      <button
        type="button"
        class="play"
        aria-label={playing ? "Pause" : "Play"}
        title={playing ? "Pause" : "Play"}
        onClick={toggle}
      >
        <Icon name={playing ? "pause" : "play"} />
      </button>
      <IconButton icon="rewind" label="Back to the start" onClick={() => jump(0)} />
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={place}
        disabled={!playback}
        max={(playback?.bars.length ?? 1) - 1}
        value={turn}
        onInput={(event) => jump(playback?.bars[event.currentTarget.valueAsNumber]?.start ?? 0)}
      />
      <span class="place">{playback && place}</span>
      <Select<Hearing>
        label="Hear"
        value={hearing}
        choices={[[undefined, "Everyone"], ...(players.length > 1 ? choices : [])]}
        onChange={(next) => {
          hold();
          setChosen(next);
        }}
      />
    </fieldset>
  );
}
