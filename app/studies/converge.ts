// A convergence study: one problem on a series of meshes, with errors and observed orders.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { INTEGRATORS } from "../../generator/analysis/integrators.ts";
import { InputError } from "../../generator/input/errors.ts";
import { highestDegree } from "../../generator/stencil/quadrature.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import { cellsIn } from "../../runtime/axes.ts";
import { groupFor } from "../parallel/ranks.ts";
import { onEachRank } from "../parallel/together.ts";
import { widthsOf } from "../problems/grid.ts";
import type { Problem, ProblemFile } from "../problems/types.ts";
import { CHECKPOINT } from "../results/folder.ts";
import { readRun } from "../results/read-result.ts";
import { type Plan, planRun } from "../run/plan.ts";
import { run } from "../run/run.ts";
import type { RunOptions, RunProgress, RunResult, RunSummary, SolverOptions } from "../run/types.ts";
import { validateOptions } from "../run/validate-options.ts";
import type { Errors } from "../solutions/norms.ts";
import { type NormsWithOrders, withOrders } from "../solutions/orders.ts";
import { exactSolution } from "../solutions/solution.ts";
import { notify, withoutRepeats } from "../system/notices.ts";
import { checkReference, checkTime, errorsAgainst } from "./reference.ts";

/** A single count is for x, and the other directions keep the problem's proportions. */
type Mesh = number | readonly number[];

/** `out` and `restart` hold one run's folder for each mesh, such as `40` or `80x40`. */
export interface ConvergeOptions extends Omit<RunOptions, "cells" | "onProgress"> {
  readonly cells: readonly Mesh[];
  /** Measure against a finer run instead of the exact solution: a mesh to run first, or the path of a run's folder. */
  readonly reference?: Mesh | string;
  readonly onProgress?: (progress: RunProgress, cells: readonly number[]) => void;
  /** Called as each mesh is finished. */
  readonly onRow?: (row: ConvergenceRow) => void;
}

/** The errors are those of the first variable's cell averages. */
export interface ConvergenceRow extends NormsWithOrders {
  /** Along x. */
  readonly cells: number;
  /** The cells in each direction. */
  readonly mesh: readonly number[];
  /** The errors of the first moments, per direction, if the scheme has them. */
  readonly moments?: readonly NormsWithOrders[];
  readonly steps: number;
  readonly seconds: number;
}

export interface Convergence extends Pick<RunSummary, "scheme" | "method" | "backend"> {
  /** The run that the errors are measured against, if not the exact solution. */
  readonly reference?: { readonly scheme: string; readonly mesh: readonly number[] };
  readonly rows: readonly ConvergenceRow[];
}

/** The order of accuracy on smooth data. */
export function designOrder(stencil: Stencil): number {
  const order = highestDegree(stencil) + 1;
  return stencil.momentLimiter ? Math.min(order, designOrder(stencil.momentLimiter)) : order;
}

/** Δt ∝ Δx^k, with k such that the integrator's error falls as fast as the scheme's. */
function timeStepping(plans: readonly Plan[], smooth: boolean): SolverOptions {
  const [{ stencil, method }] = plans;
  if (method.dtPower !== undefined || !smooth) return {};
  const integrator = INTEGRATORS[method.integrator ?? "ssprk3"];
  const dtPower = Math.max(1, designOrder(stencil) / integrator.order);
  const widest = Math.max(...plans.flatMap(({ problem }) => widthsOf(problem.setup)));
  if (widest <= 1) return { dtPower };
  // A power of a width above 1 would lengthen the step past the CFL condition.
  const cfl = (method.cfl ?? integrator.defaultCfl) * widest ** (1 - dtPower);
  return { dtPower, cfl, ...(method.transverse && { transverse: method.transverse }) };
}

const noExactSolution = (problem: Problem, time: number): InputError =>
  new InputError(
    `no exact solution of ${problem.name} is known at t = ${time}, so it has no errors to measure; ` +
      `give one as "exact" in the problem file, end before a shock forms or a wave reaches a side, or give a --reference`,
  );

function rowOf(result: RunSummary, errors: Errors, coarser?: ConvergenceRow): ConvergenceRow {
  const { cells: mesh, steps, seconds } = result;
  const refinedAxes = mesh.filter((count, axis) => count !== coarser?.mesh[axis]).length;
  const refinement = (cellsIn(mesh) / cellsIn(coarser?.mesh ?? mesh)) ** (1 / refinedAxes);
  const moments = errors.moments?.map((norms, direction) =>
    withOrders(norms, coarser?.moments?.[direction], refinement),
  );
  return { cells: mesh[0], ...withOrders(errors, coarser, refinement), seconds, steps, mesh, moments };
}

/** Where a mesh's run goes on from, if it was begun, and where it is written. */
function foldersOf(
  { setup }: Problem,
  { restart, out = restart }: ConvergeOptions,
): Pick<RunOptions, "out" | "restart"> {
  const name = setup.cells.join("x");
  const begun = restart !== undefined && existsSync(join(restart, name, CHECKPOINT));
  return { out: out && join(out, name), restart: begun ? join(restart, name) : undefined };
}

/** The reference run's folder, or else its mesh. */
function referenceOf({ reference, mpi, out, restart }: ConvergeOptions): { folder?: string; mesh?: Mesh } {
  if (typeof reference === "string") return { folder: reference };
  if (reference !== undefined && mpi && (out ?? restart) === undefined) {
    throw new InputError("under MPI the reference run needs --out, where every rank can read it");
  }
  return { mesh: reference };
}

export async function converge(source: string | ProblemFile, options: ConvergeOptions): Promise<Convergence> {
  const { cells: meshes, reference: asked, onProgress, onRow, ...shared } = options;
  if (!Array.isArray(meshes) || meshes.length === 0) throw new InputError("cells must list one mesh or more");
  const planOf = (cells: Mesh): Plan => planRun(source, validateOptions({ ...shared, cells }));
  const plans = meshes.map(planOf);
  const problems = plans.map(({ problem }) => problem);
  const [{ end }] = problems;
  const exact = exactSolution(problems[0], end);
  if ((exact ?? asked ?? options.steps) === undefined) throw noExactSolution(problems[0], end);
  if (asked !== undefined && options.steps !== undefined) {
    throw new InputError("--steps would stop each mesh at another time than the reference; give --end");
  }
  const { folder, mesh } = referenceOf(options);
  const name = folder ?? "the reference";
  const group = await groupFor(options.mpi);
  const stored = folder === undefined ? undefined : await onEachRank(group, () => readRun(folder));
  const finest = stored?.problem ?? (mesh === undefined ? undefined : planOf(mesh).problem);
  if (finest) checkReference(name, finest, problems);
  if (stored) checkTime(name, stored.fields.time, end);
  const all = finest && !stored ? [finest, ...problems] : problems;
  if (options.restart !== undefined && !all.some((problem) => foldersOf(problem, options).restart)) {
    throw new InputError(`${options.restart} holds no run on any of these meshes`);
  }
  const stepping = timeStepping(plans, !exact?.breaks);

  const onNotice = withoutRepeats(group.rank === 0 ? (options.onNotice ?? notify) : () => {});
  if (finest && !exact && (stepping.dtPower ?? 1) > 1) {
    onNotice("the time step is shortened to suit a smooth solution; with shocks, --dt-power 1 is much quicker");
  }
  const solve = (problem: Problem): Promise<RunResult> => {
    const { cells } = problem.setup;
    const report = onProgress && ((progress: RunProgress) => onProgress(progress, cells));
    return run(source, { ...shared, ...stepping, ...foldersOf(problem, options), cells, onNotice, onProgress: report });
  };
  const wholeOf = ({ out, ranks, scheme, fields }: RunResult) =>
    ranks > 1 ? onEachRank(group, () => readRun(out as string)) : { scheme, fields: fields() };
  const reference = stored ?? (finest && (await wholeOf(await solve(finest))));

  const rows: ConvergenceRow[] = [];
  const results: Omit<Convergence, "rows">[] = [];
  for (const problem of problems) {
    const result = await solve(problem);
    if (reference) checkTime(name, reference.fields.time, result.time);
    const errors = reference ? errorsAgainst(reference.fields, result.fields(), group) : result.errors;
    if (errors === undefined) throw noExactSolution(problem, result.time);
    const row = rowOf(result, errors, rows.at(-1));
    rows.push(row);
    results.push({ scheme: result.scheme, method: result.method, backend: result.backend });
    onRow?.(row);
  }
  const against = reference && { reference: { scheme: reference.scheme, mesh: reference.fields.cells } };
  return { ...results[0], ...against, rows };
}
