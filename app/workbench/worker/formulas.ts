// What `hweno derive` finds, in LaTeX. Prose holds its mathematics between dollar signs.

import {
  candidateEquations,
  candidateSentence,
  type Equation,
  fraction,
  NOTATION,
  SETTER,
  SPLITTING,
  symbolsOf,
  type Value,
  valuesOf,
  weightEquations,
} from "../../../generator/emit/standalone/latex-equations.ts";
import { type TypesetFormula, typesetWeights } from "../../../generator/emit/standalone/latex-weights.ts";
import { within } from "../../../generator/input/errors.ts";
import { derive } from "../../../generator/stencil/derive.ts";
import { derivativeName, nestingOf } from "../../../generator/stencil/describe.ts";
import { Formulas } from "../../../generator/stencil/formulas.ts";
import { linearForm } from "../../../generator/stencil/linear-scheme.ts";
import { type Point, parsePoint } from "../../../generator/stencil/point.ts";
import { defaultPoint, type LinearReport, schemeReport } from "../../../generator/stencil/report.ts";
import type { Derivation } from "../../../generator/stencil/types.ts";
import { AXES } from "../../../runtime/axes.ts";
import { warningsOf } from "../../stencils/derive.ts";
import { loadStencil } from "../../stencils/load.ts";
import { formulasOf, weightingFor } from "../../stencils/weighting.ts";
import { type TextFile, withFile } from "./disk.ts";
import { causeOf } from "./faults.ts";

/** A sentence, and the equations that it leads to. */
export interface Passage {
  readonly prose: string;
  readonly equations: readonly string[];
}

export interface Derived {
  /** The lowest on the cell's faces. */
  readonly order?: number;
  readonly scheme: readonly Passage[];
  readonly candidates: readonly Passage[];
  readonly limiter: readonly Passage[];
  readonly symbols: Passage;
  /** The formula that the outermost blend takes, whether or not the file names one. */
  readonly weightsName: string;
  /** These come second. The coefficients hold even if the weights' formula is refused. */
  readonly weights?: readonly Passage[];
  readonly weightsFault?: string;
}

/** A list may break after its commas, as a sum may at its signs. */
const joined = ([left, right]: Equation): string =>
  `${left} = ${right.map((term) => term.replace(/,$/, ",\\allowbreak")).join(" ")}`;

/** Each derivative gets its mesh sizes, which the report leaves in the cell's coordinates. */
function errorTerms({ terms }: NonNullable<LinearReport["leadingError"]>): string[] {
  return Object.entries(terms).map(([key, factor], k) => {
    const orders = key.split(",").map(Number);
    const sizes = orders.map((order, axis) =>
      order === 0 ? "" : `\\Delta ${AXES[axis]}${order > 1 ? `^{${order}}` : ""}\\,`,
    );
    const size = fraction(factor.replace("-", "").replace(/^1$/, ""));
    const derivative = derivativeName(orders)
      .replace("q", "u")
      .replace(/_(\w+)/, "_{$1}");
    return `${factor.startsWith("-") ? "-" : k > 0 ? "+" : ""} ${size}\\,${sizes.join("")}${derivative}`;
  });
}

function linearPassages(derivation: Derivation, value: Value, { form, leadingError }: LinearReport): Passage[] {
  const subject = value.name.replace(/^t/, "T");
  if (!form) return [{ prose: `${subject} has no optimal linear weights.`, equations: [] }];
  const { gamma, split } = weightEquations(
    derivation,
    derivation.stencil.linearWeights === "optimal" ? value : undefined,
  );
  const terms = new Formulas(derivation, NOTATION).form(
    linearForm(derivation, value.functional, value.name),
    value.exact,
  );
  const equations: Equation[] = [gamma, [value.symbol(""), terms]];
  if (leadingError) equations.push(["\\text{error}", [...errorTerms(leadingError), "+ \\cdots"]]);
  return [
    {
      prose: `${subject} ${leadingError ? `has order ${leadingError.order}` : "is exact"} with the linear weights:`,
      equations: equations.map(joined),
    },
    ...(split.length > 0 ? [{ prose: `Some weights are negative. ${SPLITTING}`, equations: split.map(joined) }] : []),
  ];
}

const candidatePassages = (derivation: Derivation, values: readonly Value[]): Passage[] =>
  derivation.candidates.map((_, m) => ({
    prose: `${candidateSentence(derivation.stencil, m)}.`,
    equations: candidateEquations(derivation, m, values)
      .map(([left, right]): Equation => [left || `\\phantom{\\beta_{${m}}}`, right])
      .map(joined),
  }));

function schemePassages(derivation: Derivation, at?: Point): Pick<Derived, "order" | "scheme" | "candidates"> {
  const { stencil } = derivation;
  const report = schemeReport(derivation, at);
  const reports = [report, ...Object.values(report.outputs ?? {})];
  const values = valuesOf(stencil, [at ?? defaultPoint(derivation)]);
  return {
    order: report.order,
    scheme: [
      ...nestingOf(stencil, SETTER).map((prose) => ({ prose, equations: [] })),
      ...values.flatMap((value, k) => linearPassages(derivation, value, reports[k])),
    ],
    candidates: candidatePassages(derivation, values),
  };
}

const weightsPassages = ({ opening, lines, closing }: TypesetFormula): Passage[] => [
  { prose: opening.replaceAll("\\_", "_"), equations: lines },
  ...(closing ? [{ prose: closing, equations: [] }] : []),
];

/** An empty `at` is the middle of the right face. */
export function* formulas({ file, at }: { file: TextFile; at: string }): Generator<Derived> {
  const stencil = withFile(file, loadStencil);
  const point = at.trim() === "" ? undefined : within(["point"], () => parsePoint(at, stencil.dimension));
  const { sentences, beta } = symbolsOf(stencil);
  const limiter = stencil.momentLimiter && derive(stencil.momentLimiter);
  const derived: Derived = {
    ...schemePassages(derive(stencil), point),
    limiter: limiter ? candidatePassages(limiter, []) : [],
    symbols: { prose: sentences.join(" "), equations: [beta.join(" ")] },
    weightsName: formulasOf(stencil).name,
  };
  yield derived;
  try {
    yield { ...derived, weights: typesetWeights(stencil, weightingFor(stencil)).flatMap(weightsPassages) };
  } catch (error) {
    yield { ...derived, weights: [], weightsFault: causeOf(error) };
  }
}

export function* warnings({ file }: { file: TextFile }): Generator<string[]> {
  yield warningsOf(withFile(file, loadStencil), {});
}
