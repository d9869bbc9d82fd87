// The linear scheme's order of accuracy, and its exact leading error.

import Fraction from "fraction.js";
import { directionsOf } from "../../runtime/axes.ts";
import { multiply, transpose } from "../exact/linear.ts";
import { HALF, isNoise, isZero, ZERO } from "../exact/rational.ts";
import { functionalOf, samplingOf } from "./functionals.ts";
import { linearForm } from "./linear-scheme.ts";
import { degreeOf, monomialsOfDegree } from "./monomials.ts";
import { ifWeightsExist } from "./optimal.ts";
import { pointAt, valueName } from "./point.ts";
import { factorialOf, functionalFrom, sampledAt } from "./sampling.ts";
import type { Derivation, Monomial, Sampling } from "./types.ts";

/** How many degrees of polynomial a sampling can help a form to be exact for, as a point of Gauss's does for two. */
const degreesOf = ({ derivative, weight }: Sampling): number =>
  2 + degreeOf(derivative) + Math.max(0, ...weight.map(({ monomial }) => degreeOf(monomial)));

/** Places along a face at which no symmetry hides an error, as one may at its middle. */
const UNEVEN = [new Fraction(1, 3), new Fraction(1, 5), new Fraction(1, 7)];

/** result − truth = Σ factor · ∂^derivative q + higher terms, in the target cell's coordinates. */
interface LeadingError {
  /** A derivative in physical units loses its own order. */
  readonly order: number;
  readonly terms: readonly { readonly derivative: Monomial; readonly factor: Fraction }[];
}

/** An output that has none, such as one of the data, is exact. */
export function leadingError(
  derivation: Derivation,
  sampling: Sampling,
  what: string,
  exact = true,
): LeadingError | undefined {
  const { stencil, data } = derivation;
  const truth = functionalFrom(sampling, stencil.grid);
  const form = linearForm(derivation, truth, what);
  const isNone = exact ? isZero : isNoise;
  const functionals = data.map((datum) => functionalOf(stencil, datum));
  const taken = data.filter((_, k) => !isNone(form[k])).map((datum) => samplingOf(stencil, datum));
  const last = [sampling, ...taken].reduce((all, each) => all + degreesOf(each), 0);
  for (let degree = 0; degree <= last; degree++) {
    const basis = monomialsOfDegree(stencil.dimension, degree);
    const [results] = multiply([form], transpose(basis.map((monomial) => functionals.map((of) => of(monomial)))));
    const terms = basis.flatMap((derivative, k) => {
      const error = results[k].sub(truth(derivative));
      return isNone(error) ? [] : { derivative, factor: error.div(factorialOf(derivative)) };
    });
    if (terms.length > 0) return { order: degree - degreeOf(sampling.derivative), terms };
  }
  return undefined;
}

/** A point on each face, low and high for each direction. `along` gives the other coordinates. */
export function facePoints(dimension: number, along = (_axis: number): Fraction => ZERO): Fraction[][] {
  const axes = directionsOf(dimension);
  return axes.flatMap((direction) =>
    [HALF.neg(), HALF].map((side) => axes.map((axis) => (axis === direction ? side : along(axis)))),
  );
}

function errorAt(derivation: Derivation, point: readonly Fraction[]): LeadingError | undefined {
  return leadingError(derivation, sampledAt(point), valueName(pointAt(point)));
}

/** The lowest order of the values on the faces. It has none if they are exact, or have no linear weights. */
export function orderOf(derivation: Derivation): number | undefined {
  const { dimension } = derivation.stencil;
  const points = [...facePoints(dimension), ...(dimension > 1 ? facePoints(dimension, (axis) => UNEVEN[axis]) : [])];
  const orders = points.flatMap((point) => ifWeightsExist(() => errorAt(derivation, point))?.order ?? []);
  return orders.length > 0 ? Math.min(...orders) : undefined;
}
