// Fills all the ghost cells of a state: from the domain's sides, from the other ranks, and inside solids.

import { directionsOf, distanceTo } from "./axes.ts";
import { STAGE } from "./convention.ts";
import type { Exchange, Halo } from "./exchange.ts";
import type { Kernels } from "./kernels.ts";
import type { Grid, Plan } from "./plan.ts";
import type { Errand, Script } from "./script.ts";
import type { Setup } from "./setup.ts";
import { GhostSide } from "./side.ts";
import type { Solids } from "./solids.ts";

/** How far the ghosts of the earlier directions lie before the first cell. */
const leadOf = ({ ghosts, strides }: Grid, direction: number): number =>
  directionsOf(direction).reduce((lead, axis) => lead + ghosts[axis] * strides[axis], 0);

function haloOf(grid: Grid, { rank, size }: Exchange, periodic: boolean): Halo {
  const last = grid.dimension - 1;
  const [depth, count] = [grid.ghosts[last], grid.size[last]];
  // Layers of whole rows lie in one piece, from the first row's ghosts on. Single cells lie apart, in each plane.
  const [unit, runs, lead] = [grid.strides[last], last > 0 ? 1 : grid.planes, leadOf(grid, last)];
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
  /** Written anew for each state, where a side's segments move. */
  readonly #fresh: Script;
  readonly #solids?: Solids;
  readonly #halo: Halo;
  /** Per direction. */
  readonly #wraps: boolean[];
  readonly #leads: number[];
  readonly #sides: GhostSide[][];
  readonly #allSides: GhostSide[];

  constructor(
    kernels: Kernels,
    plan: Plan,
    setup: Setup,
    memory: Float64Array,
    exchange: Exchange,
    fresh: Script,
    solids?: Solids,
  ) {
    const last = plan.grid.dimension - 1;
    this.#memory = memory;
    this.#plan = plan;
    this.#exchange = exchange;
    this.#fresh = fresh;
    this.#solids = solids;
    this.#halo = haloOf(plan.grid, exchange, setup.boundary[last][0] === "periodic");
    this.#wraps = setup.boundary.map(
      ([low], direction) => low === "periodic" && (direction < last || exchange.size === 1),
    );
    this.#leads = setup.boundary.map((_, direction) => leadOf(plan.grid, direction));
    const outermost = [exchange.rank === 0, exchange.rank === exchange.size - 1];
    this.#sides = setup.boundary.map((sides, direction) =>
      sides.flatMap((side, high) =>
        side === "periodic" || (direction === last && !outermost[high])
          ? []
          : [new GhostSide(kernels, plan, setup, memory, direction, high === 1, side)],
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

  /**
   * What can be done for a state while a sweep writes it, if anything: to work out the boundary data, if it stands at a new
   * time, and to prescribe the early sides.
   */
  during(state: number, { isDeparture = false, isLater = false }): (() => void) | undefined {
    const moving = this.#allSides.filter(({ steady }) => isLater && !steady);
    const early = this.#allSides.filter(({ isEarly }) => isEarly);
    if (moving.length + early.length === 0) return undefined;
    return () => {
      for (let s = 0; s < moving.length; s++) moving[s].moveTo(this.#memory[this.#plan.at.stage + STAGE.outputTime]);
      for (let s = 0; s < early.length; s++) early[s].prescribe(state, Number(isDeparture));
    };
  }

  /** Puts the sides' walls in force, lists their prescribed averages in the probe, and gives the count. If there are any. */
  get listing(): (() => number) | undefined {
    return this.#plan.hasSolids || this.#allSides.some(({ prescribes }) => prescribes) ? this.#list : undefined;
  }

  /** Has a script fill the ghosts that `during` leaves, with the data that were sampled last. */
  fill(script: Script, state: number, isDeparture: boolean): void {
    if (this.#allSides.every(({ steadyChoice }) => steadyChoice)) this.#write(script, state, Number(isDeparture));
    else script.call(this.#fillAfresh, state, Number(isDeparture));
  }

  readonly #list = (): number => {
    let count = 0;
    for (let s = 0; s < this.#allSides.length; s++) {
      const side = this.#allSides[s];
      if (this.#plan.hasSolids) side.markWalls(this.#plan.at.solid);
      if (side.prescribes) count = side.listPrescribed(this.#plan, count);
    }
    return count;
  };

  readonly #fillAfresh: Errand = (state, isDeparture) => {
    this.#write(this.#fresh.clear(), state, isDeparture);
    this.#fresh.run();
  };

  readonly #swap: Errand = (state) => this.#exchange.swap(this.#memory, state, this.#halo);

  #write(script: Script, state: number, isDeparture: number): void {
    const { dimension, ghosts } = this.#plan.grid;
    for (let direction = 0; direction < dimension; direction++) {
      if (direction === dimension - 1 && this.#exchange.size > 1) script.call(this.#swap, state);
      const sides = this.#sides[direction];
      for (let s = 0; s < sides.length; s++)
        if (sides[s].prescribes && !sides[s].isEarly) script.call(sides[s].prescribe, state, isDeparture);
      // Layer by layer, because on a very thin grid a deep layer copies the other side's ghosts.
      for (let layer = 0; layer < ghosts[direction]; layer++) {
        if (this.#wraps[direction]) this.#wrap(script, state, direction, layer);
        for (let s = 0; s < sides.length; s++) sides[s].fill(script, state, layer);
      }
      for (let earlier = direction - 1; earlier >= 0; earlier--) this.#fillEdges(script, state, earlier, direction);
    }
    if (this.#solids) script.call(this.#solids.fill, state, Number(this.#plan.at.departure > 0 && !isDeparture));
  }

  #fillEdges(script: Script, state: number, earlier: number, later: number): void {
    const sides = this.#sides[earlier];
    const others = this.#sides[later];
    for (let layer = 0; layer < this.#plan.grid.ghosts[earlier]; layer++) {
      for (let s = 0; s < sides.length; s++) {
        for (let o = 0; o < others.length; o++) sides[s].fillEdge(script, state, layer, later, others[o].high);
      }
    }
  }

  #wrap(script: Script, state: number, direction: number, layer: number): void {
    const { size, planes, pitch, strides } = this.#plan.grid;
    const stride = strides[direction];
    const period = size[direction] * stride;
    // Beyond x a layer of ghosts lies in one piece. In x it is one number in each line.
    const count = direction > 0 ? stride : size[1] * planes;
    const apart = direction > 0 ? 1 : pitch;
    for (let k = 0; k < (direction < 2 ? size[2] : 1); k++) {
      const low = state + distanceTo(strides, 0, 0, k) - this.#leads[direction] - (layer + 1) * stride;
      const high = low + period + (2 * layer + 1) * stride;
      script.copy(low, low + period, count, apart);
      script.copy(high, high - period, count, apart);
    }
  }
}
