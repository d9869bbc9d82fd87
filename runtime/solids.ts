// Solid cells inside the domain: their marks, and the images that the fluid near them reads (mirrors.ts). The fluxes
// through solid faces do not depend on those: `reflect` makes them from the fluid's side alone, so nothing leaks.

import { directionsOf } from "./axes.ts";
import type { Kernels } from "./kernels.ts";
import { type Mirrors, patchLength } from "./mirrors.ts";
import type { Plan } from "./plan.ts";
import { ROW } from "./program.ts";
import { hasWall, type Setup } from "./setup.ts";
import { mirrorSigns, SOLID } from "./side.ts";

export class Solids {
  /** The kind of each row, from the row below the first. */
  readonly rowKinds: Uint8Array;
  readonly #memory: Float64Array;
  readonly #plan: Plan;
  readonly #signs: Float64Array[];
  /** Triples: where an image goes, where it comes from, and its mirror. */
  readonly #shared: Int32Array;
  readonly #patched: Int32Array;
  readonly #width: number;
  /** Of one set of all patches. */
  readonly #setLength: number;

  constructor(kernels: Kernels, plan: Plan, setup: Setup, mirrors: Mirrors, memory: Float64Array) {
    const { grid, at } = plan;
    const { size, ghosts, planes, pitch } = grid;
    const { radius } = kernels.scheme;
    this.#memory = memory;
    this.#plan = plan;
    for (let j = -ghosts[1], k = 0; j < size[1] + ghosts[1]; j++) {
      for (let i = -ghosts[0]; i < size[0] + ghosts[0]; i++)
        memory[at.solid + j * pitch + i] = SOLID * mirrors.solid[k++];
    }
    this.#signs = [new Float64Array(planes).fill(1)];
    for (const direction of directionsOf(grid.dimension)) {
      const own = mirrorSigns(kernels, direction);
      this.#signs.push(...this.#signs.map((signs) => signs.map((sign, plane) => sign * own[plane])));
    }
    const width = 2 * radius + 1;
    const images = mirrors.patches.flatMap((patch) => patch.images.flat());
    this.#width = width;
    this.#setLength = mirrors.patches.length * patchLength(grid, radius);
    this.#shared = Int32Array.from([...mirrors.shared].flat(2));
    this.#patched = Int32Array.from(images.flatMap((image, k) => [(k - (k % width)) * planes + (k % width), ...image]));

    const [atRowEnds, atOuterRows] = setup.boundary.map((sides) => sides.some(hasWall));
    this.rowKinds = new Uint8Array(size[1] + 2).map((_, k) => {
      const j = k - 1;
      const hasFace = mirrors.rows.has(j) || mirrors.rows.has(j - 1) || atRowEnds || (atOuterRows && j % size[1] === 0);
      return hasFace ? ROW.solid : ROW.open;
    });
  }

  isSolid(i: number, j: number): boolean {
    return this.#memory[this.#plan.at.solid + j * this.#plan.grid.pitch + i] === SOLID;
  }

  /** The first set of patches is of what is reconstructed. With an equilibrium, the second is of the whole state. */
  fill(state: number, set: number): void {
    const { grid, at } = this.#plan;
    this.#copy(this.#shared, state, state, grid.pitch);
    this.#copy(this.#patched, state, at.patches + set * this.#setLength, this.#width);
  }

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
