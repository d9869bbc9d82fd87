// A reconstruction in exact rationals, straight from the published formulas and without the expression graph.

import Fraction from "fraction.js";
import { loadStencil } from "../../app/stencils/load.ts";
import { derive } from "../../generator/stencil/derive.ts";
import { valueAt } from "../../generator/stencil/functionals.ts";
import { optimalWeights, splitWeights } from "../../generator/stencil/optimal.ts";
import { candidateOn, dot, evaluate, momentKind, sample, smoothness, total } from "../stencil/oracle.ts";

const EPSILON = new Fraction(1, 1e6);
const Z_EPSILON = new Fraction(10).pow(-40);
const mean = (values) => total(values).div(values.length);

function normalised(values) {
  const sum = total(values);
  return values.map((value) => value.div(sum));
}

function classicWeights(derivation, weights, point, beta) {
  const tau = beta[0].sub(beta.at(-1));
  const gain = (b) => (weights === "z" ? tau.div(b.add(Z_EPSILON)).pow(2).add(1) : b.add(EPSILON).pow(-2));
  const nonlinear = (gammas) => normalised(gammas.map((gamma, m) => gamma.mul(gain(beta[m]))));
  const gammas = optimalWeights(derivation, valueAt(point), "a point");
  if (gammas.every((gamma) => gamma.gte(0))) return nonlinear(gammas);
  const { positive, negative, positiveSum, negativeSum } = splitWeights(gammas);
  const [plus, minus] = [nonlinear(positive), nonlinear(negative)];
  return plus.map((omega, m) => omega.mul(positiveSum).sub(minus[m].mul(negativeSum)));
}

/** A stencil of variable widths as `derive` takes it: on the grid around the cell whose left edge is `edges[cell]`. */
export function onGrid(document, edges, cell, ghost) {
  const widthOf = (k) => edges[k + 1].sub(edges[k]);
  const inUnits = (length) => length.div(widthOf(cell)).toFraction();
  const offsets = Array.from({ length: 2 * ghost + 1 }, (_, k) => k - ghost);
  const widths = Object.fromEntries(offsets.map((offset) => [offset, inUnits(widthOf(cell + offset))]));
  const { geometry } = document.grid;
  const centre = inUnits(edges[cell].add(edges[cell + 1]).div(2));
  return loadStencil({ ...document, grid: { widths, geometry, ...(geometry !== "cartesian" && { centre }) } });
}

/** `load` gives a datum's value. `alpha` stands in for a formula of the test's own. */
export function exactCell(stencil, weights, points, load, alpha = undefined) {
  const derivation = derive(stencil);
  const polynomials = derivation.candidates.map((candidate) => candidateOn(candidate, derivation.data.map(load)));
  const beta = polynomials.map((p) => smoothness(p, stencil.smoothness));
  const valuesAt = (point) => polynomials.map((p) => evaluate(p, point));
  if (stencil.linearWeights === "optimal") {
    const omega = points.map((point) => classicWeights(derivation, weights, point, beta));
    return { values: points.map((point, k) => dot(omega[k], valuesAt(point))), beta, omega: omega.flat() };
  }
  const tau = mean(beta.slice(1).map((each) => each.sub(beta[0]).abs())).pow(2);
  const near = derivation.data.filter(({ kind, offset }) => kind === "u" && Math.hypot(...offset) <= 1);
  const uAve = near.length > 0 && mean(near.map((datum) => load(datum).abs())).pow(2);
  const ratio = {
    paper: (b) => tau.div(b.mul(uAve).add(1, 1e10)),
    original: (b) => tau.div(b.add(EPSILON)),
    "scale-invariant": (b) => tau.div(uAve.mul(b.add(uAve.mul(EPSILON)))),
    linear: () => new Fraction(0),
  }[weights];
  const gamma = stencil.linearWeights;
  const omega = normalised(gamma.map((each, m) => each.mul(alpha ? alpha(beta[m], m, load) : ratio(beta[m]).add(1))));
  const blend = ([first, ...later]) => dot(omega, [first.sub(dot(later, gamma.slice(1))).div(gamma[0]), ...later]);
  const unblended = (point) => stencil.interior === "first" && point.every((x) => x.abs().lt(1, 2));
  const offset = Array(stencil.dimension).fill(0);
  const grid = stencil.grid && {
    geometry: stencil.grid.geometry,
    centre: stencil.grid.centre.toFraction(),
    widths: Object.fromEntries(Object.entries(stencil.grid.widths).map(([at, width]) => [at, width.toFraction()])),
  };
  const moment = (p, axis) => sample(p, momentKind("vws"[axis], stencil.dimension), offset, grid);
  const outputs = Object.values(stencil.outputs ?? {}).map(({ at, derivative, weight }) => {
    const of = {
      at: at.map((x) => x?.toFraction() ?? null),
      derivative,
      weight: weight.map(({ monomial, factor }) => ({ powers: monomial, factor })),
    };
    return blend(polynomials.map((p) => sample(p, of, offset, grid)));
  });
  const hasMoments = derivation.data.some(({ kind }) => /^[vws]$/.test(kind));
  return {
    values: points.map((point) => (unblended(point) ? valuesAt(point)[0] : blend(valuesAt(point)))),
    ...(hasMoments && {
      moments: offset.map((_, axis) => blend(polynomials.map((p) => moment(p, axis)))),
    }),
    ...(outputs.length > 0 && { outputs }),
    beta,
    omega,
  };
}
