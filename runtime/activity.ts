// Which cells a step must work on. The others are inside a solid, or in uniform flow where a step would change no bit.
//
// Rows are cut into blocks. A block is disturbed if it is not uniform at the start or once a step changes it, and it stays
// so. Those that a disturbance can reach within one step are active. The others keep their first values in every state.
// The first step leaves no fluid out, since not all uniform flow stays: a scalar's piles up at a wall.

import { AXES, cellsIn, distanceTo, strideOf } from "./axes.ts";
import { type Plan, VECTOR } from "./plan.ts";
import type { Solids } from "./solids.ts";

/** Cells per block. No stretch of blocks then writes over its end into a cell that is left out. */
export const BLOCK = VECTOR;

const [QUIET, WATCHED, DISTURBED] = [0, 1, 2];

export class Activity {
  /** A bit for each block, row by row. */
  readonly #active: Int32Array;
  readonly #memory: Float64Array;
  readonly #plan: Plan;
  readonly #moments: number;
  readonly #solids?: Solids;
  /** Per direction, whether something may come in unseen through the low and the high side. */
  readonly #openSides: readonly (readonly boolean[])[];
  /** How far a step reaches, and one cell more: that one then stands for the uniform flow when speeds are measured. */
  readonly #margin: number;
  /** Per axis, the number of blocks and the distance from one to the next. */
  readonly #counts: readonly number[];
  readonly #strides: readonly number[];
  /** Room for the corners of a box. */
  readonly #low = new Int32Array(AXES.length);
  readonly #high = new Int32Array(AXES.length);
  readonly #status: Uint8Array;
  /** The blocks that are active but not disturbed. */
  #watched = new Int32Array(0);
  #watchedCount = 0;
  #isFirstStep = false;

  constructor(
    plan: Plan,
    { radius, moments }: { readonly radius: number; readonly moments: number },
    memory: Float64Array,
    openSides: readonly (readonly boolean[])[],
    solids?: Solids,
  ) {
    const { size } = plan.grid;
    this.#memory = memory;
    this.#plan = plan;
    this.#moments = moments;
    this.#solids = solids;
    this.#openSides = openSides;
    this.#margin = plan.stages.length * (radius + 1) + 1;
    this.#counts = size.with(0, Math.ceil(size[0] / BLOCK));
    this.#strides = size.map((_, axis) => strideOf(this.#counts, axis));
    this.#status = new Uint8Array(cellsIn(this.#counts));
    this.#active = new Int32Array((this.#status.length >> 5) + 2);
    for (let block = 0; block < this.#status.length; block++) this.#activate(block);
  }

  /** Looks at the solution, whose ghosts are filled, before the first step. That step works on all fluid. */
  start(state: number): void {
    if (!this.#plan.skipsUniform || this.#watched.length > 0) return;
    const { dimension } = this.#plan.grid;
    this.#watched = new Int32Array(this.#status.length);
    for (let block = 0; block < this.#status.length; block++) {
      // Some block must be active, or no speed would be measured.
      let isOpen = block === 0;
      for (let direction = 0; direction < dimension; direction++) {
        const index = this.#indexOf(block, direction);
        const sides = this.#openSides[direction];
        isOpen ||= (sides[0] && index === 0) || (sides[1] && index === this.#counts[direction] - 1);
      }
      if (isOpen || this.#solidCells(block) > 0 || !this.#isUniform(state, block)) this.#disturb(block);
    }
    this.#isFirstStep = true;
  }

  /** Looks at the solutions after a step and before it. Gives whether other blocks are active now. */
  update(state: number, earlier: number): boolean {
    const status = this.#status;
    const watched = this.#watched;
    const before = this.#watchedCount;
    const isFirstStep = this.#isFirstStep;
    for (let k = 0; k < (isFirstStep ? status.length : before); k++) {
      const block = isFirstStep ? k : watched[k];
      if (status[block] !== DISTURBED && this.#hasChanged(state, earlier, block)) this.#disturb(block);
    }
    for (let block = 0; isFirstStep && block < status.length; block++)
      if (status[block] === QUIET) this.#active[block >> 5] &= ~(1 << (block & 31));
    const grown = this.#watchedCount > before;
    this.#isFirstStep = false;
    this.#dropDisturbed();
    return grown || isFirstStep;
  }

  /** Which of 1 to 32 blocks of a row are active, with the first in the lowest bit. */
  activeAmong(first: number, count: number, j: number, k: number): number {
    const block = distanceTo(this.#strides, first, j, k);
    const shift = block & 31;
    const next = shift > 0 ? this.#active[(block >> 5) + 1] << (32 - shift) : 0;
    return ((this.#active[block >> 5] >>> shift) | next) & ~(-2 << (count - 1));
  }

  #activate(block: number): void {
    if (this.#solidCells(block) < this.#cellsOf(block)) this.#active[block >> 5] |= 1 << (block & 31);
  }

  #indexOf(block: number, axis: number): number {
    return ((block / this.#strides[axis]) | 0) % this.#counts[axis];
  }

  #cellsOf(block: number): number {
    return Math.min(BLOCK, this.#plan.grid.size[0] - this.#indexOf(block, 0) * BLOCK);
  }

  #solidCells(block: number): number {
    let count = 0;
    for (let n = this.#solids ? this.#cellsOf(block) - 1 : -1; n >= 0; n--) {
      const i = this.#indexOf(block, 0) * BLOCK + n;
      if (this.#solids?.isSolid(i, this.#indexOf(block, 1), this.#indexOf(block, 2))) count++;
    }
    return count;
  }

  #disturb(block: number): void {
    const status = this.#status;
    const low = this.#low;
    const high = this.#high;
    for (let axis = 0; axis < low.length; axis++) {
      const index = this.#indexOf(block, axis);
      const margin = axis === 0 ? Math.ceil(this.#margin / BLOCK) : this.#margin;
      // A disturbed block before this one has seen to all but the furthest.
      const follows = index > 0 && status[block - this.#strides[axis]] === DISTURBED;
      low[axis] = follows ? index + margin : Math.max(index - margin, 0);
      high[axis] = Math.min(index + margin, this.#counts[axis] - 1);
    }
    for (let k = low[2]; k <= high[2]; k++) {
      for (let j = low[1]; j <= high[1]; j++) {
        for (let near = distanceTo(this.#strides, low[0], j, k), last = near + high[0] - low[0]; near <= last; near++) {
          if (status[near] !== QUIET) continue;
          status[near] = WATCHED;
          this.#activate(near);
          this.#watched[this.#watchedCount++] = near;
        }
      }
    }
    status[block] = DISTURBED;
  }

  #dropDisturbed(): void {
    const watched = this.#watched;
    let kept = 0;
    for (let k = 0; k < this.#watchedCount; k++) if (this.#status[watched[k]] === WATCHED) watched[kept++] = watched[k];
    this.#watchedCount = kept;
  }

  /** Of a block that was uniform in the earlier state. No thread works meanwhile, so this reads as little as it can. */
  #hasChanged(state: number, earlier: number, block: number): boolean {
    const memory = this.#memory;
    const { planes, pitch, strides } = this.#plan.grid;
    const cells = this.#cellsOf(block);
    const first = distanceTo(
      strides,
      this.#indexOf(block, 0) * BLOCK,
      this.#indexOf(block, 1),
      this.#indexOf(block, 2),
    );
    for (let plane = 0, line = first; plane < planes; plane++, line += pitch) {
      const level = plane % this.#moments === 0 ? memory[earlier + line] : 0;
      for (let at = state + line, end = at + cells; at < end; at++) if (memory[at] !== level) return true;
    }
    return false;
  }

  /** Whether a block has one state and no slopes, with the cells before it in each direction and the ghosts beside it. */
  #isUniform(state: number, block: number): boolean {
    const memory = this.#memory;
    const low = this.#low;
    const high = this.#high;
    const { size, ghosts, planes, pitch, strides } = this.#plan.grid;
    let own = state;
    for (let axis = 0; axis < low.length; axis++) {
      const cells = axis === 0 ? BLOCK : 1;
      const first = this.#indexOf(block, axis) * cells;
      own += first * strides[axis];
      low[axis] = first === 0 ? -ghosts[axis] : first - 1;
      high[axis] = (first + cells < size[axis] ? first + cells : size[axis] + ghosts[axis]) - 1;
    }
    for (let plane = 0; plane < planes; plane++) {
      const level = plane % this.#moments === 0 ? memory[own + plane * pitch] : 0;
      for (let k = low[2]; k <= high[2]; k++) {
        for (let j = low[1]; j <= high[1]; j++) {
          const line = state + distanceTo(strides, plane * pitch, j, k);
          for (let at = line + low[0]; at <= line + high[0]; at++) if (memory[at] !== level) return false;
        }
      }
    }
    return true;
  }
}
