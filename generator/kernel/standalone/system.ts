// A system's reconstruction: to characteristic fields at the cell's average, back, and through the positivity limiter.

import type Fraction from "fraction.js";
import { ONE, parseExact } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { quadrature } from "../../stencil/quadrature.ts";
import type { Datum, Stencil } from "../../stencil/types.ts";
import type { State } from "../equations/law.ts";
import { pointReading, type Reading } from "../scheme/reading.ts";
import { type Field, fieldOf, ofLevel, reconstructField, type Scheme } from "./field.ts";
import type { System } from "./waves.ts";

/** The floor under each point's density and pressure, relative to the cell's. It must stand clear of rounding. */
const FLOORS = { double: parseExact("1e-6"), single: parseExact("1e-3") };

/** The deviation of the average without the two faces' share, if the points include the faces. */
function remainder(graph: Graph, stencil: Stencil, direction: number, at: ReadonlyMap<string, State>): State[] {
  const { points, face, faceShare } = quadrature(stencil, stencil.dimension > 1 ? direction : 0);
  const states = points.slice(0, 2 * face.nodes.length).map((point) => at.get(pointReading(point).name));
  if (states.includes(undefined) || (stencil.grid?.geometry ?? "cartesian") !== "cartesian") return [];
  const shares = [...face.weights, ...face.weights].map((weight) => weight.mul(faceShare).div(faceShare.mul(2).sub(1)));
  const all = states as State[];
  return [all[0].map((_, q) => shares.reduce((sum, share, k) => graph.fma(share, all[k][q], sum), graph.node(0)))];
}

/** Zhang and Shu's limiter on deviations from the average: first the density's, then all for the pressure's sake. */
function limited(
  graph: Graph,
  average: State,
  deviations: readonly State[],
  pressure: (state: State) => Node,
  floor: Fraction,
): State[] {
  // With no choice in it, a loop stays vector code. It is exactly 1 where no value is below the floor.
  const theta = (name: string, mean: Node, excesses: readonly Node[]): Node => {
    const room = graph.mul(ONE.sub(floor), mean);
    return graph.named(name, graph.div(room, graph.max(graph.neg(graph.reduce("min", excesses)), room)));
  };
  const ofDensity = theta(
    "thetaDensity",
    average[0],
    deviations.map(([rho]) => rho),
  );
  const dense = deviations.map(([rho, ...rest]) => [graph.mul(ofDensity, rho), ...rest]);
  const pressures = dense.map((each) => pressure(each.map((deviation, q) => graph.add(average[q], deviation))));
  const excesses = pressures.map((each) => graph.sub(each, pressure(average)));
  const ofAll = theta("thetaAll", pressure(average), excesses);
  return dense.map((each) => each.map((deviation) => graph.mul(ofAll, deviation)));
}

export interface SystemJob {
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
    const level = graph.node(value);
    const deviation: Field["deviation"] = (datum) => waves.project(variables.map((each) => each.deviation(datum)))[k];
    const datum: Field["datum"] = (each) => graph.fma(scheme.coefficients.ofOne(graph, each), level, deviation(each));
    return reconstructField(
      graph,
      scheme,
      { level, lowest: waves.floors[k], deviation, datum },
      readings,
      graph.node(0),
    );
  });
  const deviations: State[] = readings.map((_, r) => waves.unproject(fields.map(({ results }) => results[r])));
  if (waves.pressure && points > 0) {
    const values = deviations.slice(0, points);
    const byName = new Map(values.map((state, r) => [readings[r].name, state]));
    const all = [...values, ...remainder(graph, scheme.modes.derivation.stencil, direction, byName)];
    const floor = FLOORS[scheme.guarding ? "single" : "double"];
    deviations.splice(0, points, ...limited(graph, average, all, waves.pressure, floor).slice(0, points));
  }
  return deviations.map((state, r) =>
    state.map((deviation, q) => graph.add(ofLevel(graph, scheme, readings[r], average[q]), deviation)),
  );
}
