import { pathToFileURL } from "node:url";
import { launchChromium } from "../support/chromium.ts";
import { workspace } from "../support/cli.ts";
import { direction, escaped, musicXml } from "./files.ts";

const MARKUP = `</script></svg><img src=x onerror="document.title='run'"> & <b>bold</b>`;
const bars = (line, count) => Array(count).fill(line).join("|");

const here = workspace({
  "a.xml": musicXml({ Flute: bars("C5 D5 E5 F#5", 30), [MARKUP]: bars("E4 r G4 r", 30) }),
  "b.xml": musicXml(
    { Flute: bars("C5 D5 E5 F5", 30), [MARKUP]: bars("E4 r G4 r", 30) },
    { extra: direction(`<words>${escaped(MARKUP)}</words>`) },
  ),
});

let [browser, page] = [];
const trouble = [];
const open = (name) => page.goto(pathToFileURL(here.path(name)).href);
const focused = () =>
  page.evaluate(() => document.activeElement.title || document.activeElement.querySelector("h4").textContent);

beforeAll(async () => {
  browser = await launchChromium();
  page = await browser.newPage();
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
  expect(here.run("diff", "a.xml", "b.xml", "--html", "report.html").status).toBe(1);
});
afterEach(() => expect(trouble).toEqual([]));
afterAll(() => browser?.close());

test("shows the totals, the map, and each bar before and after with its changed note in colour", async () => {
  await open("report.html");
  expect(await page.textContent("h2")).toBe("32 differences");
  expect([await page.locator(".lane a.notes").count(), await page.locator(".lane a.words").count()]).toEqual([30, 1]);
  const fills = (card) =>
    card.locator(".notehead").evaluateAll((heads) => heads.map((head) => getComputedStyle(head).fill));
  const black = "rgb(0, 0, 0)";
  const red = "rgb(200, 30, 30)";
  const blue = "rgb(10, 110, 209)";
  const last = page.locator("article").last();
  expect(await fills(last)).toEqual([]);
  await page.locator(".lane a.notes").last().click();
  await last.locator(".notehead").first().waitFor();
  for (const card of [page.locator("article").first(), last]) {
    expect(await fills(card)).toEqual([black, black, black, red, black, black, black, blue]);
  }
  expect((await last.locator(".notehead").first().boundingBox()).width).toBeGreaterThan(5);
});

test("a score's text stays text", async () => {
  await open("report.html");
  const card = page.locator("article").nth(1);
  expect(await card.locator("h4").textContent()).toBe(`${MARKUP}, bar 1`);
  expect(await card.locator("li").textContent()).toContain(`“${MARKUP}” was added`);
  expect(await card.locator(".dir").textContent()).toContain(MARKUP);
  expect([await page.locator("img").count(), await page.title()]).toEqual([0, "lyscore diff"]);
});

test("works by keyboard", async () => {
  await open("report.html");
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return focused();
  };
  expect(await press("j", "j", "j")).toBe("Flute, bar 2");
  expect(await press("k", "k")).toBe("Flute, bar 1");
  expect(await press("m", "ArrowRight", "ArrowRight")).toBe("Flute, bar 3: notes");
  expect(await press("ArrowDown")).toBe(`${MARKUP}, bar 1: words`);
  expect(await press("ArrowUp", "End", "Enter")).toBe("Flute, bar 30");
  await page.focus("button[value=notes]");
  await page.keyboard.press("Space");
  expect([await page.locator("article:visible").count(), await page.locator("li:visible").count()]).toEqual([2, 2]);
});

test("a MIDI file's bar is shown as it was played", async () => {
  here.write("short.xml", musicXml({ Flute: "C5 D5 E5 F5" }));
  here.write("other.xml", musicXml({ Flute: "C5 D5 E5 G5" }));
  here.ok("convert", "other.xml", "-o", "other.mid");
  here.run("diff", "short.xml", "other.mid", "--html", "midi.html");
  await open("midi.html");
  expect(await page.locator(".roll text").allTextContents()).toEqual(["G5", "E5", "D5", "C5"]);
  expect(await page.locator('.roll [fill="#0a6ed1"]').count()).toBe(1);
});

test("a round trip's page has a row for each file, which leads to its findings", async () => {
  here.write("lossy.xml", musicXml({ Flute: "C5 r r r" }, { extra: "<wobble/>" }));
  here.run("roundtrip", "a.xml", "lossy.xml", "--via", "musicxml", "--html", "trip.html", "--jobs", "1");
  await open("trip.html");
  expect(await page.textContent("h2")).toBe("2 files: 1 identical, 1 different, 0 failed");
  await page.click("table a");
  expect(await page.textContent("section:target li")).toContain("Flute, bar 1: lost: ");
});

test("an inserted bar is pictured in all parts, and the map gives no bar number twice", async () => {
  const lines = {
    Flute: ["C5 D5 E5 F5", "G5 F5 E5 D5", "C5 E5 G5 E5"],
    Oboe: ["E4 F4 G4 A4", "B4 A4 G4 F4", "E4 r E4 r"],
  };
  const version = (inserted) =>
    musicXml(
      Object.fromEntries(
        Object.entries(lines).map(([name, bars]) => [name, bars.toSpliced(1, 0, ...inserted).join("|")]),
      ),
    );
  here.write("three.xml", version([]));
  here.write("four.xml", version(["A5 r F#5 r"]));
  here.run("diff", "three.xml", "four.xml", "--html", "inserted.html");
  await open("inserted.html");
  expect(await page.locator(".ruler span").allTextContents()).toEqual(["1", "+", "2", "3"]);
  expect(await page.locator("h4").allTextContents()).toEqual(["All parts, new bar 2"]);
  expect((await page.locator(".side1 .label").allTextContents()).map((name) => name.trim())).toEqual(["Flute", "Oboe"]);
  expect(await page.locator(".side1 .notehead").count()).toBe(4);
});

test("a changed hairpin or dynamic is coloured, and one that stays is not", async () => {
  const version = (type, dynamic) =>
    musicXml(
      { Flute: "C5 D5 E5 F5" },
      { extra: direction(`<dynamics><${dynamic}/></dynamics>`) + direction(`<wedge type="${type}"/>`) },
    ).replace("</measure>", `${direction('<wedge type="stop"/>')}</measure>`);
  const colours = async (name, type, dynamic) => {
    here.write(`${name}.xml`, version(type, dynamic));
    here.run("diff", "grows.xml", `${name}.xml`, "--html", `${name}.html`);
    await open(`${name}.html`);
    const of = (selector, property) =>
      page
        .locator(selector)
        .evaluateAll((shapes, name) => shapes.map((shape) => getComputedStyle(shape)[name]), property);
    return { hairpins: await of(".hairpin polyline", "stroke"), dynamics: await of(".dynam use", "fill") };
  };
  here.write("grows.xml", version("crescendo", "p"));
  const coloured = ["rgb(200, 30, 30)", "rgb(10, 110, 209)"];
  const black = ["rgb(0, 0, 0)", "rgb(0, 0, 0)"];
  expect(await colours("fades", "diminuendo", "p")).toEqual({ hairpins: coloured, dynamics: black });
  expect(await colours("loud", "crescendo", "f")).toEqual({ hairpins: black, dynamics: coloured });
});
