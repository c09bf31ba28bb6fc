import { type Fraction, ZERO } from "../../model/fraction.ts";
import type { Bar } from "../../model/score.ts";
import { BAR_STYLES, FERMATAS } from "../vocabulary.ts";
import { group, leaf, tag, type Xml, type XmlContent } from "./tags.ts";

export interface Barlines {
  readonly left: Xml | undefined;
  /** A repeat goes back to here, with no sign. */
  readonly unprinted: Xml | undefined;
  readonly inside: readonly { readonly at: Fraction; readonly xml: Xml | undefined }[];
  readonly right: Xml | undefined;
}

/** The bar lines of every bar, which are the same in all parts. */
export function barlinesOf(bars: readonly Bar[]): Barlines[] {
  const stops = new Map(
    bars.map(({ ending }, index) => [ending ? Math.min(index + ending.bars, bars.length) - 1 : -1, ending]),
  );
  return bars.map((bar, index) => {
    const { ending, repeatEnd, repeatStartHidden, repeatAfterJump } = bar;
    const repeatStart = bar.repeatStart && !repeatStartHidden;
    const stop = stops.get(index);
    const style = repeatEnd ? "final" : bar.barline;
    const offsets = bar.marks
      .filter(({ kind }) => kind === "barline" || kind === "fermata")
      .map(({ offset }) => offset);
    const inner = offsets.filter(
      (offset, place) => offset.gt(ZERO) && offset.lt(bar.length) && !offsets[place - 1]?.eq(offset),
    );
    return {
      left: group(
        "barline",
        { location: "left" },
        repeatStart && leaf("bar-style", "heavy-light"),
        fermatas(bar, ZERO),
        ending &&
          leaf("ending", ending.text ?? `${ending.passes.join(", ")}.`, {
            number: ending.passes.join(", "),
            type: "start",
          }),
        repeatStart && tag("repeat", { direction: "forward" }),
      ),
      unprinted: bar.repeatStart && repeatStartHidden ? tag("sound", { "forward-repeat": "yes" }) : undefined,
      inside: inner.map((offset) => {
        const line = bar.marks.filter((mark) => mark.kind === "barline").find((mark) => mark.offset.eq(offset));
        const xml = group(
          "barline",
          { location: "middle" },
          line && leaf("bar-style", BAR_STYLES[line.style]),
          fermatas(bar, offset),
        );
        return { at: bar.at.add(offset), xml };
      }),
      right: group(
        "barline",
        { location: "right" },
        style && leaf("bar-style", BAR_STYLES[style]),
        fermatas(bar, bar.length),
        stop && tag("ending", { number: stop.passes.join(", "), type: repeatEnd ? "stop" : "discontinue" }),
        repeatEnd
          ? tag("repeat", {
              direction: "backward",
              times: (repeatEnd !== 2 || Boolean(stop)) && repeatEnd,
              "after-jump": repeatAfterJump && "yes",
            })
          : undefined,
      ),
    };
  });
}

function fermatas({ marks }: Bar, offset: Fraction): XmlContent {
  const here = marks.filter((mark) => mark.kind === "fermata").filter((mark) => mark.offset.eq(offset));
  return here.slice(0, 2).map(({ shape }) => leaf("fermata", FERMATAS[shape]));
}
