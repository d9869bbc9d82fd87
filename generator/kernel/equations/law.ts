// What the equation kernels need to know about a conservation law.

import Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { along } from "../../../runtime/convention.ts";
import type { FluxChoice } from "../../../runtime/setup.ts";
import type { Graph, Node, Value } from "../../graph/graph.ts";
import { Kernel, type Lines, numbered, RANGE_LINES } from "../kernel.ts";
import type { EquationSpec, PlaceAndTime } from "./spec.ts";

export type State = readonly Node[];

/** The eigenvectors at a cell's own average. They act on deviations from that average. */
export interface Characteristics {
  /** The names of all fields. The directions may share some. */
  readonly fields: readonly string[];
  /** Per direction, which of them it has. */
  readonly fieldsAlong: readonly (readonly number[])[];
  readonly frameNames: readonly string[];
  /**
   * What `project` and `unproject` need; the average as a value of each field; and lower bounds on their u_ave.
   * `around` are the averages of the face neighbours.
   */
  frame(
    average: State,
    at: PlaceAndTime,
    around?: readonly State[],
  ): { frame: Node[]; centres: Value[]; floors: Value[] };
  /** Above zero where the neighbours can change the frame. */
  doubt?(average: State): Node;
  project(frame: readonly Node[], deviation: State): Node[];
  /** Of all the fields it reads the direction's alone. */
  unproject(frame: readonly Node[], fields: readonly Node[], direction: number): Node[];
}

/** For a law whose first variable is a density, and which has a pressure that is concave in the variables. */
export interface Positivity {
  pressure(state: State): Node;
  /** If no characteristic field strays further than this from the average, both stay well above zero. */
  safeDeviation(average: State): Node;
  /** Likewise if no variable strays further than this share of its size. */
  safeShare(average: State): Node;
}

/** A law's formulas in one graph. */
export interface Formulas {
  flux(state: State, direction: number, at: PlaceAndTime): Node[];
  /** The largest magnitude of a wave speed. */
  speed(state: State, direction: number, at: PlaceAndTime): Node;
  /** The quantities whose range the solver follows: see `Law.watched`. */
  watch?(state: State): Node[];
  readonly characteristics?: Characteristics;
  readonly positivity?: Positivity;
  /** For each variable, the square of a size that does not vanish where the variable does. */
  sizesSquared?(average: State): Node[];
  /** The law's own fluxes. */
  readonly solvers?: Partial<Record<FluxChoice, (before: State, after: State, direction: number) => Node[]>>;
  /** From 0 to 1, how surely a strong shock lies between two states. */
  shock?(one: State, other: State): Node;
}

export interface Law extends Pick<EquationSpec, "source" | "equilibrium" | "bounds" | "tracers"> {
  readonly name: string;
  readonly dimension: number;
  /** Their names in generated code, which are never a user's. */
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
  /** Per direction, the variables that change sign at a wall. */
  readonly reflected?: readonly (readonly number[])[];
  /** The variables that must not go negative. They are the first that it watches. */
  readonly positive?: readonly number[];
  /** How many quantities it watches: a gas's density, pressure and mass fractions, or a user's scalar. */
  readonly watched?: number;
  formulas(graph: Graph, parameters: readonly Node[]): Formulas;
}

export function variableLines({ variables }: Law): Lines {
  return { name: "VARIABLE", purpose: "The conserved variables.", names: variables };
}

/** Each watched quantity's least and greatest value. */
export function rangeLines({ watched = 0 }: Law): Lines {
  const names = numbered("", watched).flatMap((k) => RANGE_LINES.names.map((end) => end + k));
  return { name: "WATCHED", purpose: "The range of each quantity that the solver follows.", names };
}

/** The averages of the cells below and above along an axis. */
export function neighboursAlong(kernel: Kernel, law: Law, axis: number): State[] {
  const average = kernel.fixed("average", "strided", variableLines(law));
  return [-1, 1].map((step) => {
    const offset = directionsOf(law.dimension).map((other) => (other === axis ? step : 0));
    return law.variables.map((name, q) => average.load(q, along(name + (step < 0 ? "Below" : "Above"), axis), offset));
  });
}

export const faceNeighbours = (kernel: Kernel, law: Law): State[] =>
  directionsOf(law.dimension).flatMap((axis) => neighboursAlong(kernel, law, axis));

/** Evenly spaced values from one end to the other, which are the same with the ends exchanged. */
export function spreadOver(graph: Graph, one: Node, other: Node, intervals: number): Node[] {
  const [middle, width] = [graph.div(graph.add(one, other), 2), graph.sub(other, one)];
  const share = (k: number): Fraction => new Fraction(2 * k + 2 - intervals, 2 * intervals);
  return [one, ...Array.from({ length: intervals - 1 }, (_, k) => graph.fma(share(k), width, middle)), other];
}

/** A new kernel, with the law's formulas in its graph. */
export function startKernel(
  law: Law,
  name: string,
  purpose: string,
): { kernel: Kernel; graph: Graph; formulas: Formulas } {
  const kernel = new Kernel(name, purpose);
  const lines = { name: "PARAMETER", purpose: "The equation's constants.", names: law.parameters };
  const parameters = kernel.fixed("parameters", "uniform", lines).loadAll();
  return { kernel, graph: kernel.graph, formulas: law.formulas(kernel.graph, parameters) };
}
