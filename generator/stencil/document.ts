// What stencil files and weights files hold, before their meaning is checked.

type Exact = string | number;
type PerAxis<Entry> = Entry | readonly Entry[];

/** Nonlinear weights as a formula. */
export interface WeightsDocument {
  readonly $schema?: string;
  readonly name?: string;
  readonly description?: string;
  /** The one kind of blend that the formula is meant for. */
  readonly for?: "central" | "pointwise";
  readonly parameters?: Readonly<Record<string, Exact>>;
  /** A candidate's weight, before the weights are divided by their sum. */
  readonly alpha: Exact;
  /** A condition. Where it holds for every variable, the solver takes the linear weights and works out no others. */
  readonly smooth?: string;
}

export interface SamplingDocument {
  readonly at?: PerAxis<Exact | null>;
  readonly derivative?: PerAxis<number>;
  readonly weight?: Exact;
}

export interface GridDocument {
  readonly widths?: Readonly<Record<string, Exact>> | "variable";
  readonly geometry?: "cartesian" | "cylindrical" | "spherical";
  readonly centre?: Exact;
}

export interface CandidateDocument {
  /** Listed monomials need none. */
  readonly degree?: number;
  readonly monomials?: "total" | "tensor" | readonly Exact[];
  /** Data that hold exactly: "u[0]", "w[0,-1]", or a range such as "u[-2..2]". */
  readonly match?: readonly string[];
  /** Data that hold in least squares. A range leaves out what `match` holds. */
  readonly fit?: readonly string[];
  readonly fitWeights?: Readonly<Record<string, Exact>>;
  readonly subtract?: Readonly<Record<string, Exact>>;
}

/** By point, output or moment. */
export type OwnWeightsDocument = Readonly<Record<string, readonly Exact[] | { readonly optimal: readonly number[] }>>;

export interface BlendDocument {
  readonly candidates: readonly (CandidateDocument | BlendDocument)[];
  readonly linearWeights?: readonly Exact[] | "optimal" | OwnWeightsDocument;
  readonly blend?: "central" | "pointwise";
  readonly weights?: string | WeightsDocument;
}

/** The contents of a stencil file. */
export interface StencilDocument extends BlendDocument {
  readonly $schema?: string;
  readonly name?: string;
  readonly description?: string;
  readonly dimension: 1 | 2 | 3;
  readonly data?: Readonly<Record<string, SamplingDocument>>;
  readonly outputs?: Readonly<Record<string, SamplingDocument>>;
  readonly smoothness?: { readonly from?: number; readonly to?: number };
  readonly grid?: GridDocument;
  readonly interior?: "blend" | "first";
  readonly momentLimiter?: BlendDocument;
}
