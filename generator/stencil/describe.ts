// A stencil's definitions in words, for the terminal, for comments in code and for LaTeX.

import { AXES } from "../../runtime/axes.ts";
import { formatFraction } from "../exact/rational.ts";
import { listed } from "../input/text.ts";
import { isCentral, type Member, membersOf, ownBlendsOf } from "./blends.ts";
import { dataOf } from "./datum.ts";
import { degreeOf, monomialName } from "./monomials.ts";
import { coordinateTexts, pointAt } from "./point.ts";
import type { Candidate, Datum, Monomial, Sampling, Stencil } from "./types.ts";

/** How a piece of mathematics, a name from the file and a datum are set. */
export interface Setter {
  math(text: string): string;
  name(text: string): string;
  datum(datum: Datum): string;
}

const PLAIN_TEXT: Setter = { math: (text) => text, name: (text) => text, datum: ({ name }) => name };

/** "q", "q_xxy". */
export const derivativeName = (orders: Monomial): string =>
  degreeOf(orders) === 0 ? "q" : `q_${orders.map((order, axis) => AXES[axis].repeat(order)).join("")}`;

function describeSampling({ at, derivative, weight }: Sampling, { math }: Setter): string {
  const terms = weight.map(({ monomial, factor }) => {
    const parts = [formatFraction(factor.abs()), monomialName(monomial)].filter((part) => part !== "1");
    return `${factor.s < 0n ? "-" : "+"} ${parts.join(" ") || "1"}`;
  });
  const polynomial = terms.join(" ").replace(/^\+ /, "");
  const what = math(`${polynomial === "1" ? "" : `(${polynomial}) `}${derivativeName(derivative)}`);
  const fixed = at.flatMap((x, axis) => (x ? math(`${AXES[axis]} = ${coordinateTexts(pointAt([x]))}`) : []));
  if (fixed.length === 0) return `the mean of ${what}`;
  return `${fixed.length < at.length ? "the mean of " : ""}${what} at ${listed(fixed)}`;
}

/** One sentence for each thing that the file defines, beyond its candidates. */
export function definitionsOf(stencil: Stencil, setter = PLAIN_TEXT): string[] {
  const { data = {}, outputs = {}, grid, smoothness } = stencil;
  const { math, name } = setter;
  const used = dataOf(stencil).map(({ kind }) => kind);
  const widths = Object.entries(grid?.variable ? {} : (grid?.widths ?? {}))
    .sort(([a], [b]) => Number(a) - Number(b))
    .map(([offset, width]) => `${math(formatFraction(width))} at ${math(offset)}`);
  const measure = { cartesian: "", cylindrical: "r", spherical: "r^2" }[grid?.geometry ?? "cartesian"];
  const radius = grid && !grid.variable ? math(`r = ${formatFraction(grid.centre)} + x`) : "the edges are radii";
  return [
    ...Object.entries(data).flatMap(([kind, sampling]) =>
      used.includes(kind) ? `In each cell, ${name(kind)} is ${describeSampling(sampling, setter)}.` : [],
    ),
    ...Object.entries(outputs).map(
      ([output, sampling]) => `The output ${name(output)} is ${describeSampling(sampling, setter)}.`,
    ),
    ...([...Object.values(data), ...Object.values(outputs)].some(({ derivative }) => degreeOf(derivative) > 0)
      ? ["Derivatives are in units of the target cell's width."]
      : []),
    ...(widths.length > 0
      ? [`By offset, the cells' widths are ${widths.join(", ")}, and otherwise ${math("1")}.`]
      : []),
    ...(measure ? [`Means take the measure ${math(measure)}, where ${radius}.`] : []),
    ...(smoothness
      ? [
          `Smoothness indicators take only the derivatives of order ${smoothness.from} ${smoothness.to ? `to ${smoothness.to}` : "and up"}.`,
        ]
      : []),
  ];
}

/** What makes a candidate, as clauses that follow its name: "has degree 2", "matches u[0] and u[1]". */
export function clausesOf(candidate: Candidate, { math, datum }: Setter = PLAIN_TEXT): string[] {
  const { degree, monomials, match, fit, fitWeights, subtract = [] } = candidate;
  const weighted = fitWeights
    ? ` with the weights ${listed(fitWeights.map((each) => math(formatFraction(each))))}`
    : "";
  const shares = subtract.map(({ candidate, share }) => `${math(formatFraction(share))} of candidate ${candidate}`);
  return [
    monomials ? `monomials ${listed(monomials.map((each) => math(monomialName(each))))}` : `degree ${degree}`,
    ...(match.length > 0 ? [`matches ${listed(match.map(datum))}`] : []),
    ...(fit.length > 0 ? [`fits ${listed(fit.map(datum))}${weighted}`] : []),
    ...(shares.length > 0 ? [`then gives up ${listed(shares)}, and is divided by the share that is left`] : []),
  ];
}

/** One sentence for each blend of a nested stencil. */
export function nestingOf(stencil: Stencil, { math }: Setter = PLAIN_TEXT): string[] {
  const blends = ownBlendsOf(stencil).flatMap(({ blend }) => (blend.members ? blend : []));
  const nameOf = (member: Member): string =>
    typeof member === "number" ? `candidate ${member}` : `blend ${blends.indexOf(member)}`;
  return blends.map((blend, k) => {
    const weights =
      blend.linearWeights === "optimal" ? [] : blend.linearWeights.map((each) => math(formatFraction(each)));
    const members = listed(membersOf(stencil, blend).map(nameOf));
    return `Blend ${k}${k ? "" : ", the whole,"} is ${isCentral(blend) ? "central" : "pointwise"}, over ${members}, with the linear weights ${listed(weights)}.`;
  });
}
