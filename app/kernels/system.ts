// `--system`: the conservation law whose characteristic fields a kernel file reconstructs.

import { InputError } from "../../generator/input/errors.ts";
import { userLaw } from "../../generator/kernel/equations/user.ts";
import { gasSystem, type System, systemOf } from "../../generator/kernel/standalone/waves.ts";
import type { Settings } from "../files/settings.ts";
import type { ProblemFile } from "../problems/types.ts";
import type { Notify } from "../system/notices.ts";

/** `euler`, `euler-1d`, `euler-2d` or `euler-3d`; or a problem's built-in name, path or contents. */
export type SystemSource = string | ProblemFile;

interface OpenSystem {
  /** Those that `--set` may change. A gas has none: its callers pass gamma. */
  readonly parameters?: readonly string[];
  systemWith(set?: Settings): System;
}

/** Plain `euler` has the stencil's dimension. */
export async function openSystem(source: SystemSource, dimension: number, notify: Notify): Promise<OpenSystem> {
  const gas = typeof source === "string" && /^euler(?:-?([123])d)?$/i.exec(source);
  if (gas) return { systemWith: () => gasSystem(Number(gas[1] ?? dimension)) };
  const { loadProblem } = await import("../problems/load.ts");
  const problem = loadProblem(source, {}, notify);
  if (problem.equation.tracers) notify("--system leaves out the tracers: reconstruct them with the plain routines");
  if (problem.equation.law === "euler") return { systemWith: () => gasSystem(problem.dimension) };
  const systemWith = (set: Settings = {}): System => {
    const { law } = (Object.keys(set).length > 0 ? loadProblem(source, { set }) : problem).equation;
    if (typeof law !== "string" && law.eigenvectors) return systemOf(userLaw(law, problem.dimension), law.variables);
    const cause = problem.variables.length > 1 ? 'has no "eigenvectors"' : "is scalar, which the plain routines serve";
    throw new InputError(`--system: the equation of ${typeof source === "string" ? source : problem.name} ${cause}`);
  };
  return { parameters: problem.parameters, systemWith };
}
