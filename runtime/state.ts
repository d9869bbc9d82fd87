// Moves a slab's values between the solver's padded rows and the packed order that others see.

import { cellsIn, distanceTo, packedPlace } from "./axes.ts";
import type { Kernels } from "./kernels.ts";
import { centre, type Plan } from "./plan.ts";
import { cellBinder } from "./sampling.ts";
import type { Field, Setup } from "./setup.ts";
import type { Solids } from "./solids.ts";

/** Initial data are sampled at about this many points at a time, so that the samples take little memory. */
const BATCH = 4096;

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

  /** Calls `visit` for each row, with its place in a state and the number of its first cell. */
  #eachRow(visit: (place: number, cell: number, j: number, k: number) => void): void {
    const { size, strides } = this.#plan.grid;
    for (let k = 0, cell = 0; k < size[2]; k++) {
      for (let j = 0; j < size[1]; j++, cell += size[0]) visit(distanceTo(strides, 0, j, k), cell, j, k);
    }
  }

  /** Calls `visit` for each run of values that lie together in both orders, with its two places. */
  #eachRun(visit: (padded: number, packed: number, length: number) => void): void {
    const { size, planes, pitch, cellsPerLayer } = this.#plan.grid;
    const length = Math.min(size[0], cellsPerLayer);
    this.#eachRow((place, cell) => {
      for (let i = 0; i < size[0]; i += length) {
        for (let p = 0; p < planes; p++)
          visit(place + i + p * pitch, packedPlace(cell + i, p, planes, cellsPerLayer), length);
      }
    });
  }

  #eachSolidValue(visit: (packed: number, n: number) => void): number {
    const { size, planes, cellsPerLayer } = this.#plan.grid;
    let n = 0;
    this.#eachRow((_, cell, j, k) => {
      for (let i = 0; this.#solids && i < size[0]; i++) {
        if (!this.#solids.isSolid(i, j, k)) continue;
        for (let p = 0; p < planes; p++) visit(packedPlace(cell + i, p, planes, cellsPerLayer), n++);
      }
    });
    return n;
  }

  #sample({ scheme }: Kernels, field: Field, state: number): void {
    const { grid } = this.#plan;
    const bind = cellBinder(grid, scheme.initialRule, scheme.moments);
    const batch = Math.ceil(BATCH / scheme.initialRule.nodes.length ** grid.dimension);
    this.#eachRow((place, _, j, k) => {
      for (let left = 0; left < grid.size[0]; left += batch) {
        const length = Math.min(batch, grid.size[0] - left);
        const centres = [left, j, k].map((index, axis) =>
          new Float64Array(length).map((_, i) => centre(grid, axis, axis ? index : index + i)),
        );
        const values = bind(field, centres)(0);
        for (let p = 0; p < grid.planes; p++)
          this.#memory.set(values.subarray(p * length, (p + 1) * length), state + place + p * grid.pitch + left);
      }
    });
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
    const end = state + distanceTo(grid.strides, 0, grid.size[1], grid.size[2] - 1);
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
    const { size, planes, pitch, cellsPerLayer } = this.#plan.grid;
    return Array.from({ length: planes / moments }, (_, variable) => {
      const sums = new Float64Array(this.#plan.slab.count);
      this.#eachRow((place, cell, j, k) => {
        const line = state + place + variable * moments * pitch;
        for (let i = 0; i < size[0]; i++) {
          if (!this.#solids?.isSolid(i, j, k)) sums[((cell + i) / cellsPerLayer) | 0] += memory[line + i];
        }
      });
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
