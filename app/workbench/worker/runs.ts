// 1D problems on the `ts` back end, with kernels that are printed for the stencil as `hweno run` prints them.

import { advection1d } from "../../../generated/advection-1d.ts";
import { euler1d } from "../../../generated/euler-1d.ts";
import { printScript } from "../../../generator/emit/script.ts";
import { nearestDouble, parseExact } from "../../../generator/exact/rational.ts";
import { within } from "../../../generator/input/errors.ts";
import { schemeKernels } from "../../../generator/kernel/scheme/kernels.ts";
import type { Stencil } from "../../../generator/stencil/types.ts";
import { centreAt } from "../../../runtime/axes.ts";
import { planRun } from "../../../runtime/plan.ts";
import type { Method, Tally } from "../../../runtime/setup.ts";
import { createSolver, type Driver, type Solver } from "../../../runtime/solver.ts";
import { weightsChoice } from "../../backend/request.ts";
import { loadProblem } from "../../problems/load.ts";
import type { Problem, ProblemFile } from "../../problems/types.ts";
import { stabilityWarning } from "../../run/stability-warning.ts";
import { loadScheme } from "../../stencils/load.ts";
import { weightingFor } from "../../stencils/weighting.ts";
import { type TextFile, withFile } from "./disk.ts";
import { causeOf } from "./faults.ts";

/** It goes round once, so it should end as it began. */
const SQUARE_WAVE: ProblemFile = {
  equation: { name: "advection", velocity: [1] },
  domain: [[-1, 1]],
  cells: [100],
  end: 2,
  initial: { u: "abs(x) < 1/2 ? 1 : 0" },
  boundary: "periodic",
};

const PROBLEMS = {
  "square-wave": { source: SQUARE_WAVE, equation: advection1d },
  "shu-osher": { source: "shu-osher", equation: euler1d },
};

export type ProblemName = keyof typeof PROBLEMS;

const FRAMES = 75;
const FRAME_MILLISECONDS = 40;

/** The first variable's cell averages. */
export interface Profile {
  readonly x: readonly number[];
  readonly averages: readonly number[];
}

interface Runner {
  readonly name: string;
  /** Absent if the scheme cannot run. After a blow-up it is the last good state. */
  readonly averages?: readonly number[];
  readonly fault?: string;
  readonly warning?: string;
  /** The solver keeps a gas positive by redoing steps, which would otherwise pass for the scheme's own merit. */
  readonly tally?: Pick<Tally, "redone" | "firstOrder">;
}

interface Entry extends Omit<Runner, "averages" | "tally"> {
  readonly solver?: Driver;
  fault?: string;
}

export interface Frame {
  readonly time: number;
  readonly end: number;
  readonly initial: Profile;
  readonly runners: readonly Runner[];
}

const problemOf = (name: ProblemName, cells: number): Problem => loadProblem(PROBLEMS[name].source, { cells: [cells] });

async function solverFor(
  stencil: Stencil,
  name: ProblemName,
  problem: Problem,
  cfl?: number,
): Promise<{ solver: Driver; method: Required<Method> }> {
  const weighting = weightingFor(stencil);
  const weights = weightsChoice(weighting);
  const script = printScript(schemeKernels(stencil, new Map([[weights, weighting]])));
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const { default: scheme } = await import(url).finally(() => URL.revokeObjectURL(url));
  const kernels = { scheme, equation: PROBLEMS[name].equation };
  const { method } = planRun(kernels, problem.setup, { ...problem.defaults, weights, cfl });
  return { solver: createSolver(kernels, problem.setup, method) as Driver, method };
}

function profileOf(solver: Solver, { setup }: Problem): Profile {
  const [length] = setup.cells;
  const values = solver.values();
  return {
    x: Array.from({ length }, (_, i) => centreAt(setup.domain[0], length, i)),
    averages: Array.from({ length }, (_, i) => values[(i * values.length) / length]),
  };
}

/** The stencil and a second scheme, side by side and slowly enough to watch. One may fail, and the other go on. */
export async function* race(request: {
  file: TextFile;
  second: string;
  problem: ProblemName;
  cells: number;
  /** As typed. Empty for the default. */
  cfl: string;
}): AsyncGenerator<Frame> {
  const { file, second, cells } = request;
  const cfl = request.cfl.trim() === "" ? undefined : within(["CFL"], () => nearestDouble(parseExact(request.cfl)));
  const problem = problemOf(request.problem, cells);
  const { end } = problem;
  const enter = async (stencil: Stencil): Promise<Entry> => {
    const { solver, method } = await solverFor(stencil, request.problem, problem, cfl);
    return { name: stencil.name, solver, warning: await stabilityWarning(problem, stencil, method) };
  };
  const entries = [await enter(withFile(file, (path) => loadScheme(path, 1)))];
  try {
    entries.push(await enter(loadScheme(second, 1)));
  } catch (error) {
    entries.push({ name: second, fault: causeOf(error) });
  }
  const initial = profileOf(entries[0].solver as Solver, problem);

  for (let frame = 0; frame <= FRAMES; frame++) {
    const pause = new Promise((resolve) => setTimeout(resolve, FRAME_MILLISECONDS));
    const time = end * (frame / FRAMES);
    for (const entry of entries) {
      try {
        // No step is shortened for a frame's sake, so the result is the command's.
        while (!entry.fault && entry.solver && entry.solver.time < time) entry.solver.step(end);
      } catch (error) {
        entry.fault = causeOf(error);
      }
    }
    const runners = entries.map(({ solver, ...rest }) => ({
      ...rest,
      tally: solver?.tally,
      averages: solver && profileOf(solver, problem).averages,
    }));
    yield { time, end, initial, runners };
    await pause;
  }
}

/** A run to measure the others by, where there is no exact solution. */
export async function* fineRun(request: {
  scheme: string;
  problem: ProblemName;
  cells: number;
}): AsyncGenerator<Profile> {
  const problem = problemOf(request.problem, request.cells);
  const { solver } = await solverFor(loadScheme(request.scheme, 1), request.problem, problem);
  while (solver.time < problem.end) solver.step(problem.end);
  yield profileOf(solver, problem);
}
