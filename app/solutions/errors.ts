// The errors of a state's first variable against the exact solution.

import { cellsPerLayer, packedPlace } from "../../runtime/axes.ts";
import type { SlabState } from "../../runtime/setup.ts";
import type { Group } from "../parallel/group.ts";
import { BLOCK_CELLS, type Block, solidMask } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";
import { exactAverages } from "./averages.ts";
import { type Errors, normsOver } from "./norms.ts";
import { exactSolution } from "./solution.ts";

/** The blocks that cover the cells from `start` up to `end`. They are cut from whole rows, wherever a slab begins. */
function* blocksOver(start: number, end: number, rowCells: number): Generator<Block> {
  for (let first = start - ((start % rowCells) % BLOCK_CELLS); first < end; ) {
    const count = Math.min(BLOCK_CELLS, rowCells - (first % rowCells));
    yield { first, count };
    first += count;
  }
}

/** Over the fluid cells. Undefined when no exact solution is known. All ranks call it together. */
export function measureErrors(problem: Problem, state: SlabState, group: Group): Errors | undefined {
  const solution = exactSolution(problem, state.time);
  if (solution === undefined) return undefined;
  const { setup, variables } = problem;
  const layerCells = cellsPerLayer(setup.cells);
  const planes = variables.length * state.moments;
  const [start, end] = [state.slab.first * layerCells, (state.slab.first + state.slab.count) * layerCells];
  return normsOver(group, state.moments, (add) => {
    for (const block of blocksOver(start, end, setup.cells[0])) {
      const exact = exactAverages(solution, setup, block);
      const solid = solidMask(setup, block);
      for (let cell = Math.max(start, block.first); cell < Math.min(end, block.first + block.count); cell++) {
        const n = cell - block.first;
        const errorOf = (moment: number): number =>
          state.values[packedPlace(cell - start, moment, planes, layerCells)] - exact[moment][n];
        add(cell, !solid?.[n], errorOf);
      }
    }
  });
}
