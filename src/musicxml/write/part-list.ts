import { drumOf } from "../../instruments/drums.ts";
import type { Registry } from "../../instruments/registry.ts";
import type { Event, Note } from "../../model/event.ts";
import { atOutset } from "../../model/outset.ts";
import type { Group, Holding, Part } from "../../model/score.ts";
import { inForce } from "../../model/time.ts";
import { block, leaf, tag, type Xml, type XmlContent, yesNo } from "./tags.ts";

const DRUM_CHANNEL = 10;
const PITCHED_CHANNELS = 15;

interface ScoreInstrument {
  readonly id: string;
  readonly name: string;
  readonly sound: string | undefined;
  readonly program: number | undefined;
  readonly drum?: { readonly key: number | undefined };
}

/** A part's instruments and drums, each once. */
export class Sounds {
  private readonly sounds = new Map<string, ScoreInstrument>();

  constructor(
    private readonly part: Part,
    readonly id: string,
    registry: Registry,
  ) {
    const notes = part.voices.flatMap(({ events }) => events.flatMap((event) => event.notes));
    const drums = notes.flatMap(({ drum }) => drum ?? []);
    const own = describe(atOutset(part.instruments), part, registry);
    const usualKey = registry.find(atOutset(part.instruments).key ?? "")?.drum;
    if (drums.length < notes.length || !notes.length) {
      for (const [index, { value }] of part.instruments.entries()) {
        this.add(holdingLabel(value), index === 0 ? own : describe(value, undefined, registry));
      }
    }
    for (const { key = usualKey, name, label } of drums.map((drum) => ({ ...drum, label: drumLabel(drum) }))) {
      this.add(label, { ...own, name: name ?? drumOf(key ?? 0)?.name ?? own.name, drum: { key } });
    }
  }

  private add(label: string, sound: Omit<ScoreInstrument, "id">): void {
    if (!this.sounds.has(label)) this.sounds.set(label, { ...sound, id: `${this.id}-I${this.sounds.size + 1}` });
  }

  /** A note names its instrument only where the part has several. */
  readonly instrumentId = (event: Event, { drum }: Note): string | undefined => {
    if (!drum && this.sounds.size < 2) return undefined;
    return this.sounds.get(drum ? drumLabel(drum) : holdingLabel(inForce(this.part.instruments, event.at)))?.id;
  };

  /** `place` counts the parts before it, and chooses its MIDI port and channel. */
  scorePart(place: number): Xml {
    const { name, abbreviation, evidence } = this.part;
    const sounds = [...this.sounds.values()];
    const slot = (place % PITCHED_CHANNELS) + 1;
    const port = (Math.floor(place / PITCHED_CHANNELS) % 16) + 1;
    return block(
      "score-part",
      2,
      { id: this.id },
      leaf("part-name", name, { "print-object": evidence?.nameHidden && "no" }),
      leaf("part-abbreviation", abbreviation),
      sounds.map(({ id, name, sound }) =>
        tag("score-instrument", { id }, leaf("instrument-name", name), leaf("instrument-sound", sound)),
      ),
      sounds.map(({ id, program, drum }) => [
        port > 1 && tag("midi-device", { id, port }),
        tag(
          "midi-instrument",
          { id },
          leaf("midi-channel", drum ? DRUM_CHANNEL : slot < DRUM_CHANNEL ? slot : slot + 1),
          program !== undefined && leaf("midi-program", program + 1),
          drum?.key !== undefined && leaf("midi-unpitched", drum.key + 1),
        ),
      ]),
    );
  }
}

function holdingLabel({ key, name, transposition }: Holding): string {
  return `${key} ${name} ${transposition.steps} ${transposition.semitones}`;
}

function drumLabel({ key, name }: NonNullable<Note["drum"]>): string {
  return `drum ${key} ${name}`;
}

/** From the registry, or for an instrument that it lacks, from what the source said of the part. */
function describe({ key, name }: Holding, part: Part | undefined, registry: Registry): Omit<ScoreInstrument, "id"> {
  const known = key === undefined ? undefined : registry.find(key);
  return {
    name: name ?? known?.names.en ?? part?.evidence?.instrumentName ?? part?.name ?? "",
    sound: known?.sound ?? part?.evidence?.sound,
    program: known?.program ?? part?.evidence?.program,
  };
}

export function partList(parts: readonly Sounds[], groups: readonly Group[]): Xml {
  const numbered = groups.map((group, index) => {
    const outer = groups.slice(0, index).filter(({ last }) => last >= group.first);
    return { ...group, number: outer.length + 1 };
  });
  const content = parts.map((sounds, index): XmlContent => {
    const starts = numbered.filter(({ first }) => first === index);
    const stops = numbered.filter(({ last }) => last === index);
    return [
      starts.map(({ number, name, abbreviation, symbol, barlines }) => {
        const names = [leaf("group-name", name), leaf("group-abbreviation", abbreviation)];
        return tag(
          "part-group",
          { type: "start", number },
          names,
          leaf("group-symbol", symbol),
          leaf("group-barline", yesNo(barlines)),
        );
      }),
      sounds.scorePart(index),
      stops.reverse().map(({ number }) => tag("part-group", { type: "stop", number })),
    ];
  });
  return block("part-list", 1, {}, content);
}
