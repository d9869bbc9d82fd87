// What `hweno derive` says about a stencil, as a JSON document.

import type Fraction from "fraction.js";
import { directionsOf } from "../../runtime/axes.ts";
import { formatFraction, isNoise, isZero } from "../exact/rational.ts";
import { approximately } from "./formulas.ts";
import { formOf, momentOf, valueAt } from "./functionals.ts";
import { linearForm, linearWeightsAt, linearWeightsFor } from "./linear-scheme.ts";
import { ifWeightsExist, splitWeights } from "./optimal.ts";
import { facePoints, leadingError, orderOf } from "./order.ts";
import { isExact, type Point, pointAt, valueName } from "./point.ts";
import { functionalFrom, sampledAt } from "./sampling.ts";
import { smoothnessOverData } from "./smoothness.ts";
import { type Derivation, type Form, MOMENTS, type Sampling } from "./types.ts";

/** Datum to number, without the zeros. Numbers are fractions in lowest terms, or decimals at an irrational point. */
type LinearForm = Record<string, string>;

interface CandidateReport {
  /** By the monomial's exponents: "3", "1,1". */
  readonly coefficients: Record<string, LinearForm>;
  /** The symmetric matrix S of β = Σ S[a][b]·a·b over the data. */
  readonly smoothness: Record<string, LinearForm>;
  /** The polynomial's first moments on the target cell. */
  readonly moments: { readonly v: LinearForm; readonly w?: LinearForm; readonly s?: LinearForm };
  readonly value?: LinearForm;
  readonly outputs?: Record<string, LinearForm>;
}

/** The linear scheme, for the value at a point or for an output. */
export interface LinearReport {
  /** Empty if there are no optimal ones. */
  readonly linearWeights: string[];
  /** Where a weight is negative: linearWeights = positiveSum·positive − negativeSum·negative. */
  readonly splitWeights?: { positive: string[]; negative: string[]; positiveSum: string; negativeSum: string };
  readonly form?: LinearForm;
  /** The form less the truth, to leading order: a factor for each derivative, by its orders such as "5" or "3,2". */
  readonly leadingError?: { readonly order: number; readonly terms: Record<string, string> };
}

export interface StencilReport extends LinearReport {
  readonly candidates: CandidateReport[];
  /** The lowest on the cell's faces. */
  readonly order?: number;
  readonly outputs?: Record<string, LinearReport>;
}

const showNumber = (value: Fraction, exact: boolean): string =>
  exact ? formatFraction(value) : isNoise(value) ? "0" : approximately(value);

/** The middle of the right face. */
export const defaultPoint = ({ stencil }: Derivation): Point => pointAt(facePoints(stencil.dimension)[1]);

/** Optimal weights belong to a point, so they bring the values there with them. */
export function pointFor(derivation: Derivation, at?: Point): Point | undefined {
  return at ?? (derivation.stencil.linearWeights === "optimal" ? defaultPoint(derivation) : undefined);
}

function entriesOf({ data }: Derivation, form: Form, exact = true): LinearForm {
  const entries = form.map((value, k) => [data[k].name, showNumber(value, exact)]);
  return Object.fromEntries(entries.filter(([, text]) => text !== "0"));
}

function linearReport(derivation: Derivation, sampling: Sampling, what: string, exact: boolean): LinearReport {
  const { grid, linearWeights: given } = derivation.stencil;
  const functional = functionalFrom(sampling, grid);
  const weights = ifWeightsExist(() => linearWeightsFor(derivation, functional, what));
  if (!weights) return { linearWeights: [] };
  const show = (value: Fraction): string => showNumber(value, exact || given !== "optimal");
  const linearWeights = weights.map(show);
  const split = linearWeights.some((weight) => weight.startsWith("-")) && splitWeights(weights);
  const error = leadingError(derivation, sampling, what, exact);
  const terms = error?.terms.map(({ derivative, factor }) => [`${derivative}`, showNumber(factor, exact)]);
  return {
    linearWeights,
    ...(split && {
      splitWeights: {
        positive: split.positive.map(show),
        negative: split.negative.map(show),
        positiveSum: show(split.positiveSum),
        negativeSum: show(split.negativeSum),
      },
    }),
    form: entriesOf(derivation, linearForm(derivation, functional, what), exact),
    ...(error && { leadingError: { order: error.order, terms: Object.fromEntries(terms ?? []) } }),
  };
}

function byOutput<T>(
  { stencil }: Derivation,
  of: (sampling: Sampling, name: string) => T,
): { outputs?: Record<string, T> } {
  const entries = Object.entries(stencil.outputs ?? {}).map(([name, sampling]) => [name, of(sampling, name)]);
  return stencil.outputs ? { outputs: Object.fromEntries(entries) } : {};
}

/** All but the candidates. */
export function schemeReport(derivation: Derivation, at?: Point): Omit<StencilReport, "candidates"> {
  const point = at ?? defaultPoint(derivation);
  // A point without optimal weights is an error, unless the stencil is made for its outputs.
  if (at || !derivation.stencil.outputs) linearWeightsAt(derivation, point);
  const order = orderOf(derivation);
  return {
    ...linearReport(derivation, sampledAt(point.coordinates), valueName(point), point.exact),
    ...(order !== undefined && { order }),
    ...byOutput(derivation, (sampling, name) =>
      linearReport(derivation, sampling, `the output ${name}`, isExact(sampling.at)),
    ),
  };
}

export function reportOf(derivation: Derivation, at?: Point): StencilReport {
  const { data, stencil } = derivation;
  const scheme = schemeReport(derivation, at);
  const point = pointFor(derivation, at);
  const entries = (form: Form, exact?: boolean): LinearForm => entriesOf(derivation, form, exact);
  const candidates = derivation.candidates.map((candidate): CandidateReport => {
    const moments = directionsOf(stencil.dimension).map((axis) => [
      MOMENTS[1 + axis],
      entries(formOf(candidate, momentOf(stencil, axis))),
    ]);
    const matrix = smoothnessOverData(candidate);
    return {
      coefficients: Object.fromEntries(candidate.monomials.map((e, k) => [`${e}`, entries(candidate.coefficients[k])])),
      smoothness: Object.fromEntries(
        matrix.flatMap((row, k) => (row.every(isZero) ? [] : [[data[k].name, entries(row)]])),
      ),
      moments: Object.fromEntries(moments),
      ...(point && { value: entries(formOf(candidate, valueAt(point.coordinates)), point.exact) }),
      ...byOutput(derivation, (of) => entries(formOf(candidate, functionalFrom(of, stencil.grid)), isExact(of.at))),
    };
  });
  return { candidates, ...scheme };
}
