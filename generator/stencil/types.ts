// The vocabulary of stencils. Coordinates are the target cell's unit coordinates: it spans [-1/2, 1/2] each way.

import type Fraction from "fraction.js";
import type { WeightsDocument } from "./document.ts";

export type Dimension = 1 | 2 | 3;

/** The kinds of datum that need no definition: the average, and then the first moment in each direction. */
export const MOMENTS: readonly string[] = ["u", "v", "w", "s"];

/** A monomial's exponents, one per dimension. */
export type Monomial = readonly number[];

/** A linear functional on polynomials, given by its value on each monomial. */
export type Functional = ((monomial: Monomial) => Fraction) & {
  /** What it takes of the target cell, if that is known. Two that agree on the candidates may still differ. */
  readonly of?: Sampling;
};

/** What is taken of a field in one cell: a derivative, times a polynomial, at a point or as a mean. */
export interface Sampling {
  /** Per axis, in the cell's own coordinates. `null` takes the mean along that axis. */
  readonly at: readonly (Fraction | null)[];
  /** Per axis, in the target cell's coordinates. */
  readonly derivative: readonly number[];
  /** In the cell's own coordinates. */
  readonly weight: readonly { readonly monomial: Monomial; readonly factor: Fraction }[];
}

/** In the order of the power of r in their measure. */
export const GEOMETRIES = ["cartesian", "cylindrical", "spherical"] as const;

/** A 1D grid, in units of the target cell's width. */
export interface Grid {
  /** By offset. Those left out are 1. */
  readonly widths: Readonly<Record<number, Fraction>>;
  readonly geometry: (typeof GEOMETRIES)[number];
  /** The radius of the target cell's centre. */
  readonly centre: Fraction;
  /** The kernel's caller gives the grid. This one is a specimen, with no symmetry that another might lack. */
  readonly variable?: true;
}

/** One kind of datum, of the cell at an offset from the target cell. */
export interface Datum {
  /** One of `MOMENTS`, or a key of the stencil's `data`. */
  readonly kind: string;
  /** One whole number per dimension. */
  readonly offset: readonly number[];
  /** The canonical spelling: `u[-1]`, `w[0,-1]`. */
  readonly name: string;
}

export interface Candidate {
  /** The highest power of one coordinate. */
  readonly degree: number;
  /** Without these, all up to the total degree `degree`. */
  readonly monomials?: readonly Monomial[];
  readonly match: readonly Datum[];
  readonly fit: readonly Datum[];
  /** Of each squared residual of `fit`. Without these, all are 1. */
  readonly fitWeights?: readonly Fraction[];
  /** Later candidates p with shares γ. The polynomial q that the data give then becomes (q − Σ γ p) / (1 − Σ γ). */
  readonly subtract?: readonly { readonly candidate: number; readonly share: Fraction }[];
}

/** One value's own linear weights: as given, or the optimal ones of some of the candidates. */
export type OwnWeights = { readonly of: Sampling } & (
  | { readonly given: readonly Fraction[] }
  | { readonly among: readonly number[] }
);

/** How candidates are combined. */
export interface Blend {
  /** One per member, positive and of sum 1; or found for each point and output, as in classic WENO. */
  readonly linearWeights: readonly Fraction[] | "optimal";
  /** The exceptions to "optimal". */
  readonly ownWeights?: readonly OwnWeights[];
  /** Whether a list of linear weights gives Σ ω p, as optimal ones do. Otherwise the blend is central. */
  readonly pointwise?: boolean;
  /** The nonlinear weights to use when a command names none: a name, a path or a formula. */
  readonly weights?: string | WeightsDocument;
  /** Only where blends are nested: candidates by number, and inner blends. */
  readonly members?: readonly (number | Blend)[];
}

/** The orders of derivative in β. */
export interface Orders {
  readonly from: number;
  readonly to?: number;
}

/** A stencil file, checked. */
export interface Stencil extends Blend {
  readonly name: string;
  readonly dimension: Dimension;
  /** Those of inner blends too, in the order of the file. */
  readonly candidates: readonly Candidate[];
  /** The file's own kinds of datum. */
  readonly data?: Readonly<Record<string, Sampling>>;
  readonly outputs?: Readonly<Record<string, Sampling>>;
  readonly smoothness?: Orders;
  /** Absent if it is uniform and Cartesian. */
  readonly grid?: Grid;
  /** Whether points inside the cell take the blend of all candidates, or the first candidate alone. */
  readonly interior: "blend" | "first";
  /** A 1D stencil whose blend replaces every first moment, direction by direction, before reconstruction. */
  readonly momentLimiter?: Stencil;
}

/** A linear form: one coefficient per entry of `Derivation.data`. */
export type Form = readonly Fraction[];

export interface DerivedCandidate {
  readonly degree: number;
  /** By total degree, then falling power of x: 1, x, y, x², xy, y², … */
  readonly monomials: readonly Monomial[];
  /** One form per monomial. */
  readonly coefficients: readonly Form[];
  /** The stencil's. */
  readonly smoothness?: Orders;
}

export interface Derivation {
  readonly stencil: Stencil;
  /** Every datum that a candidate uses, once. */
  readonly data: readonly Datum[];
  readonly candidates: readonly DerivedCandidate[];
}
