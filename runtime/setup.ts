// What a solver is asked to do. axes.ts has the vocabulary.

/**
 * A function of place and time, with one or more components. It is bound to many points at once, so that it can work
 * out what does not depend on time beforehand.
 */
export interface Field {
  /** True when time does not enter: the field is then sampled once. */
  readonly steady: boolean;
  /**
   * Binds the points. Coordinates beyond the dimension are zero. The result gives one array per component, which it may
   * reuse from call to call. It is called at each stage, and should not allocate.
   */
  at(x: Float64Array, y: Float64Array, z?: Float64Array): (time: number) => readonly Float64Array[];
}

/**
 * Makes whole states from the values that a side gives and the averages beside it. It binds one array per component of
 * each; the result reads them anew at each call, gives the conserved variables, and should not allocate.
 */
export type Completion = (
  given: readonly Float64Array[],
  inner: readonly Float64Array[],
) => () => readonly Float64Array[];

/** A stretch of a side. A `state` has the equation's conserved variables as its components, unless `complete` makes them. */
export interface Segment {
  /** One component, not zero where the segment applies, sampled at the middle of each boundary face. */
  readonly where?: Field;
  readonly condition: "outflow" | "wall" | { readonly state: Field; readonly complete?: Completion };
}

/** On a list, the first segment that applies wins. The last one has no `where`. */
export type Side = "periodic" | readonly Segment[];

export const hasWall = (side: Side): boolean =>
  side !== "periodic" && side.some(({ condition }) => condition === "wall");

/** The layers that one process holds. */
export interface Slab {
  readonly first: number;
  readonly count: number;
}

export interface Progress {
  readonly time: number;
  readonly steps: number;
  /** Stages computed, those of retried steps included. */
  readonly stages: number;
}

/** What a run has met so far. */
export interface Tally {
  /** How many steps were redone, were taken at first order, and were shortened for a stiff source. */
  redone: number;
  firstOrder: number;
  stiff: number;
  /** The least average of each quantity that the equation watches. */
  readonly least: number[];
  /** The least and the greatest fraction of each tracer in turn. */
  readonly ranges: number[];
}

/**
 * Stored averages and moments to start from. `fill` writes a slab's values in the order [layer][variable][moment][cell].
 * The moments are the average and then, if the scheme evolves them, one first moment per direction.
 */
export interface Stored extends Progress {
  readonly tally?: Tally;
  fill(values: Float64Array, slab: Slab, moments: number): void;
}

/** A slab's averages and moments, ordered as in `Stored`. */
export interface SlabState {
  readonly time: number;
  readonly slab: Slab;
  readonly moments: number;
  readonly values: Float64Array;
}

export interface Setup {
  readonly domain: readonly (readonly [number, number])[];
  readonly cells: readonly number[];
  /** The low and the high side of each direction. */
  readonly boundary: readonly (readonly [Side, Side])[];
  /** The conserved variables at time 0, or a stored state. */
  readonly initial: Field | Stored;
  /** One component, not zero at the centre of a solid cell. */
  readonly solid?: Field;
  /** The steady state that the equation's kernels were built to keep. */
  readonly equilibrium?: Field;
  /** Each tracer's least and greatest fraction, as far as they are known. The averages widen them. */
  readonly tracerRanges?: readonly (readonly [number, number])[];
  /** What is wrong with a state that is not admissible, in the words of its equation. */
  readonly inadmissible?: string;
  /** The equation's parameters: `gamma` for Euler; `velocityX`, `velocityY` and `velocityZ` for advection. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** The weights that the built-in kernels have. */
export const WEIGHT_CHOICES = ["scale-invariant", "paper", "original", "affine", "linear"] as const;
export type WeightChoice = (typeof WEIGHT_CHOICES)[number];

export const FLUXES = ["lax-friedrichs", "rusanov", "hllc", "hllc-cured"] as const;
export type FluxChoice = (typeof FLUXES)[number];

export const INTEGRATORS = ["ssprk3", "ssprk104", "rk6"] as const;

/** How to solve. What is left out takes the scheme's, the equation's or the integrator's default. */
export interface Method {
  /** One of the scheme's `weightChoices`. */
  readonly weights?: string;
  readonly flux?: FluxChoice;
  readonly integrator?: (typeof INTEGRATORS)[number];
  readonly cfl?: number;
  /** The share with which all directions but the fastest count in the CFL number's sum. */
  readonly transverse?: number;
  /** k in Δt = CFL / Σ (α / Δx^k). */
  readonly dtPower?: number;
  /** The positivity limiter, and redoing a step at half Δt. */
  readonly positivity?: boolean;
}
