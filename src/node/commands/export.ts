import { WRITERS } from "../../api/formats.ts";
import { type Options, resolve } from "../../api/options.ts";
import type { OutputFormat } from "../../api/output-format.ts";
import type { Seating } from "../../arrange/cast/chairs.ts";
import { type NamedPlayer, playerNamed } from "../../arrange/cast/player-named.ts";
import { rewriteFor } from "../../arrange/cast/rewrite.ts";
import { arrangeWork } from "../../arrange/index.ts";
import { extractPart } from "../../arrange/staves/extract.ts";
import { instrumentToWriteFor } from "../../instruments/choose.ts";
import { defaultRegistry } from "../../instruments/registry.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { playerOf } from "../../model/outset.ts";
import { type Part, type Score, stemOf } from "../../model/score.ts";
import { naming, reportIn } from "../errors.ts";
import { type LilyPondReadOptions, readLilyPond } from "../lilypond/hear.ts";
import { movementPath } from "./convert.ts";
import { openSource } from "./load.ts";

export interface Export extends Pick<LilyPondReadOptions, "tag"> {
  readonly input: string;
  /** The file's name, without its folder. With `parts`, each is named for its player. */
  readonly name: string;
  readonly to: OutputFormat;
  readonly part?: string;
  /** With `part`: the id or name of another instrument to write it for. */
  readonly as?: string;
  readonly parts?: boolean;
  /** Counted from 1. */
  readonly movement?: number;
  readonly options: Options & Pick<LilyPondReadOptions, "include">;
}

/** The files that an export gives, by name. */
export async function exportFiles(request: Export, report: Report): Promise<Map<string, Uint8Array>> {
  const { input, to, movement } = request;
  if ((await openSource(input)).format !== "lilypond") {
    throw new LyscoreError(`${input}: this is not LilyPond; use convert or split for MusicXML and MIDI`, {
      code: "unknown-format",
    });
  }
  const byPlayer = request.parts || request.part !== undefined;
  const [read = []] = await readLilyPond(
    [input],
    { include: request.options.include, tag: request.tag ?? (byPlayer ? "part" : "score") },
    report,
  );
  // In a score, a shared staff stays as its engraver set it.
  const options = { ...request.options, split: request.options.split ?? byPlayer };
  const named = reportIn(input, report);
  return naming(input, async () => {
    const movements = arrangeWork(read, resolve(options), named).map((seating, index) =>
      byPlayer ? seating.score : asPrinted(seating, read[index]),
    );
    if (movement && movement > movements.length) {
      throw new LyscoreError(`there is no movement ${movement}; the last is ${movements.length}`, {
        code: "bad-option",
      });
    }
    const part = request.part === undefined ? undefined : playerNamed(request.part, movements.flatMap(playersOf));
    const files = new Map<string, Uint8Array>();
    for (const [index, whole] of movements.entries()) {
      if (movement && movement !== index + 1) continue;
      for (const [name, score] of byPlayer
        ? partsOf(whole, { ...request, part }, named)
        : [[request.name, whole] as const]) {
        const path = movement || movements.length === 1 ? name : movementPath(name, index + 1);
        // Transposing instruments that an edition prints at concert pitch stay so.
        const concert = options.concert || (!byPlayer && score.concert && !read[index]?.concert);
        files.set(path, await WRITERS[to](score, { ...options, concert }, named));
      }
    }
    if (files.size === 0)
      throw new LyscoreError(`${part} does not play in movement ${movement}`, { code: "bad-option" });
    return files;
  });
}

/** Without the brackets and names that casting gives to staves which have none on the page. */
function asPrinted({ score, chairs }: Seating, source: Score | undefined): Score {
  const parts = score.parts.map((part, index): Part => {
    const own = chairs[index]?.part;
    if (!own || own.name) return part;
    return { ...part, abbreviation: own.abbreviation, evidence: { ...part.evidence, nameHidden: true } };
  });
  return { ...score, parts, groups: source?.groups.length ? score.groups : [] };
}

function playersOf({ parts }: Score): NamedPlayer[] {
  return parts.map((part) => ({ id: stemOf(playerOf(part)), name: part.name }));
}

function partsOf(score: Score, { part, as, name, to, options }: Export, report: Report): [string, Score][] {
  const { registry = defaultRegistry } = resolve(options);
  const instrument = as === undefined ? undefined : registry.get(instrumentToWriteFor(as, registry));
  return playersOf(score).flatMap(({ id }, index): [string, Score][] => {
    if (part === undefined) return [[`${id}.${to}`, extractPart(score, index)]];
    if (id !== part) return [];
    return [[name, extractPart(instrument ? rewriteFor(score, index, instrument, registry, report) : score, index)]];
  });
}
