// The wave speeds and the ranges of a state, over all threads, ranks and prescribed boundaries; and whether it is admissible.

import { indicesOf } from "./axes.ts";
import { PEAK, RANGE_ROUNDING } from "./convention.ts";
import type { Exchange } from "./exchange.ts";
import type { Equation, Kernels } from "./kernels.ts";
import { SEARCH } from "./link.ts";
import type { Plan } from "./plan.ts";
import type { Sweeper } from "./sweep.ts";
import type { Team } from "./threads.ts";

/** How many trial states each round of the search for a scalar law's fastest speed takes. */
const ROUNDS = [257, 33, 33];

export class Speeds {
  readonly #memory: Float64Array;
  readonly #plan: Plan;
  readonly #equation: Equation;
  readonly #sweeper: Sweeper;
  readonly #team: Team;
  readonly #exchange: Exchange;
  /** Those of the cells, and then those with the prescribed states too. */
  readonly #peaks: Float64Array;

  constructor(
    { equation }: Kernels,
    plan: Plan,
    memory: Float64Array,
    sweeper: Sweeper,
    team: Team,
    exchange: Exchange,
  ) {
    this.#memory = memory;
    this.#plan = plan;
    this.#equation = equation;
    this.#sweeper = sweeper;
    this.#team = team;
    this.#exchange = exchange;
    this.#peaks = new Float64Array(2 * sweeper.peakCount);
  }

  /** The source's rate. */
  get stiffness(): number {
    return Math.max(0, this.#peaks[PEAK.stiffness]);
  }

  /** Lowers each watched quantity's least value to the cells'. */
  lower(least: number[]): void {
    for (let k = 0; k < this.#equation.watched; k++) {
      const value = 0 - this.#peaks[PEAK.names.length + 2 * k];
      if (!(least[k] <= value)) least[k] = value;
    }
  }

  /**
   * Sets α and the ranges from the peaks that the threads' last task left and from the `prescribed` states in the probe.
   * Gives false if one of them is inadmissible.
   */
  settle(prescribed: number): boolean {
    const memory = this.#memory;
    const peaks = this.#peaks;
    const { at, grid } = this.#plan;
    const { peakCount: all, peaks: own, programs } = this.#sweeper;
    const { kernels } = this.#equation;
    peaks.fill(-Infinity);
    this.#gather(0);
    if (prescribed > 0) this.#sweeper.probe(programs.measureProbe, prescribed);
    for (let k = 0; k < all; k++) peaks[all + k] = Math.max(peaks[k], memory[own + k]);
    this.#exchange.largest(peaks);
    if (peaks[all + PEAK.inadmissible] > 0) return false;
    this.setRanges();
    if ("search" in kernels) {
      this.#team.run(SEARCH, 0, 0, 0);
      this.#gather(all);
      this.#exchange.largest(peaks);
    }
    for (let direction = 0; direction < grid.dimension; direction++) {
      memory[at.alpha + direction] = Math.max(0, peaks[all + PEAK.speed + direction]);
      if ("speeds" in kernels) this.#search(direction);
    }
    return true;
  }

  #gather(first: number): void {
    const { workspaces } = this.#plan.at;
    const { peaks, peakCount } = this.#sweeper;
    for (let thread = 0; thread < workspaces.length; thread++) {
      const own = peaks - workspaces[0] + workspaces[thread];
      for (let k = 0; k < peakCount; k++)
        this.#peaks[first + k] = Math.max(this.#peaks[first + k], this.#memory[own + k]);
    }
  }

  /** A tracer's range only widens, and not for rounding. */
  setRanges(): void {
    const first = this.#sweeper.peakCount + PEAK.names.length;
    const memory = this.#memory;
    const { watched, tracers } = this.#equation;
    for (let k = 0; k < 2 * watched; k++) {
      const at = this.#plan.at.ranges + k;
      const sign = k % 2 ? 1 : -1;
      const peak = this.#peaks[first + k];
      const slack = RANGE_ROUNDING * Math.max(Math.abs(memory[at]), Math.abs(memory[at - sign]));
      if (k < 2 * (watched - tracers) || !(peak <= sign * memory[at] + slack)) memory[at] = sign * peak;
    }
  }

  /** A non-convex flux is fastest between its states: samples their whole range, then closes in on the best sample. */
  #search(direction: number): void {
    const memory = this.#memory;
    const { at, probeLength } = this.#plan;
    const speeds = at.probe + (1 + direction) * probeLength;
    let low = memory[at.ranges];
    let high = memory[at.ranges + 1];
    for (let round = 0; round < ROUNDS.length; round++) {
      const last = ROUNDS[round] - 1;
      for (let k = 1; k < last; k++) memory[at.probe + k] = (low + high) / 2 + (high - low) * (k / last - 0.5);
      memory[at.probe] = low;
      memory[at.probe + last] = high;
      this.#sweeper.probe(this.#sweeper.programs.speeds, last + 1);
      let best = 0;
      for (let k = 1; k <= last; k++) if (memory[speeds + k] > memory[speeds + best]) best = k;
      const speed = memory[speeds + best];
      if (speed > memory[at.alpha + direction] && speed < Infinity) memory[at.alpha + direction] = speed;
      low = memory[at.probe + Math.max(best - 1, 0)];
      high = memory[at.probe + Math.min(best + 1, last)];
    }
    // The line after the variables says which prescribed states to skip: none.
    for (let k = 0; k < ROUNDS[0] + 8; k++) memory[at.probe + probeLength + k] = 0;
  }

  /** The first inadmissible cell of the whole grid; failing that, the fastest. All ranks get the same. */
  culprit(state: number): number[] {
    const memory = this.#memory;
    const { grid, column } = this.#plan;
    const { size, first, cells, dimension } = grid;
    const { peaks } = this.#sweeper;
    let worst = { badness: -Infinity, cell: 0 };
    for (let row = 0; row < size[1] * size[2]; row++) {
      const [j, k] = indicesOf(row, size.slice(1));
      const badness = (i: number, count: number): number => {
        this.#sweeper.measure(state, i, j, k, count);
        return memory[peaks + PEAK.inadmissible] > 0 ? Infinity : memory[peaks + PEAK.speed];
      };
      for (let left = 0; left < size[0]; left += column[0]) {
        const count = Math.min(column[0], size[0] - left);
        if (!(badness(left, count) > worst.badness)) continue;
        for (let i = left; i < left + count; i++) {
          if (badness(i, 1) > worst.badness) worst = { badness: badness(i, 1), cell: row * size[0] + i };
        }
      }
    }
    const largest = (value: number): number => {
      const values = Float64Array.of(value);
      this.#exchange.largest(values);
      return values[0];
    };
    const cell = first[dimension - 1] * grid.cellsPerLayer + worst.cell;
    const holds = largest(worst.badness) === worst.badness;
    return indicesOf(0 - largest(holds ? -cell : -Infinity), cells.slice(0, dimension));
  }
}
