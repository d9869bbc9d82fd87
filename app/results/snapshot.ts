// A slab's state as the output formats see it: named variables on a grid, a few hundred cells at a time.

import { AXES, cellsPerLayer, indicesOf } from "../../runtime/axes.ts";
import { BlowUpError } from "../../runtime/errors.ts";
import type { SlabState } from "../../runtime/setup.ts";
import { BLOCK_CELLS, blocksOf, centresOf, solidMask } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";

interface Chunk {
  /** The first cell's index within the slab, x running fastest. */
  readonly offset: number;
  readonly count: number;
  /** The output variables. */
  readonly columns: readonly Float64Array[];
}

export class Snapshot {
  readonly problem: Problem;
  readonly state: SlabState;
  private readonly layerCells: number;
  private readonly marksSolid: boolean;
  /** The slab's first cell in the whole grid, and its number of cells. */
  readonly firstCell: number;
  readonly cellCount: number;

  constructor(problem: Problem, state: SlabState, marksSolid = false) {
    this.marksSolid = marksSolid;
    this.problem = problem;
    this.state = state;
    this.layerCells = cellsPerLayer(problem.setup.cells);
    this.firstCell = state.slab.first * this.layerCells;
    this.cellCount = state.slab.count * this.layerCells;
  }

  /** The names of the coordinates, then of the output variables, and then of any mark for solid cells. */
  get columnNames(): string[] {
    const names = [...AXES.slice(0, this.problem.dimension), ...this.problem.variables];
    // Initial data are read by name in any letter case, so the mark must not pass for a variable.
    let mark = "solid";
    while (names.some((name) => name.toLowerCase() === mark)) mark += "_";
    return this.marksSolid ? [...names, mark] : names;
  }

  /** Each conserved variable's average (moment 0) or first moment, for a run of the slab's cells. */
  conserved(moment: number, offset: number, count: number): Float64Array[] {
    const { values, moments } = this.state;
    const { layerCells } = this;
    const layerLength = this.problem.variables.length * moments * layerCells;
    return this.problem.variables.map((_, variable) => {
      const column = new Float64Array(count);
      let i = offset % layerCells;
      let start = Math.floor(offset / layerCells) * layerLength + (variable * moments + moment) * layerCells;
      for (let n = 0; n < count; n++) {
        column[n] = values[start + i];
        if (++i < layerCells) continue;
        i = 0;
        start += layerLength;
      }
      return column;
    });
  }

  /** 1 for each solid cell in a run of the slab's cells, or nothing if the problem has no solid. */
  solid(offset: number, count: number): Uint8Array | undefined {
    return solidMask(this.problem.setup, { first: this.firstCell + offset, count });
  }

  /** Refuses to give a value that is not finite. */
  *chunks(): Generator<Chunk> {
    for (const { first: offset, count } of blocksOf(this.cellCount)) {
      const columns = this.problem.toOutput(this.conserved(0, offset, count));
      for (const [variable, column] of columns.entries()) {
        for (let n = 0; n < count; n++) {
          if (!Number.isFinite(column[n])) throw this.notFinite(variable, offset + n);
          // Turns -0 into 0, as printing it would, so that all formats hold the same bits.
          column[n] += 0;
        }
      }
      yield { offset, count, columns };
    }
  }

  /** Each chunk's columns, cell by cell, in an array that the next chunk overwrites. */
  *tables(): Generator<Float64Array> {
    const width = this.columnNames.length;
    const table = new Float64Array(BLOCK_CELLS * width);
    for (const { offset, count, columns } of this.chunks()) {
      const marks = this.marksSolid ? [this.solid(offset, count) ?? new Uint8Array(count)] : [];
      const all = [...centresOf(this.problem.setup, { first: this.firstCell + offset, count }), ...columns, ...marks];
      for (const [place, column] of all.entries()) {
        for (let n = 0; n < count; n++) table[n * width + place] = column[n];
      }
      yield table.subarray(0, count * width);
    }
  }

  private notFinite(variable: number, offset: number): BlowUpError {
    const { setup, variables } = this.problem;
    const cell = indicesOf(this.firstCell + offset, setup.cells);
    const { time } = this.state;
    const message = `${variables[variable]} is not finite in cell ${cell.join(",")} at time t = ${time}`;
    return new BlowUpError(message, cell, time);
  }
}
