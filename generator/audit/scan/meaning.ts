// What a right formula gives, in words.

import type Fraction from "fraction.js";
import { AXES } from "../../../runtime/axes.ts";
import { formatDecimal, formatFraction } from "../../exact/rational.ts";
import { monomialName } from "../../stencil/monomials.ts";
import { coordinateTexts, pointAt } from "../../stencil/point.ts";
import { highestOf, lowestOf } from "./form.ts";
import { type Match, positionOf } from "./match.ts";

export const SHOWN_DIGITS = 17;

export const numberText = (x: Fraction): string =>
  x.d < 10n ** 12n ? formatFraction(x) : formatDecimal(x, SHOWN_DIGITS);

function pointText(coordinates: readonly number[]): string {
  const texts = coordinates.map((x) => {
    const parts = [1, 2, 4].find((each) => Number.isInteger(x * each));
    return parts ? `${x * parts}${parts > 1 ? `/${parts}` : ""}` : `${Number(x.toPrecision(6))}`;
  });
  return texts.length > 1 ? `(${texts.join(", ")})` : `${texts}`;
}

/** "6 times the value at 1/2, from the averages of cells -2 to 0". */
export function meaningOf(match: Match): string {
  const { isTable, scaled } = match.form;
  return `${isTable ? "the factors of " : ""}${senseOf(match)}${scaled ? ", times a factor that is not known" : ""}`;
}

function senseOf({ form, target, factor }: Match): string {
  const { subject, source } = target;
  const shown = (coordinates: readonly number[]): string => pointText(coordinates.map((x) => x + form.origin));
  const position = positionOf(form, target);
  const cell = shown(lowestOf(form.data).map((low, axis) => low + target.cell[axis]));
  const times = factor.equals(1) ? "" : `${numberText(factor)} times `;
  let what: string;
  if (subject.role === "smoothness") {
    const { from = 1, to } = subject.orders ?? {};
    const orders = from > 1 || to ? ` of the derivatives of order ${from} ${to ? `to ${to}` : "and up"}` : "";
    if (!position) return `${times}the smoothness indicator${orders}, ${source}`;
    what = `smoothness indicator${orders} in cell ${cell}`;
  } else {
    const { at, derivative, weight } = subject.of;
    // A formula along one axis may be that of a stencil with more.
    const own = at.map((x) => (x ? coordinateTexts(pointAt([x]))[0] : "all"));
    const point =
      at.length === position?.length && at.every(Boolean) ? shown(position) : `(${own.join(", ")}) in cell ${cell}`;
    what = {
      value: `${at.every(Boolean) ? "value at" : "mean over"} ${point}`,
      derivative: `derivative ${at.length > 1 ? `in ${monomialName(derivative)}` : `of order ${derivative}`} at ${point}`,
      coefficient: `coefficient of ${at.length > 1 ? monomialName(derivative) : `degree ${derivative}`} in cell ${cell}`,
      mean: `average of cell ${cell}`,
      moment: `first moment${at.length > 1 ? ` in ${AXES[weight[0].monomial.indexOf(1)]}` : ""} of cell ${cell}`,
      output: `output ${"name" in subject ? subject.name : ""} of cell ${cell}`,
    }[subject.role];
  }
  return `${times}the ${what}, ${source} cells ${shown(lowestOf(form.data))} to ${shown(highestOf(form.data))}`;
}
