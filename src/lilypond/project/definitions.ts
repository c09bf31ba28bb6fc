import { defaultRegistry, type Instrument, type Registry } from "../../instruments/registry.ts";
import { type Clef, clefName } from "../../model/clef.ts";
import { diatonic, invert, isWholeOctaves, MIDDLE_C, type Pitch, transpose } from "../../model/pitch.ts";
import { PROGRAMS } from "../programs.ts";
import { quoted, symbol } from "../quote.ts";
import { indent, type Lines } from "../write/text/layout.ts";
import { alterationText } from "../write/text/spelling.ts";
import type { Desk } from "./desk.ts";

const GENERATORS = { pitched: "staff-creator", drums: "drum-staff-creator", tablature: "tab-staff-creator" };
const KINDS = {
  plain: GENERATORS.pitched,
  voice: "voice-staff-creator",
  drum: GENERATORS.drums,
  "one-line": "one-line-staff-creator",
  tab: GENERATORS.tablature,
  keyboard: "piano-staff-creator",
};

/** Definitions of the instruments that the library does not know, and of those laid out in an unusual way. */
export function definitions(desks: readonly Desk[], registry: Registry): Lines[] {
  const keys = desks.flatMap(({ seat }) => [
    seat.player.key,
    ...seat.parts.flatMap((part) => part?.instruments.flatMap(({ value }) => value.key ?? []) ?? []),
  ]);
  const bases = [...new Set(keys.map((key) => registry.get(key).base))];
  const foreign = bases.filter(
    (base) => !defaultRegistry.find(base) || defaultRegistry.find(base) !== registry.find(base),
  );
  return [
    ...foreign.map((base) => newInstrument(registry.get(base))),
    ...desks.flatMap((desk) => (desk.variant ? [variant(desk.variant, desk)] : [])),
  ];
}

function newInstrument(instrument: Instrument): Lines {
  const { key, names, abbreviations, transposition, staves, tuning } = instrument;
  const byOctaves = isWholeOctaves(transposition);
  const context = [
    pair("instrumentName", quoted(names.en)),
    pair("shortInstrumentName", quoted(abbreviations.en)),
    pair("instrumentCueName", quoted(abbreviations.en)),
    pair("midiInstrument", quoted(PROGRAMS[instrument.program]!)),
    pair(
      "instrumentTransposition",
      `,${schemePitch(byOctaves ? MIDDLE_C : transpose(MIDDLE_C, invert(transposition)))}`,
    ),
    ...tunings(tuning),
  ];
  return definition(key, context, [
    pair("key", quoted(key)),
    pair("clef", clefText(instrument.clef)),
    pair("transposed-clef", clefText(instrument.transposedClef)),
    pair("lowest-crook", `${instrument.lowestCrook}`),
    ...(byOctaves && transposition.steps ? [pair("sounding-octave", `${transposition.steps / 7}`)] : []),
    pair("staff-generator", KINDS[instrument.staff]),
    ...(staves ? staffDefinitions(staves.map(({ suffix, clef }) => ({ key: `${key}-${suffix}`, clef }))) : []),
  ]);
}

function variant(name: string, { seat, instrument, staves, notation, tablatures }: Desk): Lines {
  const clef = clefText(staves[0].clef);
  return definition(name, staves.length > 1 ? [] : tunings(tablatures.get(0)), [
    pair("based-on", symbol(instrument.key)),
    pair("key", quoted(seat.player.key)),
    pair("staff-generator", staves.length > 1 ? KINDS.keyboard : GENERATORS[notation]),
    ...(staves.length > 1
      ? staffDefinitions(staves.map((staff, index) => ({ ...staff, tuning: tablatures.get(index) })))
      : notation === "pitched"
        ? [pair("clef", clef), pair("transposed-clef", clef)]
        : []),
  ]);
}

function staffDefinitions(staves: readonly { key: string; clef: Clef; tuning?: readonly Pitch[] }[]): string[] {
  const rows = staves.map(({ key, clef, tuning }) => {
    const kind = tuning ? [pair("context", "TabStaff"), ...tunings(tuning)] : [pair("clef", clefText(clef))];
    return `(${[pair("key", quoted(key)), ...kind].join(" ")})`;
  });
  return [`(staff-definitions ${rows.join(" ")})`];
}

function tunings(tuning: readonly Pitch[] | undefined): string[] {
  return tuning
    ? [
        `(stringTunings ${tuning
          .toReversed()
          .map((pitch) => `,${schemePitch(pitch)}`)
          .join(" ")})`,
      ]
    : [];
}

function definition(name: string, context: Lines, other: Lines): Lines {
  const alist = (rows: Lines): string => `#\`(${rows.join("\n     ")})`;
  return [`\\addCustomInstrumentDefinition ${quoted(name)}`, ...indent([alist(context), alist(other)])];
}

function pair(name: string, value: string): string {
  return `(${name} . ${value})`;
}

function clefText(clef: Clef): string {
  return quoted(clefName(clef) ?? "treble");
}

function schemePitch(pitch: Pitch): string {
  return `(ly:make-pitch ${Math.floor(diatonic(pitch) / 7)} ${pitch.step} ${alterationText(pitch.alter)})`;
}
