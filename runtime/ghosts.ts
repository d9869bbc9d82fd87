// Fills all the ghost cells of a state: from the domain's sides, from the other ranks, and inside solids.

import { STAGE } from "./convention.ts";
import type { Exchange, Halo } from "./exchange.ts";
import type { Kernels } from "./kernels.ts";
import type { Grid, Plan } from "./plan.ts";
import type { Setup } from "./setup.ts";
import { GhostSide } from "./side.ts";
import type { Solids } from "./solids.ts";

function haloOf(grid: Grid, { rank, size }: Exchange, periodic: boolean): Halo {
  const last = grid.dimension - 1;
  const [depth, count] = [grid.ghosts[last], grid.size[last]];
  // Layers of whole rows lie in one piece, from the first row's ghosts on. Single cells lie apart, in each plane.
  const [unit, runs, lead] = last > 0 ? [grid.strides[last], 1, grid.ghosts[0]] : [1, grid.planes, 0];
  const neighbour = (other: number): number => (periodic || (other >= 0 && other < size) ? (other + size) % size : -1);
  return {
    runs,
    length: depth * unit,
    stride: grid.pitch,
    low: neighbour(rank - 1),
    high: neighbour(rank + 1),
    receiveLow: -depth * unit - lead,
    sendLow: -lead,
    sendHigh: (count - depth) * unit - lead,
    receiveHigh: count * unit - lead,
  };
}

export class Ghosts {
  readonly #memory: Float64Array;
  readonly #plan: Plan;
  readonly #exchange: Exchange;
  readonly #solids?: Solids;
  readonly #halo: Halo;
  /** Per direction. */
  readonly #wraps: boolean[];
  readonly #sides: GhostSide[][];
  readonly #allSides: GhostSide[];

  constructor(kernels: Kernels, plan: Plan, setup: Setup, memory: Float64Array, exchange: Exchange, solids?: Solids) {
    const last = plan.grid.dimension - 1;
    this.#memory = memory;
    this.#plan = plan;
    this.#exchange = exchange;
    this.#solids = solids;
    this.#halo = haloOf(plan.grid, exchange, setup.boundary[last][0] === "periodic");
    this.#wraps = setup.boundary.map(
      ([low], direction) => low === "periodic" && (direction < last || exchange.size === 1),
    );
    const outermost = [exchange.rank === 0, exchange.rank === exchange.size - 1];
    this.#sides = setup.boundary.map((sides, direction) =>
      sides.flatMap((side, high) =>
        side === "periodic" || (direction === last && !outermost[high])
          ? []
          : [new GhostSide(kernels, plan, setup, direction, high === 1, side)],
      ),
    );
    this.#allSides = this.#sides.flat();
  }

  /** Per direction, whether the low and the high side can change on their own: in time, or from afar. */
  get openSides(): boolean[][] {
    return this.#sides.map((sides) =>
      [false, true].map((high) => !sides.some((side) => side.high === high && side.isClosed)),
    );
  }

  /** Works out the boundary data for the stage's output. It writes nothing that a running stage reads. */
  sample(): void {
    for (let s = 0; s < this.#allSides.length; s++) {
      if (!this.#allSides[s].steady) this.#allSides[s].moveTo(this.#memory[this.#plan.at.stage + STAGE.outputTime]);
    }
  }

  /** Puts the sampled data in force, in a stage's output. Lists the prescribed averages in the probe, and gives their count. */
  update(state: number): number {
    const { at, hasSolids } = this.#plan;
    this.fill(state, false);
    let count = 0;
    for (let s = 0; s < this.#allSides.length; s++) {
      const side = this.#allSides[s];
      if (hasSolids) side.markWalls(this.#memory, at.solid);
      count = side.listPrescribed(this.#memory, this.#plan, count);
    }
    return count;
  }

  fill(state: number, isDeparture: boolean): void {
    const { dimension, ghosts } = this.#plan.grid;
    for (let direction = 0; direction < dimension; direction++) {
      if (direction === dimension - 1) this.#exchange.swap(this.#memory, state, this.#halo);
      const sides = this.#sides[direction];
      // Layer by layer, because on a very thin grid a deep layer copies the other side's ghosts.
      for (let layer = 0; layer < ghosts[direction]; layer++) {
        if (this.#wraps[direction]) this.#wrap(state, direction, layer);
        for (let s = 0; s < sides.length; s++) sides[s].fill(this.#memory, state, layer, isDeparture);
      }
    }
    for (let layer = 0; dimension > 1 && layer < ghosts[0]; layer++) {
      for (let s = 0; s < this.#sides[0].length; s++) {
        if (this.#halo.low < 0) this.#sides[0][s].fillCorner(this.#memory, state, layer, false);
        if (this.#halo.high < 0) this.#sides[0][s].fillCorner(this.#memory, state, layer, true);
      }
    }
    this.#solids?.fill(state, Number(this.#plan.at.departure > 0 && !isDeparture));
  }

  #wrap(state: number, direction: number, layer: number): void {
    const memory = this.#memory;
    const { size, ghosts, planes, pitch, strides } = this.#plan.grid;
    const count = size[direction];
    if (direction > 0) {
      const stride = strides[direction];
      const low = state - ghosts[0] - (layer + 1) * stride;
      const high = state - ghosts[0] + (count + layer) * stride;
      memory.copyWithin(low, low + count * stride, low + (count + 1) * stride);
      memory.copyWithin(high, high - count * stride, high - (count - 1) * stride);
      return;
    }
    for (let line = state, end = state + size[1] * planes * pitch; line < end; line += pitch) {
      memory[line - 1 - layer] = memory[line + count - 1 - layer];
      memory[line + count + layer] = memory[line + layer];
    }
  }
}
