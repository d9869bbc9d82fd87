// One thread's work on the grid: it says which programs a task's jobs stand for, and has the back end run them.

import { aim, FIRST_JOB, type JobTable, leadingTurns, SPARE_JOB } from "./jobs.ts";
import type { Kernels } from "./kernels.ts";
import { link, MEASURE, type Programs, type Task } from "./link.ts";
import type { Plan } from "./plan.ts";
import { type Backend, CURSOR, type Execute, SLOT } from "./program.ts";
import { Script } from "./script.ts";
import { workspaceOf } from "./workspace.ts";

export class Sweeper {
  readonly programs: Programs;
  /** Where this thread's peaks stand. */
  readonly peaks: number;
  readonly peakCount: number;
  readonly #plan: Plan;
  readonly #table: JobTable;
  readonly #execute: Execute;
  /** For what is done at once. */
  readonly #now: Script;

  constructor(kernels: Kernels, plan: Plan, memory: Float64Array, backend: Backend, thread: number, table: JobTable) {
    const space = workspaceOf(kernels);
    this.programs = link(kernels, plan, thread);
    this.#plan = plan;
    this.#table = table;
    this.peaks = plan.at.workspaces[thread] + space.peaks;
    this.peakCount = space.peakCount;
    this.#execute = backend(memory, this.programs, kernels, table.jobs);
    this.#now = this.newScript();
  }

  newScript(): Script {
    return new Script(this.#plan, this.#execute);
  }

  /** Has a script do all of a task. */
  sweep(script: Script, task: number, input: number, source: number, target: number): void {
    this.#start(script, task, input, source, target);
    script.work(FIRST_JOB);
  }

  /** Readies this thread for its pieces of a task. */
  startTask(task: number, input: number, source: number, target: number): void {
    this.#start(this.#now.clear(), task, input, source, target);
    this.#now.run();
  }

  /** Does a piece. If it follows this thread's last, it takes over what that left. */
  work(piece: number, follows: boolean): void {
    const { starts } = this.#table;
    const { code, idle } = this.programs;
    const turn = this.#turnOf(piece);
    const from = starts[follows ? this.#turnOf(piece - 1) + 1 : turn];
    if (follows && from === starts[turn + 1]) return;
    const script = this.#now.clear();
    if (!follows) {
      script.set(SLOT.finish, idle);
      script.work(starts[turn - leadingTurns(this.#plan)], starts[turn]);
      script.set(SLOT.finish, code[SLOT.finish]);
    }
    script.work(from, starts[turn + 1]);
    script.run();
  }

  /** Runs one of the programs that work on the probe. */
  probe(program: number, count: number): void {
    this.#runOnce(program, 0, 0, 0, count);
  }

  /** The peaks of some cells of a row alone. */
  measure(state: number, i: number, j: number, k: number, cells: number): void {
    this.programs.code[CURSOR.target] = state;
    this.#runOnce((this.programs.tasks.get(MEASURE) as Task).finish, i, j, k, cells);
  }

  #start(script: Script, task: number, input: number, source: number, target: number): void {
    const { reconstruct, finish } = this.programs.tasks.get(task) as Task;
    script.copy(this.peaks, this.#plan.at.noPeaks, this.peakCount);
    script.set(CURSOR.input, input);
    script.set(CURSOR.state, source);
    script.set(CURSOR.target, target);
    for (let kind = 0; kind < reconstruct.length; kind++) script.set(SLOT.reconstruct + kind, reconstruct[kind]);
    script.set(SLOT.finish, finish);
  }

  #turnOf(piece: number): number {
    return piece + leadingTurns(this.#plan) * (1 + Math.floor(piece / this.#plan.turns));
  }

  #runOnce(program: number, i: number, j: number, k: number, cells: number): void {
    const script = this.#now.clear();
    aim(this.#table.jobs, SPARE_JOB, this.#plan, SLOT.spare, i, j, k, cells);
    script.copy(this.peaks, this.#plan.at.noPeaks, this.peakCount);
    script.set(SLOT.spare, program);
    script.work(SPARE_JOB, FIRST_JOB);
    script.run();
  }
}
