// The wave speeds and the ranges of a state, over all threads, ranks and prescribed boundaries; and whether it is admissible.

import { indicesOf } from "./axes.ts";
import { PEAK, RANGE_ROUNDING } from "./convention.ts";
import type { Exchange } from "./exchange.ts";
import type { Equation, Kernels } from "./kernels.ts";
import { SEARCH } from "./link.ts";
import type { Plan } from "./plan.ts";
import { kernelOf } from "./program.ts";
import type { Errand, Script } from "./script.ts";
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
  readonly #list?: () => number;
  readonly #peaks: Float64Array;
  readonly #needsRanges: boolean;

  constructor(
    kernels: Kernels,
    plan: Plan,
    memory: Float64Array,
    sweeper: Sweeper,
    team: Team,
    exchange: Exchange,
    listPrescribed?: () => number,
  ) {
    const { equation } = kernels;
    this.#memory = memory;
    this.#plan = plan;
    this.#equation = equation;
    this.#sweeper = sweeper;
    this.#team = team;
    this.#exchange = exchange;
    this.#list = listPrescribed;
    this.#peaks = memory.subarray(plan.at.peaks, plan.at.peaks + 2 * sweeper.peakCount);
    const areRead = sweeper.programs.variants.some(({ kernel }) =>
      kernelOf(kernels, kernel).operands.includes("ranges"),
    );
    this.#needsRanges = areRead || equation.tracers > 0 || "speeds" in equation.kernels;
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
   * Has a script set α and the ranges, from the peaks that the threads' last task left and from the prescribed states.
   * It stops with `failure` if one of them is inadmissible.
   */
  settle(script: Script, failure: number): void {
    const { at, grid } = this.#plan;
    const { peakCount, peaks: own } = this.#sweeper;
    const { kernels } = this.#equation;
    const all = at.peaks + peakCount;
    script.copy(at.peaks, at.noPeaks, peakCount);
    this.#gather(script, at.peaks);
    if (this.#list) script.call(this.#measurePrescribed);
    script.copy(all, at.peaks, peakCount);
    script.raise(all, own, peakCount);
    if (this.#exchange.size > 1) script.call(this.#share);
    script.check(all + PEAK.inadmissible, failure);
    if (this.#needsRanges) script.call(this.setRanges);
    if ("search" in kernels) {
      this.#team.sweep(script, SEARCH, 0, 0, 0);
      this.#gather(script, all);
      if (this.#exchange.size > 1) script.call(this.#share);
    }
    script.copy(at.alpha, at.zeros, grid.dimension);
    script.raise(at.alpha, all + PEAK.speed, grid.dimension);
    for (let direction = 0; "speeds" in kernels && direction < grid.dimension; direction++)
      script.call(this.#search, direction);
  }

  #gather(script: Script, into: number): void {
    const { workspaces } = this.#plan.at;
    const { peaks, peakCount } = this.#sweeper;
    for (const start of workspaces) script.raise(into, peaks - workspaces[0] + start, peakCount);
  }

  readonly #share: Errand = () => this.#exchange.largest(this.#peaks);

  readonly #measurePrescribed: Errand = () => {
    const count = this.#list?.() ?? 0;
    if (count > 0) this.#sweeper.probe(this.#sweeper.programs.measureProbe, count);
  };

  /** A tracer's range only widens, and not for rounding. */
  readonly setRanges = (): void => {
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
  };

  /** A non-convex flux is fastest between its states: samples their whole range, then closes in on the best sample. */
  readonly #search: Errand = (direction) => {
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
  };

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
