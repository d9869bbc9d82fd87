// Each conserved variable's integral over the fluid.

import type { Group } from "../parallel/group.ts";
import type { Problem } from "../problems/types.ts";
import { addSubtotal, type Subtotal, totalOf } from "../solutions/pairwise-sum.ts";
import type { OpenSolver } from "./open-solver.ts";

/** All ranks call it together, and any number of them give the same bits. */
export function totalsOf({ setup }: Problem, solver: OpenSolver, group: Group): number[] {
  const own = solver.layerSums().map((sums) => {
    const subtotals: Subtotal[] = [];
    for (let layer = 0; layer < sums.length; layer++)
      addSubtotal(subtotals, { first: solver.slab.first + layer, count: 1, sum: sums[layer] });
    return subtotals;
  });
  const all = group.gather(own);
  const volume = setup.domain.reduce((product, [low, high], d) => (product * (high - low)) / setup.cells[d], 1);
  return own.map((_, variable) => volume * totalOf(all.flatMap((ofRank) => ofRank[variable])));
}
