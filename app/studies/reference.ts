// A finer run of the same problem, standing in for the exact solution.

import { InputError } from "../../generator/input/errors.ts";
import { cellsIn, cellsPerLayer, indicesOf, range, strideOf, tuples } from "../../runtime/axes.ts";
import type { Group } from "../parallel/group.ts";
import { together } from "../parallel/together.ts";
import type { Problem } from "../problems/types.ts";
import type { Fields } from "../results/fields.ts";
import { differingKey } from "../run/plan.ts";
import type { Errors } from "../solutions/errors.ts";
import { addSubtotal, type Subtotal, totalOf } from "../solutions/pairwise-sum.ts";

/** Refuses a reference that is of another problem, or whose cells do not fill those of every mesh. */
export function checkReference(name: string, reference: Problem, meshes: readonly Problem[]): void {
  const key = differingKey(reference, meshes[0]);
  if (key) throw new InputError(`${name} is of ${reference.name}, which differs from ${meshes[0].name} in "${key}"`);
  const fine = reference.setup.cells;
  for (const { setup } of meshes) {
    if (cellsIn(fine) > cellsIn(setup.cells) && setup.cells.every((count, d) => fine[d] % count === 0)) continue;
    const [own, other] = [fine, setup.cells].map((cells) => cells.join("x"));
    throw new InputError(
      `${name} has ${own} cells, which must be a whole multiple of each mesh, and finer than ${other}`,
    );
  }
}

export function checkTime(name: string, reference: number, time: number): void {
  if (reference !== time) throw new InputError(`${name} is at t = ${reference}, but the study ends at t = ${time}`);
}

/**
 * The errors of the first variable, which all ranks work out together. A cell's average and moments follow exactly from
 * those of the fine cells in it. It is left out if any of them is solid.
 */
export function errorsAgainst(fine: Fields, fields: Fields, group: Group): Errors {
  const { cells, slab } = fields;
  const ratios = cells.map((count, d) => fine.cells[d] / count);
  const parts = tuples(ratios.map((ratio) => range(0, ratio)));
  const numberOf = (indices: readonly number[]): number =>
    indices.reduce((cell, index, d) => cell + index * strideOf(fine.cells, d), 0);
  const steps = parts.map(numberOf);
  const [averages] = fine.averages;
  // Moment 0 is the average. The others are those of (x − centre) / width.
  const termOf = (moment: number, cell: number, part: number): number => {
    if (moment === 0) return averages[cell];
    const d = moment - 1;
    return (fine.moments[d][0][cell] + (parts[part][d] - (ratios[d] - 1) / 2) * averages[cell]) / ratios[d];
  };
  const computed = [fields.averages, ...(fine.moments.length > 0 ? fields.moments : [])].map(([first]) => first);

  const slabs = together(group, () => {
    const sums = computed.map(() => ({ subtotals: [] as Subtotal[], largest: 0 }));
    let fluidCells = 0;
    for (let n = 0; n < computed[0].length; n++) {
      const cell = slab.first * cellsPerLayer(cells) + n;
      const corner = numberOf(indicesOf(cell, cells).map((index, d) => index * ratios[d]));
      const isFluid = !fields.solid?.[n] && !steps.some((step) => fine.solid?.[corner + step]);
      fluidCells += Number(isFluid);
      for (const [moment, sum] of sums.entries()) {
        const truth =
          steps.reduce((total, step, part) => total + termOf(moment, corner + step, part), 0) / steps.length;
        const error = isFluid ? Math.abs(computed[moment][n] - truth) : 0;
        addSubtotal(sum.subtotals, { first: cell, count: 1, sum: error });
        sum.largest = Math.max(sum.largest, error);
      }
    }
    return { fluidCells, sums };
  });
  const fluidCells = slabs.reduce((count, each) => count + each.fluidCells, 0);
  if (fluidCells === 0) throw new InputError(`no cell of ${cells.join("x")} is wholly fluid in the reference`);
  const [ofAverages, ...moments] = computed.map((_, moment) => ({
    l1: totalOf(slabs.flatMap(({ sums }) => sums[moment].subtotals)) / fluidCells,
    linf: Math.max(...slabs.map(({ sums }) => sums[moment].largest)),
  }));
  return moments.length > 0 ? { ...ofAverages, moments } : ofAverages;
}
