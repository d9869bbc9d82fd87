// An equation as the generator takes it: a built-in name, or formulas that build themselves in a graph.

import type Fraction from "fraction.js";
import type { Graph, Node } from "../../graph/graph.ts";
import type { Dimension } from "../../stencil/types.ts";

/** A time, and a coordinate for each direction. */
export interface PlaceAndTime {
  readonly place: readonly Node[];
  readonly time: Node;
}

/** A function of the conserved variables, place and time. */
export type StateFormula = (graph: Graph, state: readonly Node[], at: PlaceAndTime) => Node;

export interface UserEquation {
  /** The conserved variables' names, for messages only. */
  readonly variables: readonly string[];
  /** [direction][variable] */
  readonly flux: readonly (readonly StateFormula[])[];
  /** The largest wave speed of a state, per direction. A scalar law without it takes |f′(u)|. */
  readonly speed?: readonly StateFormula[];
  /** Per direction, [row][column]. Right eigenvectors are columns and left ones rows; `left` defaults to the inverse. */
  readonly eigenvectors?: readonly {
    readonly right: readonly (readonly StateFormula[])[];
    readonly left?: readonly (readonly StateFormula[])[];
  }[];
  /** Per direction, the indices of the variables that change sign at a wall. A system without it can have no walls. */
  readonly reflected?: readonly (readonly number[])[];
  /** The indices of the variables that must not go negative. */
  readonly positive?: readonly number[];
}

/** Euler's conserved variables are ρ, the momenta and E. The scalar equations have the one variable u. */
export interface EquationSpec {
  readonly dimension: Dimension;
  readonly law: "advection" | "burgers" | "euler" | UserEquation;
  /** One per variable. */
  readonly source?: readonly StateFormula[];
  /** A steady state's conserved variables. The scheme then works on the departure from it. */
  readonly equilibrium?: (graph: Graph, at: PlaceAndTime) => readonly Node[];
  /** Of a gas. Each is a further variable, the density times a mass fraction. */
  readonly tracers?: number;
  /** The values that a scalar keeps between. */
  readonly bounds?: readonly [Fraction, Fraction];
}
