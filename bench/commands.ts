// Runs one solver once, ours or a peer, as a command of its own, and reads what it reports.

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { packagePath } from "../app/system/package-root.ts";
import { readNpyDensity, readRawDensity } from "./density.ts";

export interface Job {
  readonly problem: string;
  readonly cells: readonly number[];
  readonly stop: { readonly steps: number } | { readonly end: number };
  /** Asks for the final density. */
  readonly keepDensity?: boolean;
}

/** The cells of a grid whose sides are all alike. */
export const cube = (dimension: number, side: number): number[] => Array<number>(dimension).fill(side);

interface Sample {
  /** The time loop alone. */
  readonly seconds: number;
  readonly stages: number;
  /** Nanoseconds per cell and stage. */
  readonly cost: number;
  readonly l1?: number;
  /** Cell averages with x running fastest, if the job asked for them. */
  readonly density?: Float64Array;
}

export type Solver = (job: Job) => Sample;

interface Ours {
  readonly backend?: "ts" | "native";
  readonly threads?: number;
  /** Runs under mpirun, on this machine. */
  readonly ranks?: number;
  readonly options?: readonly string[];
  /** The command of another build. */
  readonly main?: string;
}

export const MAIN: string = packagePath("dist/app/cli/main.js");

const timing = z.object({ seconds: z.number().positive(), stages: z.int().positive() });
const peerReport = timing.extend({ l1: z.number().nonnegative().optional() });
const ourReport = timing.extend({ threads: z.int(), errors: z.object({ l1: z.number() }).optional() });

/** Open MPI's settings for shared memory and loopback only. MPICH ignores them. */
const LOCAL_MPI: NodeJS.ProcessEnv = {
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
  ...(process.getuid?.() === 0 && { OMPI_ALLOW_RUN_AS_ROOT: "1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1" }),
};

/** Runs an argument list, without a shell, and throws unless it succeeds. */
export function execute(argv: readonly string[], env: NodeJS.ProcessEnv = {}): { stdout: string; stderr: string } {
  const done = spawnSync(argv[0], argv.slice(1), {
    encoding: "utf8",
    env: { ...process.env, ...env },
    // A 2D reference run takes minutes.
    timeout: 1_800_000,
  });
  if (done.status === 0) return done;
  const cause = done.error?.message ?? `${done.signal ?? `exit status ${done.status}`}\n${done.stderr}`;
  throw new Error(`${argv.join(" ")}: ${cause.trim()}`);
}

export function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "hweno-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The words that state a job, the same for `hweno run` and for a peer. */
export function jobArguments({ problem, cells, stop }: Job): string[] {
  const until = "steps" in stop ? ["--steps", `${stop.steps}`] : ["--end", `${stop.end}`];
  return [problem, "--cells", cells.join("x"), ...until];
}

function readReport<T>(schema: z.ZodType<T>, argv: readonly string[], env?: NodeJS.ProcessEnv): T {
  const text = execute(argv, env).stdout.trim();
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : "that is not one JSON document";
    throw new Error(`${argv.join(" ")} printed ${JSON.stringify(text.slice(0, 200))}: ${cause}`);
  }
}

function sample(
  { cells }: Job,
  { seconds, stages }: z.infer<typeof timing>,
  l1?: number,
  density?: Float64Array,
): Sample {
  return { seconds, stages, l1, density, cost: (1e9 * seconds) / (stages * cells.reduce((a, b) => a * b)) };
}

export function ours({ backend = "native", threads = 1, ranks, options = [], main = MAIN }: Ours = {}): Solver {
  return (job) =>
    inScratchFolder((out) => {
      const run = [
        process.execPath,
        main,
        "run",
        ...jobArguments(job),
        "--backend",
        backend,
        "--threads",
        `${threads}`,
      ];
      run.push(...options, "--format", "npy", "--out", out, "--json");
      const report = ranks
        ? readReport(ourReport, ["mpirun", "-host", `localhost:${ranks}`, "-n", `${ranks}`, ...run, "--mpi"], LOCAL_MPI)
        : readReport(ourReport, run);
      if (report.threads !== threads) throw new Error(`asked for ${threads} threads, but ran on ${report.threads}`);
      const density = job.keepDensity ? readNpyDensity(join(out, "final.npy")) : undefined;
      return sample(job, report, report.errors?.l1, density);
    });
}

const BAD_INPUT = 2;

/** Whether a build of ours takes these options for bad input, as an earlier one does those that came after it. */
export function refuses(main: string, job: Job, options: readonly string[]): boolean {
  const run = [main, "run", ...jobArguments({ ...job, stop: { steps: 1 } }), ...options];
  return inScratchFolder((out) => spawnSync(process.execPath, [...run, "--out", out]).status === BAD_INPUT);
}

export function peerSolver(command: readonly string[]): Solver {
  return (job) =>
    inScratchFolder((folder) => {
      const path = join(folder, "density.f64");
      const argv = [...command, ...jobArguments(job), ...(job.keepDensity ? ["--density", path] : [])];
      const report = readReport(peerReport, argv);
      if (!job.keepDensity) return sample(job, report, report.l1);
      if (!existsSync(path)) throw new Error(`${argv.join(" ")} wrote no density`);
      return sample(job, report, report.l1, readRawDensity(path, job.cells));
    });
}
