import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Score } from "../../model/score.ts";
import { byTime } from "../../model/time.ts";
import { type Account, parseAccounts } from "./account.ts";
import { barLinesOf, cutsOf, withBarLines } from "./bars/bar-lines.ts";
import { withBarMarks } from "./bars/bar-marks.ts";
import { barsOf } from "./bars/bars.ts";
import { evidenceOf, performanceOf } from "./evidence.ts";
import { partOf } from "./part.ts";
import { seating } from "./seating.ts";
import { divideTexts, headerOf } from "./text/header.ts";
import { hasMusic, type LyMarkup, MUSIC_LOST, plainText } from "./text/markup.ts";
import { asMeant } from "./text/typed.ts";

/** The movements in the account that ly/export gives of one file. */
export function readAccount(text: string, report: Report): Score[] {
  const { accounts, preamble } = parseAccounts(text);
  const drawn = [
    preamble,
    ...accounts.flatMap(({ texts, header, bookHeader }) => [texts, Object.values({ ...bookHeader, ...header })]),
  ];
  if (accounts.length === 0) {
    const cause = hasMusic(drawn) ? "its only music stands inside a markup" : "there is no music in it";
    throw new LyscoreError(`${cause}; give the file that holds the \\score`, { code: "no-music" });
  }
  if (hasMusic(drawn)) report({ code: "lost-notes", message: MUSIC_LOST });
  // A score for MIDI alone is the printed one again, with its repeats unfolded.
  const printed = accounts.filter((account) => account.printed);
  const movements = printed.length ? printed : accounts;
  const performances = accounts.filter((account) => !movements.includes(account));
  let before: readonly string[] = preamble.map(plainText);
  return movements.map((account, index) => {
    const next = movements[index + 1];
    const following = accounts.slice(accounts.indexOf(account), next && accounts.indexOf(next));
    const texts = divideTexts(
      following.flatMap(({ texts }): LyMarkup[] => [...texts]),
      !next,
    );
    const header = headerOf(account, { before, after: texts.after });
    before = texts.before;
    // The nearest that follows is the likeliest, among variations on one theme.
    const performance = performanceOf(account, [...following.slice(1), ...performances]);
    return { header, ...musicIn(account, performance ?? following[1], report) };
  });
}

function musicIn(typed: Account, performance: Account | undefined, report: Report): Omit<Score, "header"> {
  const heard = typed.project ? typed.heard : asMeant(typed.heard);
  const account = { ...typed, heard, midiTempo: typed.midiTempo || performance?.midiTempo };
  const { seats, groups } = seating(account, performance);
  checkLimit("parts", seats.length);
  const lines = barLinesOf(account.heard);
  const plain = barsOf(account, seats[0].staves[0], cutsOf(lines, account));
  const staves = seats.flatMap((seat) => seat.staves);
  const { bars, words } = withBarMarks(account, withBarLines(plain, lines, account, staves), lines, report);
  const parts = seats
    .map((seat) => partOf(seat, bars, account, evidenceOf(seat, seats, account, performance), report))
    .map((part, index) => (index ? part : { ...part, directions: [...words, ...part.directions].sort(byTime) }));
  return { bars, parts, groups, ...(account.concert && { concert: true }) };
}
