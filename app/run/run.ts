// A run from start to end: plan it, open the solver, take the folder, march in time, write and measure the last state.

import { InputError } from "../../generator/input/errors.ts";
import type { Weighting } from "../../generator/kernel/scheme/weights.ts";
import { weightsChoice } from "../backend/request.ts";
import type { Group } from "../parallel/group.ts";
import { collective, groupFor } from "../parallel/ranks.ts";
import { onEachRank, onFirstRank } from "../parallel/together.ts";
import type { ProblemFile } from "../problems/types.ts";
import { type Checkpoint, openCheckpoint } from "../results/checkpoint-header.ts";
import { type Fields, fieldsOf } from "../results/fields.ts";
import { makeFreshFolder } from "../results/folder.ts";
import type { Snapshot } from "../results/snapshot.ts";
import { measureErrors } from "../solutions/errors.ts";
import { OWN } from "../stencils/formula.ts";
import { isAsShipped, isBuiltIn } from "../stencils/weighting.ts";
import { notify as onStderr } from "../system/notices.ts";
import { Frames, MAX_FRAMES } from "./frames.ts";
import { History } from "./history.ts";
import { march } from "./march.ts";
import { type OpenSolver, openSolver } from "./open-solver.ts";
import { OutputWriter, type Running, snapshotOf } from "./output-writer.ts";
import { type Plan, planRun } from "./plan.ts";
import { planRestart } from "./restart.ts";
import { stabilityWarning } from "./stability-warning.ts";
import { takeFolder } from "./take-folder.ts";
import type { Health, RunOptions, RunResult, RunSummary } from "./types.ts";
import { validateOptions } from "./validate-options.ts";

/** What the command adds to a library call. */
interface Placement {
  /** Without `out` or `restart`, write to a new folder under this one. */
  readonly freshUnder?: string;
  /** Called once the folder is known, just before anything is written to it. */
  onFolder?(folder: string): void;
}

interface Started {
  readonly options: RunOptions;
  readonly group: Group;
  readonly plan: Plan;
  readonly solver: OpenSolver;
  notify(message: string): void;
}

/** Solves a problem: a built-in name, a file's path, or that file's content. */
export function run(problem: string | ProblemFile, options?: RunOptions): Promise<RunResult>;
/** Goes on with the problem in an earlier run's checkpoint. */
export function run(problem: undefined, options: RunOptions & { restart: string }): Promise<RunResult>;
export function run(problem: string | ProblemFile | undefined, options: RunOptions = {}): Promise<RunResult> {
  return runPlaced(problem, options, {});
}

export async function runPlaced(
  source: string | ProblemFile | undefined,
  options: RunOptions,
  placement: Placement,
): Promise<RunResult> {
  const started = await start(source, validateOptions(options));
  try {
    return await solve(started, placement);
  } finally {
    await started.solver.close();
  }
}

async function start(source: string | ProblemFile | undefined, options: RunOptions): Promise<Started> {
  const group = await groupFor(options.mpi);
  const { restart, threads, onNotice = onStderr } = options;
  const notify = group.rank === 0 ? onNotice : (): void => {};
  let checkpoint: Checkpoint | undefined;
  try {
    const plan = await onEachRank(group, () => {
      options.signal?.throwIfAborted();
      if (restart !== undefined) {
        checkpoint = openCheckpoint(restart);
        return planRestart(source, options, checkpoint, notify);
      }
      if (source === undefined) throw new InputError("name a problem, or a folder to restart from");
      return planRun(source, options, notify);
    });
    if (new Set(group.gather(checkpoint?.digest ?? "")).size > 1) {
      throw new InputError(`${restart}: the ranks see different checkpoints; is another run writing there?`);
    }
    const { problem, stencil, weighting, method, backend } = plan;
    const { equation, setup } = problem;
    const request = { stencil, weighting, equation, setup, method, backend, threads, group, notify };
    return { options, group, plan, notify, solver: await openSolver(request) };
  } finally {
    checkpoint?.close();
  }
}

/** The sharp weights are made for the default scheme. */
const isSharp = (weighting: Weighting): boolean => weighting.name === "sharp" && isBuiltIn(weighting);

async function advise({ options, group, plan, solver, notify }: Started): Promise<void> {
  await onEachRank(group, async () => {
    if (group.rank !== 0) return;
    // The analysis takes longer than a small run, and the default scheme is stable at its default CFL numbers.
    const { cfl, transverse, dtPower } = { ...plan.problem.defaults, ...options };
    if ((options.scheme ?? cfl ?? transverse ?? dtPower) !== undefined) {
      const warning = await stabilityWarning(plan.problem, plan.stencil, solver.method);
      if (warning) notify(warning);
    }
    const isChosen =
      options.scheme !== undefined || (weightsChoice(plan.weighting) === OWN && !isSharp(plan.weighting));
    if (isChosen && !isAsShipped(plan.stencil, plan.weighting)) {
      const { warningsFor } = await import("../../generator/kernel/scheme/warnings.ts");
      for (const warning of warningsFor(plan.stencil, plan.weighting)) notify(warning);
    }
    if (options.restart !== undefined && solver.time >= plan.problem.end) {
      notify(`${options.restart} is already at its end, t = ${solver.time}; give a later --end to go on`);
    }
  });
}

async function openWriter(running: Started & Running, placement: Placement): Promise<OutputWriter | undefined> {
  const { options, group, plan, solver, frames, notify } = running;
  const { freshUnder, onFolder } = placement;
  const folder =
    options.out ??
    options.restart ??
    (freshUnder && onFirstRank(group, () => makeFreshFolder(freshUnder, plan.problem.name)));
  if (!folder) return undefined;
  const lock = await onEachRank(group, () => {
    if (group.rank !== 0) return undefined;
    return takeFolder(folder, { plan, options, frames, notify, moments: solver.moments });
  });
  onFolder?.(folder);
  return new OutputWriter(folder, lock, running);
}

function healthOf({ plan: { problem }, solver: { tally }, history }: Running): Health {
  const last = history.add();
  return {
    totals: Object.fromEntries(problem.conserved.map((name, q) => [name, { start: history.first[q], end: last[q] }])),
    least: Object.fromEntries(problem.watched.map((name, k) => [name, tally.least[k]])),
    redoneSteps: tally.redone,
    firstOrderSteps: tally.firstOrder,
    stiffSteps: tally.stiff,
  };
}

async function solve(started: Started, placement: Placement): Promise<RunResult> {
  const { options, group, plan, solver } = started;
  const { problem } = plan;
  const frames = new Frames(plan.every, solver.time, problem.end, plan.frames);
  if (Math.min(frames.remaining, plan.stepLimit ?? Infinity) > MAX_FRAMES) {
    throw new InputError(`a frame every ${plan.every} makes ${frames.remaining} frames; the limit is ${MAX_FRAMES}`);
  }
  await advise(started);
  const history = new History(plan, solver, group, options.restart);
  const running = { ...started, frames, history };
  const writer = await openWriter(running, placement);
  try {
    const seconds = await march({ ...running, writer });
    await collective(group, () => solver.start());
    const health = healthOf(running);
    // The threads give their memory back before a picture needs it.
    await solver.close();
    const files = (await writer?.finish()) ?? [];
    const snapshot = snapshotOf(plan, solver);
    const errors = await collective(group, () => measureErrors(problem, snapshot.state, group));
    const { steps, stages, time, backend, threads } = solver;
    const method = { ...solver.method, weights: plan.weighting.name };
    const { set } = options;
    const work = { steps, stages, time, seconds, backend, threads, ...(errors && { errors }), ranks: group.size };
    const settings = { cells: problem.setup.cells, scheme: plan.stencil.name, method, ...(set && { set }) };
    const written = writer ? { out: writer.folder, files } : { files };
    return withFields({ ...work, ...health, ...settings, ...written }, snapshot);
  } finally {
    writer?.close();
  }
}

/** In a function of its own, so that the closure holds the solver's memory through `snapshot` alone. */
function withFields(summary: RunSummary, snapshot: Snapshot | undefined): RunResult {
  let fields: Fields;
  return {
    ...summary,
    fields: () => {
      if (snapshot) fields = fieldsOf(snapshot);
      snapshot = undefined;
      return fields;
    },
  };
}
