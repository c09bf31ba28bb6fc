import { countLeading, lastOf, sum } from "../../../model/collections.ts";
import { type Fraction, ZERO } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import { type Metre, type MetreTerm, metreLength, metreName, simpleMetre } from "../../../model/metre.ts";
import type { Bar } from "../../../model/score.ts";
import { type Account, lookUp } from "../account.ts";
import type { LyContext, TimeStep } from "../context.ts";
import { entriesOf, termsOf } from "../notation.ts";

/**
 * The bars as LilyPond counts them, without their marks. A bar is also cut at the `cuts` and at a change of metre,
 * which other formats allow only at a bar line. `staff` is the one whose time signatures are looked at.
 */
export function barsOf({ steps, heard }: Account, staff: LyContext, cuts: ReadonlySet<string>): Bar[] {
  const main = steps.filter((step) => !step.grace);
  const end = lastOf(steps).at;
  const restated = new Set(
    heard.flatMap(({ event, step }) => (event.class === "time-signature-event" ? `${step.at}` : [])),
  );
  const openings = main.flatMap((step, index) => {
    const before = main[index - 1];
    if (!before) return [{ step, counted: true }];
    const counted = step.barCount !== before.barCount || (step.position.isZero() && before.position.lt(ZERO));
    const fresh = step.position.isZero() && (step.timing || before.timing);
    const cut = cuts.has(`${step.at}`) || `${step.signature}` !== `${before.signature}`;
    return step.at.lt(end) && (counted || fresh || cut)
      ? [{ step, counted: counted || step.barNumber !== before.barNumber }]
      : [];
  });
  checkLimit("bars", openings.length);
  let metre: Metre | undefined;
  let uncounted = 0;
  const engraved = staff.is("TabStaff") || !staff.is("Staff") || staff.engraves("Time_signature_engraver");
  const alternatives = new Map(entriesOf(heard, "or-time").map(({ item, args }) => [`${item.step.at}`, termsOf(args)]));
  return openings.map(({ step, counted }, index) => {
    metre = metreAt(setting(steps, step, staff), step, restated.has(`${step.at}`) ? undefined : metre);
    if (!engraved && !metre.symbol?.match(/hidden|free/)) metre = { ...metre, symbol: "hidden" };
    const alternative = alternatives.get(`${step.at}`);
    if (alternative) metre = { ...metre, alternative };
    const length: Fraction = (openings[index + 1]?.step.at ?? end).sub(step.at);
    return {
      at: step.at,
      length: length.isZero() ? metreLength(metre) : length,
      metre,
      number: counted ? `${step.barNumber - (step.position.lt(ZERO) ? 1 : 0)}` : `X${++uncounted}`,
      marks: [],
    };
  });
}

type PropertyLookup = (name: string) => unknown;

/** What is set once for a bar's start stands before its grace notes. */
function setting(steps: readonly TimeStep[], step: TimeStep, staff: LyContext): PropertyLookup {
  const first = steps[countLeading(steps, ({ at }) => at.lt(step.at))] ?? step;
  return (name) => staff.get(name, step) ?? staff.get(name, first);
}

function metreAt(get: PropertyLookup, step: TimeStep, standing: Metre | undefined): Metre {
  const [beats, unit] = step.signature;
  const compound = get("compoundMetre");
  if (standing && !compound && sameSignature(standing, step)) return standing;
  const plain = simpleMetre(beats, unit);
  const terms = compound ? termsOf(compound) : plain.terms;
  const symbol = symbolOf(get, metreName({ terms }));
  return symbol ? { terms, symbol } : { terms };
}

function sameSignature(metre: Metre, { signature: [beats, unit] }: TimeStep): boolean {
  const [term] = metre.terms as [MetreTerm];
  if (!metreName(metre).includes("+")) return sum(term.beats) === beats && term.unit === unit;
  return metreLength(metre).mul(unit).toNumber() === beats;
}

function symbolOf(get: PropertyLookup, name: string): Metre["symbol"] {
  if (lookUp(get("TimeSignature.details"), "free")) return "free";
  if (get("TimeSignature.stencil") === false || get("TimeSignature.transparent")) return "hidden";
  const style = get("TimeSignature.style") ?? "C";
  if (style === "single-digit") return "single-number";
  if (style !== "C" && style !== "default") return undefined;
  return name === "4/4" ? "common" : name === "2/2" ? "cut" : undefined;
}
