// What a law's formulas show about it. Each trait calls for kernels or work that other laws go without.

import { directionsOf } from "../../../runtime/axes.ts";
import { derivative } from "../../graph/derivative.ts";
import { Graph, type Node, type Op, reachable } from "../../graph/graph.ts";
import { numbered } from "../kernel.ts";
import type { Formulas, Law, State } from "./law.ts";
import type { PlaceAndTime } from "./spec.ts";

export interface Traits {
  /** Place or time enters its flux. */
  readonly varies: boolean;
  /** Time does. */
  readonly isUnsteady: boolean;
  /** Its flux may jump from place to place. */
  readonly jumps: boolean;
  /** Its flux is, piece by piece, a polynomial in the place, so that quadrature leaves no divergence to speak of. */
  readonly isPolynomial: boolean;
  /** A scalar law whose flux need not be convex. Its speed may peak between two states. */
  readonly inflects: boolean;
}

const STEPS: readonly Op[] = ["less", "lessEqual", "equal", "floor"];
const POLYNOMIAL: readonly Op[] = [...STEPS, "input", "add", "sub", "mul", "fma", "neg", "and", "or", "not", "select"];

/** A graph of its own to look at formulas in, with inputs for the state, the place and the time. */
export function inspect(law: Law): {
  graph: Graph;
  formulas: Formulas;
  state: State;
  at: PlaceAndTime;
  parameters: Node[];
} {
  const graph = new Graph();
  const inputs = (stem: string, count: number): Node[] => numbered(stem, count).map((name) => graph.input(name));
  const at = { place: inputs("x", law.dimension), time: graph.input("t") };
  const parameters = inputs("p", law.parameters.length);
  return { graph, formulas: law.formulas(graph, parameters), state: inputs("q", law.variables.length), at, parameters };
}

/** The nodes that the roots need, and that depend on one of the inputs. */
export function dependents(roots: readonly Node[], inputs: readonly Node[]): Node[] {
  const found = new Set<Node>();
  for (const node of reachable(roots)) {
    if (inputs.includes(node) || node.args.some((arg) => found.has(arg))) found.add(node);
  }
  return [...found];
}

export function traitsOf(law: Law): Traits {
  const { graph, formulas, state, at } = inspect(law);
  const directions = directionsOf(law.dimension);
  const fluxes = directions.flatMap((direction) => formulas.flux(state, direction, at));
  const speeds = directions.map((direction) => formulas.speed(state, direction, at));
  const { frame = [] } = formulas.characteristics?.frame(state, at) ?? {};
  const ofPlace = dependents(fluxes, at.place);
  const slopes = (nodes: Node[]): Node[] => nodes.map((node) => derivative(graph, node, state[0]));
  const isQuadratic = (): boolean =>
    dependents(slopes(slopes(fluxes)), state).length === 0 &&
    dependents(slopes(fluxes), state).every(({ op }) => !STEPS.includes(op));
  return {
    varies: dependents([...fluxes, ...speeds, ...frame], [...at.place, at.time]).length > 0,
    isUnsteady: dependents([...fluxes, ...speeds], [at.time]).length > 0,
    jumps: ofPlace.some(({ op }) => STEPS.includes(op)),
    isPolynomial: ofPlace.every(({ op }) => POLYNOMIAL.includes(op)),
    inflects: state.length === 1 && !isQuadratic(),
  };
}
