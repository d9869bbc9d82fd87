// Finds a problem's exact solution: the one that its file names, or one that follows from its initial data.

import type { Field } from "../../runtime/setup.ts";
import { unlessFaulty } from "../files/faults.ts";
import { type Points, sampleField } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";
import { advected, advectionVelocity, smoothBurgers } from "./characteristics.ts";
import { solveSedov } from "./sedov.ts";
import { shockTube } from "./shock-tube.ts";
import type { ExactSolution } from "./types.ts";

/** A blast at the origin; undefined once its shock has reached a side that does not pass through the origin. */
function blast(problem: Problem, start: { energy: number; density: number }, time: number): ExactSolution | undefined {
  const { dimension, setup } = problem;
  const sedov = solveSedov({ ...start, dimension, gamma: setup.parameters?.gamma ?? Number.NaN });
  const radius = sedov.radius(time);
  if (time === 0 || setup.domain.flat().some((side) => side !== 0 && Math.abs(side) < radius)) return undefined;
  const sample = (points: Points): Float64Array[] => {
    const [density, pressure, ...velocity] = Array.from(
      { length: dimension + 2 },
      () => new Float64Array(points[0].length),
    );
    for (let k = 0; k < density.length; k++) {
      const distance = Math.sqrt(points.reduce((sum, places) => sum + places[k] * places[k], 0));
      const gas = sedov.at(distance, time);
      const rate = distance > 0 ? gas.velocity / distance : 0;
      density[k] = gas.density;
      for (let direction = 0; direction < dimension; direction++) velocity[direction][k] = rate * points[direction][k];
      pressure[k] = gas.pressure;
    }
    return [density, ...velocity, pressure];
  };
  const breaks = (_: number, later: readonly number[]): number[] => {
    const squared = later.reduce((rest, place) => rest - place * place, radius * radius);
    return squared > 0 ? [-Math.sqrt(squared), Math.sqrt(squared)] : [];
  };
  return { sample, breaks };
}

/**
 * The initial data, with NaN where they are refused. We sample points that the solver does not, and data such as
 * x / abs(x) must not fail a finished run.
 */
function forgiving({ initial, variables }: Problem): Field | undefined {
  if (initial === undefined) return undefined;
  const at: Field["at"] = (x, y, z) => (time) =>
    unlessFaulty(() => initial.at(x, y, z)(time)) ?? variables.map(() => new Float64Array(x.length).fill(Number.NaN));
  return { steady: true, at };
}

/** Undefined when none is known at this time. */
export function exactSolution(problem: Problem, time: number): ExactSolution | undefined {
  const { exact, equation, setup } = problem;
  if (exact?.method === "formula") return { sample: (points) => sampleField(exact.field, points, time) };
  if (exact?.method === "sedov") return blast(problem, exact, time);
  const initial = forgiving(problem);
  if (!initial || equation.source || setup.solid || typeof equation.law !== "string") return undefined;
  const periodic = setup.boundary.flat().every((side) => side === "periodic");
  if (equation.law === "euler" || !periodic) return shockTube(problem, initial, time);
  if (equation.law === "burgers") return smoothBurgers(initial, setup.domain, time);
  return advected(initial, setup.domain, advectionVelocity(setup), time);
}
