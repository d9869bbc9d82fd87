// One thread's work on the grid: it says which programs a task's jobs stand for, and has the back end run them.

import { aim, type JobTable, leadingTurns, SPARE_JOB } from "./jobs.ts";
import type { Kernels } from "./kernels.ts";
import { link, MEASURE, type Programs, type Task } from "./link.ts";
import type { Plan } from "./plan.ts";
import { type Backend, CURSOR, type Execute, JOB_LENGTH, SLOT } from "./program.ts";
import { workspaceOf } from "./workspace.ts";

export class Sweeper {
  readonly programs: Programs;
  /** Where this thread's peaks stand. */
  readonly peaks: number;
  readonly peakCount: number;
  readonly #memory: Float64Array;
  readonly #plan: Plan;
  readonly #table: JobTable;
  readonly #execute: Execute;

  constructor(kernels: Kernels, plan: Plan, memory: Float64Array, backend: Backend, thread: number, table: JobTable) {
    const space = workspaceOf(kernels);
    this.programs = link(kernels, plan, thread);
    this.#memory = memory;
    this.#plan = plan;
    this.#table = table;
    this.peaks = plan.at.workspaces[thread] + space.peaks;
    this.peakCount = space.peakCount;
    this.#execute = backend(memory, this.programs, kernels, table.jobs);
  }

  startTask(task: number, input: number, source: number, target: number): void {
    const { code, tasks } = this.programs;
    const { reconstruct, finish } = tasks.get(task) as Task;
    this.#resetPeaks();
    code[CURSOR.input] = input;
    code[CURSOR.state] = source;
    code[CURSOR.target] = target;
    for (let kind = 0; kind < reconstruct.length; kind++) code[SLOT.reconstruct + kind] = reconstruct[kind];
    code[SLOT.finish] = finish;
  }

  /** Does the pieces from `first` up to `end`. If they follow this thread's last, they take over what it left. */
  work(first: number, end: number, follows: boolean): void {
    const { starts } = this.#table;
    const turn = this.#turnOf(first);
    if (!follows) {
      const { code, idle } = this.programs;
      const finish = code[SLOT.finish];
      code[SLOT.finish] = idle;
      this.#run(starts[turn - leadingTurns(this.#plan)], starts[turn]);
      code[SLOT.finish] = finish;
    }
    this.#run(starts[follows ? this.#turnOf(first - 1) + 1 : turn], starts[this.#turnOf(end - 1) + 1]);
  }

  /** Runs one of the programs that work on the probe. */
  probe(program: number, count: number): void {
    this.#resetPeaks();
    this.#runOnce(program, 0, 0, 0, count);
  }

  /** The peaks of some cells of a row alone. */
  measure(state: number, i: number, j: number, k: number, cells: number): void {
    this.#resetPeaks();
    this.programs.code[CURSOR.target] = state;
    this.#runOnce((this.programs.tasks.get(MEASURE) as Task).finish, i, j, k, cells);
  }

  #turnOf(piece: number): number {
    return piece + leadingTurns(this.#plan) * (1 + Math.floor(piece / this.#plan.turns));
  }

  #run(from: number, to: number): void {
    if (to > from) this.#execute(from, to);
  }

  #runOnce(program: number, i: number, j: number, k: number, cells: number): void {
    this.programs.code[SLOT.spare] = program;
    aim(this.#table.jobs, SPARE_JOB, this.#plan, SLOT.spare, i, j, k, cells);
    this.#execute(SPARE_JOB, SPARE_JOB + JOB_LENGTH);
  }

  #resetPeaks(): void {
    for (let k = 0; k < this.peakCount; k++) this.#memory[this.peaks + k] = -Infinity;
  }
}
