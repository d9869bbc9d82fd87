// What the limiters share. Each draws a cell's points toward its average, as Zhang and Shu's does: one kernel finds the
// share θ of their deviations that may stay, and another applies it.

import Fraction from "fraction.js";
import type { Graph, Node, Value } from "../../graph/graph.ts";
import type { Kernel, Lines, Operand } from "../kernel.ts";
import { type Formulas, type Law, rangeLines, type State, startKernel, variableLines } from "./law.ts";
import { placeIn, restAt } from "./places.ts";

/** The floor under a point's value that must be positive, relative to the cell's own. */
export const FLOOR = new Fraction(1, 1_000_000);
/** Below this share of its greatest value, a positive variable is nearly gone. */
const SCANT = new Fraction(1, 1000);

export const thetaLines = (names: readonly string[]): Lines => ({
  name: "THETA",
  purpose: "The share of each point's deviation that stays.",
  names,
});

export interface Limiter {
  readonly kernel: Kernel;
  readonly graph: Graph;
  readonly formulas: Formulas;
  readonly average: State;
  readonly points: Operand;
  readonly point: State;
  /** Whether the step is of first order. */
  readonly isFlat: Node;
  /** θ = 1 leaves the bits alone, so a result does not depend on whether the limiter was skipped. */
  scaled(theta: Node, q: number, value?: Node): Node;
}

export function startLimiter(law: Law, name: string, purpose: string): Limiter {
  const started = startKernel(law, name, `${purpose} Repeats over points.`);
  const { kernel, graph } = started;
  const average = kernel.fixed("average", "strided", variableLines(law)).loadAll("Bar");
  const points = kernel.stepping("points", "strided", variableLines(law));
  const point = points.loadAll();
  const anchor = anchorOf(kernel, law, average);
  return {
    ...started,
    average,
    points,
    point,
    isFlat: graph.test("less", 0, kernel.fixed("flatten", "uniform").load()),
    scaled: (theta, q, value = point[q]) =>
      graph.select(graph.test("less", theta, 1), graph.fma(theta, graph.sub(value, anchor[q]), anchor[q]), value),
  };
}

/** What the points are drawn toward. In a cell at its equilibrium that is the equilibrium, which a shore then keeps. */
function anchorOf(kernel: Kernel, law: Law, average: State): State {
  const { graph } = kernel;
  const rest = restAt(kernel, law, placeIn(kernel, law));
  if (!rest) return average;
  const own = law.variables.length - (law.tracers ?? 0);
  const departure = kernel.fixed("departure", "strided", variableLines(law)).loadAll("Departure");
  const sizes = departure.slice(0, own).map((value) => graph.abs(value));
  const isAtRest = graph.test("equal", graph.reduce("add", sizes), 0);
  return average.map((value, q) => (q < own ? graph.select(isAtRest, rest.state[q], value) : value));
}

/** The largest θ for which average + θ·(value − average) stays above the floor at every point. */
export function largestScale(graph: Graph, average: Node, value: Node, floor: Value = graph.mul(FLOOR, average)): Node {
  const lowest = graph.extremeOver("min", value);
  return graph.select(
    graph.test("less", lowest, floor),
    graph.div(graph.sub(average, floor), graph.sub(average, lowest)),
    1,
  );
}

/** Each watched quantity's least and greatest value. */
export function watchedRanges(kernel: Kernel, law: Law): [Node, Node][] {
  const ends = kernel.fixed("ranges", "uniform", rangeLines(law)).loadAll();
  return Array.from({ length: ends.length / 2 }, (_, k) => [ends[2 * k], ends[2 * k + 1]]);
}

/**
 * A system's flux, in which a positive variable that is nearly gone moves no faster than the speed. Only then does it stay
 * positive, and a formula that sets the velocity to zero on a dry bed does not see to that.
 */
export function tamedFlux(kernel: Kernel, law: Law, state: State, fluxes: readonly Node[], speed: Node): Node[] {
  const { graph } = kernel;
  return fluxes.map((f, q) => {
    const k = law.positive?.indexOf(q) ?? -1;
    if (k < 0 || state.length === 1) return f;
    const most = graph.mul(speed, graph.max(state[q], 0));
    const isScant = graph.test("less", state[q], graph.mul(SCANT, watchedRanges(kernel, law)[k][1]));
    return graph.select(isScant, graph.min(graph.max(f, graph.neg(most)), most), f);
  });
}

/** Applies one θ to all variables. */
export function drawKernel(law: Law): Kernel {
  const { kernel, points, point, scaled } = startLimiter(law, "draw", "Draws the points toward the average by θ.");
  const theta = kernel.fixed("theta", "tile").load();
  points.storeAll(
    point.map((_, q) => scaled(theta, q)),
    "Limited",
  );
  return kernel;
}
