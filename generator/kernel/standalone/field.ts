// One field's reconstruction for users' own code, from the solver's modes, formulas and blends.
//
// With optimal weights each value is Σ α·p / Σ α: one division, after both sums.

import type Fraction from "fraction.js";
import { Graph, type Node, type Value } from "../../graph/graph.ts";
import { isUnblended } from "../../stencil/blends.ts";
import type { Datum } from "../../stencil/types.ts";
import { mixerFor } from "../scheme/mixer.ts";
import type { Modes } from "../scheme/modes.ts";
import type { Reading } from "../scheme/reading.ts";
import { read, smoothnessOfAll } from "../scheme/reconstruction.ts";
import {
  type Evidence,
  type Formula,
  type Gains,
  gainsOf,
  type Recast,
  type Weighting,
  weigher,
} from "../scheme/weights.ts";
import type { Coefficients } from "./coefficients.ts";
import { carryFactors, settle } from "./factors.ts";
import { fewerDivisions, withinSingle } from "./gains.ts";
import type { Guarding, Sources } from "./single.ts";

export interface Scheme {
  readonly modes: Modes;
  readonly coefficients: Coefficients;
  readonly weighting: Weighting;
  /** Only in single precision. */
  readonly guarding?: Guarding;
}

export interface Field {
  readonly level: Node;
  /** As in `Evidence`. */
  readonly lowest: Value;
  datum(datum: Datum): Node;
  /** A datum, less what it would be if the field were at its level everywhere. */
  deviation(datum: Datum): Node;
}

export interface Reconstructed {
  /** One per reading. */
  readonly results: readonly Node[];
  readonly betas: readonly Node[];
  /** With optimal weights, those of each reading in turn. */
  readonly omegas: readonly Node[];
}

/** The datum that gives a cell's level. */
export function referenceOf(modes: Modes): Datum {
  const asked: Datum[] = [];
  const graph = new Graph();
  modes.level(graph, (datum) => graph.node(asked.push(datum)));
  return asked[0];
}

export function fieldOf(graph: Graph, { modes, coefficients }: Scheme, datum: (datum: Datum) => Node): Field {
  const reference = referenceOf(modes);
  const level = modes.level(graph, datum);
  const deviation = (each: Datum): Node =>
    each.name === reference.name
      ? graph.node(0)
      : graph.sub(datum(each), graph.mul(coefficients.ofOne(graph, each), level));
  return { level, lowest: 0, datum, deviation };
}

/** What a reading gives where the field is at a level everywhere. */
export function ofLevel(graph: Graph, { modes, coefficients }: Scheme, reading: Reading, level: Node): Node {
  return graph.mul(coefficients.varying(graph, reading)?.[0] ?? reading.functional(modes.basis.monomials[0]), level);
}

interface Blending {
  readonly graph: Graph;
  readonly scheme: Scheme;
  readonly evidence: Evidence;
  readonly recast: Recast;
  /** The level that the results are to have. */
  readonly base: Node;
}

/** A reading of the polynomial with these modes. */
function applied({ graph, scheme }: Blending, reading: Reading, z: readonly Node[]): Node {
  const { basis } = scheme.modes;
  const varying = scheme.coefficients.varying(graph, reading);
  return varying
    ? graph.dot(basis.coefficients(graph, z, 0), varying)
    : graph.dot(z, basis.valuesOf(reading.functional));
}

/** In proportion to factor · gain. Constant factors are in units of the least, which then costs nothing. */
function alphasFrom(graph: Graph, { taking, factors, gains }: Gains): Node[] {
  const [least] = taking.flatMap((m) => factors[m].value ?? []).sort((a, b) => a.compare(b));
  return gains.map((gain, m) => {
    const { value } = factors[m];
    return factors.every((factor) => factor.value)
      ? settle(graph, (value as Fraction).div(least), gain)
      : graph.mul(factors[m], gain);
  });
}

function blendValues(blending: Blending, readings: readonly Reading[]): Omit<Reconstructed, "betas"> {
  const { graph, scheme, evidence, recast, base } = blending;
  const { modes, coefficients, weighting } = scheme;
  const { stencil } = modes.derivation;
  const candidates = modes.ofCandidates(graph, evidence.values);
  const each = readings.map((reading) => {
    const deviations = candidates.map((z) => applied(blending, reading, z));
    const sets = coefficients.sets(graph, reading).map(({ factor, gammas }) => {
      const formula = weighting.formulas.get(stencil) as Formula;
      const parts = gainsOf(graph, formula, evidence, stencil, gammas, recast);
      const alphas = alphasFrom(graph, parts);
      const sum = (term: (m: number) => Node): Node => parts.taking.map(term).reduce((a, b) => graph.add(a, b));
      const total = sum((m) => alphas[m]);
      const blend = graph.div(
        sum((m) => graph.mul(alphas[m], deviations[m])),
        total,
      );
      return { factor, blend, omegas: alphas.map((alpha) => graph.mul(alpha, graph.div(1, total))) };
    });
    const overSets = (term: (set: (typeof sets)[number]) => Node): Node =>
      graph.dot(
        sets.map(({ factor }) => factor),
        sets.map(term),
      );
    const deviation = isUnblended(stencil, reading.point) ? deviations[0] : overSets(({ blend }) => blend);
    return {
      result: graph.add(ofLevel(graph, scheme, reading, base), deviation),
      omegas: candidates.map((_, m) => overSets(({ omegas }) => omegas[m])),
    };
  });
  return { results: each.map(({ result }) => result), omegas: each.flatMap(({ omegas }) => omegas) };
}

function blendPolynomials(blending: Blending, readings: readonly Reading[]): Omit<Reconstructed, "betas"> {
  const { graph, scheme, evidence, recast, base } = blending;
  const { modes, coefficients, weighting } = scheme;
  const { values } = evidence;
  const mixer = mixerFor(modes, readings);
  const { shares, omegas } = mixer.shares(graph, weigher(graph, weighting, evidence, recast));
  const lines = mixer.mix(graph, shares, values);
  const result = (reading: Reading): Node => {
    if (!coefficients.varying(graph, reading))
      return read(graph, { modes, mixer, values, level: base, lines }, reading);
    const z = modes.keepsMean ? [base, ...lines] : [graph.add(base, lines[0]), ...lines.slice(1)];
    return applied(blending, reading, z);
  };
  return { results: readings.map(result), omegas: omegas.flat() };
}

/** The results are those of the field shifted to the level `base`. A `momentLimiter` is a scheme of its own. */
export function reconstructField(
  graph: Graph,
  scheme: Scheme,
  field: Field,
  readings: readonly Reading[],
  base = field.level,
): Reconstructed {
  const { modes, coefficients, guarding } = scheme;
  const { data, stencil } = modes.derivation;
  const { level: centre, lowest, datum } = field;
  const values = coefficients.forms(graph, field.deviation);
  const betas = smoothnessOfAll(graph, modes, values);
  const sources = (): Sources => ({
    linear: [centre, ...values, ...data.map(datum)],
    squares: [graph.node(lowest)],
    betas,
  });
  const isOptimal = stencil.linearWeights === "optimal";
  const recast: Recast = (gains) => {
    if (guarding) return withinSingle(graph, gains, sources(), guarding);
    return isOptimal ? fewerDivisions(graph, gains, betas) : gains;
  };
  const blending = { graph, scheme, evidence: { modes, values, betas, centre, lowest, datum }, recast, base };
  return { betas, ...(isOptimal ? blendValues : blendPolynomials)(blending, readings) };
}

/** A routine's results with fewer operations. A blend of polynomials has few constant factors that could cancel. */
export const streamlined = ({ modes }: Scheme, roots: readonly Node[]): readonly Node[] =>
  modes.derivation.stencil.linearWeights === "optimal" ? carryFactors(roots) : roots;
