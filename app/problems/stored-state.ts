// A file of cell averages as the state at time 0.

import { cellsIn, cellsPerLayer, packedPlace, strideOf } from "../../runtime/axes.ts";
import type { Setup, Slab, Stored } from "../../runtime/setup.ts";
import type { Notify } from "../system/notices.ts";
import { solidMask } from "./grid.ts";
import { readAverages } from "./stored-averages.ts";
import { firstMoments } from "./stored-moments.ts";
import type { Variables } from "./variables.ts";

type Region = Pick<Setup, "domain" | "cells" | "boundary" | "solid">;

/** The file is read by `fill`, so that a restart does not need it. */
export function storedAverages(path: string, grid: Region, variables: Variables, notify?: Notify): Stored {
  const fill = (values: Float64Array, slab: Slab, moments: number): void => {
    const fields = readAverages(path, grid, variables, notify);
    const solid = solidMask(grid, { first: 0, count: cellsIn(grid.cells) });
    const perLayer = cellsPerLayer(grid.cells);

    fields.forEach((averages, variable) => {
      const put = (cell: number, moment: number, value: number): void => {
        const inSlab = cell - slab.first * perLayer;
        if (inSlab < 0 || inSlab >= slab.count * perLayer) return;
        values[packedPlace(inSlab, variable * moments + moment, fields.length * moments, perLayer)] = value;
      };
      for (let cell = 0; cell < averages.length; cell++) put(cell, 0, averages[cell]);

      for (let d = 0; d < moments - 1; d++) {
        const length = grid.cells[d];
        const along = strideOf(grid.cells, d);
        for (let line = 0; line < averages.length / length; line++) {
          const cellAt = (k: number): number => (line % along) + (Math.floor(line / along) * length + k) * along;
          const fluid = new Float64Array(length).map((_, k) => (solid?.[cellAt(k)] ? NaN : averages[cellAt(k)]));
          const found = firstMoments(fluid, grid.boundary[d][0] === "periodic");
          for (let k = 0; k < length; k++) put(cellAt(k), 1 + d, found[k]);
        }
      }
    });
  };
  return { time: 0, steps: 0, stages: 0, fill };
}
