// A problem file, checked and ready to run.

import type { EquationSpec } from "../../generator/kernel/equations/spec.ts";
import type { Formula } from "../../generator/kernel/scheme/weights.ts";
import type { Dimension } from "../../generator/stencil/types.ts";
import type { Field, Method, Setup } from "../../runtime/setup.ts";
import type { Settings } from "../files/settings.ts";
import type { Preset, ProblemFile } from "./schema.ts";

export type { ProblemFile };

export interface ProblemOverrides {
  /** One count per direction. A single count is for x, and the others keep the file's proportion. */
  readonly cells?: readonly number[];
  readonly end?: number;
  /** For some of `Problem.parameters`. */
  readonly set?: Settings;
}

/** The exact solution as the file gives it: formulas, or a method that finds it from the initial data. */
export type Exact =
  /** The output variables at a point: all of them, or the first alone. */
  | { readonly method: "formula"; readonly field: Field }
  /** Two constant states. */
  | { readonly method: "riemann" }
  /** The characteristics of smooth data. */
  | { readonly method: "burgers" }
  /**
   * A point blast at the origin, in gas of this density at rest. `energy` is that of the whole line or plane, even
   * when the domain is a half or a quarter of it.
   */
  | { readonly method: "sedov"; readonly energy: number; readonly density: number };

/** Converts whole arrays of values, one array per variable. The result is newly allocated. */
export type Conversion = (values: readonly Float64Array[]) => Float64Array[];

export interface Problem {
  readonly name: string;
  /** Plain JSON with the overrides applied and paths absolute: `loadProblem(document)` gives this problem again. */
  readonly document: ProblemFile;
  readonly dimension: Dimension;
  readonly equation: EquationSpec;
  /** Stored initial data are read when `fill` is first called, so a restart does not need their file. */
  readonly setup: Setup;
  readonly end: number;
  /** The output variables' names: rho, u, (v,) p and the tracers for Euler, and else the conserved variables. */
  readonly variables: readonly string[];
  readonly conserved: readonly string[];
  /** The output variables that must stay positive, in the order of the solver's tally. */
  readonly watched: readonly string[];
  /** From conserved to output variables. */
  readonly toOutput: Conversion;
  /** From output to conserved variables. */
  readonly toConserved: Conversion;
  /** The conserved variables at time 0, at any point. Absent when they come from a file of cell averages. */
  readonly initial?: Field;
  readonly exact?: Exact;
  readonly preset?: Preset;
  /** The file's choices of method. They override its preset, and a run's own options override both. */
  readonly defaults: Omit<Method, "weights">;
  /** The file's choice of weights. It is read on request, so a restart does not need its file. */
  weights(): Formula | undefined;
  /** The names that can be set. */
  readonly parameters: readonly string[];
}
