// The Runge-Kutta driver. It is the same for both back ends and for any number of threads and ranks.

import { integrators } from "../generated/integrators.ts";
import { Activity } from "./activity.ts";
import { describePlace, rounded } from "./axes.ts";
import { writeConstants } from "./constants.ts";
import { STAGE } from "./convention.ts";
import { BlowUpError, SetupError } from "./errors.ts";
import { type Exchange, noExchange } from "./exchange.ts";
import { Ghosts } from "./ghosts.ts";
import { interpret } from "./interpret.ts";
import { JobWriter } from "./jobs.ts";
import type { Kernels } from "./kernels.ts";
import { centre, type Plan, planRun } from "./plan.ts";
import type { Backend } from "./program.ts";
import type { Method, Progress, Setup, Tally } from "./setup.ts";
import { Solids } from "./solids.ts";
import { Speeds } from "./speeds.ts";
import { StateAccess } from "./state.ts";
import { type StepScripts, stateAfter, stepScripts } from "./step.ts";
import { Sweeper } from "./sweep.ts";
import { type Signals, signalsFor, Team } from "./threads.ts";

/** The limiter's proof needs a CFL number near 1/12. This many halvings end far below it. */
const MOST_RETRIES = 12;
/**
 * The proof also needs α to bound the speeds at the points, and near a vacuum it does not. From this retry on the step
 * is of first order, where the points are the averages.
 */
const FIRST_ORDER_RETRY = 4;
/** A step is redone if a source or a boundary has raised the speeds by more than this factor during it. */
const SPEED_GROWTH = 2;
/**
 * In a long step a cold, fast cell can lose more than its pressure, and one near a bound can pass it. With the cured flux
 * or such bounds, steps are shortened to a share while more than a share of the stages so far have been redone.
 */
const [CAUTION, MOST_REDONE] = [{ cured: 0.75, bounded: 0.4 }, 0.03];
/** The waves' rate and a source's together may use up this multiple of the integrator's default CFL number. */
const STIFF_ROOM = 4 / 3;
/** A step counts as ruled by the source if that shortens it below this share. */
const RULED = 0.9;
/** A step may stretch by this share to land on an output time, sparing a step of nearly no length. */
const STRETCH = 1e-9;

/** The clock's slots: the time, the step's length and its end. */
const [NOW, DT, END] = [0, 1, 2];

/** What a plan runs on. */
interface Machine {
  readonly memory: Float64Array;
  readonly backend: Backend;
  readonly signals: Signals;
  readonly exchange: Exchange;
}

export interface Solver extends Progress {
  /** Takes one step, shortened so as to land exactly on `until`. After a `BlowUpError` the last good state stands. */
  step(until: number): void;
  /** Averages and moments as [layer][variable][moment][cell of the layer]. The next step overwrites the array. */
  values(): Float64Array;
}

type Outcome = "done" | "inadmissible" | "outran";

function isDriven({ equation }: Kernels, { boundary }: Setup): boolean {
  const segments = boundary.flat().flatMap((side) => (side === "periodic" ? [] : side));
  const fields = segments.flatMap(({ where, condition }) => [
    where,
    typeof condition === "string" ? undefined : condition.state,
  ]);
  return "source" in equation.kernels || equation.varies || fields.some((field) => field?.steady === false);
}

export class Driver implements Solver {
  steps = 0;
  stages = 0;
  readonly #tally: Tally;
  /** The tracers' part of the watched ranges. */
  readonly #ranges: Float64Array;
  readonly #plan: Plan;
  readonly #memory: Float64Array;
  readonly #speeds: Speeds;
  readonly #access: StateAccess;
  readonly #activity: Activity;
  readonly #jobs: JobWriter;
  readonly #scripts: readonly StepScripts[];
  readonly #driven: boolean;
  readonly #kernels: Kernels;
  readonly #inadmissible: string;
  readonly #caution: number;
  /** Bounds Δt times the sum of the waves' rate and the source's. */
  readonly #stiffLimit: number;
  readonly #mostCells: number;
  /** Δx^k per direction. */
  readonly #lengths: Float64Array;
  /** An array, since V8 may allocate a number that is passed on. */
  readonly #clock = new Float64Array(3);
  /** Which of the plan's states is the solution, and where the last stage went. */
  #current = 0;
  #latest = 0;
  #started = false;

  /** Does nothing that needs the other ranks, so that one rank's bad input leaves none of them waiting. */
  constructor(kernels: Kernels, setup: Setup, plan: Plan, { memory, backend, signals, exchange }: Machine) {
    const { initial } = setup;
    const { equation } = kernels;
    const { method, mirrors, at } = plan;
    const solids = mirrors && new Solids(kernels, plan, setup, mirrors, memory);
    const sweeper = new Sweeper(kernels, plan, memory, backend, 0, signals.table);
    const team = new Team(sweeper, signals);
    const ghosts = new Ghosts(kernels, plan, setup, memory, exchange, sweeper.newScript(), solids);
    this.#plan = plan;
    this.#memory = memory;
    this.#speeds = new Speeds(kernels, plan, memory, sweeper, team, exchange, ghosts.listing);
    this.#access = new StateAccess(plan, memory, solids);
    this.#activity = new Activity(plan, kernels.scheme, memory, ghosts.openSides, solids);
    this.#jobs = new JobWriter(kernels, plan, signals.table, this.#activity, solids);
    this.#jobs.write();
    this.#driven = isDriven(kernels, setup);
    const markOutrun = this.#driven ? this.#markOutrun : undefined;
    this.#scripts = stepScripts(plan, { sweeper, team, ghosts, speeds: this.#speeds, markOutrun });
    this.#kernels = kernels;
    const ofGas = "limit" in equation.kernels ? ", or its density or pressure is not positive" : "";
    this.#inadmissible = setup.inadmissible ?? `the state is not finite${ofGas}`;
    this.#caution = method.flux === "hllc-cured" ? CAUTION.cured : 1;
    if (equation.limiters.length > 0 && equation.tracers === 0) this.#caution = CAUTION.bounded;
    this.#stiffLimit = Math.max(method.cfl, STIFF_ROOM * integrators[method.integrator].defaultCfl);
    const stored = "fill" in initial ? initial.tally : undefined;
    const fresh = { redone: 0, firstOrder: 0, stiff: 0, least: [], ranges: setup.tracerRanges?.flat() ?? [] };
    const tally = stored ?? fresh;
    this.#tally = { ...tally, least: [...tally.least], ranges: [...tally.ranges] };
    const [first, end] = [equation.watched - equation.tracers, equation.watched].map((k) => at.ranges + 2 * k);
    this.#ranges = memory.subarray(first, end);
    this.#mostCells = Math.max(...setup.cells);
    this.#lengths = Float64Array.from(plan.grid.spacing, (spacing) => spacing ** plan.method.dtPower);
    writeConstants(kernels, plan, setup, memory);
    this.#access.load(kernels, setup, plan.at.states[0]);
    if ("fill" in initial) [this.#clock[NOW], this.steps, this.stages] = [initial.time, initial.steps, initial.stages];
  }

  get time(): number {
    return this.#clock[NOW];
  }

  values(): Float64Array {
    return this.#access.values(this.#plan.at.states[this.#current]);
  }

  /** Per variable, the sum of the averages over each of the slab's layers. */
  layerSums(): Float64Array[] {
    return this.#access.layerSums(this.#plan.at.states[this.#current], this.#kernels.scheme.moments);
  }

  get tally(): Tally {
    return this.#tally;
  }

  /** Measures the state before the first step. The ranks do this together. */
  start(): void {
    if (this.#started) return;
    // The data set the tracers' ranges, so they must first pass unchecked.
    for (let k = 0; k < this.#ranges.length; k++) this.#ranges[k] = k % 2 ? Infinity : -Infinity;
    if (!this.#rewind()) throw this.#blowUp(this.#inadmissible);
    for (let k = 0; k < this.#ranges.length; k++) this.#ranges[k] = this.#tally.ranges[k] ?? Number.NaN;
    this.#speeds.setRanges();
    this.#note();
    this.#activity.start(this.#plan.at.states[this.#current]);
  }

  #note(): void {
    this.#speeds.lower(this.#tally.least);
    for (let k = 0; k < this.#ranges.length; k++) this.#tally.ranges[k] = this.#ranges[k];
  }

  step(until: number): void {
    const clock = this.#clock;
    if (!(until > clock[NOW])) throw new SetupError(`cannot step from t = ${clock[NOW]} to t = ${until}`);
    this.start();
    clock[DT] = (this.#isWasteful() ? this.#caution : 1) * (this.#plan.method.cfl / this.#rate());
    // At rest nothing bounds the step, and one long step could miss all that a source or a boundary does meanwhile.
    // Nor does the speed of a flux that depends on time tell what it is about to be.
    if (this.#kernels.equation.isUnsteady || (this.#driven && clock[DT] > until))
      clock[DT] = Math.min(clock[DT], until / this.#mostCells);
    const { stiffness } = this.#speeds;
    const stiffStep = stiffness > 0 ? this.#stiffLimit / (this.#rate() + stiffness) : Infinity;
    const isStiff = stiffStep < RULED * clock[DT];
    clock[DT] = Math.min(clock[DT], stiffStep);
    clock[END] = clock[NOW] + clock[DT];
    if (clock[END] + STRETCH * clock[DT] >= until) {
      clock[DT] = until - clock[NOW];
      clock[END] = until;
    }
    const canRetry = this.#plan.method.positivity || this.#kernels.equation.limiters.length > 0;
    let retries = 0;
    let attempts = 0;
    for (; ; attempts++) {
      if (!(clock[END] > clock[NOW] && clock[END] < Infinity))
        throw this.#blowUp(`the ${isStiff ? "source's stiffness" : "wave speed"} leaves no usable time step`);
      this.#memory[this.#plan.at.flatten] = retries >= FIRST_ORDER_RETRY ? 1 : 0;
      const outcome = this.#attempt();
      if (outcome === "done") break;
      if (outcome === "inadmissible" && (!canRetry || retries++ === MOST_RETRIES)) {
        throw this.#blowUp(this.#inadmissible + this.#remedy());
      }
      this.#rewind();
      clock[DT] /= 2;
      clock[END] = clock[NOW] + clock[DT];
    }
    const { states } = this.#plan.at;
    if (this.#activity.update(states[this.#latest], states[this.#current])) this.#jobs.write();
    this.#current = this.#latest;
    clock[NOW] = clock[END];
    this.steps++;
    if (attempts > 0) this.#tally.redone++;
    if (retries >= FIRST_ORDER_RETRY) this.#tally.firstOrder++;
    if (isStiff) this.#tally.stiff++;
    this.#note();
  }

  /** It goes by the counts that a checkpoint holds, so a restart decides alike. */
  #isWasteful(): boolean {
    return this.steps * this.#plan.stages.length < (1 - MOST_REDONE) * this.stages;
  }

  /** Σ α / Δx^k, with all terms but the largest at their transverse share. */
  #rate(): number {
    const { at, grid, method } = this.#plan;
    let sum = 0;
    let largest = 0;
    for (let d = 0; d < grid.dimension; d++) {
      const term = this.#memory[at.alpha + d] / this.#lengths[d];
      sum += term;
      largest = Math.max(largest, term);
    }
    return sum - (1 - method.transverse) * (sum - largest);
  }

  /** Makes the solution the next stage's input. False if it is inadmissible. */
  #rewind(): boolean {
    this.#started = true;
    this.#latest = this.#current;
    this.#memory[this.#plan.at.stage + STAGE.outputTime] = this.#clock[NOW];
    return this.#scripts[this.#current].rewind.run() === 0;
  }

  #attempt(): Outcome {
    const { at, grid, stages } = this.#plan;
    const memory = this.#memory;
    const clock = this.#clock;
    for (let s = 0, time = clock[NOW]; s < stages.length; s++) {
      const { step, end } = stages[s];
      const stage = at.stages[s];
      memory[stage + STAGE.dt] = step * clock[DT];
      for (let d = 0; d < grid.dimension; d++)
        memory[stage + STAGE.dtOverSpacing + d] = (step * clock[DT]) / grid.spacing[d];
      memory[stage + STAGE.inputTime] = time;
      time = end === 1 ? clock[END] : clock[NOW] + end * clock[DT];
      memory[stage + STAGE.outputTime] = time;
    }
    const stop = this.#scripts[this.#current].step.run();
    const done = Math.abs(stop) || stages.length;
    this.stages += done;
    this.#latest = stateAfter(this.#current, done);
    return stop === 0 ? "done" : stop > 0 ? "inadmissible" : "outran";
  }

  readonly #markOutrun = (): void => {
    const { at, method } = this.#plan;
    const dt = this.#clock[DT];
    const byWaves = dt * this.#rate() > SPEED_GROWTH * method.cfl;
    this.#memory[at.outrun] = byWaves || dt * this.#speeds.stiffness > SPEED_GROWTH * this.#stiffLimit ? 1 : 0;
  };

  #remedy(): string {
    const { method, at } = this.#plan;
    if (at.kept.length > 0) return ` (${method.integrator} is for smooth flow: try ssprk3)`;
    return "limit" in this.#kernels.equation.kernels && !method.positivity ? " (positivity is off: try with it)" : "";
  }

  #blowUp(cause: string): BlowUpError {
    const { at, grid } = this.#plan;
    const time = this.#memory[at.stage + STAGE.inputTime];
    const cell = this.#speeds.culprit(at.states[this.#latest]);
    const place = describePlace(cell.map((index, d) => centre(grid, d, index - grid.first[d])));
    this.#started = false;
    return new BlowUpError(
      `the solution blew up in cell ${cell.join(",")} (${place}) at time t = ${rounded(time)}, step ${this.steps + 1}: ${cause}`,
      cell,
      time,
    );
  }
}

/** A solver on the `ts` back end, in the calling thread. It runs in a browser too. */
export function createSolver(kernels: Kernels, setup: Setup, method: Method = {}): Solver {
  const plan = planRun(kernels, setup, method);
  const machine = {
    memory: new Float64Array(plan.length),
    backend: interpret,
    signals: signalsFor(plan),
    exchange: noExchange,
  };
  return new Driver(kernels, setup, plan, machine);
}
