// A system's reconstruction: to characteristic fields at the cell's average, back, and through the positivity limiter.

import type Fraction from "fraction.js";
import { ONE, parseExact } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { quadrature } from "../../stencil/quadrature.ts";
import type { Datum, Stencil } from "../../stencil/types.ts";
import type { State } from "../equations/law.ts";
import { FLOOR } from "../equations/limiter.ts";
import { pointReading, type Reading } from "../scheme/reading.ts";
import { type Field, fieldOf, ofLevel, reconstructField, type Scheme } from "./field.ts";
import type { System, Waves } from "./waves.ts";

interface Limits {
  /** Under each value that must be positive, relative to the cell's own. It must stand clear of rounding. */
  readonly floor: Fraction;
  /** This share of a point's and of its cell's energy may be rounding, and counts as no heat. In fast flow it tops the floor. */
  readonly rounding: Fraction;
  /** The least divisor. */
  readonly least: Fraction;
}

const LIMITS = {
  double: { floor: FLOOR, rounding: parseExact("1e-15"), least: parseExact("1e-300") },
  single: { floor: parseExact("1e-3"), rounding: parseExact("5e-7"), least: parseExact("1e-37") },
};

/** Single precision holds for data up to this size. A field can be far larger than the variables: δp/c² in a cold cell. */
const LARGEST_SINGLE = parseExact("1e12");

/** A divisor that brings a field within that. With a maximum in place of the sum, GCC would branch. */
function excessOf(graph: Graph, deviations: readonly Node[]): Node {
  const size = graph.reduce(
    "max",
    deviations.map((deviation) => graph.abs(deviation)),
  );
  return graph.fma(LARGEST_SINGLE.inverse(), size, 1);
}

/** The deviation of the average without the two faces' share, if the points include the faces. */
function remainder(graph: Graph, stencil: Stencil, direction: number, at: ReadonlyMap<string, State>): State[] {
  const { points, face, faceShare } = quadrature(stencil, stencil.dimension > 1 ? direction : 0);
  const states = points.slice(0, 2 * face.nodes.length).map((point) => at.get(pointReading(point).name));
  if (states.includes(undefined) || (stencil.grid?.geometry ?? "cartesian") !== "cartesian") return [];
  const shares = [...face.weights, ...face.weights].map((weight) => weight.mul(faceShare).div(faceShare.mul(2).sub(1)));
  const all = states as State[];
  return [all[0].map((_, q) => shares.reduce((sum, share, k) => graph.fma(share, all[k][q], sum), graph.node(0)))];
}

/**
 * Zhang and Shu's limiter on deviations from the average. A gas's density is drawn in first, then all for the
 * pressure's sake; another law's variables are drawn in together.
 */
function limited(graph: Graph, average: State, deviations: readonly State[], waves: Waves, limits: Limits): State[] {
  const { positive, pressure } = waves;
  // With no choice in it, a loop stays vector code. It is 1 where no value is below the floor, and 0 without a mean.
  const theta = (mean: Node, excesses: readonly Node[]): Node => {
    const room = graph.max(graph.mul(ONE.sub(limits.floor), mean), 0);
    return graph.div(room, graph.reduce("max", [graph.neg(graph.reduce("min", excesses)), room, limits.least]));
  };
  const drawn = (by: Node, states: readonly State[]): State[] =>
    states.map((each) => each.map((deviation) => graph.mul(by, deviation)));
  const thetas = positive.map((q) =>
    theta(
      average[q],
      deviations.map((each) => each[q]),
    ),
  );
  const ofPositive = graph.named("thetaPositive", graph.reduce("min", thetas));
  if (!pressure) return drawn(ofPositive, deviations);
  const dense = deviations.map(([rho, ...rest]) => [graph.mul(ofPositive, rho), ...rest]);
  const last = average.length - 1;
  const surePressure = (state: State): Node =>
    pressure(state.with(last, graph.fma(limits.rounding.neg(), graph.add(state[last], average[last]), state[last])));
  const pressures = dense.map((each) => surePressure(each.map((deviation, q) => graph.add(average[q], deviation))));
  const excesses = pressures.map((each) => graph.sub(each, surePressure(average)));
  return drawn(graph.named("thetaPressure", theta(surePressure(average), excesses)), dense);
}

interface SystemJob {
  readonly system: System;
  readonly direction: number;
  readonly readings: readonly Reading[];
  /** How many of the readings, from the first, are the points that the limiter acts on. */
  readonly points: number;
  load(datum: Datum, variable: number): Node;
}

/** For each reading, the conserved variables. */
export function reconstructSystem(graph: Graph, scheme: Scheme, job: SystemJob): Node[][] {
  const { system, direction, readings, points } = job;
  const variables = system.variables.map((_, q) => fieldOf(graph, scheme, (datum) => job.load(datum, q)));
  const average = variables.map(({ level }) => level);
  const parameters = system.parameters.map((name) => graph.input(name));
  const waves = system.waves(graph, parameters, average, direction);
  const fields = waves.levels.map((value, k) => {
    const whole: Field["deviation"] = (datum) => waves.project(variables.map((each) => each.deviation(datum)))[k];
    const excess = scheme.guarding ? excessOf(graph, scheme.modes.derivation.data.map(whole)) : 1;
    const shrink = graph.div(1, excess);
    const [level, lowest] = [graph.mul(shrink, value), graph.mul(shrink, graph.mul(shrink, waves.floors[k]))];
    const deviation: Field["deviation"] = (datum) => graph.mul(shrink, whole(datum));
    const datum: Field["datum"] = (each) => graph.fma(scheme.coefficients.ofOne(graph, each), level, deviation(each));
    const { results } = reconstructField(graph, scheme, { level, lowest, deviation, datum }, readings, graph.node(0));
    return results.map((result) => graph.mul(excess, result));
  });
  const deviations: State[] = readings.map((_, r) => waves.unproject(fields.map((results) => results[r])));
  if (waves.positive.length > 0 && points > 0) {
    const values = deviations.slice(0, points);
    const byName = new Map(values.map((state, r) => [readings[r].name, state]));
    const all = [...values, ...remainder(graph, scheme.modes.derivation.stencil, direction, byName)];
    const limits = LIMITS[scheme.guarding ? "single" : "double"];
    deviations.splice(0, points, ...limited(graph, average, all, waves, limits).slice(0, points));
  }
  return deviations.map((state, r) =>
    state.map((deviation, q) => graph.add(ofLevel(graph, scheme, readings[r], average[q]), deviation)),
  );
}
