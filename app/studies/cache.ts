// Runs the report's jobs, each into a folder named by its settings, so that a stopped report goes on where it was.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Dimension } from "../../generator/stencil/types.ts";
import { unlessFaulty } from "../files/faults.ts";
import { writeWhole } from "../files/write.ts";
import { loadProblem } from "../problems/load.ts";
import type { ProblemFile } from "../problems/types.ts";
import { readRun } from "../results/read-result.ts";
import { run } from "../run/run.ts";
import type { RunOptions, RunSummary } from "../run/types.ts";
import { fingerprint } from "../stencils/fingerprint.ts";
import { loadScheme } from "../stencils/load.ts";
import { digest } from "../system/digest.ts";
import { manifest, packagePath } from "../system/package-root.ts";
import type { Job, Outcome } from "./report/types.ts";

export type SharedOptions = Pick<RunOptions, "backend" | "threads" | "signal" | "onProgress" | "onNotice">;

const SUMMARY = "summary.json";
const AUTOSAVE_SECONDS = 60;
/** A timed run this short is repeated, since warming up is much of its time. */
const SHORT_SECONDS = 0.1;
const REPEATS = 3;

function problemOf({ problem, cells, scale }: Job): ProblemFile {
  const { document } = loadProblem(problem, { cells });
  return scale === undefined ? document : { ...document, parameters: { ...document.parameters, scale } };
}

/** The built code that a run's numbers and seconds depend on, besides its problem and its stencil. */
const SOLVER_FOLDERS = ["generated", "runtime", "generator", "app/solutions"];

/** Changes with the kernels and the solver, which in a clone change far more often than the version does. */
export function solverDigest(built: string = packagePath("dist")): string {
  const files = SOLVER_FOLDERS.flatMap((folder) =>
    readdirSync(join(built, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".js"))
      .sort()
      .map((name) => readFileSync(join(built, folder, name))),
  );
  return digest(Buffer.concat(files));
}

let build: string | undefined;

/** The problem and the stencil count by their contents, so that editing a built-in file makes new runs. */
function folderName(job: Job, problem: ProblemFile, backend: SharedOptions["backend"]): string {
  const stencil = fingerprint(loadScheme(job.scheme, job.cells.length as Dimension));
  build ??= `${manifest().version} ${solverDigest()}`;
  const settings = JSON.stringify([build, problem, stencil, job.weights, job.dtPower, backend ?? "auto"]);
  const key = digest(settings).slice(0, 12);
  return [job.problem, job.scheme, job.weights ?? "default", job.cells.join("x"), key].join("-");
}

function storedSummary(folder: string): RunSummary | undefined {
  try {
    const summary = JSON.parse(readFileSync(join(folder, SUMMARY), "utf8"));
    return typeof summary.seconds === "number" && summary.method ? summary : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Runs, and gives the seconds that the whole run takes: for a resumed one, scaled up from the stages of its last part.
 * They are not finite if no stage was left.
 */
async function measure(problem: ProblemFile, options: RunOptions, timed: boolean): Promise<RunSummary> {
  const marks: { stages: number; cpuSeconds: number }[] = [];
  const { fields: _, ...summary } = await run(problem, {
    ...options,
    onProgress(progress) {
      const { user, system } = process.cpuUsage();
      marks[Math.min(marks.length, 1)] = { stages: progress.stages, cpuSeconds: (user + system) / 1e6 };
      options.onProgress?.(progress);
    },
  });
  const [first, last = first] = marks;
  // The clock overstates CPU time on a busy machine, and the process's CPU time takes in the checkpoints.
  const seconds = timed ? Math.min(summary.seconds, last.cpuSeconds - first.cpuSeconds || Infinity) : summary.seconds;
  return { ...summary, seconds: seconds / (1 - first.stages / summary.stages) };
}

async function compute(
  job: Job,
  problem: ProblemFile,
  folder: string,
  shared: SharedOptions,
  resume: boolean,
): Promise<RunSummary> {
  const { scheme, weights, dtPower, timed = false } = job;
  const options = { ...shared, scheme, weights, dtPower, threads: timed ? 1 : shared.threads };
  const place = resume ? { restart: folder } : { out: folder, overwrite: true };
  const summary = await measure(problem, { ...options, ...place, format: [], autosave: AUTOSAVE_SECONDS }, timed);
  let { seconds } = summary;
  if (resume && !Number.isFinite(seconds)) return compute(job, problem, folder, shared, false);
  for (let repeat = 0; timed && seconds < SHORT_SECONDS && repeat < REPEATS; repeat++) {
    seconds = Math.min(seconds, (await measure(problem, options, timed)).seconds);
  }
  return { ...summary, seconds };
}

/** `onStart` is called unless the job is in the cache. A failure is not cached, so the next report tries again. */
export async function solveJob(job: Job, cache: string, shared: SharedOptions, onStart: () => void): Promise<Outcome> {
  shared.signal?.throwIfAborted();
  try {
    const problem = problemOf(job);
    const folder = join(cache, folderName(job, problem, shared.backend));
    const readable = unlessFaulty(() => readRun(folder)) !== undefined;
    let summary = readable ? storedSummary(folder) : undefined;
    if (summary === undefined) {
      onStart();
      summary = await compute(job, problem, folder, shared, readable);
      writeWhole(join(folder, SUMMARY), JSON.stringify(summary, undefined, 2));
    }
    return { job, summary, read: () => readRun(folder) };
  } catch (error) {
    if (shared.signal?.aborted || !(error instanceof Error)) throw error;
    // The report may be passed on, and the path of its folder is nobody else's business.
    return { job, failure: error.message.replaceAll(cache, "runs") };
  }
}
