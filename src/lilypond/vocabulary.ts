// LilyPond's words for the model's. The writer reads these tables forwards, and the reader backwards.
import type { HeadShape } from "../model/event.ts";
import { frac } from "../model/fraction.ts";
import type { BarStyle, FermataShape, LineStyle, Mark, SignName } from "../model/marks.ts";
import type { Group, Header } from "../model/score.ts";

/** Each sign's command, which is also its `articulation-type`. Those that LilyPond lacks are in notation-signs.ly. */
export const SIGNS: Readonly<Record<SignName, string>> = {
  accent: "accent",
  marcato: "marcato",
  staccato: "staccato",
  staccatissimo: "staccatissimo",
  spiccato: "spiccato",
  tenuto: "tenuto",
  portato: "portato",
  "soft-accent": "espressivo",
  stress: "stress",
  unstress: "unstress",
  breath: "breathe",
  caesura: "caesura",
  scoop: "scoop",
  plop: "plop",
  doit: "doit",
  falloff: "falloff",
  trill: "trill",
  turn: "turn",
  "inverted-turn": "reverseturn",
  "delayed-turn": "delayedTurn",
  "delayed-inverted-turn": "delayedReverseTurn",
  "vertical-turn": "verticalTurn",
  "inverted-vertical-turn": "verticalReverseTurn",
  mordent: "mordent",
  "inverted-mordent": "prall",
  "long-mordent": "prallmordent",
  "long-inverted-mordent": "prallprall",
  shake: "shake",
  schleifer: "schleifer",
  haydn: "haydnturn",
  "up-bow": "upbow",
  "down-bow": "downbow",
  harmonic: "flageolet",
  "open-string": "open",
  open: "unmuted",
  "half-muted": "halfopen",
  stopped: "stopped",
  "thumb-position": "thumb",
  "snap-pizzicato": "snappizzicato",
  "double-tongue": "doubleTongue",
  "triple-tongue": "tripleTongue",
  heel: "lheel",
  toe: "ltoe",
  fingernails: "fingernails",
  tap: "tap",
  "brass-bend": "brassBend",
  flip: "flip",
  smear: "smear",
  golpe: "golpe",
};

/** In LilyPond these stand between two notes, and not on one. */
export function isPause(mark: Mark): boolean {
  return mark.kind === "sign" && (mark.name === "breath" || mark.name === "caesura");
}

export const FERMATAS: Readonly<Record<FermataShape, string>> = {
  normal: "fermata",
  short: "shortfermata",
  long: "longfermata",
  "very-short": "veryshortfermata",
  "very-long": "verylongfermata",
};

/** The command for each phase of a bend, which is also its `articulation-type`. */
export const BENDS = { plain: "bendBy", pre: "preBend", release: "releaseBend" } as const;

/** The dynamics that have a command of their own. */
export const DYNAMICS: ReadonlySet<string> = new Set(
  "ppppp pppp ppp pp p mp mf f ff fff ffff fffff fp sf sfp sff sfz fz sp spp rfz n".split(" "),
);

/** Values of `NoteHead.style`. Any other shape is drawn by `\head`, which notes its name in `details.shape`. */
export const HEAD_STYLES: Readonly<Partial<Record<HeadShape, string>>> = {
  cross: "cross",
  "circle-cross": "xcircle",
  diamond: "harmonic-mixed",
  triangle: "triangle",
  slash: "slash",
  do: "do",
  re: "re",
  mi: "mi",
  fa: "fa",
  sol: "sol",
  la: "la",
  ti: "ti",
};

export const LINE_STYLES: Readonly<Record<LineStyle, string>> = {
  solid: "line",
  dashed: "dashed-line",
  dotted: "dotted-line",
  wavy: "trill",
};

export const BAR_LINES: Readonly<Record<BarStyle, string>> = {
  regular: "|",
  double: "||",
  final: "|.",
  heavy: ".",
  "heavy-light": ".|",
  "heavy-heavy": "..",
  dashed: "!",
  dotted: ";",
  tick: "'",
  short: ",",
  none: "",
};

/** A bracket whose bar lines do not run through is a ChoirStaff; a group with no symbol has no context. */
export const GROUP_CONTEXTS: Readonly<Record<Group["symbol"], string>> = {
  bracket: "StaffGroup",
  brace: "GrandStaff",
  square: "SquareGroup",
  line: "LineGroup",
  none: "Parallel",
};

/** Further credits stand in `subsubtitle`, one a line. */
export const HEADER_FIELDS = {
  title: "title",
  subtitle: "subtitle",
  movementTitle: "piece",
  movementNumber: "movementNumber",
  opus: "opus",
  composer: "composer",
  arranger: "arranger",
  lyricist: "poet",
  dedication: "dedication",
  rights: "copyright",
} as const satisfies Partial<Record<keyof Header, string>>;

/** LilyPond prints nothing after the last bar line, so what belongs there is written this much earlier. */
export const LAST_MOMENT = frac(1, 256);

export const FIRST_DRUM_KEY = 27;

/** The drum names for the General MIDI percussion keys, in order. The first and last lines are ly/notation-staff.ly's. */
export const DRUM_NAMES: readonly string[] = `highq slap scratchpush scratchpull sticks squareclick click clickbell
  bda bd ss sna hc sne tomfl hhc tomfh hhp toml hho tomml tommh cymca tomh
  cymra cymch rb tamb cyms cb cymcb vibs cymrb boh bol cghm cgho cgl timh timl agh agl cab mar whs whl guis guil cl wbh
  wbl cuim cuio trim trio
  shaker jinglebell belltree castanets mutesurdo opensurdo`.split(/\s+/);
