import { type ArrangedScore, extractBars, playerId, write } from "../../api/index.ts";
import type { JobOptions, Pagination } from "../job.ts";
import { paperOf } from "../papers.ts";
import { HEADING_ROOM, withHeading } from "./heading.ts";
import { forVerovio, withBars, withoutMetre } from "./musicxml.ts";
import { systemStarts } from "./systems.ts";
import { type Press, SIDE_MARGINS } from "./verovio.ts";

export interface Pages {
  readonly pagination: Pagination;
  draw(page: number): Promise<string>;
}

/** Up to this many notes and rests, Verovio lays out a whole score in about the time of one orchestral page. */
const MOST_EVENTS_AT_ONCE = 1200;

// In Verovio's unit, a tenth of a millimetre at its usual staff size.
const UNITS_A_MILLIMETRE = 10;
const STAFF_HEIGHT = 192;
const SYSTEM_GAP = 90;
const TOP_AND_BOTTOM = 260;
const TITLE_HEIGHT = 250;
/** What the names, clefs and key signatures take of a system. */
const SYSTEM_HEAD = 380;
const TALLEST_PAGE = 60_000;

/** A score or a part, ready to be drawn a page at a time. */
export async function paginate(score: ArrangedScore, options: JobOptions, press: Press): Promise<Pages> {
  const staves = stavesOf(score);
  const paper = paperOf(options.paper);
  const needed = staves.length * STAFF_HEIGHT + TOP_AND_BOTTOM + TITLE_HEIGHT;
  const unitsAMillimetre = Math.max(UNITS_A_MILLIMETRE * (staves.length > 3 ? 1.15 : 1), needed / paper.height);
  const size = {
    pageWidth: Math.round(paper.width * unitsAMillimetre),
    pageHeight: Math.round(paper.height * unitsAMillimetre),
  };
  const xmlOf = async (music: ArrangedScore): Promise<string> => {
    const concert = !score.extracted && Boolean(options.concert);
    const bytes = await write({ ...music, header: HEADING_ROOM }, "musicxml", { concert, onWarning() {} });
    return forVerovio(new TextDecoder().decode(bytes));
  };
  const events = score.parts.flatMap((part) => part.voices).reduce((count, voice) => count + voice.events.length, 0);

  if (score.extracted || events <= MOST_EVENTS_AT_ONCE) {
    const layout = {
      xml: withBars(await xmlOf(score.extracted ? nameless(score) : score), 0, []),
      options: { ...size, minLastJustification: 0.4 },
    };
    const firstBars = press.firstBars(layout, [...score.bars.keys()]);
    return {
      pagination: { firstBars, paper, staves },
      draw: async (page) => withHeading(press.draw(layout, page), score, page),
    };
  }

  const systems = systemStarts(score, size.pageWidth - SIDE_MARGINS - SYSTEM_HEAD);
  const aPage = Math.max(
    1,
    Math.floor((size.pageHeight - TOP_AND_BOTTOM) / (staves.length * STAFF_HEIGHT + SYSTEM_GAP)),
  );
  const firstBars = systems.filter((_, system) => system % aPage === 0);
  const draw = async (page: number): Promise<string> => {
    const [first = 0, next = score.bars.length] = firstBars.slice(page);
    const bars = extractBars(score, first, next - 1);
    const xml = await xmlOf(page ? shortNamed(bars) : bars);
    const sameMetre = JSON.stringify(score.bars[first - 1]?.metre) === JSON.stringify(score.bars[first]?.metre);
    const engraving = {
      ...size,
      pageHeight: TALLEST_PAGE,
      adjustPageHeight: true,
      breaks: "encoded",
      header: page ? "none" : "encoded",
      minLastJustification: 0,
    };
    const layout = { xml: withBars(sameMetre ? withoutMetre(xml) : xml, first, systems), options: engraving };
    return withHeading(press.draw(layout, 0), score, page);
  };
  return { pagination: { firstBars, paper, staves }, draw };
}

function stavesOf({ parts }: ArrangedScore): string[][] {
  return parts.flatMap((part, index) => {
    if (parts[index - 1]?.sharesStaff) return [];
    const sharers = parts.slice(index, index + (part.sharesStaff ? 2 : 1));
    return part.staves.map(() => sharers.map(({ player }) => playerId(player)));
  });
}

/** After the first page, staves go by their short names. */
function shortNamed(score: ArrangedScore): ArrangedScore {
  const short = <T extends { readonly name?: string; readonly abbreviation?: string }>(named: T): T => ({
    ...named,
    name: named.abbreviation ?? named.name,
  });
  const parts = score.parts.map((part) => ({
    ...short(part),
    sharedNames: part.sharedNames && short(part.sharedNames),
  }));
  return { ...score, parts, groups: score.groups.map(short) };
}

/** The heading of a part names its player. */
function nameless(score: ArrangedScore): ArrangedScore {
  return { ...score, parts: score.parts.map((part) => ({ ...part, name: "", abbreviation: undefined })) };
}
