// Moves a slab's values between the solver's padded rows and the packed order that others see.

import { cellsIn, packedPlace } from "./axes.ts";
import type { Kernels } from "./kernels.ts";
import { centre, type Plan } from "./plan.ts";
import { bindCells } from "./sampling.ts";
import type { Field, Setup } from "./setup.ts";
import type { Solids } from "./solids.ts";

/** Initial data are sampled this many cells at a time, so that the samples take little memory. */
const BATCH = 256;

export class StateAccess {
  readonly #memory: Float64Array;
  readonly #plan: Plan;
  /** It lies over the Runge-Kutta base, which is idle between steps. */
  readonly #packed: Float64Array;
  readonly #solids?: Solids;
  /** Kernels run over solid cells too, and leave nonsense there. */
  #solidValues = new Float64Array(0);

  constructor(plan: Plan, memory: Float64Array, solids?: Solids) {
    const { size, planes } = plan.grid;
    this.#memory = memory;
    this.#plan = plan;
    this.#solids = solids;
    this.#packed = memory.subarray(plan.at.base, plan.at.base + planes * cellsIn(size));
  }

  /** Calls `visit` for each run of values that lie together in both orders, with its two places. */
  #eachRun(visit: (padded: number, packed: number, length: number) => void): void {
    const { size, planes, pitch, rowStride, cellsPerLayer } = this.#plan.grid;
    const length = Math.min(size[0], cellsPerLayer);
    for (let cell = 0, cells = cellsIn(size); cell < cells; cell += length) {
      const padded = Math.floor(cell / size[0]) * rowStride + (cell % size[0]);
      for (let p = 0; p < planes; p++) visit(padded + p * pitch, packedPlace(cell, p, planes, cellsPerLayer), length);
    }
  }

  #eachSolidValue(visit: (packed: number, k: number) => void): number {
    const { size, planes, cellsPerLayer } = this.#plan.grid;
    let k = 0;
    for (let cell = 0, cells = cellsIn(size); this.#solids && cell < cells; cell++) {
      if (!this.#solids.isSolid(cell % size[0], Math.floor(cell / size[0]))) continue;
      for (let p = 0; p < planes; p++) visit(packedPlace(cell, p, planes, cellsPerLayer), k++);
    }
    return k;
  }

  #sample({ scheme }: Kernels, field: Field, state: number): void {
    const { grid } = this.#plan;
    for (let j = 0; j < grid.size[1]; j++) {
      for (let left = 0; left < grid.size[0]; left += BATCH) {
        const length = Math.min(BATCH, grid.size[0] - left);
        const centres = Array.from({ length }, (_, k) => [centre(grid, 0, left + k), centre(grid, 1, j)] as const);
        const values = bindCells(field, grid, scheme.initialRule, scheme.moments, centres)(0);
        for (let p = 0; p < grid.planes; p++) {
          this.#memory.set(
            values.subarray(p * length, (p + 1) * length),
            state + j * grid.rowStride + p * grid.pitch + left,
          );
        }
      }
    }
  }

  load(kernels: Kernels, { initial, equilibrium }: Setup, state: number): void {
    const { base } = this.#plan.at;
    if (equilibrium) this.#sample(kernels, equilibrium, this.#plan.at.equilibrium);
    if ("fill" in initial) {
      initial.fill(this.#packed, this.#plan.slab, kernels.scheme.moments);
      this.#eachRun((padded, packed, length) =>
        this.#memory.copyWithin(state + padded, base + packed, base + packed + length),
      );
    } else this.#sample(kernels, initial, state);
    if (this.#plan.skipsUniform) this.#spread(state);
    if (!this.#solids) return;
    this.#pack(state);
    this.#solidValues = new Float64Array(this.#eachSolidValue(() => {}));
    this.#eachSolidValue((packed, k) => {
      this.#solidValues[k] = this.#packed[packed];
    });
  }

  /** Cells that are skipped must hold in every state what a stage would give them, which is never −0. */
  #spread(state: number): void {
    const { at, grid } = this.#plan;
    const end = state + grid.size[1] * grid.rowStride;
    for (let k = state; k < end; k++) this.#memory[k] += 0;
    for (const other of at.states) this.#memory.copyWithin(other, state, end);
  }

  #pack(state: number): void {
    const { base } = this.#plan.at;
    this.#eachRun((padded, packed, length) =>
      this.#memory.copyWithin(base + packed, state + padded, state + padded + length),
    );
  }

  /** Per variable, the sum of the averages over each layer's fluid cells. */
  layerSums(state: number, moments: number): Float64Array[] {
    const memory = this.#memory;
    const { size, planes, pitch, rowStride, cellsPerLayer } = this.#plan.grid;
    return Array.from({ length: planes / moments }, (_, variable) => {
      const sums = new Float64Array(this.#plan.slab.count);
      for (let j = 0, layer = 0, taken = 0; j < size[1]; j++) {
        const line = state + j * rowStride + variable * moments * pitch;
        for (let i = 0; i < size[0]; i++) {
          if (!this.#solids?.isSolid(i, j)) sums[layer] += memory[line + i];
          if (++taken < cellsPerLayer) continue;
          taken = 0;
          layer++;
        }
      }
      return sums;
    });
  }

  values(state: number): Float64Array {
    this.#pack(state);
    this.#eachSolidValue((packed, k) => {
      this.#packed[packed] = this.#solidValues[k];
    });
    return this.#packed;
  }
}
