// A run's conserved totals over time: at its start, after each hundredth of its time, and at its end.

import type { Group } from "../parallel/group.ts";
import { onFirstRank } from "../parallel/together.ts";
import { type HistoryRow, hasForeignHistory, readHistory, writeHistory } from "../results/history.ts";
import type { OpenSolver } from "./open-solver.ts";
import type { Plan } from "./plan.ts";
import { totalsOf } from "./totals.ts";

const ROWS = 100;

/** All ranks call each method together. */
export class History {
  /** The totals that the run began with. */
  readonly first: readonly number[];
  private readonly plan: Plan;
  private readonly solver: OpenSolver;
  private readonly group: Group;
  private readonly rows: HistoryRow[];
  private written = 0;

  /** A restart goes on from the rows in its folder. */
  constructor(plan: Plan, solver: OpenSolver, group: Group, restart?: string) {
    this.plan = plan;
    this.solver = solver;
    this.group = group;
    const { length } = plan.problem.conserved;
    this.rows = restart === undefined ? [] : onFirstRank(group, () => readHistory(restart, length, solver.steps));
    // A run that stopped between two marks left a row that one that goes straight through does not have.
    const [before, last] = this.rows.slice(-2);
    if (last && last.time < this.markAfter(before)) this.rows.pop();
    if (this.rows.length === 0) this.add();
    this.first = plan.totals ?? this.rows[0].totals;
  }

  /** The first step that reaches this time gets a row. No step is shortened for it. */
  get next(): number {
    return this.markAfter(this.rows[this.rows.length - 1]);
  }

  private markAfter({ time }: HistoryRow): number {
    const { end } = this.plan.problem;
    const mark = (k: number): number => (end * k) / ROWS;
    const passed = Math.floor((ROWS * time) / end);
    return mark(passed + 1) > time ? mark(passed + 1) : mark(passed + 2);
  }

  /** Gives the totals now. */
  add(): readonly number[] {
    const { time, steps } = this.solver;
    if (this.rows.at(-1)?.steps !== steps) {
      this.rows.push({ time, steps, totals: totalsOf(this.plan.problem, this.solver, this.group) });
    }
    return this.rows[this.rows.length - 1].totals;
  }

  write(folder: string): void {
    if (this.written === this.rows.length) return;
    this.written = this.rows.length;
    onFirstRank(this.group, () => {
      if (!hasForeignHistory(folder)) writeHistory(folder, this.plan.problem.conserved, this.rows);
    });
  }
}
