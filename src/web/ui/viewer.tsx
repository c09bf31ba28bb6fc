import { useEffect, useRef, useState } from "preact/hooks";
import { Cancelled } from "../engine.ts";
import type { Pagination, ScoreView, WebJob } from "../job.ts";
import { paperOf } from "../papers.ts";
import type { PlayedPlace } from "../sound/playback.ts";
import { IconButton, type MenuItem, Select } from "./controls.tsx";
import { Listening } from "./listening.tsx";
import { findBar, reveal, soundingNotes, spotlight } from "./marks.ts";
import { type Complain, engine, type OpenWork } from "./session.ts";
import { Sheet } from "./sheet.tsx";

/** A bar to point at, in those players' staves. */
export interface Sought {
  readonly movement: number;
  readonly bar: number;
  readonly players: readonly string[];
}

interface ViewerProps {
  readonly work: OpenWork;
  readonly edition: ScoreView;
  readonly sought?: Sought;
  readonly complain: Complain;
  onEdition(edition: ScoreView): void;
  onSeek(sought: Sought): void;
}

/** The pages on show. They stay until the next ones have been laid out. */
interface LaidOut {
  readonly job: WebJob;
  readonly edition: ScoreView;
  readonly pagination: Pagination;
}

const ZOOMS = [0.5, 0.75, 1, 1.35, 1.8, 2.4];

export function Viewer({ work: { job, overview }, edition, sought, complain, onEdition, onSeek }: ViewerProps) {
  const pages = useRef<HTMLElement>(null);
  const { laidOut, failure, retry } = useLayout(job, edition);
  const [zoom, setZoom] = useState(ZOOMS.indexOf(1));
  const [drawn, setDrawn] = useState(0);
  const { movement, player } = edition;
  const players = overview.movements[movement]?.players ?? [];
  const current = laidOut?.edition.movement === movement && laidOut.edition.player === player ? laidOut : undefined;
  const name = players.find(({ id }) => id === laidOut?.edition.player)?.name ?? "Score";

  useEffect(() => pages.current?.scrollTo(0, 0), [laidOut?.edition.movement, laidOut?.edition.player]);
  useSpotlight(pages.current, current?.pagination, sought, drawn);
  const follow = useFollowing(pages.current, current?.pagination);
  const point = ({ target, clientX, clientY }: MouseEvent): void => {
    const bars = target instanceof Element ? target.closest(".sheet")?.querySelectorAll<SVGGElement>("[data-bar]") : [];
    const hit = [...(bars ?? [])].findLast((bar) => {
      const { left, right, top, bottom } = bar.getBoundingClientRect();
      return clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
    });
    if (hit) onSeek({ movement, bar: Number(hit.dataset.bar), players: [] });
  };

  return (
    <section class="viewer" aria-label="Preview">
      <div class="toolbar">
        {overview.movements.length > 1 && (
          <Select
            label="Movement"
            value={movement}
            choices={overview.movements.map((_, index): MenuItem<number> => [index, `${index + 1}`])}
            onChange={(next) => onEdition({ movement: next, player })}
          />
        )}
        <Select
          label="Show"
          value={player}
          choices={[[undefined, "Score"], ...players.map(({ id, name }): MenuItem<string> => [id, name])]}
          onChange={(next) => onEdition({ movement, player: next })}
        />
        <Listening
          job={job}
          movement={movement}
          players={players}
          pointed={sought}
          complain={complain}
          onPlace={follow}
        />
        <div class="zoom">
          <IconButton icon="minus" label="Smaller" onClick={() => setZoom(Math.max(0, zoom - 1))} />
          <IconButton icon="plus" label="Larger" onClick={() => setZoom(Math.min(ZOOMS.length - 1, zoom + 1))} />
        </div>
      </div>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the Position slider does what a click does */}
      <section
        ref={pages}
        class="pages"
        aria-label="Pages"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys scroll it
        tabIndex={0}
        onClick={point}
        style={sheetStyle(laidOut, ZOOMS[zoom])}
      >
        <p class="caveat">This is a preview, engraved by Verovio. LilyPond makes the final pages, from the project.</p>
        {!failure && !laidOut && <div class="sheet" />}
        {failure ? (
          <div class="failure">
            <p>
              {failure instanceof Cancelled
                ? "You stopped the engraving."
                : `This cannot be previewed: ${failure.message}`}
            </p>
            <button type="button" onClick={retry}>
              Engrave again
            </button>
          </div>
        ) : (
          laidOut?.pagination.firstBars.map((_, page, all) => (
            <Sheet
              key={page}
              job={laidOut.job}
              edition={laidOut.edition}
              page={page}
              label={`${name}, page ${page + 1} of ${all.length}`}
              onDrawn={() => setDrawn((count) => count + 1)}
            />
          ))
        )}
      </section>
    </section>
  );
}

function sheetStyle(laidOut: LaidOut | undefined, zoom?: number) {
  const { width, height } = laidOut?.pagination.paper ?? paperOf(undefined);
  return { "--shape": `${width} / ${height}`, "--zoom": `${zoom}` };
}

function useLayout(job: WebJob, { movement, player }: ScoreView) {
  const [laidOut, setLaidOut] = useState<LaidOut>();
  const [failure, setFailure] = useState<Error>();
  const [tries, setTries] = useState(0);
  useEffect(() => {
    const asking = new AbortController();
    const edition = { movement, player };
    const show = (pagination: Pagination): void => {
      setFailure(undefined);
      setLaidOut({ job, edition, pagination });
    };
    engine
      .ask("paginate", [job, edition], asking.signal)
      .then(show, (error) => asking.signal.aborted || setFailure(error));
    return () => asking.abort();
  }, [job, movement, player, tries]);
  return { laidOut, failure, retry: () => setTries(tries + 1) };
}

/** Goes to the sought bar's page, and to the bar itself once that has been drawn. `drawn` counts the pages drawn. */
function useSpotlight(
  pages: Element | null,
  pagination: Pagination | undefined,
  sought: Sought | undefined,
  drawn: number,
): void {
  const reached = useRef<Sought | undefined>(undefined);
  useEffect(() => {
    if (!pages || !pagination || !sought) return;
    const { sheet, measure } = findBar(pages, pagination, sought.bar);
    const spot = measure && spotlight(measure, pagination, sought.players);
    const target = spot ?? sheet;
    if (target && reached.current !== sought) {
      reveal(pages, target);
      pages.scrollIntoView({ block: "nearest" });
    }
    if (spot) reached.current = sought;
    return () => spot?.remove();
  }, [pagination, sought, drawn]);
}

/** Marks the sounding notes, and turns the pages. */
function useFollowing(pages: Element | null, pagination: Pagination | undefined) {
  const marked = useRef<{ notes: readonly Element[]; system?: Element | null }>({ notes: [] });
  return (place: PlayedPlace | undefined, heard: (player: string) => boolean): void => {
    if (!pages || !pagination) return;
    const { sheet, measure } = place ? findBar(pages, pagination, place.bar.index) : {};
    const inBar = place && measure && Number(measure.dataset.bar) === place.bar.index;
    const notes = inBar ? soundingNotes(measure, pagination, place, heard) : [];
    const system = measure?.closest(".system") ?? sheet;
    for (const note of marked.current.notes) if (!notes.includes(note)) note.classList.remove("sounding");
    for (const note of notes) note.classList.toggle("sounding", true);
    if (system && system !== marked.current.system) reveal(pages, system);
    marked.current = { notes, system };
  };
}
