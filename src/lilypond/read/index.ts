import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Header, Score } from "../../model/score.ts";
import { byTime } from "../../model/time.ts";
import { HEADER_FIELDS } from "../vocabulary.ts";
import { type Account, parseAccounts } from "./account.ts";
import { barLinesOf, cutsOf, withBarLines } from "./bar-lines.ts";
import { withBarMarks } from "./bar-marks.ts";
import { barsOf } from "./bars.ts";
import { plainText } from "./markup.ts";
import { partOf } from "./part.ts";
import { seating } from "./seating.ts";

/** The movements in the account that ly/export gives of one file. */
export function readAccount(text: string, report: Report): Score[] {
  const accounts = parseAccounts(text);
  // A score for MIDI alone is the printed one again, with its repeats unfolded.
  const printed = accounts.flatMap((account, index) => {
    const next = accounts[index + 1];
    return account.printed
      ? [{ ...account, midiTempo: account.midiTempo || (next?.printed === false && next.midiTempo) }]
      : [];
  });
  if (accounts.length === 0)
    throw new LyscoreError("there is no music in it; give the file that holds the \\score", { code: "no-music" });
  return (printed.length ? printed : accounts).map((account) => scoreOf(account, report));
}

function scoreOf(account: Account, report: Report): Score {
  const { seats, groups } = seating(account);
  checkLimit("parts", seats.length);
  const lines = barLinesOf(account.heard);
  const plain = barsOf(account, seats[0].staves[0], cutsOf(lines));
  const { bars, words } = withBarMarks(account, withBarLines(plain, lines), lines, report);
  const parts = seats
    .map((seat) => partOf(seat, bars, account.steps, report))
    .map((part, index) => (index ? part : { ...part, directions: [...words, ...part.directions].sort(byTime) }));
  return { header: headerOf(account), bars, parts, groups, ...(account.concert && { concert: true }) };
}

function headerOf({ bookHeader, header }: Account): Header {
  const fields = { ...bookHeader, ...header };
  const known = Object.entries(HEADER_FIELDS).map(([field, name]) => [field, plainText(fields[name])]);
  const credits = [fields.subsubtitle, fields.instrument, fields.meter]
    .flatMap((field) => plainText(field).split("\n"))
    .filter(Boolean);
  // A score's own title, under a book's, is its movement's.
  const titles = [bookHeader, header].map(({ title }) => plainText(title));
  const nested = titles.every(Boolean) && titles[0] !== titles[1] && !fields.piece;
  return {
    ...Object.fromEntries(known.filter(([, text]) => text)),
    ...(nested && { title: titles[0], movementTitle: titles[1] }),
    ...(credits.length > 0 && { credits }),
  };
}
