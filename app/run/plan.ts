// Settles what a run will do, from its options and its problem.

import type { Weighting } from "../../generator/kernel/scheme/weights.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import type { Method } from "../../runtime/setup.ts";
import { weightsChoice } from "../backend/request.ts";
import { loadProblem } from "../problems/load.ts";
import { methodSchema } from "../problems/schema.ts";
import type { Problem, ProblemFile } from "../problems/types.ts";
import type { Format } from "../results/formats.ts";
import { loadFormula } from "../stencils/formula.ts";
import { loadScheme } from "../stencils/load.ts";
import type { Notify } from "../system/notices.ts";
import { chooseWeights } from "./choose-weights.ts";
import { presetMethod, presetWeights } from "./presets.ts";
import type { RunOptions } from "./types.ts";

const DEFAULT_SCHEME = "hweno-u";

export interface Plan {
  /** On a restart, its setup starts from the checkpoint. */
  readonly problem: Problem;
  readonly stencil: Stencil;
  readonly weighting: Weighting;
  /** As the runtime takes it. */
  readonly method: Method;
  readonly backend: NonNullable<RunOptions["backend"]>;
  readonly stepLimit?: number;
  readonly format: readonly Format[];
  readonly markSolid?: boolean;
  readonly every?: number;
  /** The times of the frames that were written before a restart. */
  readonly frames: readonly number[];
  /** The conserved totals that the run began with, if a checkpoint knows them. */
  readonly totals?: readonly number[];
  /** Of the checkpoint that a restart goes on from, if it will write again all that its run may have written since. */
  readonly digest?: string;
}

export const methodOf = ({ weights: _, ...options }: RunOptions, weighting: Weighting): Method => ({
  ...methodSchema.parse(options, { jitless: true }),
  weights: weightsChoice(weighting),
});
export const cellsOf = ({ cells }: RunOptions): readonly number[] | undefined =>
  typeof cells === "number" ? [cells] : cells;

export function planRun(source: string | ProblemFile, options: RunOptions, notify?: Notify): Plan {
  const extent = { cells: cellsOf(options), end: options.end };
  const problem = loadProblem(source, extent, notify);
  const stencil = loadScheme(options.scheme ?? DEFAULT_SCHEME, problem.dimension, notify);
  const ofFile = problem.weights();
  const { preset = problem.preset } = options;
  const named = options.weights === undefined ? (options.preset ? undefined : ofFile) : loadFormula(options.weights);
  const formula = named ?? (preset && presetWeights(preset, stencil, notify));
  const { weighting, ofProblem: set } = chooseWeights(problem, stencil, formula, options.set);
  const given = methodOf(options, weighting);
  const withDefaults = overridden(problem.defaults, given);
  // A run's own preset wins over the file's defaults, and those over the file's preset.
  const chosen = preset && presetMethod(preset, problem, stencil, options.preset ? given : withDefaults);
  return {
    problem: Object.keys(set).length > 0 ? loadProblem(source, { ...extent, set }) : problem,
    stencil,
    weighting,
    method: chosen ? { dtPower: problem.defaults.dtPower, ...chosen } : withDefaults,
    backend: options.backend ?? "auto",
    stepLimit: options.steps,
    format: [...new Set<Format>(options.format ?? ["csv"])],
    markSolid: options.markSolid,
    every: options.every,
    frames: [],
  };
}

/** A CFL number is chosen for its integrator, and a transverse share for its CFL number: neither carries over to another. */
export function overridden(base: Method, given: Method): Method {
  const { cfl, transverse, ...rest } = base;
  const same = given.integrator === undefined || given.integrator === (base.integrator ?? "ssprk3");
  return { ...(same && given.cfl === undefined ? base : rest), ...given };
}
