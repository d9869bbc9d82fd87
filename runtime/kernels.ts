// What the runtime knows of generated kernels. A scheme's and an equation's meet only here, through their line counts.

import type { Call } from "./convention.ts";
import type { FluxChoice } from "./setup.ts";

type Table = readonly (readonly number[])[];

export type KernelFunction = (memory: Float64Array, call: Call, cursors: Int32Array, cells: number) => void;

export interface KernelSet {
  readonly name: string;
  readonly dimension: number;
  /** Cells per tile. */
  readonly tile: number;
  /** `run` is absent where the kernel was printed as C alone. */
  readonly kernels: Readonly<Record<string, { readonly operands: readonly string[]; readonly run?: KernelFunction }>>;
}

export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

export interface Scheme extends KernelSet {
  /** Values per cell and variable. */
  readonly moments: number;
  readonly radius: number;
  /** Lines per field before and after blending. */
  readonly modes: number;
  readonly blended: number;
  /** Lines per field for the candidates' β, and then their shares of the blend. */
  readonly shares: number;
  /** Present if the first moments are replaced before each stage. */
  readonly limiterModes?: number;
  readonly readsUnblended: boolean;
  /** Whether its weights have a test for smooth cells. The directions then share their inner points, in pairs. */
  readonly skips: boolean;
  readonly weightChoices: readonly string[];
  readonly defaultWeights: string;
  /** Bounds (point value − average)² / max β; zero if nothing does. */
  readonly reachSquared: number;
  /** Per direction, the offsets of the low face's points, the high face's, and those inside. */
  readonly points: readonly Table[];
  readonly facePoints: number;
  /** How many of the last points make up the rule over the cell. They come in opposite pairs. */
  readonly volumePoints: number;
  readonly boundaryRule: Rule;
  readonly initialRule: Rule;
}

export interface Equation extends KernelSet {
  readonly variables: number;
  readonly parameters: readonly string[];
  readonly fluxes: readonly FluxChoice[];
  /** How many quantities `measure` gives the range of. The last of them are the tracers' fractions. */
  readonly watched: number;
  readonly tracers: number;
  /** Whether place or time enters the flux. */
  readonly varies: boolean;
  /** Whether time does. */
  readonly isUnsteady: boolean;
  /** The kernels that keep a cell's points within the problem's own bounds, in their order. */
  readonly limiters: readonly string[];
  /** [direction][variable] */
  readonly wallSigns?: Table;
  /** Present if reconstruction is in characteristic fields. Per direction, those that it needs lie `within` two ends. */
  readonly waves?: { readonly fields: number; readonly within: Table; readonly frame: number };
}

export interface Kernels {
  readonly scheme: Scheme;
  readonly equation: Equation;
}
