// A stencil's exact formulas as LaTeX equations, for the appendix and the workbench to lay out.

import type Fraction from "fraction.js";
import { AXES } from "../../../runtime/axes.ts";
import { formatFraction } from "../../exact/rational.ts";
import { listed } from "../../input/text.ts";
import { momentDirection, predefinedKinds } from "../../stencil/datum.ts";
import { clausesOf, definitionsOf, type Setter } from "../../stencil/describe.ts";
import { Formulas, type Notation, type Terms } from "../../stencil/formulas.ts";
import { formOf, momentOf, valueAt } from "../../stencil/functionals.ts";
import { linearWeightsAt, linearWeightsFor } from "../../stencil/linear-scheme.ts";
import { splitWeights } from "../../stencil/optimal.ts";
import { coordinateTexts, isExact, type Point, pointName } from "../../stencil/point.ts";
import { functionalFrom } from "../../stencil/sampling.ts";
import type { Derivation, Functional, Stencil } from "../../stencil/types.ts";
import { ownSymbol } from "./latex-weights.ts";
import { shifted } from "./text.ts";

export type Equation = readonly [left: string, right: Terms];

export const fraction = (text: string): string => text.replace(/(\d+)\/(\d+)/, "\\frac{$1}{$2}");

const UNIT_COORDINATES = ["\\xi", "\\eta", "\\zeta"];

export const NOTATION: Notation = {
  number: (value) => fraction(formatFraction(value)),
  datum(datum) {
    const symbol = momentDirection(datum) === undefined ? ownSymbol(datum.kind) : `\\bar{${datum.kind}}`;
    return `${symbol}_{${datum.offset.map((step, axis) => shifted("ijk"[axis], step).replaceAll(" ", ""))}}`;
  },
  coefficient: (candidate, monomial) => `c_{${candidate},${monomial}}`,
  times: "\\,",
  square: ["\\Bigl(", "\\Bigr)^2"],
};

export const SETTER: Setter = {
  math(text) {
    const scripted = text.replace(/([_^])(\w+)/g, "$1{$2}").replaceAll("q", "u");
    return `$${scripted.replace(/[xyz]/g, (axis) => `${UNIT_COORDINATES[AXES.indexOf(axis)]} `)}$`;
  },
  name: (name) => `$${ownSymbol(name)}$`,
  datum: (datum) => `$${NOTATION.datum(datum)}$`,
};

/** A value to print for each candidate. */
export interface Value {
  /** Of the polynomial p_m. */
  symbol(m: number | string): string;
  readonly name: string;
  readonly functional: Functional;
  readonly exact: boolean;
}

function place(point: Point): string {
  const shown = coordinateTexts(point).map((text) =>
    text.includes(".") ? `${text.slice(0, 8)}\\ldots` : fraction(text),
  );
  return `(${shown.join(", ").replaceAll("\\frac", "\\tfrac")})`;
}

const momentSymbols = ({ dimension }: Stencil): string[] =>
  AXES.slice(0, dimension).map((axis) => (dimension > 1 ? `q^${axis}` : "q"));

/** What the symbols mean. The last sentence leads to `beta`, the two halves of the indicator's definition. */
export function symbolsOf(stencil: Stencil): { sentences: string[]; beta: [string, string] } {
  const { dimension, smoothness, grid } = stencil;
  const [axes, cell, powers] = [AXES, ["i", "j", "k"], ["a", "b", "c"]].map((all) => all.slice(0, dimension));
  const units = UNIT_COORDINATES.slice(0, dimension);
  const math = (texts: readonly string[]): string => listed(texts.map((text) => `$${text}$`));
  const order = powers.join(" + ");
  const range = smoothness?.to
    ? `${smoothness.from} \\le ${order} \\le ${smoothness.to}`
    : `${order} \\ge ${smoothness?.from ?? 1}`;
  const derivative = `\\frac{\\partial^{${order}} p_m}{${units.map((x, axis) => `\\partial${x}^${powers[axis]}`).join(" ")}}`;
  const means = ["u", ...units.map((x) => `u\\,${x}`)];
  return {
    sentences: [
      `With ${math(units.map((x, axis) => `${x} = (${axes[axis]} - ${axes[axis]}_${cell[axis]})/\\Delta ${axes[axis]}`))}, the candidate ` +
        `polynomials on the cell $I_{${cell}}$ are $p_m = \\sum c_{m,${powers}}\\,${units.map((x, axis) => `${x}^${powers[axis]}`).join(" ")}$.`,
      `The data ${math(predefinedKinds(dimension).map((kind) => `\\bar{${kind}}_{${cell}}`))} are the means of ${math(means)} over ` +
        `$I_{${cell}}$, and likewise for the other cells${grid ? " in their own coordinates" : ""}.`,
      ...definitionsOf(stencil, SETTER),
      `The first moment${dimension > 1 ? "s" : ""} of $p_m$ ${dimension > 1 ? "are" : "is"} ${math(momentSymbols(stencil).map((q) => `${q}_m`))}, and its smoothness indicator is`,
    ],
    beta: [
      `\\beta_m = \\sum_{${range}} \\int_{[-1/2, 1/2]${dimension > 1 ? `^${dimension}` : ""}}`,
      `\\Bigl(${derivative}\\Bigr)^2 ${units.map((x) => `d${x}`).join("\\,")}`,
    ],
  };
}

/** The values at these points, and then the stencil's outputs. */
export function valuesOf(stencil: Stencil, points: readonly Point[]): Value[] {
  return [
    ...points.map((point) => ({
      symbol: (m: number | string) => `p_{${m}}${place(point)}`,
      name: `the value at ${pointName(point)}`,
      functional: valueAt(point.coordinates),
      exact: point.exact,
    })),
    ...Object.entries(stencil.outputs ?? {}).map(([name, of]) => ({
      symbol: (m: number | string) => `${ownSymbol(name)}(p_{${m}})`,
      name: `the output ${name}`,
      functional: functionalFrom(of, stencil.grid),
      exact: isExact(of.at),
    })),
  ];
}

/** A sentence, without its end. */
export function candidateSentence(stencil: Stencil, m: number): string {
  const clauses = clausesOf(stencil.candidates[m], SETTER).map((clause) =>
    clause.replace(/^fits/, "fits, in least squares,"),
  );
  return `The polynomial $p_{${m}}$ has ${clauses.join("; it ")}`;
}

export function candidateEquations(derivation: Derivation, m: number, values: readonly Value[]): Equation[] {
  const { stencil } = derivation;
  const formulas = new Formulas(derivation, NOTATION);
  const candidate = derivation.candidates[m];
  return [
    ...candidate.monomials.map(
      (e, k): Equation => [NOTATION.coefficient(m, e), formulas.form(candidate.coefficients[k])],
    ),
    ...formulas.smoothness(m).map((terms, k): Equation => [k === 0 ? `\\beta_{${m}}` : "", terms]),
    ...momentSymbols(stencil).map(
      (q, axis): Equation => [`${q}_{${m}}`, formulas.form(formOf(candidate, momentOf(stencil, axis)))],
    ),
    ...values.map(
      ({ symbol, functional, exact }): Equation => [symbol(m), formulas.form(formOf(candidate, functional), exact)],
    ),
  ];
}

/** Only optimal weights need the value. `split` is empty unless a weight is negative. */
export function weightEquations(derivation: Derivation, value?: Value): { gamma: Equation; split: Equation[] } {
  const formulas = new Formulas(derivation, NOTATION);
  const number = (each: Fraction): string => formulas.number(each, value?.exact);
  const list = (values: readonly Fraction[]): Terms =>
    values.map((value, k) => `${k === 0 ? "\\Bigl(" : ""}${number(value)}${k < values.length - 1 ? "," : "\\Bigr)"}`);
  const weights = value ? linearWeightsFor(derivation, value.functional, value.name) : linearWeightsAt(derivation);
  const gamma: Equation = ["\\gamma", list(weights)];
  if (weights.every((weight) => !number(weight).startsWith("-"))) return { gamma, split: [] };
  const { positive, positiveSum, negative, negativeSum } = splitWeights(weights);
  const split: Equation[] = [
    ["\\sigma^+", [number(positiveSum)]],
    ["\\gamma^+", list(positive)],
    ["\\sigma^-", [number(negativeSum)]],
    ["\\gamma^-", list(negative)],
  ];
  return { gamma, split };
}

export const SPLITTING = "They split into positive sets as $\\gamma = \\sigma^+ \\gamma^+ - \\sigma^- \\gamma^-$, with";
