import { arrange } from "../../src/arrange/index.ts";
import { extractPart } from "../../src/arrange/staves/extract.ts";
import { writeLilyPond } from "../../src/lilypond/write/single-file.ts";
import { writeMusicXml } from "../../src/musicxml/write/index.ts";
import { direction, document, note, read } from "../musicxml/xml.ts";
import { engrave } from "../support/lilypond.ts";

const ignore = () => {};
const WHOLE = note("C5", 48);
const REST = '<note><rest measure="yes"/><duration>48</duration></note>';
const FERMATA = '<note><rest measure="yes"/><duration>48</duration><notations><fermata/></notations></note>';
const CUE = `${REST}<backup><duration>48</duration></backup>${note("G5", 48, "<cue/><voice>2</voice>")}`;
const MARK = direction("<rehearsal>A</rehearsal>");
const horn = [REST, REST, REST, REST, REST, FERMATA, REST, REST, CUE, WHOLE];
const flute = horn.map((_, index) => (index === 3 ? MARK : "") + WHOLE);
const list = ["Flute", "Horn"].map(
  (name, index) => `<score-part id="P${index + 1}"><part-name>${name}</part-name></score-part>`,
);
const [work] = arrange([read(document([flute, horn], { list: list.join("") })).score], {}, ignore);

test("a player's MusicXML has their name, and rests broken at marks, fermatas and cues", () => {
  const xml = writeMusicXml(extractPart(work, 1), {}, ignore);
  const rests = xml.split("<measure ").flatMap((bar, number) => {
    const count = /<multiple-rest>(\d+)/.exec(bar)?.[1];
    return count ? [`${count} from bar ${number}`] : [];
  });
  expect(rests).toEqual(["3 from bar 1", "2 from bar 4", "2 from bar 7"]);
  expect(xml).toMatch(/part name<\/credit-type><credit-words[^>]*>Horn</);
  expect(read(xml).score.header).toEqual({});
  expect(writeMusicXml(work, {}, ignore)).not.toMatch(/multiple-rest|part name/);
});

test("a player's LilyPond file counts its rests, and keeps its cues", async () => {
  const { books, messages } = await engrave({ "score.ly": writeLilyPond(extractPart(work, 1), {}, ignore) });
  expect(messages).toEqual([]);
  expect(books.score[0].values("MultiMeasureRestNumber")).toEqual(["3", "2", "2"]);
  expect(books.score[0].cues()).toBe("G5");
});
