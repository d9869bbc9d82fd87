// What a run takes and what it gives.

import type { StencilDocument } from "../../generator/stencil/document.ts";
import type { Method, Progress } from "../../runtime/setup.ts";
import type { BACKENDS } from "../backend/request.ts";
import type { Settings } from "../files/settings.ts";
import type { Preset } from "../problems/schema.ts";
import type { Fields } from "../results/fields.ts";
import type { Format } from "../results/formats.ts";
import type { Errors } from "../solutions/norms.ts";
import type { WeightsSource } from "../stencils/formula.ts";

/** What to solve and how. What is left out comes from the checkpoint on a restart, else from the problem or a default. */
export interface SolverOptions extends Omit<Method, "weights"> {
  /** `sharp` is what we recommend for real work, and `paper` the scheme as printed. Other options win over it. */
  readonly preset?: Preset;
  /** The nonlinear weights: a built-in name, a path, or a weights file's content. */
  readonly weights?: WeightsSource;
  /** Values for parameters of the problem or of the weights. */
  readonly set?: Settings;
  readonly cells?: number | readonly number[];
  readonly end?: number;
  /** Stop after this many steps, counted from time 0. */
  readonly steps?: number;
  /** `hweno-u`, `hweno-m`, `weno-zq`, `weno-js`, or a stencil: its name, its file's path, or that file's content. */
  readonly scheme?: string | StencilDocument;
  readonly backend?: (typeof BACKENDS)[number];
  readonly threads?: number;
  /** Share the grid between the ranks of the MPI job that this process belongs to. */
  readonly mpi?: boolean;
}

export interface RunOptions extends SolverOptions {
  /** The folder for results and the checkpoint. Without it, or `restart`, nothing is written. */
  readonly out?: string;
  /** CSV alone by default. */
  readonly format?: readonly Format[];
  /** Add a column `solid` to CSV and NPY files: 1 in a solid cell, and 0 elsewhere. */
  readonly markSolid?: boolean;
  /** Write a frame at each multiple of this time. */
  readonly every?: number;
  /** The longest wait between checkpoints, in seconds on the clock. 600 by default. */
  readonly autosave?: number;
  /** Replace the results that `out` holds. */
  readonly overwrite?: boolean;
  /** An earlier run's folder to go on from. It is also the default for `out`. */
  readonly restart?: string;
  /** Stops the run between two steps. It writes its checkpoint, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called at the start, some tens of times a second, at each output time and at the end. */
  readonly onProgress?: (progress: RunProgress) => void;
  /** Takes one-line notices, such as the fall back to `ts`. They go to stderr by default. */
  readonly onNotice?: (message: string) => void;
}

export interface RunProgress extends Progress {
  /** From 0 to 1, of the end time or of the step limit, whichever is nearer. */
  readonly fraction: number;
  /** Spent in the time loop so far. */
  readonly seconds: number;
  /** An estimate, once there is something to base it on. */
  readonly secondsLeft?: number;
}

/** Where trouble shows. All of it counts from time 0. */
export interface Health {
  /** Each conserved variable's integral over the fluid. */
  readonly totals: Readonly<Record<string, { readonly start: number; readonly end: number }>>;
  /** The least average after any step: of a gas's `rho` and `p`, or of a system's `positive` variables. */
  readonly least: Readonly<Record<string, number>>;
  /** How many steps were redone at a shorter length, and how many of those fell to first order. */
  readonly redoneSteps: number;
  readonly firstOrderSteps: number;
  /** How many steps had their length set by a stiff source. */
  readonly stiffSteps: number;
}

/** What `hweno run --json` prints. */
export interface RunSummary extends Progress, Health {
  /** The time loop alone, without output. After a restart, this call's share. */
  readonly seconds: number;
  readonly backend: "ts" | "native";
  readonly threads: number;
  readonly ranks: number;
  readonly cells: readonly number[];
  /** The stencil's name. */
  readonly scheme: string;
  /** Its `weights` are the formula's name. */
  readonly method: Required<Method>;
  /** The settings that this call was given. */
  readonly set?: Settings;
  /** Of the first variable's averages, when an exact solution is known; and of its first moments, per direction. */
  readonly errors?: Errors;
  /** The folder written to, and the last state's files. */
  readonly out?: string;
  readonly files: readonly string[];
}

export interface RunResult extends RunSummary {
  /** The last state. It is worked out on the first call, and until then the result holds on to the solver's memory. */
  fields(): Fields;
}
