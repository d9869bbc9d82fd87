// Each conserved variable's integral over the fluid.

import type { Group } from "../parallel/group.ts";
import type { Problem } from "../problems/types.ts";
import { subtotalsOf, totalOf } from "../solutions/pairwise-sum.ts";
import type { OpenSolver } from "./open-solver.ts";

/** All ranks call it together, and any number of them give the same bits. */
export function totalsOf({ setup }: Problem, solver: OpenSolver, group: Group): number[] {
  const own = solver.layerSums().map((sums) => subtotalsOf(solver.slab.first, sums));
  const all = group.gather(own);
  const volume = setup.domain.reduce((product, [low, high], d) => (product * (high - low)) / setup.cells[d], 1);
  return own.map((_, variable) => volume * totalOf(all.flatMap((ofRank) => ofRank[variable])));
}
