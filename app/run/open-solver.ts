// Puts a solver together: kernels for the back end, memory, threads, and the exchange with other ranks.

import { totalmem } from "node:os";
import { SetupError } from "../../runtime/errors.ts";
import { type Plan, planRun } from "../../runtime/plan.ts";
import type { Method, Progress, Slab, Tally } from "../../runtime/setup.ts";
import { Driver } from "../../runtime/solver.ts";
import { signalsFor } from "../../runtime/threads.ts";
import { type LoadedKernels, loadKernels } from "../backend/load.ts";
import type { KernelRequest } from "../backend/request.ts";
import type { Group } from "../parallel/group.ts";
import { prepareKernels } from "../parallel/kernels.ts";
import { automaticThreads, crowdingWarning } from "../parallel/thread-count.ts";
import { onEachRank } from "../parallel/together.ts";
import { startWorkers } from "../parallel/workers.ts";

interface SolverRequest extends KernelRequest {
  /** Chosen from the grid size when left out. */
  readonly threads?: number;
  readonly group: Group;
}

export interface OpenSolver extends Progress {
  readonly backend: "ts" | "native";
  readonly threads: number;
  /** The method with its defaults filled in. */
  readonly method: Required<Method>;
  readonly slab: Slab;
  /** Values per cell and variable: 1 for the average alone, else 1 + the dimension. */
  readonly moments: number;
  /**
   * Takes one step, shortened so as to land exactly on `until`. All ranks call it together, and all throw the same
   * `BlowUpError`, after which the state is that of the last good step.
   */
  step(until: number): void;
  /**
   * The slab's values, ordered as in `Stored`. The array lies in the solver's own work space: it costs no memory, and
   * the next step overwrites it. Solid cells hold their initial values.
   */
  values(): Float64Array;
  /** Per variable, the sum of the averages over the fluid cells of each of the slab's layers. */
  layerSums(): Float64Array[];
  /** Measures the state, as the first step does anyway. All ranks call it together. */
  start(): void;
  readonly tally: Tally;
  /** Stops the threads. */
  close(): Promise<void>;
}

const CACHE_LINE = 64;

function allocate(plan: Plan, cells: readonly number[], { adopt }: LoadedKernels): Float64Array {
  const bytes = 8 * plan.length + CACHE_LINE;
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const inGiB = (size: number): string => `${(size / 2 ** 30).toPrecision(3)} GiB`;
  const refusal = (reason: string): SetupError =>
    new SetupError(`a grid of ${cells.join("x")} cells needs ${inGiB(bytes)} of memory, ${reason}: take fewer cells`);
  if (bytes > available) throw refusal(`and there is ${inGiB(available)}`);
  let buffer: ArrayBufferLike;
  try {
    buffer = plan.threads > 1 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
  } catch {
    throw refusal("which the system refuses");
  }
  return new Float64Array(buffer, adopt(buffer), plan.length);
}

export async function openSolver(request: SolverRequest): Promise<OpenSolver> {
  const { setup, method, group } = request;
  let close = async (): Promise<void> => {};
  const source = await prepareKernels(request);
  try {
    const solver = await onEachRank(group, async () => {
      const loaded = await loadKernels(source);
      const { kernels, backend } = loaded;
      // Ranks already fill the cores, unless the user says otherwise.
      const threads = request.threads ?? (group.size > 1 ? 1 : automaticThreads(setup.cells, source.backend));
      const plan = planRun(kernels, setup, method, threads, group.rank, group.size);
      const memory = allocate(plan, setup.cells, loaded);
      const signals = signalsFor(plan);
      const driver = new Driver(kernels, setup, plan, { memory, backend, signals, exchange: group.exchange });
      close = await startWorkers({ source, plan, memory, signals });
      const { slab } = plan;
      const facts = {
        backend: source.backend,
        threads: plan.threads,
        method: plan.method,
        moments: kernels.scheme.moments,
      };
      return Object.assign(driver, facts, { slab, close });
    });
    const warning = crowdingWarning(group, solver.threads);
    if (warning) request.notify(warning);
    return solver;
  } catch (error) {
    await close();
    throw error;
  }
}
