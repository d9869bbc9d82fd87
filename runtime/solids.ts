// Solid cells inside the domain: their marks, and the images that the fluid near them reads (mirrors.ts). The fluxes
// through solid faces do not depend on those: `reflect` makes them from the fluid's side alone, so nothing leaks.

import { directionsOf, distanceTo, range, tuples } from "./axes.ts";
import type { Kernels } from "./kernels.ts";
import { type Mirrors, patchLength } from "./mirrors.ts";
import type { Plan } from "./plan.ts";
import { hasWall, type Setup } from "./setup.ts";
import { mirrorSigns, SOLID } from "./side.ts";

export class Solids {
  readonly #memory: Float64Array;
  readonly #plan: Plan;
  readonly #mirrors: Mirrors;
  /** Per direction, whether a side has a wall. */
  readonly #walled: boolean[];
  readonly #signs: Float64Array[];
  readonly #width: number;
  /** Of one set of all patches. */
  readonly #setLength: number;

  constructor(kernels: Kernels, plan: Plan, setup: Setup, mirrors: Mirrors, memory: Float64Array) {
    const { grid, at } = plan;
    const { radius } = kernels.scheme;
    this.#memory = memory;
    this.#plan = plan;
    this.#mirrors = mirrors;
    const [columns, ...others] = grid.size.map((count, axis) => range(-grid.ghosts[axis], count + grid.ghosts[axis]));
    let n = 0;
    for (const [j, k] of tuples(others)) {
      for (const i of columns) memory[at.solid + distanceTo(grid.markStrides, i, j, k)] = SOLID * mirrors.solid[n++];
    }
    this.#walled = setup.boundary.map((sides) => sides.some(hasWall));
    this.#signs = [new Float64Array(grid.planes).fill(1)];
    for (const direction of directionsOf(grid.dimension)) {
      const own = mirrorSigns(kernels, direction);
      this.#signs.push(...this.#signs.map((signs) => signs.map((sign, plane) => sign * own[plane])));
    }
    this.#width = 2 * radius + 1;
    this.#setLength = mirrors.patches.length * patchLength(grid, radius);
  }

  isSolid(i: number, j: number, k: number): boolean {
    return this.#memory[this.#plan.at.solid + distanceTo(this.#plan.grid.markStrides, i, j, k)] === SOLID;
  }

  /** Whether a low face of some cell of this row may be a solid's or a wall's. */
  hasFace(j: number, k: number): boolean {
    const { size, strides, dimension } = this.#plan.grid;
    const place = distanceTo(strides, 0, j, k);
    for (let direction = 0; direction < dimension; direction++) {
      const isOutermost = direction === 0 || (direction === 1 ? j : k) % size[direction] === 0;
      const before = direction === 0 ? place : place - strides[direction];
      if ((isOutermost && this.#walled[direction]) || this.#mirrors.rows.has(before)) return true;
    }
    return false;
  }

  /** The first set of patches is of what is reconstructed. With an equilibrium, the second is of the whole state. */
  readonly fill = (state: number, set: number): void => {
    const { grid, at } = this.#plan;
    this.#copy(this.#mirrors.shared, state, state, grid.pitch);
    this.#copy(this.#mirrors.patched, state, at.patches + set * this.#setLength, this.#width);
  };

  #copy(copies: Int32Array, from: number, into: number, intoPitch: number): void {
    const memory = this.#memory;
    const { planes, pitch } = this.#plan.grid;
    for (let k = 0; k < copies.length; k += 3) {
      const signs = this.#signs[copies[k + 2]];
      for (let p = 0; p < planes; p++)
        memory[into + copies[k] + p * intoPitch] = signs[p] * memory[from + copies[k + 1] + p * pitch];
    }
  }
}
