// Random edits meet random changes to the source. Where each edit ends is counted here, with no code of the update's.
import fc from "fast-check";
import { musicXml } from "../cli/music.ts";
import { settings } from "../properties/scores.ts";
import { generated, update } from "./support.ts";

const PLAYERS = ["Flute", "Oboe", "Viola"];
const FILES = ["flute", "oboe", "viola", "time_signature"].map((stem) => `movement-1/${stem}.ly`);
const TIMELINE = 3;
const RUN = /^( *)([Rs]2)(?:\*(\d+))? \|.*/;

const pitch = (number) => `${"CDEFGAB"[number % 7]}${3 + (Math.floor(number / 7) % 3)}`;
const project = (bars) =>
  generated(
    musicXml(Object.fromEntries(PLAYERS.map((name, at) => [name, bars.map(({ music }) => music[at]).join("|")]))),
  );

/** Puts a tag into one bar, in one of the ways in which people type. */
function tagged(text, { bar, style, tag }) {
  let count = 0;
  const lines = text.split("\n").map((line) => {
    if (!line.includes("|")) return line;
    const [, indent, rest, times = "1"] = RUN.exec(line) ?? [];
    const before = bar - count;
    count += line.includes("TAG") ? barsIn(line).length : Number(times);
    if (before < 0 || bar >= count || line.includes("TAG")) return line;
    if (!rest) {
      const marked = line.replace(/\d/, `$&^"${tag}"`);
      return [marked, `  \\tempo "${tag}"\n${line}`, `${line}\n  \\bar "${tag}"`, marked.replace(/ +%.*/, "")][style];
    }
    const rests = (length, end) => (length ? `${rest}${length > 1 ? `*${length}` : ""}${end}` : "");
    const after = Number(times) - before;
    return (
      indent +
      [
        `${rests(before, " |\n  ")}${rest}^"${tag}" |${after > 1 ? "\n  " : ""}${rests(after - 1, " |")}`,
        `${rests(before, " |\n  ")}\\tempo "${tag}"\n  ${rests(after, " |")}`,
        `${rests(before + 1, " |\n  ")}\\bar "${tag}"${after > 1 ? "\n  " : ""}${rests(after - 1, " |")}`,
        `${rests(before, " ")}<>^"${tag}" ${rests(after, " |")}`,
      ][style]
    );
  });
  return lines.join("\n");
}

/** The bars of a file, each as its absolute notes and its tags. */
function barsIn(text) {
  const bars = [];
  let open = { notes: [], tags: [] };
  let height = 0;
  const close = () => {
    bars.push(open);
    open = { notes: [], tags: [] };
  };
  const code = text.replace(/%.*|\\(key|clef|time) .*|\\bar "\|\."/g, "");
  const token =
    /\\relative c([',]*)|(\\bar )?"(TAG\d+)"|\b[Rs]2(?:\*(\d+))?(?:\^"(TAG\d+)")?|(?<![\\\w])([a-g])([',]*)(?![a-z])|\|/g;
  const octaves = (marks) => 7 * (marks.includes(",") ? -marks.length : marks.length);
  for (const [word, anchor, closing, tag, times = "1", restTag, note, marks] of code.matchAll(token)) {
    if (anchor !== undefined) height = octaves(anchor);
    else if (tag) (closing ? bars.at(-1) : open).tags.push(tag);
    else if (note) {
      height += (((("cdefgab".indexOf(note) - height + 3) % 7) + 7) % 7) - 3 + octaves(marks);
      open.notes.push(height);
    } else if (word !== "|") {
      if (restTag) open.tags.push(restTag);
      for (let count = 0; count < Number(times); count++) close();
    } else if (open.notes.length) close();
  }
  return bars;
}

/** For each edit: whether it is in a conflict, and what became of its bar. Any other edit must be in that very bar. */
function outcomes(before, after, plans) {
  const base = project(before);
  const next = project(after);
  const edited = new Map(base);
  const edits = plans.flatMap((plan, index) => {
    const edit = { ...plan, bar: plan.bar % before.length, tag: `TAG${index}` };
    edited.set(FILES[edit.file], tagged(edited.get(FILES[edit.file]), edit));
    return edited.get(FILES[edit.file]).includes(`"${edit.tag}"`) ? [edit] : [];
  });
  const { texts, conflicts } = update(base, edited, next);
  const theirSide = (file) => texts.get(file).replace(/^<<<<<<< .*?^=======\n(.*?)^>>>>>>> [^\n]*\n/gms, "$1");
  for (const file of FILES) {
    expect(barsIn(theirSide(file)).map(({ notes }) => notes)).toEqual(barsIn(next.get(file)).map(({ notes }) => notes));
    expect(conflicts.filter((conflict) => conflict.file === file)).toHaveLength(
      texts.get(file).split("<<<<<<<").length - 1,
    );
  }
  return edits.map(({ file, bar, tag }) => {
    expect(texts.get(FILES[file]).split(`"${tag}"`).length).toBeGreaterThan(1);
    const landed = barsIn(theirSide(FILES[file])).findIndex(({ tags }) => tags.includes(tag));
    const home = after.findIndex(({ id }) => id === before[bar].id);
    if (landed >= 0) expect({ tag, landed }).toEqual({ tag, landed: home });
    const untouched = home >= 0 && (file === TIMELINE || after[home].music[file] === before[bar].music[file]);
    return { conflict: landed < 0, untouched };
  });
}

const editPlans = fc.array(fc.record({ file: fc.nat(TIMELINE), bar: fc.nat(40), style: fc.nat(3) }), {
  minLength: 2,
  maxLength: 8,
});
const windBar = fc.constantFrom("r", "r", "r", "C5", "D5 G5", "A4 E6");

test("each edit ends on its own music or in a conflict, as bars are inserted, deleted and changed", () => {
  const fate = fc.constantFrom(...Array(8).fill("kept"), "changed", "deleted", "followed");
  const plan = fc.record({ flute: windBar, oboe: windBar, other: windBar, fate });
  const tally = { untouched: 0, needless: 0 };
  const property = fc.property(
    fc.array(plan, { minLength: 6, maxLength: 20, size: "max" }),
    editPlans,
    (plans, edits) => {
      const viola = (id) => `${pitch(id)} ${pitch(id * 8 + 3 + Math.floor(id / 21))}`;
      const before = plans.map(({ flute, oboe }, id) => ({ id, music: [flute, oboe, viola(id)] }));
      const after = plans.flatMap(({ fate, other, oboe }, id) => {
        // A bar that is deleted where another is inserted is a changed bar.
        const swapped = [-2, -1, 1, 2].some((step) => plans[id + step]?.fate === "followed");
        if (fate === "deleted" && id > 0 && !swapped) return [];
        if (fate === "changed") return [{ id, music: [other, oboe, viola(id)] }];
        return [before[id], ...(fate === "followed" ? [{ music: [other, "r", viola(id + 21)] }] : [])];
      });
      for (const { conflict, untouched } of outcomes(before, after, edits)) {
        tally.untouched += Number(untouched);
        tally.needless += Number(untouched && conflict);
      }
    },
  );
  fc.assert(property, settings(120));
  // Calling everything a conflict would be safe, and useless.
  expect(tally.needless / tally.untouched).toBeLessThan(0.05);
});

test("among bars that repeat, the place of an edit is never guessed", () => {
  const music = fc.constantFrom(["r", "r", "r"], ["r", "r", "C4"], ["r", "r", "C4"], ["C5", "r", "C4 D4"]);
  const change = fc.record({ at: fc.nat(), removed: fc.nat(2), added: music });
  const property = fc.property(
    fc.array(music, { minLength: 5, maxLength: 14 }),
    change,
    editPlans,
    (bars, { at, removed, added }, edits) => {
      const before = bars.map((music, id) => ({ id, music }));
      outcomes(before, before.toSpliced(at % bars.length, removed, ...(removed ? [] : [{ music: added }])), edits);
    },
  );
  fc.assert(property, settings(120));
});
