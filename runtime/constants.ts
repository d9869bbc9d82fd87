// Writes the numbers that kernels read and no stage changes.

import { directionsOf, tuples } from "./axes.ts";
import { EXTENT, STAGE } from "./convention.ts";
import type { Kernels } from "./kernels.ts";
import { centre, type Grid, type Plan } from "./plan.ts";
import type { Setup } from "./setup.ts";
import { mirrorSigns } from "./side.ts";
import { workspaceOf } from "./workspace.ts";

/**
 * From a cell's centre to where formulas are taken for its face. That is just inside, so that one with a jump there gives
 * each cell its own side: by a share of the cell whose square is lost in rounding, and by more than the coordinates' rounding.
 */
function toFace({ spacing, domain }: Grid, axis: number): number {
  const inset = Math.max(2 ** -27 * spacing[axis], ...domain[axis].map((end) => 2 ** -49 * Math.abs(end)));
  return Math.max(spacing[axis] / 2 - inset, 0);
}

function writePlaces({ scheme }: Kernels, { at, grid }: Plan, { boundary }: Setup, memory: Float64Array): void {
  const directions = directionsOf(grid.dimension);
  const shiftsTo = (points: readonly (readonly number[])[]): number[] =>
    points.flatMap((point) =>
      point.map((x, axis) => (Math.abs(x) === 0.5 ? 2 * x * toFace(grid, axis) : x * grid.spacing[axis])),
    );
  memory.set(shiftsTo(tuples(directions.map(() => [-0.5, 0, 0.5]))), at.samples);
  for (const axis of directions) {
    const [first, count] = [grid.first[axis], grid.cells[axis]];
    const centreOf = (cell: number): number =>
      centre(grid, axis, (boundary[axis][0] === "periodic" ? (cell + count) % count : cell) - first);
    for (let i = -1; i <= grid.size[axis]; i++) memory[at.centres[axis] + i] = centreOf(first + i);
    memory.set(shiftsTo(scheme.points[axis]), at.shifts[axis]);
    memory[at.spacing + axis] = grid.spacing[axis];
    memory[at.extent + EXTENT.lowest + axis] = centreOf(0) - toFace(grid, axis);
    memory[at.extent + EXTENT.highest + axis] = centreOf(count - 1) + toFace(grid, axis);
  }
}

export function writeConstants(kernels: Kernels, plan: Plan, setup: Setup, memory: Float64Array): void {
  const { scheme, equation } = kernels;
  const { at, grid, stages } = plan;
  for (const [k, name] of equation.parameters.entries()) memory[at.parameters + k] = setup.parameters?.[name] as number;
  memory[at.one] = 1;
  memory[at.reachSquared] = scheme.reachSquared;
  for (const [direction, signs] of equation.wallSigns?.entries() ?? []) memory.set(signs, at.wallSigns[direction]);
  for (const [direction, { outflow, wall }] of at.ghostFactors.entries()) {
    for (let p = 0; p < grid.planes; p++) memory[outflow + p] = p % scheme.moments === 1 + direction ? 0 : 1;
    memory.set(mirrorSigns(kernels, direction), wall);
  }
  memory.fill(-Infinity, at.noPeaks, at.noPeaks + workspaceOf(kernels).peakCount);
  for (const [s, { keep, rebase, shares }] of stages.entries()) {
    memory[at.stages[s] + STAGE.keep] = keep;
    memory[at.stages[s] + STAGE.rebase] = rebase;
    memory.set(shares, at.shares[s]);
  }
  writePlaces(kernels, plan, setup, memory);
}
