// The contest's problems, and how a solver's error on each is found.

import { cube, type Job, type Solver } from "./commands.ts";
import type { Measured, Meshes } from "./measure.ts";
import type { Peer } from "./peers.ts";
import { referenceDensity } from "./reference.ts";
import { gridName } from "./report.ts";
import { l1Distance } from "./restrict.ts";

export const CONTEST_PROBLEMS = ["shu-osher", "blast", "vortex", "riemann-2d"] as const;

export type ProblemName = (typeof CONTEST_PROBLEMS)[number];

interface Problem {
  readonly dimension: number;
  readonly end: number;
  /** The cells a side of the reference run. Without one, a solver reports its error against the exact solution. */
  readonly reference?: number;
  /** Each has the initial jumps on faces, and at most half the reference's cells a side. */
  readonly meshes: Meshes;
}

export const PROBLEMS: Readonly<Record<ProblemName, Problem>> = {
  "shu-osher": {
    dimension: 1,
    end: 1.8,
    reference: 12_800,
    meshes: { step: 100, fewest: 100, most: 6400, order: 1.5 },
  },
  blast: { dimension: 1, end: 0.038, reference: 12_800, meshes: { step: 100, fewest: 100, most: 6400, order: 1.2 } },
  vortex: { dimension: 2, end: 1, meshes: { step: 4, fewest: 8, most: 512, order: 4 } },
  "riemann-2d": { dimension: 2, end: 0.8, reference: 400, meshes: { step: 10, fewest: 10, most: 200, order: 1.2 } },
};

interface Judge {
  /** What errors are measured against. */
  readonly against: string;
  measure(solver: Solver, side: number): Measured;
}

/** Makes the problem's reference, if it needs one that is not in the cache. */
export function judgeOf(problem: ProblemName, referee?: Peer): Judge {
  const { dimension, end, reference: finest } = PROBLEMS[problem];
  const jobOn = (side: number): Job => ({ problem, cells: cube(dimension, side), stop: { end } });
  const reference = finest === undefined ? undefined : referenceDensity(jobOn(finest), referee);
  return {
    against: reference
      ? `${referee?.name ?? "hweno's defaults"} at ${reference.cells.join("×")}`
      : "the exact solution",
    measure(solver, side) {
      const job = { ...jobOn(side), keepDensity: reference !== undefined };
      const { seconds, density, l1: reported } = solver(job);
      const l1 = reference && density ? l1Distance({ cells: job.cells, values: density }, reference) : reported;
      if (l1 === undefined) throw new Error(`a solver reported no l1 for ${problem}`);
      return { seconds, l1 };
    },
  };
}

export const meshName = (problem: ProblemName, side: number): string => gridName(PROBLEMS[problem].dimension, side);
