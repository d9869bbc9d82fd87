// Starts and stops a run's worker threads.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Plan } from "../../runtime/plan.ts";
import { type Signals, stopWorkers } from "../../runtime/threads.ts";
import type { KernelSource } from "../backend/load.ts";
import { packagePath } from "../system/package-root.ts";

interface WorkerJob {
  readonly source: KernelSource;
  readonly plan: Plan;
  readonly memory: Float64Array;
  readonly signals: Signals;
}

/** V8 cuts a view's offset and size in bytes to 32 bits on its way to a worker. The signals stay far below that. */
export interface WorkerData extends Omit<WorkerJob, "memory"> {
  readonly memory: Pick<Float64Array, "buffer" | "byteOffset" | "length">;
  readonly thread: number;
}

/** Resolves, once all are ready, to the function that stops them. */
export async function startWorkers(job: WorkerJob): Promise<() => Promise<void>> {
  const { buffer, byteOffset, length } = job.memory;
  const workers = Array.from({ length: job.plan.threads - 1 }, (_, k) => {
    const workerData: WorkerData = { ...job, memory: { buffer, byteOffset, length }, thread: k + 1 };
    return new Worker(packagePath("dist/app/parallel/worker.js"), { workerData, execArgv: [] });
  });
  const stop = async (): Promise<void> => {
    stopWorkers(job.signals);
    await Promise.all(workers.map((worker) => worker.terminate()));
  };
  const started = await Promise.allSettled(workers.map((worker) => once(worker, "message")));
  const failure = started.find((outcome) => outcome.status === "rejected");
  if (!failure) return stop;
  await stop();
  throw new Error(`a worker thread failed: ${failure.reason.message}`);
}
