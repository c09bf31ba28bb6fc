import { execFileSync, execSync } from "node:child_process";
import { cpSync, readFileSync, truncateSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import type { Browser, Page } from "playwright-core";
import { direction, escaped, musicXml } from "../compare/files.ts";
import { launchChromium } from "../support/chromium.ts";
import { BIN, workspace } from "../support/cli.ts";

const PAGE = resolve("dist/web/index.html");
const MARKUP = `</script></svg><img src=x onerror="document.title='run'"> $& <b>`;
const bars = (line, count) => Array(count).fill(line).join("|");

const here = workspace({
  "first.xml": musicXml({ Flute: bars("C5 D5 E5 F5", 2), "Tom's $part": bars("C4 r G4 r", 2) }),
  "second.xml": musicXml({ Flute: "C5 D5 E5 F5|C5 D5 E5 F#5", "Tom's $part": bars("C4 r G4 r", 2) }),
  // Long enough to be engraved a page at a time, with a tie that leads nowhere in the oboe's last bar.
  "long.xml": musicXml({ Flute: bars("C5 D5 E5 F5", 240), Oboe: `${bars("E4 F4 G4 A4", 239)}|B4 r r r` }).replace(
    /(<step>B<.*?<\/duration>)/,
    '$1<tie type="start"/>',
  ),
  "scan.pdf": "%PDF-1.7",
  "huge.xml": "",
});
for (const name of ["overture.musicxml", "sketch.mid"]) cpSync(`samples/${name}`, here.path(name));

let browser: Browser;
let page: Page;
const trouble = [];

const button = (name) => page.getByRole("button", { name, exact: typeof name === "string" });
const choose = (label, option) => page.getByLabel(label, { exact: true }).first().selectOption({ label: option });
const give = (...names) => page.locator("input[type=file]").first().setInputFiles(names.map(here.path));
const sheet = (name) => page.getByRole("img", { name }).and(page.locator(":not([aria-busy]):has(svg)"));
const ready = () => page.locator('.primary[aria-disabled="false"]').waitFor();

async function open(...names) {
  await give(...names);
  await page.locator(".movements", { hasText: names[0] }).waitFor();
  await sheet(/^Score, page 1 /).waitFor();
}

async function download(name) {
  await ready();
  const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
  await file.saveAs(here.path(file.suggestedFilename()));
  return file.suggestedFilename();
}

async function otherFormat(name) {
  await ready();
  await button("Other formats").click();
  return download(name);
}

const unzipped = (name) =>
  Object.entries(unzipSync(here.bytes(name))).map(([path, bytes]) => [path, Buffer.from(bytes).toString("latin1")]);
const filesIn = (folder) =>
  here.list(folder).map((path) => [path, readFileSync(here.path(`${folder}/${path}`), "latin1")]);

/** Runs the command that the page shows, in a shell, and compares its files with the download. */
async function expectSameProject() {
  const zip = await download("Download project");
  const command = await page.textContent(".command");
  execSync(command.replace("lyscore", `"${process.execPath}" "${BIN}" --quiet`), { cwd: here.path(), stdio: "pipe" });
  const project = Object.fromEntries(unzipped(zip));
  expect(project).toEqual(Object.fromEntries(filesIn(zip.replace(".zip", ""))));
  return { command, project };
}

beforeAll(async () => {
  execFileSync(process.execPath, ["scripts/build-web.mjs"]);
  browser = await launchChromium();
  const context = await browser.newContext({ offline: true, viewport: { width: 1300, height: 900 } });
  context.setDefaultTimeout(120_000);
  context.on("request", (request) => /^(blob|data):|index\.html$/.test(request.url()) || trouble.push(request.url()));
  page = await context.newPage();
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  await page.goto(pathToFileURL(PAGE).href);
});
afterEach(() => expect(trouble.splice(0)).toEqual([]));
afterAll(() => browser?.close());

test("lyscore web prints where the page is", () => {
  expect(here.ok("web").stdout).toBe(`${PAGE}\n`);
});

describe("an orchestral score", () => {
  const sharpsAndFlats = (staff) => page.locator(`[data-bar="0"] > .staff[data-n="${staff}"] .keyAccid`).count();

  test("is one click away, and says who plays", async () => {
    await button(/overture/).click();
    await sheet(/^Score, page 1 /).waitFor();
    expect(await page.textContent("h1")).toBe("Overture in E♭");
    expect(await page.textContent(".caveat")).toMatch(/preview.*LilyPond/);
    const clarinet = page.locator(".cast > li", { hasText: "Clarinet 1" });
    expect(await clarinet.textContent()).toMatch(/Clarinet in B♭.*By the name "Clarinet 1 in B♭"/);
    expect([await sharpsAndFlats(1), await sharpsAndFlats(3)]).toEqual([3, 1]);
  });

  test("becomes the project that the command on the page writes", async () => {
    for (const name of ["Concert pitch", "Shared staves", "Cues"]) await page.getByLabel(name).check();
    await choose("Paper", "US Letter");
    await button(/^Instrument of Bassoon/).click();
    await page.keyboard.type("Violoncello");
    await page.keyboard.press("Enter");
    await button(/^Instrument of Bassoon: (Violon)?cello/i).waitFor();
    const { command, project } = await expectSameProject();
    expect(command).toMatch(
      /^lyscore import overture.musicxml -o overture-in-e --concert --combine --cues --paper letter --map "Bassoon=\w*cello"$/,
    );
    expect(Object.keys(project)).toEqual(
      expect.arrayContaining(["score.ly", "movement-1/oboe2.ly", ".lyscore/base.json"]),
    );
    await page.waitForFunction(() => document.querySelectorAll('[data-bar="0"] > [data-n="3"] .keyAccid').length === 3);
  });

  test("shows a part transposed, with its cue and the tempo over its long rest, or for another instrument", async () => {
    await choose("Show", "Clarinet 2 in B♭");
    const part = sheet(/^Clarinet 2 in B♭, page 1/);
    expect(await part.textContent()).toMatch(/Clarinet 2 in B♭.*Allegro/s);
    expect([await sharpsAndFlats(1), await part.locator(".multiRest").count()]).toEqual([1, 1]);
    expect(await part.locator(".note[data-cue]").count()).toBeGreaterThan(0);
    await button(/^Write Clarinet 2 .* for another/).click();
    await page.keyboard.type("clarinet");
    await button(/^Clarinet in A /).click();
    await part.filter({ hasText: "in A" }).waitFor();
    expect(await sharpsAndFlats(1)).toBe(6);
    const files = unzipped(await otherFormat(/^MusicXML for each player/));
    expect(files).toHaveLength(14);
    expect(files.filter(([, xml]) => xml.includes("<chromatic>-3</chromatic>"))).toHaveLength(1);
  });

  test("prints a page for each player", async () => {
    await page.evaluate(() => {
      window.print = () => {
        window.printed = [...document.querySelectorAll("#print .heading > :first-child")].map((it) => it.textContent);
        dispatchEvent(new Event("afterprint"));
      };
    });
    await ready();
    await button("Print the parts").click();
    const printed = await (await page.waitForFunction(() => window.printed)).jsonValue();
    expect([printed.length, ...printed.slice(0, 3)]).toEqual([14, "Flute", "Oboe 1", "Oboe 2"]);
  });

  test("plays one player alone, or all but that one, and marks the notes that sound", async () => {
    await choose("Show", "Score");
    await sheet(/^Score, page 1 /).waitFor();
    await page.evaluate(() => {
      const { start } = OscillatorNode.prototype;
      OscillatorNode.prototype.start = function (time) {
        window.keys.push(Math.round(69 + 12 * Math.log2(this.frequency.value / 440)));
        start.call(this, time);
      };
    });
    const listen = async (hearing) => {
      await choose("Hear", hearing);
      await button("Back to the start").click();
      await page.evaluate(() => Object.assign(window, { keys: [] }).keys);
      await button("Play").click();
      const marked = () => {
        const staves = [...document.querySelectorAll(".sounding")].map((note) => note.closest(".staff").dataset.n);
        return staves.length && { staves, keys: window.keys };
      };
      const heard = await (await page.waitForFunction(marked)).jsonValue();
      await button("Pause").click();
      await page.locator(".sounding").first().waitFor({ state: "detached" });
      return heard;
    };
    const flute = await listen("Flute alone");
    expect([flute.staves, flute.keys[0]]).toEqual([["1"], 87]);
    const others = await listen("All but Flute");
    expect(others.keys.length).toBeGreaterThan(10);
    expect(others.staves).not.toContain("1");
  });
});

describe("a MIDI file", () => {
  test("is redrawn as the controls change, which the command line takes as a mapping file", async () => {
    await open("sketch.mid");
    const staves = () => page.locator('[data-bar="0"] > .staff').count();
    const before = await staves();
    await choose("Time signature", "2/4");
    await page.locator(".track summary").last().click();
    await page.locator(".track").last().getByLabel("Leave out").check();
    await page.waitForFunction(
      (count) => document.querySelectorAll('[data-bar="0"] > .staff').length === count,
      before - 1,
    );
    expect(await page.locator(".meterSig use").first().getAttribute("href")).toMatch(/^#E082/);
    expect(await download("Save mapping")).toBe("sketch-mapping.json");
    const { midi } = JSON.parse(here.read("sketch-mapping.json"));
    expect([midi.metre, Object.values(midi.tracks)]).toEqual(["2/4", [{ drop: true }]]);
    await expectSameProject();
  });

  test.each([
    ["MusicXML", "musicxml"],
    ["MIDI", "mid"],
  ])("gives the %s file for each player that split gives", async (name, to) => {
    const zip = await otherFormat(new RegExp(`^${name} for each player`));
    here.ok("split", "sketch.mid", "-o", to, "--to", to, "--mapping", "sketch-mapping.json");
    expect(Object.fromEntries(unzipped(zip))).toEqual(Object.fromEntries(filesIn(to)));
  });

  test("gives the MIDI and LilyPond that convert gives, and the same music as MusicXML", async () => {
    cpSync("samples/sketch.mid", here.path("played.mid"));
    const converted = async (name) => {
      const file = await otherFormat(name);
      here.ok("convert", "played.mid", "-o", `converted-${file}`, "--mapping", "sketch-mapping.json");
      return [file, `converted-${file}`];
    };
    for (const name of [/^MIDI The/, /^One LilyPond/]) {
      const [ours, theirs] = (await converted(name)).map(here.bytes);
      expect(ours).toEqual(theirs);
    }
    // The page puts the tracks in score order, which convert does not.
    const { stdout } = here.run("diff", ...(await converted(/^MusicXML The/)), "--ignore", "parts", "--json");
    expect(JSON.parse(stdout)).toMatchObject({ identical: true, a: { parts: 4 } });
  });

  test("follows beats that were tapped", async () => {
    // Two taps to each of the file's quarter notes, which come 96 to a minute.
    here.write("taps.txt", Array.from({ length: 80 }, (_, tap) => (tap * 60) / 192).join("\n"));
    const size = await page.textContent("h1 + p");
    await page.getByLabel("Load beats").setInputFiles(here.path("taps.txt"));
    await page.locator("h1 + p", { hasNotText: size }).waitFor();
    const barsIn = (text) => Number(/(\d+) bars/.exec(text)[1]);
    expect(barsIn(await page.textContent("h1 + p")) / barsIn(size)).toBeCloseTo(2, 0);
  });

  test("takes a mapping file, and refuses a faulty one as the command line does", async () => {
    here.write("three.json", { midi: { metre: "3/4" } });
    here.write("waltz.json", { midi: { metre: "waltz" } });
    await page.getByLabel("Load mapping").setInputFiles(here.path("three.json"));
    await page.locator('.meterSig use[href^="#E083"]').first().waitFor();
    await page.getByLabel("Load mapping").setInputFiles(here.path("waltz.json"));
    expect(here.run("inspect", "played.mid", "--mapping", "waltz.json").stderr).toContain(
      await page.textContent(".complaint p"),
    );
    expect(await page.getByLabel("Time signature").locator(":checked").textContent()).toBe("3/4");
  });
});

test("movements are put in order, and the command quotes what a shell would take for its own", async () => {
  await open("first.xml", "second.xml");
  await button("Move second.xml earlier").click();
  await page.locator(".command", { hasText: "second.xml first.xml" }).waitFor();
  await button(/^Instrument of Tom/).click();
  await page.keyboard.type("Bratsche");
  await page.keyboard.press("Enter");
  await button(/^Instrument of Tom.*: Viola/).waitFor();
  const { project } = await expectSameProject();
  expect([/fis/.test(project["movement-1/flute.ly"]), /fis/.test(project["movement-2/flute.ly"])]).toEqual([
    true,
    false,
  ]);
  expect(project).toHaveProperty(["movement-2/viola.ly"]);
});

test("two versions are compared", async () => {
  await button("Two versions? Compare them").click();
  const report = page.frameLocator("iframe");
  expect(await report.locator("li").textContent()).toMatch(/F♯5 became F5/);
  await report.locator(".lane a").click();
  expect(await report.locator("article:focus h4").textContent()).toBe("Flute, bar 2");
  await button("Swap the versions").click();
  await report.locator("li", { hasText: "F5 became F♯5" }).waitFor();
  const [file] = await Promise.all([page.waitForEvent("download"), button("Download report").click()]);
  here.run("diff", "first.xml", "second.xml", "--html", "report.html");
  expect(readFileSync(await file.path(), "utf8")).toBe(here.read("report.html"));
  await button("Score and parts").click();
});

test("a long score is drawn as it comes into view, and a warning leads to its bar", async () => {
  await open("long.xml");
  expect(await page.locator(".sheet").count()).toBeGreaterThan(3);
  expect(await page.locator('[data-bar="239"]').count()).toBe(0);
  expect(await page.textContent(".warnings li")).toMatch(/^Oboe.*tie.*bar 240$/);
  await button("bar 240").click();
  const coveredInView = () => {
    const spot = document.querySelector('[data-bar="239"] > .spot')?.getBoundingClientRect();
    const covered = [...document.querySelectorAll('[data-bar="239"] > .staff')].filter((staff) => {
      const { top } = staff.querySelector("path").getBoundingClientRect();
      return top > spot?.top && top < spot.bottom;
    });
    return spot?.bottom < innerHeight && covered.map(({ dataset }) => dataset.n);
  };
  expect(await (await page.waitForFunction(coveredInView)).jsonValue()).toEqual(["2"]);
  await page.locator('[data-bar="0"]').waitFor({ state: "detached" });
});

test("a bad or oversized file gets the command line's message, and the work stays", async () => {
  truncateSync(here.path("huge.xml"), 200_000_001);
  here.write("cut.xml", here.read("first.xml").slice(0, 700));
  for (const name of ["scan.pdf", "cut.xml", "huge.xml"]) {
    await give(name);
    const message = await page.locator("[role=alert] p", { hasText: name }).textContent();
    expect(here.run("import", name, "-o", "none").stderr).toContain(`${message}\n`);
    expect(await page.textContent(".movements")).toBe("long.xml");
  }
  await button("Dismiss").click();
});

test("work can be cancelled, and the page goes on", async () => {
  await ready();
  await page.evaluate(() => {
    const watcher = new MutationObserver(() => {
      if (!document.querySelector(".activity")?.textContent.includes("Reading")) return;
      watcher.disconnect();
      document.querySelector(".cancel").click();
      window.cancelled = true;
    });
    watcher.observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  await give("overture.musicxml");
  await page.waitForFunction(() => window.cancelled);
  expect(unzipped(await download("Download project")).map(([path]) => path)).toContain("movement-1/oboe.ly");
  expect(await page.textContent(".movements")).toBe("long.xml");
});

test("titles, lyrics and the names of dropped files stay text", async () => {
  const xml = musicXml({ [MARKUP]: "C5 D5 E5 F5" }, { extra: direction(`<words>${escaped(MARKUP)}</words>`) })
    .replace("<part-list>", () => `<work><work-title>${escaped(MARKUP)}</work-title></work><part-list>`)
    .replace("</note>", () => `<lyric><text>${escaped(MARKUP)}</text></lyric></note>`);
  await page.evaluate(
    ([content, name]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [xml, MARKUP],
  );
  await page.locator(".verse").waitFor();
  for (const selector of ["h1", ".movements", ".heading", ".verse", ".dir", ".label"]) {
    expect(await page.locator(selector).first().textContent()).toContain(MARKUP);
  }
  expect([await page.locator("img").count(), await page.title()]).toEqual([0, `${MARKUP} – lyscore`]);
});

test("every control has a name, nothing overflows a tablet or a phone, and the colours follow the system", async () => {
  const nameless = (await page.locator("body").ariaSnapshot()).match(
    /- (button|combobox|checkbox|slider|img)(?! ")\b.*/g,
  );
  expect(nameless).toBeNull();
  for (const width of [768, 390]) {
    await page.setViewportSize({ width, height: 900 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.documentElement).backgroundColor)));
  expect(await red()).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await red()).toBeLessThan(50);
});

test("carries the licences of what it bundles", async () => {
  await button("Licences").click();
  expect(await page.inputValue(".licences")).toMatch(
    /fflate.*preact.*verovio.*GNU LESSER GENERAL.*OPEN FONT LICENSE.*zod/s,
  );
});
