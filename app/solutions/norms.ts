// Norms of cells' errors, with the same bits however the cells are shared between ranks.

import type { Group } from "../parallel/group.ts";
import { together } from "../parallel/together.ts";
import { addSubtotal, type Subtotal, totalOf } from "./pairwise-sum.ts";

/** The mean and the largest absolute error over the cells. */
export interface Norms {
  readonly l1: number;
  readonly linf: number;
}

/** Of the averages; and of the first moments, per direction, if the scheme has them. */
export interface Errors extends Norms {
  readonly moments?: readonly Norms[];
}

/** Takes a cell, by its number in the grid, with its error in each moment. Moment 0 is the average. */
type AddCell = (cell: number, isFluid: boolean, errorOf: (moment: number) => number) => void;

/**
 * `walk` adds each of this rank's cells, in order. All ranks call it together. Undefined if no cell is fluid, or an
 * error is not finite.
 */
export function normsOver(group: Group, moments: number, walk: (add: AddCell) => void): Errors | undefined {
  const slabs = together(group, () => {
    const sums = Array.from({ length: moments }, () => ({ subtotals: [] as Subtotal[], largest: 0 }));
    let fluidCells = 0;
    walk((cell, isFluid, errorOf) => {
      if (isFluid) fluidCells++;
      for (let moment = 0; moment < moments; moment++) {
        const error = isFluid ? Math.abs(errorOf(moment)) : 0;
        addSubtotal(sums[moment].subtotals, { first: cell, count: 1, sum: error });
        sums[moment].largest = Math.max(sums[moment].largest, error);
      }
    });
    return sums.every(({ largest }) => Number.isFinite(largest)) ? { fluidCells, sums } : undefined;
  });
  if (!slabs.every((slab) => slab !== undefined)) return undefined;
  const fluidCells = slabs.reduce((count, slab) => count + slab.fluidCells, 0);
  if (fluidCells === 0) return undefined;
  const [averages, ...ofMoments] = Array.from({ length: moments }, (_, moment) => ({
    l1: totalOf(slabs.flatMap(({ sums }) => sums[moment].subtotals)) / fluidCells,
    linf: Math.max(...slabs.map(({ sums }) => sums[moment].largest)),
  }));
  return moments > 1 ? { ...averages, moments: ofMoments } : averages;
}
