import { instrumentNamed } from "../../instruments/choose.ts";
import { isUnpitched } from "../../instruments/instrument.ts";
import type { Instrument, Registry } from "../../instruments/registry.ts";
import { ZERO } from "../../model/fraction.ts";
import { type Key, MODES, OPEN_KEY, respelling, transposeKey } from "../../model/key.ts";
import { checkLimit } from "../../model/limits.ts";
import { metreLength, simpleMetre } from "../../model/metre.ts";
import { fifthsOf, parsePitch } from "../../model/pitch.ts";
import type { Bar, Group, Part, Score } from "../../model/score.ts";
import { fromStart } from "../../model/time.ts";
import { WHOLE } from "../../model/value.ts";
import { arrange } from "../index.ts";
import type { Ensemble } from "./schema.ts";

export { ENSEMBLES } from "./built-in.ts";

type EnsembleEntry = Ensemble["players"][number];
type Movement = NonNullable<Ensemble["movements"]>[number];

interface Stand {
  readonly instrument: Instrument;
  readonly name: string;
  readonly sharesStaff: boolean;
}

/** The cast movements of a piece that is yet to be written: every bar is a rest. */
export function emptyWork(ensemble: Ensemble, registry: Registry): Score[] {
  const { title, subtitle, composer, movements = [{}] } = ensemble;
  const stands: Stand[] = [];
  const groups = ensemble.players.flatMap((entry): Group[] => {
    const first = stands.length;
    stands.push(...standsOf(entry, registry));
    if (typeof entry === "string" || !("group" in entry)) return [];
    const { group, name } = entry;
    return [
      {
        first,
        last: stands.length - 1,
        symbol: group === "choir" ? "bracket" : group,
        barlines: group !== "choir",
        name,
      },
    ];
  });
  checkLimit("parts", stands.length);
  const scores = movements.map((movement): Score => {
    const bars = barsOf(movement);
    const parts = stands.map((stand) => restingPart(stand, bars, keyOf(movement)));
    return { header: { title, subtitle, composer, movementTitle: movement.title }, bars, parts, groups: [] };
  });
  const cast = arrange(scores, { registry, split: false }, () => {});
  return groups.length ? cast.map((score) => ({ ...score, groups })) : cast;
}

function standsOf(entry: EnsembleEntry, registry: Registry): Stand[] {
  if (typeof entry === "string") return standsOf({ instrument: entry }, registry);
  if ("group" in entry) return entry.players.flatMap((player) => standsOf(player, registry));
  const { count = 1, combine = false, name } = entry;
  const { key, transposition } = registry.get(instrumentNamed(entry.instrument, registry));
  const instrument = registry.get(registry.keyFor(key, transposition));
  return Array.from({ length: count }, (_, index) => ({
    instrument,
    name: name && count > 1 ? `${name} ${index + 1}` : (name ?? ""),
    sharesStaff: combine && index % 2 === 0 && index + 1 < count,
  }));
}

function barsOf({ metre: signature = "4/4", tempo, bars: count = 8 }: Movement): Bar[] {
  const [beats, unit] = signature.split("/");
  const metre = simpleMetre(Number(beats), Number(unit));
  const length = metreLength(metre);
  return Array.from({ length: count }, (_, index) => ({
    at: length.mul(index),
    length,
    metre,
    number: `${index + 1}`,
    marks: index === 0 && tempo ? [{ kind: "tempo", text: tempo, offset: ZERO }] : [],
  }));
}

function keyOf({ key: name = "C" }: Movement): Key {
  const mode = /m(inor)?$/.test(name) ? "minor" : "major";
  const tonic = parsePitch(name.replace(/(?<=^.[#b]?)(?![#b]).*/, "4"))!;
  const key: Key = { kind: "fifths", fifths: fifthsOf(tonic) - MODES[mode], mode };
  return transposeKey(key, respelling(key));
}

function restingPart({ instrument, name, sharesStaff }: Stand, bars: readonly Bar[], key: Key): Part {
  const clefs = instrument.staves?.map(({ clef }) => clef) ?? [instrument.transposedClef];
  const keys = fromStart(isUnpitched(instrument) || instrument.base === "timpani" ? OPEN_KEY : key);
  const events = bars.map(({ at, length }) => ({ at, length, value: WHOLE, notes: [], marks: [], barRest: true }));
  const lines = instrument.staff === "one-line" ? fromStart(1) : undefined;
  return {
    name,
    instruments: fromStart({ key: instrument.key, transposition: instrument.transposition }),
    staves: clefs.map((clef) => ({ clefs: fromStart(clef), keys, lines, tuning: instrument.tuning })),
    voices: clefs.map((_, staff) => ({ staff, events })),
    directions: [],
    harmonies: [],
    figures: [],
    sharesStaff,
  };
}
