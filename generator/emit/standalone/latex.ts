// A stencil's exact formulas as a LaTeX appendix. The file compiles alone, and its body needs only amsmath.

import type Fraction from "fraction.js";
import { formatFraction } from "../../exact/rational.ts";
import { listed } from "../../input/text.ts";
import type { Formula, Weighting } from "../../kernel/scheme/weights.ts";
import { walk } from "../../stencil/blends.ts";
import { momentDirection, predefinedKinds } from "../../stencil/datum.ts";
import { derive } from "../../stencil/derive.ts";
import { clausesOf, definitionsOf, nestingOf, type Setter } from "../../stencil/describe.ts";
import { Formulas, type Notation, SHOWN_DIGITS, type Terms, wrap } from "../../stencil/formulas.ts";
import { formOf, momentOf, valueAt } from "../../stencil/functionals.ts";
import { linearWeightsAt, linearWeightsFor } from "../../stencil/linear-scheme.ts";
import { splitWeights } from "../../stencil/optimal.ts";
import { facePoints } from "../../stencil/order.ts";
import { coordinateTexts, isExact, type Point, pointAt, pointName } from "../../stencil/point.ts";
import { functionalFrom } from "../../stencil/sampling.ts";
import { COORDINATES, type Derivation, type Functional, type Stencil } from "../../stencil/types.ts";
import { escaped, formulaSection, ownSymbol } from "./latex-weights.ts";
import type { Library } from "./library.ts";
import { stamp } from "./opening.ts";
import { commented, paragraph, shifted } from "./text.ts";

/** A right-hand side's width, in digits. It fits a text block of 14 cm at 10 pt. */
const WIDTH = 66;

const fraction = (text: string): string => text.replace(/(\d+)\/(\d+)/, "\\frac{$1}{$2}");

const UNIT_COORDINATES = ["\\xi", "\\eta", "\\zeta"];

const NOTATION: Notation = {
  number: (value) => fraction(formatFraction(value)),
  datum(datum) {
    const symbol = momentDirection(datum) === undefined ? ownSymbol(datum.kind) : `\\bar{${datum.kind}}`;
    return `${symbol}_{${datum.offset.map((step, axis) => shifted("ijk"[axis], step).replaceAll(" ", ""))}}`;
  },
  coefficient: (candidate, monomial) => `c_{${candidate},${monomial}}`,
  times: "\\,",
  square: ["\\Bigl(", "\\Bigr)^2"],
};

const SETTER: Setter = {
  math(text) {
    const scripted = text.replace(/([_^])(\w+)/g, "$1{$2}").replaceAll("q", "u");
    return `$${scripted.replace(/[xyz]/g, (axis) => `${UNIT_COORDINATES[COORDINATES.indexOf(axis)]} `)}$`;
  },
  name: (name) => `$${ownSymbol(name)}$`,
  datum: (datum) => `$${NOTATION.datum(datum)}$`,
};

/** A value to print for each candidate. */
interface Value {
  /** Of the polynomial p_m. */
  symbol(m: number | string): string;
  readonly name: string;
  readonly functional: Functional;
  readonly exact: boolean;
}

/** About how many digits wide a term is set. */
function typesetWidth(term: string): number {
  const plain = term
    .replace(/\\frac\{(\d+)\}\{(\d+)\}/g, (_, top, bottom) => "0".repeat(Math.max(top.length, bottom.length) + 1))
    .replace(/_\{([^}]*)\}/g, (_, index) => "0".repeat(Math.ceil(0.85 * index.length)))
    .replace(/\\[A-Za-z]+|\\,|[{}^]/g, "");
  return plain.length + 1;
}

type Equation = readonly [left: string, right: Terms];

function aligned(equations: readonly Equation[]): string[] {
  const widest = Math.max(...equations.map(([left]) => typesetWidth(left)));
  const rows = equations.flatMap(([left, right]) =>
    wrap(right, WIDTH + 7 - Math.max(widest, 7), typesetWidth).map((line, k) =>
      k === 0 ? `${left} &= ${line}` : `&\\quad ${line}`,
    ),
  );
  return ["\\begin{align*}", ...rows.map((row, k) => `  ${row}${k < rows.length - 1 ? " \\\\" : ""}`), "\\end{align*}"];
}

function place(point: Point): string {
  const shown = coordinateTexts(point).map((text) =>
    text.includes(".") ? `${text.slice(0, 8)}\\ldots` : fraction(text),
  );
  return `(${shown.join(", ").replaceAll("\\frac", "\\tfrac")})`;
}

const momentSymbols = ({ dimension }: Stencil): string[] =>
  COORDINATES.slice(0, dimension).map((axis) => (dimension > 1 ? `q^${axis}` : "q"));

function definitions(stencil: Stencil): string[] {
  const { dimension, smoothness, grid } = stencil;
  const [axes, cell, powers] = [COORDINATES, ["i", "j", "k"], ["a", "b", "c"]].map((all) => all.slice(0, dimension));
  const units = UNIT_COORDINATES.slice(0, dimension);
  const math = (texts: readonly string[]): string => listed(texts.map((text) => `$${text}$`));
  const order = powers.join(" + ");
  const range = smoothness?.to
    ? `${smoothness.from} \\le ${order} \\le ${smoothness.to}`
    : `${order} \\ge ${smoothness?.from ?? 1}`;
  const derivative = `\\frac{\\partial^{${order}} p_m}{${units.map((x, axis) => `\\partial${x}^${powers[axis]}`).join(" ")}}`;
  const means = ["u", ...units.map((x) => `u\\,${x}`)];
  return [
    ...[
      `With ${math(units.map((x, axis) => `${x} = (${axes[axis]} - ${axes[axis]}_${cell[axis]})/\\Delta ${axes[axis]}`))}, the candidate ` +
        `polynomials on the cell $I_{${cell}}$ are $p_m = \\sum c_{m,${powers}}\\,${units.map((x, axis) => `${x}^${powers[axis]}`).join(" ")}$.`,
      `The data ${math(predefinedKinds(dimension).map((kind) => `\\bar{${kind}}_{${cell}}`))} are the means of ${math(means)} over ` +
        `$I_{${cell}}$, and likewise for the other cells${grid ? " in their own coordinates" : ""}.`,
      ...definitionsOf(stencil, SETTER),
      `The first moment${dimension > 1 ? "s" : ""} of $p_m$ ${dimension > 1 ? "are" : "is"} ${math(momentSymbols(stencil).map((q) => `${q}_m`))}, and its smoothness indicator is`,
    ].flatMap(paragraph),
    `\\[ \\beta_m = \\sum_{${range}} \\int_{[-1/2, 1/2]${dimension > 1 ? `^${dimension}` : ""}}`,
    `   \\Bigl(${derivative}\\Bigr)^2 ${units.map((x) => `d${x}`).join("\\,")}. \\]`,
  ];
}

function candidateSection(derivation: Derivation, m: number, values: readonly Value[]): string[] {
  const { stencil } = derivation;
  const formulas = new Formulas(derivation, NOTATION);
  const candidate = derivation.candidates[m];
  const clauses = clausesOf(stencil.candidates[m], SETTER).map((clause) =>
    clause.replace(/^fits/, "fits, in least squares,"),
  );
  return [
    "",
    ...paragraph(`The polynomial $p_{${m}}$ has ${clauses.join("; it ")}:`),
    ...aligned([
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
    ]),
  ];
}

function weightsSection(derivation: Derivation, value?: Value): string[] {
  const formulas = new Formulas(derivation, NOTATION);
  const number = (each: Fraction): string => formulas.number(each, value?.exact);
  const list = (values: readonly Fraction[]): Terms =>
    values.map((value, k) => `${k === 0 ? "\\Bigl(" : ""}${number(value)}${k < values.length - 1 ? "," : "\\Bigr)"}`);
  const { ownWeights, members } = derivation.stencil;
  const weights = value ? linearWeightsFor(derivation, value.functional, value.name) : linearWeightsAt(derivation);
  if (members) return ["", ...nestingOf(derivation.stencil, SETTER).flatMap(paragraph)];
  const opening = value
    ? `The ${ownWeights ? "" : "optimal "}linear weights for the values $${value.symbol("m")}$ are`
    : "The linear weights are";
  const lines = ["", opening, ...aligned([["\\gamma", list(weights)]])];
  if (weights.every((weight) => !number(weight).startsWith("-"))) return lines;
  const split = splitWeights(weights);
  return [
    ...lines,
    "They split into positive sets as $\\gamma = \\sigma^+ \\gamma^+ - \\sigma^- \\gamma^-$, with",
    ...aligned([
      ["\\sigma^+", [number(split.positiveSum)]],
      ["\\gamma^+", list(split.positive)],
      ["\\sigma^-", [number(split.negativeSum)]],
      ["\\gamma^-", list(split.negative)],
    ]),
  ];
}

function formulaSections(stencil: Stencil, { formulas }: Weighting): string[] {
  const all = walk(stencil).flatMap(({ member }) =>
    typeof member === "number" ? [] : (formulas.get(member) as Formula),
  );
  const texts = all.map(({ document }) => JSON.stringify(document));
  return all.flatMap((formula, k) => {
    if (stencil.candidates.length === 1 || texts.indexOf(texts[k]) < k) return [];
    const blends = [...texts.keys()].filter((j) => texts[j] === texts[k]).map((j) => `blend ${j}`);
    return formulaSection(formula, stencil.members ? ` of the members of ${listed(blends)}` : "");
  });
}

function sections(stencil: Stencil, weighting: Weighting, points: readonly Point[]): string[] {
  const derivation = derive(stencil);
  const optimal = stencil.linearWeights === "optimal";
  const values: Value[] = [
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
  return [
    ...definitions(stencil),
    ...(values.some(({ exact }) => !exact) ? [`Decimals are rounded to ${SHOWN_DIGITS} digits.`] : []),
    ...derivation.candidates.flatMap((_, m) => candidateSection(derivation, m, values)),
    ...(optimal ? values.flatMap((value) => weightsSection(derivation, value)) : weightsSection(derivation)),
    ...formulaSections(stencil, weighting),
  ];
}

/** The middles of the x faces, where the formulas are rational. Beyond 1D, only optimal weights need them. */
function defaultPoints({ stencil: { dimension, linearWeights }, points }: Library): Point[] {
  const needed = points.length > 0 && (dimension === 1 || linearWeights === "optimal");
  return needed ? facePoints(dimension).slice(0, 2).map(pointAt) : [];
}

export function printLatex(library: Library, command: string, points?: readonly Point[]): string[] {
  const { stencil, weighting, prefix } = library;
  const { momentLimiter } = stencil;
  return [
    ...commented("%", stamp(library, command)),
    "",
    "\\documentclass{article}",
    "\\usepackage{amsmath}",
    "\\usepackage[textwidth=15cm, textheight=23cm]{geometry}",
    "\\begin{document}",
    "\\appendix",
    "",
    "% For a paper, copy from \\begingroup to \\endgroup.",
    "\\begingroup\\allowdisplaybreaks\\sloppy",
    `\\section{The stencil ${escaped(stencil.name)}}\\label{${prefix}:stencil}`,
    "",
    ...sections(stencil, weighting, points ?? defaultPoints(library)),
    ...(momentLimiter
      ? [
          "",
          `\\subsection{The moment limiter}\\label{${prefix}:limiter}`,
          "",
          "Before the reconstruction, each first moment is replaced by that of a blend of these candidates, along its own direction.",
          ...sections(momentLimiter, weighting, []),
        ]
      : []),
    "\\endgroup",
    "",
    "\\end{document}",
  ];
}
