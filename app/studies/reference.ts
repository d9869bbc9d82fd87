// A finer run of the same problem, standing in for the exact solution.

import { InputError } from "../../generator/input/errors.ts";
import { cellsIn, cellsPerLayer, indicesOf, range, strideOf, tuples } from "../../runtime/axes.ts";
import type { Group } from "../parallel/group.ts";
import type { Problem } from "../problems/types.ts";
import type { Fields } from "../results/fields.ts";
import { differingKey } from "../run/restart.ts";
import { type Errors, normsOver } from "../solutions/norms.ts";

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

  const errors = normsOver(group, computed.length, (add) => {
    for (let n = 0; n < computed[0].length; n++) {
      const cell = slab.first * cellsPerLayer(cells) + n;
      const corner = numberOf(indicesOf(cell, cells).map((index, d) => index * ratios[d]));
      const isFluid = !fields.solid?.[n] && !steps.some((step) => fine.solid?.[corner + step]);
      const truthOf = (moment: number): number =>
        steps.reduce((total, step, part) => total + termOf(moment, corner + step, part), 0) / steps.length;
      add(cell, isFluid, (moment) => computed[moment][n] - truthOf(moment));
    }
  });
  if (!errors) throw new InputError(`no cell of ${cells.join("x")} is wholly fluid in the reference`);
  return errors;
}
